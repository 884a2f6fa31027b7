//! File names that do not travel well.

use super::Checker;
use crate::base::litter::is_litter;
use crate::diagnostic::{Harm, Rule};
use crate::source::{EntryPath, file_name, parent};
use crate::target::{System, windows_fault};

pub(crate) fn check(checker: &mut Checker) {
    // There, the file could not be installed at all.
    let on_windows = harm_on(checker, System::Windows, Harm::Certain);
    let on_macos = harm_on(checker, System::MacOs, Harm::Partial);
    for (path, _) in checker.tree.entries() {
        case_collision(checker, path, on_windows.max(on_macos));
        windows_name(checker, path, on_windows);
        litter(checker, path);
    }
}

/// How much a fault matters that shows only on one system.
fn harm_on(checker: &Checker, system: System, as_target: Harm) -> Harm {
    if !checker.may_run_on(system) {
        Harm::Nil
    } else if checker.target.platforms.is_empty() {
        Harm::Partial
    } else {
        as_target
    }
}

pub(crate) const CASE_COLLISION: &Rule = &Rule {
    name: "case-collision",
    summary: "Two names differ only in letter case. It is an error for Windows, and a note for Linux.",
    effect: "on Windows and macOS one file overwrites the other",
    fix: "rename one, or leave it out with `exclude`",
    ..Rule::WARNING
};

fn case_collision(checker: &mut Checker, path: &EntryPath, harm: Harm) {
    let first = checker.tree.find_ignoring_case(path).unwrap_or(path);
    // What lies in colliding folders collides too, and is not reported again.
    if first != path && parent(first) == parent(path) {
        let message = format!("`{first}` and `{path}` differ only in letter case");
        checker
            .report(CASE_COLLISION, message)
            .in_file(path)
            .harm(harm);
    }
}

pub(crate) const WINDOWS_NAME: &Rule = &Rule {
    name: "windows-name",
    summary: "A name is illegal on Windows. It is an error for Windows, and a note for other targets.",
    effect: "the file cannot be installed on Windows",
    fix: "rename it, or leave it out with `exclude`",
    ..Rule::WARNING
};

fn windows_name(checker: &mut Checker, path: &str, harm: Harm) {
    if let Some(cause) = windows_fault(file_name(path)) {
        let message = format!("the name of `{path}` {cause}");
        checker
            .report(WINDOWS_NAME, message)
            .in_file(path)
            .harm(harm);
    }
}

pub(crate) const LITTER: &Rule = &Rule {
    name: "litter",
    summary: "The extension holds what an archiver, an editor or version control left behind.",
    effect: "the office ignores it, and it is installed on every machine",
    fix: "remove it, or pass --repair",
    ..Rule::NOTE
};

fn litter(checker: &mut Checker, path: &str) {
    if is_litter(path) && !parent(path).split('/').any(is_litter) {
        checker
            .report(LITTER, format!("`{path}` is litter"))
            .in_file(path);
    }
}
