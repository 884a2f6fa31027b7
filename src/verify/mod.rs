//! Starts an office with extensions, tries what they declare, and finds those that it fails on.

mod blame;
pub(crate) mod candidate;
mod footprint;
mod launch;
mod offline;
pub(crate) mod probe;
mod rehearsal;
mod replica;
mod session;
mod stage;
mod tally;
mod words;

pub(crate) use candidate::{Candidate, NOT_TRIED};
pub(crate) use launch::Bounds;
pub(crate) use rehearsal::Rehearsal;
pub use rehearsal::{Start, TriedExtension};
pub(crate) use stage::Stage;
pub use tally::{Probed, Tally};

use std::collections::BTreeSet;
use std::mem::discriminant;
use std::path::Path;

use crate::base::error::{Error, IoContext, Result};
use crate::base::xml::Location;
use crate::diagnostic::{Findings, Rule};
use crate::office::{Office, program};
use candidate::Lacks;
use launch::Launcher;
use probe::{Reply, Step, health};
use session::{Cut, Session, Stop};

pub(crate) const OFFICE_FAILED: &Rule = &Rule {
    name: "office-failed",
    summary: "Under `verify` or `status --start`, the office crashed, kept restarting or hung, or could no longer make, save and reopen a document.",
    effect: "it would do the same for every user",
    fix: "fix the other findings; if there are none, send the office's message to the extension's author",
    ..Rule::ERROR
};

const SAME_FOR_THIS_USER: &str = "it does the same for this user";
const MACROS_OFF: &str = "the office runs no macros, and so not the probe";

pub(crate) struct Trial<'a> {
    launcher: Launcher<'a>,
    health: Vec<Step>,
    /// What was tried of the office's own work, the last time that it was sound.
    pub probed: Probed,
}

/// How an office failed as a whole.
pub(crate) enum Breakdown {
    /// It works, for all that is known.
    MacrosOff,
    Failed {
        /// With the step and the office's words.
        message: String,
        /// The candidate whose step it was, and where that step's part is declared.
        during: Option<(usize, Option<Location>)>,
    },
}

/// What a sound office said.
struct Heard {
    lacks: Lacks,
    /// To the steps of each candidate in turn.
    replies: Vec<Reply>,
}

impl<'a> Trial<'a> {
    pub(crate) fn new(office: &Office, stage: &'a Stage, bounds: Bounds<'a>) -> Result<Self> {
        let program = program::soffice(&office.root);
        Ok(Self {
            launcher: Launcher {
                program: std::path::absolute(&program).cannot("read", &program)?,
                stage,
                bounds,
                was_offline: false,
            },
            health: health::steps(),
            probed: Probed::default(),
        })
    }

    pub(crate) fn was_offline(&self) -> bool {
        self.launcher.was_offline
    }

    /// Tries the candidates together in a new profile. Those that the office fails on are reported
    /// and taken out, until it bears the rest. Returns whether it failed on any.
    pub(crate) fn run(
        &mut self,
        candidates: &mut [Candidate],
        findings: &mut Findings,
    ) -> Result<bool> {
        let mut left = Vec::from_iter(0..candidates.len());
        let mut has_failed = false;
        while !left.is_empty() {
            let breakdown = match self.try_afresh(candidates, &left, true)? {
                Err(breakdown) => breakdown,
                Ok(Heard { lacks, replies }) => {
                    let mut replies = &replies[..];
                    for &index in &left {
                        let own;
                        (own, replies) = replies.split_at(candidates[index].steps.len());
                        candidates[index].judge(own, &lacks, findings);
                    }
                    break;
                }
            };
            let (culprits, breakdown) = self.blame(candidates, &left, breakdown)?;
            if culprits.is_empty() && matches!(breakdown, Breakdown::MacrosOff) {
                for index in left {
                    findings.add(NOT_TRIED, candidates[index].source, MACROS_OFF);
                    candidates[index].give_up(MACROS_OFF);
                }
                break;
            }
            has_failed |= matches!(breakdown, Breakdown::Failed { .. });
            let last = report(candidates, &culprits, breakdown, findings)?;
            left.retain(|&index| index != last);
        }
        Ok(has_failed)
    }

    fn blame(
        &mut self,
        candidates: &[Candidate],
        set: &[usize],
        breakdown: Breakdown,
    ) -> Result<(Vec<usize>, Breakdown)> {
        let (owner, message) = match &breakdown {
            Breakdown::MacrosOff => (None, ""),
            Breakdown::Failed { during, message } => (during.as_ref().map(|it| it.0), &**message),
        };
        let is_named = |&index: &usize| names_a_file_in(message, candidates[index].directory);
        let suspect = owner.or(set.iter().copied().find(is_named));
        // In an office that runs no macros at all, a crash still has its culprit.
        let kind = discriminant(&breakdown);
        blame::narrow(set, suspect, breakdown, |subset| {
            let found = self.try_afresh(candidates, subset, owner.is_some())?.err();
            Ok(found.filter(|found| discriminant(found) == kind))
        })
    }

    /// Shows the office only this subset, and asks about its members if told to.
    fn try_afresh(
        &mut self,
        candidates: &[Candidate],
        subset: &[usize],
        is_probing: bool,
    ) -> Result<Result<Heard, Breakdown>> {
        let stage = self.launcher.stage;
        for (index, candidate) in candidates.iter().enumerate() {
            stage.show(candidate.directory, subset.contains(&index))?;
        }
        stage.renew_profile()?;
        let steps_of = |&index: &usize| (candidates[index].steps.iter()).map(move |it| (index, it));
        let probed = if is_probing { subset } else { &[] };
        self.hear(&Vec::from_iter(probed.iter().flat_map(steps_of)))
    }

    /// Starts the office on the stage as it is, with whatever profile is there, and has it do its own work.
    fn try_as_it_is(&mut self) -> Result<Option<Breakdown>> {
        Ok(self.hear(&[])?.err())
    }

    /// Each step comes with the candidate whose it is.
    fn hear(&mut self, owned: &[(usize, &Step)]) -> Result<Result<Heard, Breakdown>> {
        let runtimes = owned.iter().flat_map(|(_, step)| &step.runtimes);
        let runtimes = BTreeSet::from_iter(runtimes.copied());
        let runtime_steps = Vec::from_iter(runtimes.iter().map(|runtime| runtime.step()));
        let common = Vec::from_iter(self.health.iter().chain(&runtime_steps));
        let steps = Vec::from_iter(common.iter().chain(owned.iter().map(|(_, it)| it)).copied());
        let Session {
            mut replies,
            cut_short,
        } = Session::run(&mut self.launcher, &steps)?;

        let failed = |message, during| Ok(Err(Breakdown::Failed { message, during }));
        let mut probed = Probed::default();
        for (step, reply) in self.health.iter().zip(&replies) {
            let notes = step.judge(reply, Path::new(""));
            if let Some(failure) = notes.failures.first() {
                return failed(failure.clone(), None);
            }
            probed.count(step, notes.why_untried.as_deref());
        }
        match cut_short {
            None => self.probed = probed,
            Some(Cut::MacrosOff) => return Ok(Err(Breakdown::MacrosOff)),
            Some(Cut::AtStart(stop)) => return failed(describe(&stop, "starting"), None),
            Some(Cut::InStep(stop)) => {
                let own = replies.len().checked_sub(common.len());
                let during = own.map(|place| (owned[place].0, owned[place].1.at.clone()));
                return failed(describe(&stop, &steps[replies.len()].doing), during);
            }
        }
        let own_replies = replies.split_off(common.len());
        let started = runtimes.into_iter().zip(&replies[self.health.len()..]);
        let lacking =
            started.filter_map(|(runtime, reply)| reply.answer.is_err().then_some(runtime));
        Ok(Ok(Heard {
            lacks: Lacks {
                runtimes: lacking.collect(),
                network: self.was_offline(),
            },
            replies: own_replies,
        }))
    }
}

fn names_a_file_in(message: &str, directory: &str) -> bool {
    let words = message.split([' ', '"', '\'', '(']);
    let mut paths = words.filter_map(|word| word.split_once('/'));
    paths.any(|(first, _)| first == directory)
}

fn describe(Stop { how, words }: &Stop, doing: &str) -> String {
    match words.is_empty() {
        true => format!("{how} while {doing}"),
        false => format!("{how} while {doing}: {words}"),
    }
}

/// Puts a breakdown down to the last of its culprits, without which the others work. Returns that one.
fn report(
    candidates: &mut [Candidate],
    culprits: &[usize],
    breakdown: Breakdown,
    findings: &mut Findings,
) -> Result<usize> {
    let (rule, message, during) = match breakdown {
        Breakdown::Failed { message, during } => (OFFICE_FAILED, message, during),
        Breakdown::MacrosOff => (NOT_TRIED, MACROS_OFF.to_owned(), None),
    };
    let Some((&last, others)) = culprits.split_last() else {
        return Err(Error::usage(
            format!("even with no extension, {message}"),
            "mend the installation, or raise --timeout",
        ));
    };
    let names = Vec::from_iter(culprits.iter().map(|&index| candidates[index].directory));
    let message = match others {
        [] if rule == NOT_TRIED => format!("with this extension, {message}"),
        [] => message,
        _ => format!("with {} together, {message}", names.join(", ")),
    };
    let finding = findings.add(rule, candidates[last].source, message);
    if candidates[last].is_users && rule == OFFICE_FAILED {
        finding.effect(SAME_FOR_THIS_USER);
    }
    if let Some((_, Some(location))) = during.filter(|(owner, _)| *owner == last) {
        finding.at(&location);
    }
    candidates[last].give_up("the office cannot be asked while it has the extension");
    Ok(last)
}
