//! The modules of a library, and the macros in them.

use super::callers::Callers;
use super::library::{BROKEN_LIBRARY, Library, MODULES, stored, unlisted};
use super::read;
use crate::check::{Checker, Offered, Rule};
use crate::extension::Located;
use crate::extension::basic::module::Module;
use crate::extension::media_type::{Kind, PREFIX};
use crate::source::inside;

pub const RULES: &[&Rule] = &[BASIC_SYNTAX];

pub fn check(checker: &mut Checker, library: &Library, callers: &Callers) {
    let Some(index) = &library.modules else {
        return listed_for_dialogs(checker, library);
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
            Some(names) => {
                for name in names {
                    checker.offer(Offered::Macro, &format!("{prefix}{name}"));
                }
            }
            None => checker.offer_all(Offered::Macro, &prefix),
        }
    }
    unlisted(checker, library, &MODULES, Some(index), callers);
}

fn listed_for_dialogs(checker: &mut Checker, library: &Library) {
    let (tree, folder) = (checker.tree, library.live.path);
    if !stored(tree, folder, &MODULES).is_empty() {
        let message =
            format!("`{folder}` has Basic modules, and is listed as a library of dialogs");
        let help = format!("list it as `{PREFIX}{}`", Kind::BasicLibrary.name());
        let finding = checker.report(BROKEN_LIBRARY, message);
        finding.at(&library.live.item.at).help(help);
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
    finding.help("write `library:passwordprotected=\"false\"`");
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
