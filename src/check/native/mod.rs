//! Native libraries and type libraries.

pub(crate) mod add_ins;
pub(crate) mod entry_points;
pub(crate) mod linking;
mod outside;
mod search;
mod shelf;
pub(crate) mod symbols;
pub(crate) mod types;

use super::checker::Live;
use super::components::{Code, Language};
use super::{Checker, Offered};
use crate::base::xml::Location;
use crate::diagnostic::Rule;
use crate::extension::declared::Declared;
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;
use crate::target::PlatformSet;
pub(crate) use add_ins::fault as add_in_fault;
use shelf::Shelf;
pub(crate) use types::is_office_type;

pub(crate) fn check(checker: &mut Checker, all: &[Code], declared: &Declared) {
    let mut shelf = Shelf::new(checker.tree);
    // Where the native code that was found can run, or its fault is reported.
    let mut served = Vec::new();
    for code in all.iter().filter(|code| code.language == Language::Native) {
        if code.declared.is_none() {
            checker.offer_all(Offered::Service, "");
        }
        let runs_on = platforms(checker, code.live, &code.path, code.at());
        served.push(runs_on.unwrap_or(code.live.platforms));
        if let Some(platforms) = runs_on.filter(|platforms| !platforms.is_empty())
            && let Some(loaded) = linking::load(checker, &mut shelf, code, platforms)
            && entry_points::check(checker, code, &loaded, platforms)
        {
            symbols::check(checker, code, &loaded);
        }
    }
    no_native_code(checker, &served);
    let defined = types::check(checker, all);
    add_ins::check(checker, &defined, declared);
}

pub(crate) const WRONG_BINARY: &Rule = &Rule {
    name: "wrong-binary",
    summary: "A native library's header contradicts its declared platform, or a library, jar or `.rdb` is not one at all.",
    effect: "the office cannot load it",
    fix: "ship the right file, or correct `platform=`",
    ..Rule::WARNING
};

/// Those of the target on which this library runs. `None` if its header is reported.
fn platforms(checker: &mut Checker, live: Live, path: &str, at: &Location) -> Option<PlatformSet> {
    let message = match checker.headers.binary(checker.tree, path) {
        None => format!("`{path}` is not a native library"),
        Some(binary) => match PlatformSet::of_binary(binary) {
            runs_on if !(runs_on & live.declared).is_empty() => {
                return Some(runs_on & live.platforms);
            }
            _ => format!("`{path}` is {binary}, and is declared for another platform"),
        },
    };
    checker.report(WRONG_BINARY, message).at(at);
    None
}

pub(crate) const NO_NATIVE_CODE: &Rule = &Rule {
    name: "no-native-code",
    summary: "The extension has native code, and none for the target platform.",
    effect: "the office lists the extension, and its components are missing",
    fix: "get the build for this platform",
    ..Rule::WARNING
};

fn no_native_code(checker: &mut Checker, found: &[PlatformSet]) {
    let is_code = |item: &&Item| match item.kind {
        Kind::NativeComponent => true,
        Kind::Components => item.platforms.is_some() || !found.is_empty(),
        _ => false,
    };
    let items = checker.extension.items();
    let Some(first) = items.iter().find(is_code) else {
        return;
    };
    let components = checker.live(|kind| kind == Kind::Components);
    let names_a_library = checker.kinds.contains(&Kind::NativeComponent);
    // A file that is missing is reported as that.
    let missing = items.iter().filter(|it| is_code(it) && !checker.finds(it));
    let reported =
        PlatformSet::from_iter(missing.flat_map(|item| PlatformSet::of_item(item).iter()));
    for &wanted in &checker.target.platforms {
        // A `.components` file may well name Java or Python, and so may those for other platforms.
        let is_made_for_it = |live: &Live| {
            live.platforms.contains(wanted) && (live.item.platforms.is_some() || !names_a_library)
        };
        let is_served = found.iter().any(|served| served.contains(wanted))
            || (found.is_empty() && components.iter().any(is_made_for_it));
        if checker.platforms.contains(wanted) && !is_served && !reported.contains(wanted) {
            let message = format!("none of the native code is for `{wanted}`");
            checker.report(NO_NATIVE_CODE, message).at(&first.at);
            checker.lose(Kind::NativeComponent);
        }
    }
}
