//! An extension on trial: its steps, and what came of them.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::footprint::Footprint;

use super::stage::Stage;
use super::tally::Probed;
use crate::base::limits;
use crate::base::shown::Shown;
use crate::check::Verdict;

use crate::check::python::own_folder::WRITES_OWN_FOLDER;
use crate::diagnostic::{Findings, Harm, Rule};

use crate::office::installed::read_unpacked;
use crate::target::Target;
use crate::verify::probe::runtime::Runtime;
use crate::verify::probe::step::and_more;
use crate::verify::probe::{self, Notes, Reply, Step, Subject};

pub(crate) const NOT_TRIED: &Rule = &Rule {
    name: "not-tried",
    summary: "Under `verify`, a part of the extension could not be tried, such as Java code in an office with no Java. It is a note for a service that needs arguments, and for macros that nothing uses.",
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
    /// Its folder before the trial, where the office can write to it.
    pub(super) footprint: Option<Footprint>,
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
            footprint: (!stage.is_confined()).then(|| Footprint::of(&extension.source)),
            is_users: false,
            is_misplaced: false,
        }
    }

    /// Returns the first thing that failed, or that its code was not seen to do.
    pub(super) fn judge(
        &mut self,
        replies: &[Reply],
        lacking: &[Runtime],
        findings: &mut Findings,
    ) -> Option<String> {
        findings.append(std::mem::take(&mut self.unchecked));
        let changes = self.footprint.as_ref().map(Footprint::changes);
        if let Some([first, others @ ..]) = changes.as_deref()
            && !self.is_users
        {
            let (first, more) = (first.shown(), and_more(others.len()));
            let message = format!("in the office, it wrote `{first}`{more} in its own folder");
            findings.add(WRITES_OWN_FOLDER, self.source, message);
        }
        let (mut own, mut spared) = (Findings::default(), HashSet::new());
        let (mut remedies, mut doubt) = (HashMap::new(), None);
        for (index, (step, reply)) in self.steps.iter().zip(replies).enumerate() {
            let mut notes = step.judge(reply, self.source);
            let unseen = notes
                .why_untried
                .as_ref()
                .filter(|_| !step.runtimes.is_empty());
            doubt = doubt.or_else(|| notes.failures.first().or(unseen).cloned());
            let excuse = excuse(step, reply, &notes, lacking).or_else(|| {
                let cause = notes.failures.first().filter(|_| self.is_misplaced)?;
                let reason = format!("as a bundled extension, which it is not made to be, {cause}");
                Some((reason, "try that part in the office".to_owned()))
            });
            if index == 0 && !notes.failures.is_empty() && !self.is_misplaced {
                findings.append(notes.findings);
                self.give_up("the office does not list the extension");
                return doubt;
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
            for reason in notes.spared {
                self.probed.add(step.topic, 1, Some(reason));
                spared.insert(reason);
            }
        }
        for sentence in self.probed.untried_by_reason() {
            let finding = own.add(NOT_TRIED, self.source, format!("could not try {sentence}"));
            if spared.iter().any(|reason| sentence.ends_with(reason)) {
                finding
                    .harm(Harm::Nil)
                    .help("try that part in the office, if users need it");
            }
            let mut remedies = remedies.iter();
            if let Some((_, remedy)) = remedies.find(|(reason, _)| sentence.ends_with(*reason)) {
                finding.help(remedy);
            }
        }
        own.drop_repeats();
        findings.append(own);
        doubt
    }

    /// Counts all its steps as untried.
    pub(super) fn give_up(&mut self, reason: &str) {
        for step in &self.steps {
            self.probed.count(step, Some(reason));
        }
    }
}

/// Why a step that did not pass has not failed either, and what to do about that.
fn excuse(
    step: &Step,
    reply: &Reply,
    notes: &Notes,
    lacking: &[Runtime],
) -> Option<(String, String)> {
    if notes.failures.is_empty() && notes.why_untried.is_none() {
        None
    } else if let Some(runtime) = step.runtimes.iter().find(|it| lacking.contains(it)) {
        let packages = runtime.debian_packages();
        let remedy = format!("install or enable it (on Debian: {packages})");
        Some((format!("the office has no {}", runtime.name()), remedy))
    } else {
        let failure = notes.failures.first().filter(|_| reply.tried_network)?;
        let remedy = "if you trust the extension, pass --allow-network";
        Some((
            format!("it was refused the network, and then {failure}"),
            remedy.into(),
        ))
    }
}
