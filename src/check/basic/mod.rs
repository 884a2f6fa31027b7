//! Basic and dialog libraries.

use super::checker::Live;
use super::set::Claimed;
use super::{Checker, Offered, Rule};
use crate::base::xml::Dialect;
use crate::extension::media_type::Kind;
use crate::extension::url;
use crate::source::{file_name, inside};

pub const RULES: &[&Rule] = &[BROKEN_LIBRARY];

pub fn check(checker: &mut Checker) {
    for live in checker.live(|kind| matches!(kind, Kind::BasicLibrary | Kind::DialogLibrary)) {
        let prefix = format!("{}.", file_name(live.path).to_lowercase());
        checker.offer_all(Offered::Macro, &prefix);
        checker.offer_all(Offered::Dialog, &prefix);
        match live.item.kind {
            Kind::DialogLibrary => library(checker, live, &[DIALOGS]),
            // A Basic library brings its dialogs along.
            _ => library(checker, live, &[MODULES, DIALOGS]),
        }
    }
}

/// One half of a library.
struct Index {
    file: &'static str,
    /// Of the files that it lists.
    suffix: &'static str,
    claimed: Claimed,
}

const MODULES: Index = Index {
    file: "script.xlb",
    suffix: "xba",
    claimed: Claimed::BasicLibrary,
};
const DIALOGS: Index = Index {
    file: "dialog.xlb",
    suffix: "xdl",
    claimed: Claimed::DialogLibrary,
};

const BROKEN_LIBRARY: &Rule = &Rule {
    name: "broken-library",
    summary: "A Basic or dialog library has no index, a malformed one, or lacks a module that its index lists.",
    effect: "the library or the module does not load",
    fix: "export the library again from the Basic editor",
    ..Rule::WARNING
};

fn library(checker: &mut Checker, live: Live, indexes: &[Index]) {
    let (tree, folder) = (checker.tree, live.path);
    let has = |name: &str| tree.file(&inside(folder, name)).is_some();
    if !indexes.iter().any(|index| has(index.file)) {
        let message = format!("the library `{folder}` has no `{}`", indexes[0].file);
        checker.report(BROKEN_LIBRARY, message).at(&live.item.at);
    }
    for index in indexes {
        let path = inside(folder, index.file);
        let Some(root) = checker.read_xml(BROKEN_LIBRARY, &path, Dialect::Description) else {
            continue;
        };
        let mut modules = root.attribute_of_each("element", "name").peekable();
        if modules.peek().is_some() {
            checker.claim(index.claimed, file_name(folder), live, &live.item.at);
        }
        for (module, element) in modules {
            let file = format!("{module}.{}", index.suffix);
            // A module that is protected by a password is stored as `.pba`.
            if !has(&file) && !has(&format!("{module}.pba")) {
                checker
                    .report_missing(BROKEN_LIBRARY, folder, &url::encode(&file))
                    .at(&element.at);
            }
        }
    }
}
