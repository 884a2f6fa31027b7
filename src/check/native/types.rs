//! Type libraries.

use std::collections::HashSet;

use super::WRONG_BINARY;
use crate::check::checker::Live;
use crate::check::components::{Code, Language};
use crate::check::set::Claimed;
use crate::check::{Checker, Offered};
use crate::diagnostic::{Harm, Rule};
use crate::extension::media_type::Kind;
use crate::extension::native::types::{self, Cause, Damage, Type};

const OFFICE_MODULES: [&str; 3] = ["com.sun.star.", "ooo.vba.", "org.freedesktop.PackageKit."];

/// Returns the types that the extension defines, as far as they can be listed.
pub(crate) fn check(checker: &mut Checker, code: &[Code]) -> Vec<Type> {
    let has_python = code.iter().any(|one| one.language == Language::Python);
    let (mut libraries, mut paths) = (Vec::new(), HashSet::new());
    for live in checker.live(|kind| kind == Kind::RdbTypes) {
        if !paths.insert(live.path) {
            continue;
        }
        match types::read(checker.tree, live.path) {
            Ok(defined) => libraries.push((live, defined)),
            // The office also takes IDL source, in a file or a folder.
            Err(_) if live.path.ends_with(".idl") || checker.tree.file(live.path).is_none() => {
                checker.offer_all(Offered::Type, "")
            }
            Err(damage) => {
                report_damage(checker, live, damage, has_python);
                checker.lose(Kind::RdbTypes);
            }
        }
    }
    let mut items = checker.extension.items().iter();
    if items.any(|item| item.kind == Kind::RdbTypes && !checker.finds(item)) {
        checker.lose(Kind::RdbTypes);
    }
    for (live, defined) in &libraries {
        announce(checker, *live, defined);
        office_types(checker, *live, defined);
    }
    if !checker.may_have_lost(Offered::Type) {
        for (live, defined) in &libraries {
            undefined_types(checker, *live, defined);
        }
    }
    libraries
        .into_iter()
        .flat_map(|(_, defined)| defined)
        .collect()
}

fn is_in_office_module(name: &str) -> bool {
    OFFICE_MODULES.iter().any(|module| name.starts_with(module))
}

/// Add-ins have long put their own types into one module of the office.
pub(crate) fn is_office_type(name: &str) -> bool {
    is_in_office_module(name) && !name.starts_with("com.sun.star.sheet.addin.")
}

pub(crate) const DAMAGED_TYPES: &Rule = &Rule {
    name: "damaged-types",
    summary: "A type library is cut short or damaged. It is an error where a definition is damaged and the extension has a Python component.",
    effect: "its types are missing, and the add-ins of other extensions can fail too; Python that imports a damaged type can crash the office",
    fix: "build the file again, and copy it as binary data",
    ..Rule::WARNING
};

fn report_damage(checker: &mut Checker, live: Live, damage: Damage, has_python: bool) {
    let is_fatal = has_python && matches!(damage, Damage::Definition(..));
    let path = live.path;
    let (part, cause) = match damage {
        Damage::Foreign => {
            let message = format!("`{path}` is not a type library");
            checker.report(WRONG_BINARY, message).at(&live.item.at);
            return;
        }
        Damage::Index(cause) => ("its index".to_owned(), cause),
        Damage::Definition(name, cause) => (format!("the definition of `{name}`"), cause),
    };
    let fault = match cause {
        Cause::PastTheEnd => "points past the end",
        Cause::BadName => "has a name that is not valid",
        Cause::BadValue => "has a value that is not valid",
        Cause::Checksum => "fails its checksum",
        Cause::Unsorted => "is out of order",
        Cause::PastLimit => return,
    };
    let message = format!("`{path}` is cut short or damaged: {part} {fault}");
    let finding = checker.report(DAMAGED_TYPES, message).at(&live.item.at);
    if is_fatal {
        finding.harm(Harm::Fatal);
    }
}

pub(crate) const CONFLICTING_TYPES: &Rule = &Rule {
    name: "conflicting-types",
    summary: "Two extensions define one UNO type differently.",
    effect: "both get one of the definitions, so one of them fails where they differ",
    fix: "ship only one of them, or give the changed type a new name",
    ..Rule::WARNING
};

fn announce(checker: &mut Checker, live: Live, defined: &[Type]) {
    for definition in defined {
        let name = &definition.name;
        checker.offer(Offered::Type, name);
        for method in &definition.methods {
            checker.offer(Offered::Type, &format!("{name}::{}", method.name));
        }
        // Copies of the office's types differ with their age, and none of them is used.
        if !is_office_type(name) {
            let what = Claimed::Other(CONFLICTING_TYPES, "type");
            checker.claim_content(what, name, definition, &live.item.at);
        }
    }
}

pub(crate) const OFFICE_TYPE: &Rule = &Rule {
    name: "office-type",
    summary: "A type library defines a type in one of the office's modules.",
    effect: "where the office has a type of that name, it ignores the extension's",
    fix: "leave the office's types out, and put your own into a module of your own",
    ..Rule::NOTE
};

fn office_types(checker: &mut Checker, live: Live, defined: &[Type]) {
    if let Some(first) = defined.iter().find(|one| is_in_office_module(&one.name)) {
        let (path, name) = (live.path, &first.name);
        let message = format!("`{path}` defines `{name}`, in a module of the office");
        checker.report(OFFICE_TYPE, message).at(&live.item.at);
    }
}

pub(crate) const UNDEFINED_TYPE: &Rule = &Rule {
    name: "undefined-type",
    summary: "A type is built on one that no type library defines.",
    effect: "the office cannot use the type",
    fix: "list the type library that defines it in the manifest",
    ..Rule::WARNING
};

fn undefined_types(checker: &mut Checker, live: Live, defined: &[Type]) {
    let mut seen = HashSet::new();
    for definition in defined.iter().filter(|one| !is_in_office_module(&one.name)) {
        for name in definition.uses() {
            if !is_in_office_module(name) && seen.insert(name) {
                let message = format!("`{}` uses `{name}`, which is not defined", definition.name);
                if let Some(finding) = checker.expect(Offered::Type, name, UNDEFINED_TYPE, message)
                {
                    finding.at(&live.item.at);
                }
            }
        }
    }
}
