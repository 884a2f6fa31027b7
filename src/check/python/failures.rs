//! Code that fails each time that it runs.

use super::program::Program;
use crate::check::Checker;
use crate::diagnostic::Rule;
use crate::extension::Located;
use crate::extension::python::{FILE, Failure};

pub(crate) const PYTHON_FAILS: &Rule = &Rule {
    name: "python-fails",
    summary: "Python code always exits, raises, or uses an undefined name: as it loads, or in a method through which the office uses the component.",
    effect: "the component or macro fails each time",
    fix: "remove the statement, or put it under a condition",
    ..Rule::WARNING
};

pub(crate) const PYTHON_ENDS_OFFICE: &Rule = &Rule {
    name: "python-ends-office",
    summary: "Python code always calls `os._exit` or `os.abort`: as it loads, or in a method through which the office uses the component.",
    effect: "the office ends, and unsaved work is lost",
    fix: "remove the call: the code runs in the office's own process",
    ..Rule::ERROR
};

pub(crate) fn check(checker: &mut Checker, program: &Program) {
    for module in program.at_load() {
        if let Some(failure) = &module.failure {
            let subject = format!("as it loads, `{}`", failure.at.path());
            report(checker, program, &subject, failure);
        }
    }
}

pub(crate) fn report(
    checker: &mut Checker,
    program: &Program,
    subject: &str,
    failure: &Located<Failure>,
) {
    let (rule, deed, help) = match &failure.value {
        Failure::Undefined(name) if name == FILE => (
            PYTHON_FAILS,
            format!("uses `{FILE}`, which a file of macros has only once it has loaded"),
            "use it inside the macro, where it is a URL",
        ),
        // What is added to `builtins` is a name in every module.
        Failure::Undefined(name)
            if program.found.contains_key("builtins") || program.may_plant(name) =>
        {
            return;
        }
        Failure::Undefined(name) => (
            PYTHON_FAILS,
            format!("uses `{name}`, which is not defined"),
            "import or define it first, or correct the name",
        ),
        Failure::Raises => (
            PYTHON_FAILS,
            "always raises an exception".into(),
            PYTHON_FAILS.fix,
        ),
        Failure::Exits(function) => (
            PYTHON_FAILS,
            format!("always calls `{function}`"),
            PYTHON_FAILS.fix,
        ),
        Failure::EndsProcess(function) => (
            PYTHON_ENDS_OFFICE,
            format!("always calls `{function}`"),
            PYTHON_ENDS_OFFICE.fix,
        ),
    };
    checker
        .report(rule, format!("{subject} {deed}"))
        .at(&failure.at)
        .help(help);
}
