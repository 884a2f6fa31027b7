//! Starts an office with extensions, tries what they declare, and finds those that it fails on.

mod blame;
pub(crate) mod candidate;
mod confine;
mod footprint;
mod launch;

pub(crate) mod probe;
mod rehearsal;
mod removal;
mod replica;
mod session;
mod shares;
mod stage;
mod tally;
mod words;

pub(crate) use candidate::{Candidate, NOT_TRIED};
pub(crate) use confine::Confinement;
pub use confine::Protection;
pub(crate) use launch::Bounds;
pub(crate) use rehearsal::Rehearsal;
pub use rehearsal::{Start, TriedExtension};
pub(crate) use stage::Stage;
pub use tally::{Probed, Tally};

use std::collections::{BTreeMap, BTreeSet};
use std::mem::discriminant;
use std::path::{Path, PathBuf};
use std::{panic, thread};

use crate::base::error::{Error, IoContext, Result};
use crate::base::limits;
use crate::base::xml::Location;
use crate::diagnostic::{Findings, Rule};
use crate::office::{Office, program};

use launch::Launcher;
use probe::runtime::Runtime;
use probe::{Reply, Step, health, library};
use session::{Cut, Session, Stop};
use shares::Question;
use stage::Seat;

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
    program: PathBuf,
    stage: &'a Stage<'a>,
    bounds: Bounds<'a>,
    health: Vec<Step>,
    /// It was seen to work with no extension.
    is_sound_alone: bool,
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

/// What sound offices said.
#[derive(Default)]
struct Heard {
    /// What they do not have, through no fault of an extension.
    lacking: Vec<Runtime>,
    replies: BTreeMap<Question, Reply>,
    own_work: Probed,
}

impl<'a> Trial<'a> {
    pub(crate) fn new(office: &Office, stage: &'a Stage, bounds: Bounds<'a>) -> Result<Self> {
        let program = program::soffice(&office.root);
        Ok(Self {
            // The office's user may be shut out of the way by which it was named.
            program: program
                .parent()
                .unwrap_or(&office.root)
                .canonicalize()
                .cannot("read", &program)?
                .join(program.file_name().unwrap_or_default()),
            stage,
            bounds,
            health: health::steps(),
            is_sound_alone: false,
            probed: Probed::default(),
        })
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
                Ok(Heard {
                    lacking, replies, ..
                }) => {
                    let mut replies = replies.into_values();
                    for &index in &left {
                        let own =
                            Vec::from_iter(replies.by_ref().take(candidates[index].steps.len()));
                        if let Some(doubt) = candidates[index].judge(&own, &lacking, findings) {
                            self.check_memory(&doubt)?;
                        }
                    }
                    break;
                }
            };
            if let Breakdown::Failed { message, .. } = &breakdown {
                self.check_memory(message)?;
            }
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

    /// An office that is short of memory fails in any way, or in silence.
    fn check_memory(&self, failure: &str) -> Result<()> {
        if self.bounds.memory >= limits::OFFICE_MEMORY_BYTES {
            return Ok(());
        }
        let size = self.bounds.memory >> 20;
        Err(Error::usage(
            format!(
                "the office may use only {size} MiB of memory here, which can be why {failure}"
            ),
            "lift `ulimit -v` and `ulimit -d`",
        ))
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
        // What the machine does to any office is no extension's fault.
        if !self.is_sound_alone {
            match self.try_afresh(candidates, &[], false)? {
                Err(alone) if discriminant(&alone) == kind => return Ok((Vec::new(), alone)),
                outcome => self.is_sound_alone = outcome.is_ok(),
            }
        }
        blame::narrow(set, suspect, breakdown, |subset| {
            let found = self.try_afresh(candidates, subset, owner.is_some())?.err();
            Ok(found.filter(|found| discriminant(found) == kind))
        })
    }

    /// Shows the offices only this subset, and asks about its members if told to.
    fn try_afresh(
        &mut self,
        candidates: &[Candidate],
        subset: &[usize],
        is_probing: bool,
    ) -> Result<Result<Heard, Breakdown>> {
        for (index, candidate) in candidates.iter().enumerate() {
            self.stage
                .show(candidate.directory, subset.contains(&index))?;
        }
        let asked = if is_probing { subset } else { &[] };
        self.lay_out_probe(asked.iter().flat_map(|&index| &candidates[index].steps))?;
        let hear = |number, share| {
            let health = if number == 0 { &self.health[..] } else { &[] };
            let seat = Seat::new(self.stage, number)?.with_new_profile()?;
            self.hear(seat, health, candidates, share)
        };
        let outcomes = thread::scope(|scope| {
            let shares = shares::divide(candidates, asked, self.bounds.offices)
                .into_iter()
                .enumerate();
            let offices = Vec::from_iter(shares.map(|(number, share)| {
                thread::Builder::new().spawn_scoped(scope, move || hear(number, share))
            }));
            let outcome = |office: std::io::Result<thread::ScopedJoinHandle<_>>| {
                let office = office.cannot("start a thread for", &self.program)?;
                office
                    .join()
                    .unwrap_or_else(|cause| panic::resume_unwind(cause))
            };
            offices.into_iter().map(outcome).collect::<Result<Vec<_>>>()
        })?;
        let joined = outcomes.into_iter().reduce(|first, other| {
            let (mut all, other) = (first?, other?);
            all.lacking.extend(other.lacking);
            all.replies.extend(other.replies);
            Ok(all)
        });
        let joined = joined.unwrap_or_else(|| Ok(Heard::default()));
        Ok(joined.inspect(|heard| self.probed = heard.own_work.clone()))
    }

    /// Starts the office on the stage as it is, with whatever profile the seat has, and has it do its own work.
    fn try_as_it_is(&mut self, seat: Seat) -> Result<Option<Breakdown>> {
        self.lay_out_probe([])?;
        let heard = self.hear(seat, &self.health, &[], Vec::new())?;
        Ok(heard.map(|heard| self.probed = heard.own_work).err())
    }

    fn lay_out_probe<'s>(&'s self, steps: impl IntoIterator<Item = &'s Step>) -> Result<()> {
        let mut calls = BTreeSet::new();
        for step in steps.into_iter().chain(&self.health) {
            calls.insert(step.call);
            calls.extend(step.runtimes.iter().map(|runtime| runtime.step().call));
        }
        let folder = self.stage.extensions().join(library::NAME);
        removal::remove(&folder).cannot("remove", &folder)?;
        library::write(&self.stage.extensions(), &calls)?;
        self.stage
            .confinement
            .seal(&folder)
            .cannot("write", &folder)
    }

    fn hear(
        &self,
        seat: Seat,
        health: &[Step],
        candidates: &[Candidate],
        share: Vec<Question>,
    ) -> Result<Result<Heard, Breakdown>> {
        let owned = Vec::from_iter(
            share
                .iter()
                .map(|&(owner, place)| (owner, &candidates[owner].steps[place])),
        );
        let runtimes = owned.iter().flat_map(|(_, step)| &step.runtimes);
        let runtimes = BTreeSet::from_iter(runtimes.copied());
        let runtime_steps = Vec::from_iter(runtimes.iter().map(|runtime| runtime.step()));
        let common = Vec::from_iter(health.iter().chain(&runtime_steps));
        let steps = Vec::from_iter(common.iter().chain(owned.iter().map(|(_, it)| it)).copied());
        let launcher = Launcher {
            program: &self.program,
            seat,
            bounds: self.bounds,
        };
        let Session {
            mut replies,
            cut_short,
        } = Session::run(&launcher, &steps)?;

        let failed = |message, during| Ok(Err(Breakdown::Failed { message, during }));
        let mut own_work = Probed::default();
        for (step, reply) in health.iter().zip(&replies) {
            let notes = step.judge(reply, Path::new(""));
            if let Some(failure) = notes.failures.first() {
                return failed(failure.clone(), None);
            }
            own_work.count(step, notes.why_untried.as_deref());
        }
        match cut_short {
            None => {}
            Some(Cut::MacrosOff) => return Ok(Err(Breakdown::MacrosOff)),
            Some(Cut::AtStart(stop)) => return failed(describe(&stop, "starting"), None),
            Some(Cut::InStep(stop)) => {
                let own = replies.len().checked_sub(common.len());
                let during = own.map(|place| (owned[place].0, owned[place].1.at.clone()));
                return failed(describe(&stop, &steps[replies.len()].doing), during);
            }
        }

        let own_replies = replies.split_off(common.len());
        let started = runtimes.into_iter().zip(&replies[health.len()..]);
        let lacking =
            started.filter_map(|(runtime, reply)| reply.answer.is_err().then_some(runtime));
        Ok(Ok(Heard {
            lacking: lacking.collect(),
            replies: share.into_iter().zip(own_replies).collect(),
            own_work,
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
