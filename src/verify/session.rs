//! Has an office run steps, through as many starts as that takes.
//!
//! The probe reads one file and appends to another. In both, U+001E ends a record and U+001F parts
//! its fields. A step is its arguments and then its function. A reply is the length of the log and
//! then the answer, which begins with U+0015 if it is an error. An empty reply comes first.
//! An answer may be a list of answers, with U+001D before each.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;

use super::launch::{Ending, Launcher};
use super::stage::{LOG, REPLIES};
use super::words::Words;
use crate::base::error::Result;
use crate::base::limits;
use crate::verify::probe::{Reply, Step};

const RECORD_END: char = '\u{1e}';
const FIELD_END: char = '\u{1f}';
const PART_START: char = '\u{1d}';
const FAILURE: char = '\u{15}';

/// The exit status by which the office asks to be started again.
const RESTART: i32 = 81;
/// A healthy office needs one or two.
const MOST_STARTS: usize = 6;
/// What an office prints that has come through its start to the last of its arguments.
const STARTED_FULLY: &str = "source file could not be loaded";

pub(crate) struct Session {
    /// For the first steps, or for all if nothing cut the session short.
    pub replies: Vec<Reply>,
    pub cut_short: Option<Cut>,
}

pub(crate) enum Cut {
    /// How the office crashed, hung or kept restarting before the first step.
    AtStart(Stop),
    /// How it did so in the step after the last reply.
    InStep(Stop),
    /// It started, and would not run the probe.
    MacrosOff,
}

pub(crate) struct Stop {
    /// Such as "the office crashed".
    pub how: String,
    /// What it printed last.
    pub words: String,
}

impl Session {
    pub(super) fn run(launcher: &Launcher, steps: &[&Step]) -> Result<Self> {
        launcher.seat.hand_over()?;
        let mut session = Self {
            replies: Vec::new(),
            cut_short: None,
        };
        let mut starts = 0;
        while session.cut_short.is_none() && session.replies.len() < steps.len() {
            let left = &steps[session.replies.len()..];
            let (ending, tries) =
                launcher.run(&String::from_iter(left.iter().copied().map(record)))?;
            starts += 1;
            session.take(
                Run::read(launcher, left.len(), &tries),
                ending,
                starts,
                launcher,
            );
        }
        Ok(session)
    }

    fn take(&mut self, run: Run, ending: Ending, starts: usize, launcher: &Launcher) {
        self.replies.extend(run.replies);
        // A cap that is passed as the last step ends is put down to that step.
        if run.is_complete && matches!(ending, Ending::Exceeded(_)) {
            self.replies.pop();
        }
        let how = match ending {
            Ending::Exceeded(excess) => format!("the office {excess}"),
            _ if run.is_complete => return,
            // An error in any Basic library stops all Basic, and the next start goes on from there.
            Ending::Done if run.has_begun => {
                let answer = Err("the office stopped all Basic code".to_owned());
                let log = run.last_words;
                return self.replies.push(Reply {
                    answer,
                    parts: Vec::new(),
                    log,
                    tried_network: false,
                });
            }
            Ending::Exited(status) if status.code() == Some(RESTART) && !run.has_begun => {
                if starts < MOST_STARTS + self.replies.len() {
                    return;
                }
                format!("the office asked for a restart {MOST_STARTS} times in a row")
            }
            Ending::Exited(_) if !run.has_begun && run.last_words.contains(STARTED_FULLY) => {
                return self.cut_short = Some(Cut::MacrosOff);
            }
            Ending::Done => "the office could not run the probe".to_owned(),
            Ending::Exited(status) if status.success() => "the office quit".to_owned(),
            Ending::Exited(status) => format!("the office crashed ({status})"),
            Ending::Hung => {
                let seconds = launcher.bounds.timeout.as_secs();
                format!("the office did not finish within {seconds} s")
            }
        };
        let words = run.last_words;
        self.cut_short = Some(match run.has_begun {
            true => Cut::InStep(Stop { how, words }),
            false => Cut::AtStart(Stop { how, words }),
        });
    }
}

fn record(step: &Step) -> String {
    let field = |text: &String| text.replace([RECORD_END, FIELD_END], " ") + &FIELD_END.to_string();
    let arguments = match step.arguments.is_empty() {
        // Basic has no empty array that it could pass.
        true => FIELD_END.to_string(),
        false => step.arguments.iter().map(field).collect(),
    };
    format!("{arguments}{}{RECORD_END}", step.call)
}

/// What one run of the office has left behind.
struct Run {
    has_begun: bool,
    is_complete: bool,
    replies: Vec<Reply>,
    /// What it printed after the last reply.
    last_words: String,
}

impl Run {
    fn read(launcher: &Launcher, steps: usize, tries: &BTreeSet<u64>) -> Self {
        let read = |name| {
            let mut bytes = Vec::new();
            let file = File::open(launcher.seat.folder.join(name));
            let _ =
                file.and_then(|file| file.take(limits::OFFICE_LOG_BYTES).read_to_end(&mut bytes));
            bytes
        };
        let (log, records) = (read(LOG), read(REPLIES));
        let records = String::from_utf8_lossy(&records);
        let words = Words::new(&launcher.seat);
        let printed = |from: usize, to: usize| words.of_log(log.get(from..to).unwrap_or_default());
        let result = |answer: &str| match answer.strip_prefix(FAILURE) {
            Some(error) => Err(words.of_error(error)),
            None => Ok(answer.to_owned()),
        };
        let whole = (records.split_inclusive(RECORD_END))
            .map_while(|record| record.strip_suffix(RECORD_END)?.split_once(FIELD_END));
        let (mut replies, mut logged, mut replied) = (Vec::new(), 0, 0);
        for (length, answer) in whole.take(steps + 1) {
            let end = length.parse().unwrap_or(logged).min(log.len());
            replies.push(Reply {
                answer: result(answer),
                parts: answer.split(PART_START).skip(1).map(result).collect(),
                log: printed(logged, end),
                tried_network: tries.contains(&replied),
            });
            logged = end;
            replied += (length.len() + answer.len() + 2) as u64;
        }
        Self {
            has_begun: !replies.is_empty(),
            is_complete: replies.len() > steps,
            replies: replies.into_iter().skip(1).collect(),
            last_words: printed(logged, log.len()),
        }
    }
}
