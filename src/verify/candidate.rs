//! An extension on trial: its steps, and what came of them.

use std::collections::HashMap;
use std::path::Path;

use super::footprint::Footprint;
use super::offline;
use super::stage::Stage;
use super::tally::Probed;
use crate::base::limits;
use crate::base::shown::Shown;
use crate::check::Verdict;
use crate::check::python::own_folder::WRITES_OWN_FOLDER;
use crate::diagnostic::{Findings, Rule};
use crate::office::installed::read_unpacked;
use crate::target::Target;
use crate::verify::probe::runtime::Runtime;
use crate::verify::probe::step::and_more;
use crate::verify::probe::{self, Notes, Reply, Step, Subject};

pub(crate) const NOT_TRIED: &Rule = &Rule {
    name: "not-tried",
    summary: "Under `verify`, a part of the extension could not be tried, such as Java code in an office with no Java.",
    effect: "nothing shows that this part works",
    fix: "verify it with an office that has all that the extension needs",
    ..Rule::WARNING
};

pub(crate) struct Candidate<'a> {
    /// What findings name.
    pub source: &'a Path,
    /// Its name among the stage's extensions.
    pub directory: &'a str,
    /// The first asks whether the office lists it.
    pub(super) steps: Vec<Step>,
    pub probed: Probed,
    /// Only one user has it.
    pub(super) is_users: bool,
    /// It is bundled only for this trial, and a part of it works only where it was.
    pub(super) is_misplaced: bool,
    /// What there are no steps for, since it is past a limit.
    pub(super) unchecked: Findings,
    /// Its folder before the trial.
    pub(super) footprint: Footprint,
}

impl<'a> Candidate<'a> {
    /// Reads the copy that lies on the stage, since that is what the office gets.
    pub(crate) fn new(
        source: &'a Path,
        directory: &'a str,
        verdict: &Verdict,
        stage: &Stage,
        target: &Target,
    ) -> Self {
        let extension = read_unpacked(&stage.extensions().join(directory));
        let mut steps = probe::steps(&Subject::new(&extension, verdict, target));
        let mut probed = Probed::default();
        for step in steps.split_off(steps.len().min(limits::PROBE_STEPS)) {
            probed.count(&step, Some("the extension has too many parts"));
            let meter = extension
                .tree
                .budget
                .on(step.at.as_ref().map_or("", |at| at.path()));
            meter.skip(format_args!(
                "the office would be asked more than {} questions",
                limits::PROBE_STEPS
            ));
        }
        let mut unchecked = Findings::default();
        extension.tree.budget.close(source, &mut unchecked);
        Self {
            source,
            directory,
            steps,
            probed,
            unchecked,
            footprint: Footprint::of(&stage.extensions().join(directory)),
            is_users: false,
            is_misplaced: false,
        }
    }

    pub(super) fn judge(&mut self, replies: &[Reply], lacks: &Lacks, findings: &mut Findings) {
        findings.append(std::mem::take(&mut self.unchecked));
        // The stage is writable, and an installation is not.
        if let [first, others @ ..] = &self.footprint.changes()[..]
            && !self.is_users
        {
            let (first, more) = (first.shown(), and_more(others.len()));
            let message = format!("in the office, it wrote `{first}`{more} in its own folder");
            findings.add(WRITES_OWN_FOLDER, self.source, message);
        }
        let mut own = Findings::default();
        let mut remedies = HashMap::new();
        for (index, (step, reply)) in self.steps.iter().zip(replies).enumerate() {
            let mut notes = step.judge(reply, self.source);
            let excuse = lacks.excuse(step, &notes).or_else(|| {
                let cause = notes.failures.first().filter(|_| self.is_misplaced)?;
                let reason = format!("as a bundled extension, which it is not made to be, {cause}");
                Some((reason, "try that part in the office".to_owned()))
            });
            if index == 0 && !notes.failures.is_empty() && !self.is_misplaced {
                findings.append(notes.findings);
                return self.give_up("the office does not list the extension");
            }
            match excuse {
                Some((reason, remedy)) => {
                    notes.untried(&reason);
                    remedies.insert(reason, remedy);
                }
                None => own.append(std::mem::take(&mut notes.findings)),
            }
            self.probed
                .add(step.topic, notes.count, notes.why_untried.as_deref());
        }
        for sentence in self.probed.untried_by_reason() {
            let finding = own.add(NOT_TRIED, self.source, format!("could not try {sentence}"));
            let mut remedies = remedies.iter();
            if let Some((_, remedy)) = remedies.find(|(reason, _)| sentence.ends_with(*reason)) {
                finding.help(remedy);
            }
        }
        own.drop_repeats();
        findings.append(own);
    }

    /// Counts all its steps as untried.
    pub(super) fn give_up(&mut self, reason: &str) {
        for step in &self.steps {
            self.probed.count(step, Some(reason));
        }
    }
}

/// What the office under trial does not have, through no fault of an extension.
pub(super) struct Lacks {
    pub runtimes: Vec<Runtime>,
    pub network: bool,
}

impl Lacks {
    /// Why a step that did not pass has not failed either, and what to do about that.
    fn excuse(&self, step: &Step, notes: &Notes) -> Option<(String, String)> {
        let has_passed = notes.failures.is_empty() && notes.why_untried.is_none();
        let is_offline =
            !notes.failures.is_empty() && notes.failures.iter().all(|it| offline::is_cause_of(it));
        let mut runtimes = step.runtimes.iter();
        if has_passed {
            None
        } else if let Some(runtime) = runtimes.find(|it| self.runtimes.contains(it)) {
            let packages = runtime.debian_packages();
            let remedy = format!("install or enable it (on Debian: {packages})");
            Some((format!("the office has no {}", runtime.name()), remedy))
        } else if self.network && is_offline {
            let remedy = "if you trust the extension, pass --allow-network";
            Some(("the office has no network".into(), remedy.into()))
        } else {
            None
        }
    }
}
