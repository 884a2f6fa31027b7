//! The folders that a manifest lists: Basic and dialog libraries, script parcels and help.

use super::checker::Live;
use super::lookup::Suffixed;
use super::set::Claimed;
use super::{Checker, Rule};
use crate::base::xml::{Dialect, Element};
use crate::extension::media_type::Kind;
use crate::extension::{has_suffix, url};
use crate::source::{Tree, file_name};

pub const RULES: &[&Rule] = &[BROKEN_LIBRARY, BROKEN_PARCEL, PYTHON_MACROS, BROKEN_HELP];

pub fn check(checker: &mut Checker) {
    let pages = Suffixed::new(checker.tree, ".xhp");
    for live in checker.live(Kind::is_folder) {
        match live.item.kind {
            Kind::Scripts => parcel(checker, live),
            Kind::Help => help(checker, live.path, pages.below(live.path)),
            Kind::DialogLibrary => library(checker, live, &[DIALOGS]),
            // A Basic library brings its dialogs along.
            _ => library(checker, live, &[MODULES, DIALOGS]),
        }
    }
}

fn inside(folder: &str, name: &str) -> String {
    Tree::join(folder, name).unwrap_or_default()
}

/// The value of an attribute on each element of that local name.
fn listed<'a>(
    root: &'a Element,
    tag: &'a str,
    attribute: &'a str,
) -> impl Iterator<Item = (&'a str, &'a Element)> {
    root.descendants()
        .filter(move |element| element.name.local() == tag)
        .filter_map(move |element| {
            Some((
                element.attribute_where(|name| name.local() == attribute)?,
                element,
            ))
        })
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
        let mut modules = listed(&root, "element", "name").peekable();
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

const BROKEN_PARCEL: &Rule = &Rule {
    name: "broken-parcel",
    summary: "A script folder has no `parcel-descriptor.xml`, a malformed one, or lacks a script that it lists.",
    effect: "the office does not offer the scripts",
    fix: "list each script in a `parcel-descriptor.xml` beside it",
    ..Rule::WARNING
};

const PYTHON_MACROS: &Rule = &Rule {
    name: "python-macros",
    summary: "Python macros are deployed as `framework-script`.",
    effect: "the office does not run them from a bundled extension",
    fix: "turn them into a Python UNO component",
    ..Rule::WARNING
};

fn parcel(checker: &mut Checker, live: Live) {
    let (tree, folder, item) = (checker.tree, live.path, live.item);
    let descriptor = inside(folder, "parcel-descriptor.xml");
    if !tree.contains(&descriptor) {
        let is_python = has_suffix(folder, ".py") || !checker.python_files.below(folder).is_empty();
        let (rule, message) = match is_python {
            true => (PYTHON_MACROS, "holds Python macros"),
            false => (BROKEN_PARCEL, "has no `parcel-descriptor.xml`"),
        };
        checker
            .report(rule, format!("`{}` {message}", item.url))
            .at(&item.at);
    }
    let Some(root) = checker.read_xml(BROKEN_PARCEL, &descriptor, Dialect::Description) else {
        return;
    };
    match root.attribute("language") {
        None => {
            checker
                .report(BROKEN_PARCEL, "the parcel names no `language`")
                .at(&root.at);
        }
        Some("Python") => {
            let message = format!("`{}` holds Python macros", item.url);
            checker.report(PYTHON_MACROS, message).at(&root.at);
        }
        // Java names a method, and the others a file.
        Some("Java") => {}
        Some(_) => {
            for (script, element) in listed(&root, "functionname", "value") {
                if !tree.contains(&inside(folder, script)) {
                    checker
                        .report_missing(BROKEN_PARCEL, folder, &url::encode(script))
                        .at(&element.at);
                }
            }
        }
    }
}

const BROKEN_HELP: &Rule = &Rule {
    name: "broken-help",
    summary: "A help page is not well-formed, or does not lie under `<language>/<identifier>/`.",
    effect: "the office does not show it",
    fix: "keep well-formed pages under `<language>/<identifier>/` in the help folder",
    ..Rule::WARNING
};

fn help(checker: &mut Checker, folder: &str, pages: &[&str]) {
    let (tree, identifier) = (checker.tree, checker.extension.identifier());
    // Each page counts towards that limit, which so ends a manifest that lists a folder many times.
    for path in pages.iter().take_while(|_| !tree.is_parsed_too_much()) {
        checker.read_xml(BROKEN_HELP, path, Dialect::Description);
        let parts = Vec::from_iter(path[folder.len()..].trim_start_matches('/').split('/'));
        let in_place =
            |wanted| matches!(parts[..], [_, name, _, ..] if url::decode(name) == wanted);
        if let Some(identifier) = identifier.filter(|&identifier| !in_place(identifier)) {
            let message = format!("`{path}` is not under `{folder}/<language>/{identifier}/`");
            checker.report(BROKEN_HELP, message).in_file(path);
        }
    }
}
