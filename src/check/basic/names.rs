//! The name that a library goes by.

use std::collections::{HashMap, HashSet};

use super::callers::Callers;
use super::library::{Library, offer_everything};
use crate::check::set::Claimed;
use crate::check::{Checker, Offered};
use crate::diagnostic::{Harm, Rule};
use crate::extension::Located;
use crate::target::Target;

pub(crate) const TAKEN_LIBRARY_NAME: &Rule = &Rule {
    name: "taken-library-name",
    summary: "A library's folder is named like a library of the office, or like another of the same extension. Between extensions, two names differ only in letter case.",
    effect: "the office finds the other library, and not this one's macros",
    fix: "rename the folder, and the library in its indexes and in all that calls it",
    ..Rule::WARNING
};

pub(crate) fn is_of_the_office(target: &Target, name: &str) -> bool {
    const OF_ALL: &str =
        "Standard Depot FormWizard Gimmicks ImportWizard ScriptBindingLibrary Template Tools";
    const OF_LIBREOFFICE: &str =
        "Access2Base ScriptForge SFDatabases SFDialogs SFDocuments SFUnitTests SFWidgets";
    let is_in = |names: &str| names.split(' ').any(|own| own.eq_ignore_ascii_case(name));
    // 25.2 has it, and 26.8 does not.
    let has_euro = (target.version.as_ref()).is_none_or(|it| it.is_before("25.8"));
    is_in(OF_ALL)
        || (has_euro && is_in("Euro"))
        || (target.product.short_name == "LibreOffice" && is_in(OF_LIBREOFFICE))
}

pub(crate) fn check(checker: &mut Checker, libraries: &[Library], callers: &Callers) {
    let mut firsts = HashMap::new();
    let with_macros: HashSet<String> = libraries
        .iter()
        .filter(|library| library.modules.is_some())
        .map(|library| library.name().to_lowercase())
        .collect();
    for library in libraries {
        let (live, name) = (library.live, library.name());
        let Some((first_half, index)) = library.halves().next() else {
            continue;
        };
        let has_macros = first_half.offered == Offered::Macro;
        if is_of_the_office(checker.target, name) {
            if has_macros || !callers.may_do_without(checker, name) {
                let message = format!("the office has a library `{name}` of its own");
                checker
                    .report(TAKEN_LIBRARY_NAME, message)
                    .at(&live.item.at);
            }
            continue;
        }
        let mut rival = None;
        for (half, _) in library.halves() {
            checker.claim(half.claimed, name, live, &live.item.at);
            let first = *firsts
                .entry((half.index, name.to_lowercase()))
                .or_insert(live);
            if first.path != live.path && !(first.platforms & live.platforms).is_empty() {
                rival = Some(first.path);
            }
        }
        if let Some(rival) = rival {
            let message = format!(
                "`{rival}` and `{}` are both the library `{name}`",
                live.path
            );
            checker
                .report(TAKEN_LIBRARY_NAME, message)
                .at(&live.item.at);
        } else if has_macros {
            let what = Claimed::Other(TAKEN_LIBRARY_NAME, "Basic library, letter case aside,");
            checker.claim_content(what, &name.to_lowercase(), name, &live.item.at);
        }
        // What calls that name then means the other library.
        let is_namesake = !has_macros && with_macros.contains(&index.name.value.to_lowercase());
        if !(is_namesake && callers.may_do_without(checker, name)) {
            stated_name(checker, library, &index.name, callers);
        }
    }
}

pub(crate) const LIBRARY_NAME_MISMATCH: &Rule = &Rule {
    name: "library-name-mismatch",
    summary: "The `library:name` in an index is not the name of the library's folder, or that name has a space or a non-ASCII character. It is a note where the extension seems not to use that name.",
    effect: "the library goes by its folder's URL, and nothing is found under the name that is meant",
    fix: "give the folder the library's name, in the manifest too",
    ..Rule::WARNING
};

fn stated_name(
    checker: &mut Checker,
    library: &Library,
    stated: &Located<String>,
    callers: &Callers,
) {
    let (name, meant) = (library.name(), &stated.value);
    let is_escaped = name.contains([' ', '%']) || !name.is_ascii();
    let message = match name {
        "" => format!("the library `{meant}` has no folder of its own"),
        _ if is_escaped => {
            format!("the office names the library `{name}` with the escapes of a URL")
        }
        _ if meant.eq_ignore_ascii_case(name) => return,
        _ => format!("the library `{meant}` lies in a folder named `{name}`"),
    };
    let is_harmless = callers.may_do_without(checker, meant)
        || (!is_escaped && callers.call(checker, name) && !callers.call(checker, meant));
    let finding = checker
        .report(LIBRARY_NAME_MISMATCH, message)
        .at(&stated.at);
    if is_escaped {
        finding.help("use only ASCII letters, digits and `_` in its name");
    }
    if is_harmless {
        finding.harm(Harm::Nil);
    } else {
        offer_everything(checker, meant);
    }
}
