//! The modules of a library, and the macros in them.

use super::callers::Callers;
use super::library::{
    BROKEN_LIBRARY, LIST_AS_BASIC, Library, MODULES, NO_PASSWORD, stored, unlisted,
};
use super::read;
use crate::base::limits;
use crate::check::{Checker, Offered, Rule};
use crate::extension::Located;
use crate::extension::basic::module::Module;
use crate::source::inside;

pub const RULES: &[&Rule] = &[BASIC_SYNTAX];

pub fn check(checker: &mut Checker, library: &Library, callers: &Callers) {
    let Some(index) = &library.modules else {
        return listed_for_dialogs(checker, library, callers);
    };
    for member in &index.members {
        let prefix = format!("{}.", library.qualified(&member.value));
        let procedures = match index.is_protected {
            true => {
                compiled_file(checker, library, member);
                None
            }
            false => procedures(checker, library, member),
        };
        match procedures {
            // A longer name would be copied for each procedure.
            Some(names) if prefix.len() <= limits::VALUE_BYTES => {
                for name in names {
                    checker.offer(Offered::Macro, &format!("{prefix}{name}"));
                }
            }
            _ => checker.offer_all(Offered::Macro, &prefix),
        }
    }
    unlisted(checker, library, &MODULES, Some(index), callers);
}

fn listed_for_dialogs(checker: &mut Checker, library: &Library, callers: &Callers) {
    let (tree, folder) = (checker.tree, library.live.path);
    if !stored(tree, folder, &MODULES).is_empty()
        && !callers.may_do_without(checker, library.name())
    {
        let message =
            format!("`{folder}` has Basic modules, and is listed as a library of dialogs");
        let finding = checker.report(BROKEN_LIBRARY, message);
        finding.at(&library.live.item.at).help(LIST_AS_BASIC);
        checker.offer_all(Offered::Macro, &library.qualified(""));
    }
}

/// Under a password, the office reads only `.pba` files.
fn compiled_file(checker: &mut Checker, library: &Library, member: &Located<String>) {
    let source = inside(library.live.path, &format!("{}.xba", member.value));
    let compiled = inside(library.live.path, &format!("{}.pba", member.value));
    if checker.tree.file(&compiled).is_some() || checker.tree.file(&source).is_none() {
        library.file_of(checker, member, ".pba");
        return;
    }
    let message =
        format!("the library is marked as protected by a password, and has no `{compiled}`");
    let finding = checker.report(BROKEN_LIBRARY, message).at(&member.at);
    finding.help(NO_PASSWORD);
}

const BASIC_SYNTAX: &Rule = &Rule {
    name: "basic-syntax",
    summary: "A Basic module cannot be compiled.",
    effect: "no macro of the library runs",
    fix: "correct the code: Compile in the Basic editor shows each mistake",
    ..Rule::WARNING
};

/// `None` if they cannot be listed.
fn procedures(
    checker: &mut Checker,
    library: &Library,
    member: &Located<String>,
) -> Option<Vec<String>> {
    let path = library.file_of(checker, member, MODULES.suffix)?;
    match read(checker, BROKEN_LIBRARY, &path, Module::read)? {
        Module::Defines(names) => Some(names),
        Module::Faulty(Located { value: cause, at }) => {
            checker.report(BASIC_SYNTAX, cause).at(&at);
            None
        }
        Module::Unknown => None,
    }
}
