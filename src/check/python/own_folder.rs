//! Code that counts on the folder which the Extension Manager would have given it.

use indexmap::IndexMap;

use super::program::Program;
use crate::base::xml::Location;
use crate::check::Checker;
use crate::diagnostic::{Harm, Outcome, Rule};
use crate::extension::python::{Reach, Search, Trace, Write};
use crate::source::file_name;

pub(crate) const WRITES_OWN_FOLDER: &Rule = &Rule {
    name: "writes-own-folder",
    summary: "Code writes into the extension's own folder. It is a warning if that may not happen, and a note if the code copes with a failure or nothing calls it.",
    effect: "no ordinary user can write into a bundled extension, so the code fails, or what it saves is lost",
    fix: "have the code write into the user's profile, which `PathSubstitution` gives as `$(user)`",
    outcomes: &[Outcome::OnlyIfBundled],
    ..Rule::ERROR
};

pub(crate) const SEEKS_OWN_FOLDER: &Rule = &Rule {
    name: "seeks-own-folder",
    summary: "Python code looks in its own path for `uno_packages`, or for the name of an `.oxt` that its directory cannot have. It is a warning if the code may cope without.",
    effect: "the path of the bundled extension has no such part, so the code does not find its files",
    fix: "have the code start from `__file__`, or ask `PackageInformationProvider` for its folder",
    outcomes: &[Outcome::OnlyIfBundled],
    ..Rule::ERROR
};

/// How the name of the extension's directory must end, for its code to find it.
pub(crate) struct SoughtName {
    /// A whole name, or only `.oxt`.
    pub ending: String,
    /// If it does not.
    pub harm: Harm,
    pub at: Location,
}

/// Components and macros may share code, and each place is reported once, at its worst.
pub(super) fn check(checker: &mut Checker, programs: &[Program]) {
    let mut worst = IndexMap::new();
    let mut note = |rule: &'static Rule, at: &Location, harm, message| {
        let key = (rule.name, at.path().to_owned(), at.span().start);
        if worst.get(&key).is_none_or(|(_, _, known, _)| *known < harm) {
            worst.insert(key, (rule, at.clone(), harm, message));
        }
    };
    for trace in programs.iter().map(|program| &program.trace) {
        for write in &trace.writes {
            note(
                WRITES_OWN_FOLDER,
                &write.at,
                harm_of(write, trace, checker),
                describe(write),
            );
        }
        for search in trace
            .searches
            .iter()
            .filter(|it| it.when.reach != Reach::Nothing)
        {
            let is_sure =
                !search.is_test && !search.when.is_caught && search.when.reach != Reach::List;
            let harm = if is_sure { Harm::Fatal } else { Harm::Partial };
            if !search.text.contains("uno_packages") {
                want_name(checker, search, harm);
            } else if !search.is_test {
                let message = "the code looks for `uno_packages` in its own path";
                note(SEEKS_OWN_FOLDER, &search.at, harm, message.to_owned());
            }
        }
    }
    for (rule, at, harm, message) in worst.into_values() {
        checker.report(rule, message).at(&at).harm(harm);
    }
}

fn harm_of(
    Write {
        place, when, saves, ..
    }: &Write,
    trace: &Trace,
    checker: &Checker,
) -> Harm {
    let path = place.path.to_lowercase();
    let is_kept = trace.read.contains(&place.path) || checker.tree.file(&place.path).is_some();
    let is_users_data = *saves && is_kept && !path.contains("cache") && !path.ends_with(".log");
    let is_only_copy = is_users_data && !trace.written_elsewhere.contains(file_name(&place.path));
    match when.reach {
        Reach::Nothing => Harm::Nil,
        _ if place.is_in_doubt => Harm::Nil,
        Reach::Call if is_only_copy => Harm::Fatal,
        _ if when.is_caught => Harm::partial_if(is_only_copy),
        Reach::Load | Reach::Call if !when.is_conditional => Harm::Fatal,
        _ => Harm::Partial,
    }
}

fn describe(Write { place, when, .. }: &Write) -> String {
    let subject = match when.reach {
        Reach::Load if when.is_conditional => "in some cases as it loads, the code",
        Reach::Load => "as it loads, the code",
        Reach::Call if when.is_conditional => "in some cases, the code",
        Reach::Call => "the code",
        Reach::List => "a macro that is in no menu",
        Reach::Nothing => "code that nothing calls",
    };
    let verb = if place.is_in_doubt {
        "may write"
    } else {
        "writes"
    };
    match place.path.as_str() {
        "" | "*" => format!("{subject} {verb} into the extension's folder"),
        path => format!("{subject} {verb} `{path}` in the extension's folder"),
    }
}

/// Of several, the one that says most, and then matters most.
fn want_name(checker: &mut Checker, search: &Search, harm: Harm) {
    let before = search.text.split(".oxt").next().unwrap_or_default();
    let stem = before
        .rsplit(['/', '\\', '*', '?', ')', ']', '^'])
        .next()
        .unwrap_or_default();
    let ending = format!("{}.oxt", stem.trim_start_matches(['+', '(']));
    let known = &mut checker.verdict.sought_name;
    let rank = |ending: &str, harm| (ending != ".oxt", harm);
    if known
        .as_ref()
        .is_none_or(|it| rank(&it.ending, it.harm) < rank(&ending, harm))
    {
        *known = Some(SoughtName {
            ending,
            harm,
            at: search.at.detached(),
        });
    }
}
