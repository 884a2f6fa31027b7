//! The modules of a library, and the macros in them.

use super::callers::Callers;
use super::library::{BROKEN_LIBRARY, LIST_AS_BASIC, Library, MODULES, stored, unlisted};
use super::read;
use crate::base::limits;
use crate::check::python::own_folder::WRITES_OWN_FOLDER;
use crate::check::{Checker, Offered};
use crate::diagnostic::{Harm, Rule};
use crate::extension::Located;
use crate::extension::basic::module::Module;

pub(crate) fn check(checker: &mut Checker, library: &Library, callers: &Callers) {
    let Some(index) = &library.modules else {
        return listed_for_dialogs(checker, library, callers);
    };
    for member in &index.members {
        let prefix = format!("{}.", library.qualified(&member.value));
        let procedures = match index.is_protected {
            // That is reported for the whole library.
            true if library.is_only_source(checker.tree, member) => None,
            true => {
                library.file_of(checker, member, ".pba");
                None
            }
            false => procedures(checker, library, member),
        };
        match procedures {
            // The prefix is copied for each procedure.
            Some(names)
                if checker
                    .meter(library.live.path)
                    .work(names.len() * prefix.len())
                    .is_ok() =>
            {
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

pub(crate) const BASIC_SYNTAX: &Rule = &Rule {
    name: "basic-syntax",
    summary: "A Basic module cannot be compiled. It is a note if only offices newer than the target refuse it.",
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
        Module::Defines {
            procedures,
            loose_end,
            own_write,
        } => {
            if let Some(at) = own_write {
                // Whether anything calls it, or catches the failure, is not known.
                let finding = checker.report(
                    WRITES_OWN_FOLDER,
                    "the code writes into the extension's folder",
                );
                finding.at(&at).harm(Harm::Partial);
            }
            if let Some(fault) = loose_end {
                report_loose_end(checker, &fault);
            }
            Some(procedures)
        }
        Module::Faulty(Located { value: cause, at }) => {
            checker.report(BASIC_SYNTAX, cause).at(&at);
            None
        }
        Module::Unknown => {
            let limit = limits::CODE_DEPTH;
            checker.meter(&path).skip(format_args!(
                "blocks and parentheses are nested more than {limit} deep"
            ));
            None
        }
    }
}

fn report_loose_end(checker: &mut Checker, fault: &Located<String>) {
    let Some(tightening) = checker.target.tightening(|it| it.checks_basic_closers) else {
        return;
    };
    let message = format!("{}, which {} refuses", fault.value, tightening.release);
    let finding = checker.report(BASIC_SYNTAX, message).at(&fault.at);
    finding.help("end the block with its own keyword");
    finding.effect("with that office or a newer one, no macro of the library runs");
    if tightening.applies == Some(false) {
        finding.harm(Harm::Nil);
    }
}
