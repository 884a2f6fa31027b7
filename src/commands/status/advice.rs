//! Turns what `status` found into steps for whoever looks after the machine.

use std::collections::HashSet;
use std::path::Path;

use super::{Condition, Status};
use crate::diagnostic::{Finding, Severity};
use crate::office::deployed::{Repository, Standing};
use crate::office::diagnosis::Diagnosis;
use crate::office::{Office, has_programs, word};

/// Of one kind of step. The findings have the rest.
const MOST: usize = 10;

pub(crate) fn steps(status: &Status, diagnosis: &Diagnosis) -> Vec<String> {
    let hindrances = |severity| {
        let all = diagnosis.hindrances.iter();
        few(all
            .filter(|it| it.severity == severity)
            .map(|it| sentence(&it.help)))
    };
    let mut blamed = HashSet::new();
    let errors = diagnosis.faults.iter().filter(|finding| finding.is_error());
    let culprits = errors.filter(|finding| blamed.insert(&finding.source));
    let mut steps = [
        hindrances(Severity::Error),
        few(culprits.map(|finding| mend_or_remove(finding, diagnosis))),
        hindrances(Severity::Warning),
        few(wake(status, diagnosis)),
        few(restore(status)),
    ]
    .concat();
    let changes = |next: &super::NextStart| !(next.added.is_empty() && next.removed.is_empty());
    if status.next_start.as_ref().is_some_and(changes) {
        steps.push(
            "Close the office wholly and start it again, so that it takes up the changes.".into(),
        );
    }
    let mut all = diagnosis.faults.iter().chain(diagnosis.hindrances.iter());
    if !all.any(Finding::is_error) {
        let found = steps.is_empty().then(|| nothing_to_mend(diagnosis));
        steps.extend(
            found
                .into_iter()
                .chain([look_further(status, diagnosis.office)])
                .map(String::from),
        );
    }
    steps
}

fn few(steps: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = HashSet::new();
    let mut steps = Vec::from_iter(steps.filter(|step| seen.insert(step.clone())));
    if steps.len() > MOST {
        let rest = steps.split_off(MOST).len();
        steps.push(format!(
            "Then run `oxtpack status` again, for {rest} more of these."
        ));
    }
    steps
}

fn sentence(help: &str) -> String {
    let mut characters = help.chars();
    let first = String::from_iter(characters.next().into_iter().flat_map(char::to_uppercase));
    format!("{first}{}.", characters.as_str().replace('\n', " "))
}

fn mend_or_remove(error: &Finding, diagnosis: &Diagnosis) -> String {
    let (office, rule, path) = (diagnosis.office, error.rule, error.source.as_path());
    if let Some(copy) = diagnosis.copy_at(path) {
        let whose = match copy.repository {
            Repository::Shared => "shared",
            Repository::User => "user's",
        };
        // What stops the office stops `unopkg` too, and a shared one outlives its removal.
        return format!(
            "Remove the {whose} extension `{}` ({rule}): {}. If that fails, or the office still does not start, move {} away.",
            copy.identifier,
            copy.removal(),
            word(path)
        );
    }
    let Some(installed) = office.installed.iter().find(|it| it.path() == path) else {
        return sentence(&error.help);
    };
    let (directory, root) = (&installed.directory, word(&office.root));
    if office.has_add_ons {
        return format!(
            "Mend the add-on `{directory}` ({rule}), or remove it with whatever brought it. It lies in {}.",
            word(path)
        );
    }
    let force = if installed.receipt.is_some() {
        ""
    } else {
        " --force"
    };
    format!(
        "Mend the bundled extension `{directory}` ({rule}), or remove it: with the package that brought it, or with `oxtpack remove {} --office {root}{force}`.",
        word(directory)
    )
}

/// For what is installed, has no error, and still is not used.
fn wake<'a>(status: &'a Status, diagnosis: &'a Diagnosis) -> impl Iterator<Item = String> + 'a {
    let errors = diagnosis.faults.iter().filter(|finding| finding.is_error());
    let faulty = HashSet::<&Path>::from_iter(errors.map(|finding| finding.source.as_path()));
    let bundled = diagnosis.office.installed.iter();
    let faulty = bundled.filter(|it| faulty.contains(it.path()));
    let faulty = HashSet::<&str>::from_iter(faulty.map(|it| &*it.directory));
    let rejected = status.next_start.iter().flat_map(|next| &next.rejected);
    let mended = rejected.filter(move |it| !faulty.contains(&*it.directory));
    let mended = mended.map(|extension| {
        let directory = &extension.directory;
        format!("The office rejected `{directory}` earlier. For it to look again, close it and delete `user/extensions` in the profile.")
    });
    let disabled = (diagnosis.copies.iter()).filter(|copy| copy.standing == Standing::Disabled);
    mended.chain(disabled.map(|copy| {
        let identifier = &copy.identifier;
        format!(
            "If the user wants their copy of `{identifier}`, enable it under Tools > Extensions."
        )
    }))
}

fn restore(status: &Status) -> impl Iterator<Item = String> {
    let modified = (status.extensions.iter()).filter(|it| it.condition == Condition::Modified);
    modified.map(|extension| {
        let directory = &extension.directory;
        format!("Unless `{directory}` was changed on purpose, install it again.")
    })
}

fn nothing_to_mend(diagnosis: &Diagnosis) -> &'static str {
    match (diagnosis.faults.iter()).any(|it| it.severity == Severity::Warning) {
        true => {
            "Nothing found here stops the office. Each warning says which part of an extension is in doubt, and what to do."
        }
        false => "Nothing found here needs mending.",
    }
}

fn look_further(status: &Status, office: &Office) -> &'static str {
    if !has_programs(&status.office) {
        "This tree has no programs. To look at an office, give its root with --office."
    } else if status.profile.is_none() {
        "If one user has trouble, run this again with --profile."
    } else if status.start.is_none() && !office.has_add_ons {
        "If the trouble stays, run this again with --start."
    } else {
        "If the trouble stays, check that the user starts this very office, and end every process of it first."
    }
}
