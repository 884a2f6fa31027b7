//! Source that Python does not compile.

use super::program::Program;
use crate::check::Checker;
use crate::diagnostic::Rule;
use crate::extension::python::{Flaw, Timing};

pub(crate) const PYTHON_SYNTAX: &Rule = &Rule {
    name: "python-syntax",
    summary: "A Python component or macro, or a module that it imports, has a syntax error, the wrong encoding, or syntax that is too new for the target.",
    effect: "the component or macro fails when it loads that file",
    fix: "correct it as Python 3",
    ..Rule::WARNING
};

pub(crate) fn check(checker: &mut Checker, program: &Program) {
    // Libraries keep modules for other Pythons behind a `try` or an `if`.
    for loaded in program
        .loaded
        .values()
        .filter(|loaded| loaded.timing < Timing::Guarded)
    {
        let Some(flaw) = &loaded.module.flaw else {
            continue;
        };
        let (fault, help) = match &flaw.value {
            Flaw::ByteOrderMark => (
                "begins with a byte order mark, which the office's loader refuses".to_owned(),
                "save it as UTF-8 without a byte order mark",
            ),
            Flaw::NotUtf8 => (
                "is not in UTF-8".to_owned(),
                "save it as UTF-8; in a component, a `coding` line has no effect",
            ),
            Flaw::Syntax(cause) => (format!("has a syntax error: {cause}"), PYTHON_SYNTAX.fix),
            Flaw::Version(cause) => (
                format!("has syntax that the target's Python lacks: {cause}"),
                "write it for that Python, or build for a newer office",
            ),
        };
        let message = format!("`{}` {fault}", flaw.at.path());
        checker
            .report(PYTHON_SYNTAX, message)
            .at(&flaw.at)
            .help(help);
    }
}
