//! Code that the target's Python compiles, and cannot evaluate.

use super::program::Program;
use crate::check::Checker;
use crate::diagnostic::{Harm, Rule};

pub(crate) const PYTHON_TOO_NEW: &Rule = &Rule {
    name: "python-too-new",
    summary: "As it loads, Python code evaluates what the target's Python lacks, such as `str | None`, `list[int]` or `typing.Self`. It is a note if the target may have a Python that is new enough.",
    effect: "with an older Python, the component or macro does not load",
    fix: "write it for that Python, or build for a newer office",
    ..Rule::WARNING
};

pub(crate) fn check(checker: &mut Checker, program: &Program) {
    let interpreter = program.interpreter;
    for novelty in program
        .at_load()
        .filter_map(|module| module.novelty.as_ref())
    {
        let (since, what) = (novelty.value.since, &novelty.value.what);
        let failing = interpreter.fails_on(|platform| interpreter.newest_on(platform) >= since);
        let has = match failing {
            Some(platform) => format!("has 3.{}", interpreter.newest_on(platform)),
            None if interpreter.oldest < since => format!("may have 3.{}", interpreter.oldest),
            None => continue,
        };
        let finding = checker.report(
            PYTHON_TOO_NEW,
            format!("{what} needs Python 3.{since}, and the target {has}"),
        );
        finding
            .at(&novelty.at)
            .harm(Harm::partial_if(failing.is_some()));
        if novelty.value.is_annotation {
            finding.help("begin the file with `from __future__ import annotations`");
        }
    }
}
