//! One question to the office, and what is made of the reply.

use std::path::Path;

use super::runtime::Runtime;
use crate::base::xml::Location;
use crate::diagnostic::{Findings, Observation, Rule};

pub(crate) const NOT_WORKING: &Rule = &Rule {
    name: "not-working",
    summary: "Under `verify`, a part of the extension was tried in the office, and failed.",
    effect: "that part would fail in the same way for every user",
    fix: "fix the other findings; if there are none, send the office's message to the extension's author",
    ..Rule::ERROR
};

/// What steps are counted as, in the singular and the plural.
#[derive(Clone, Copy)]
pub(crate) struct Topic(pub &'static str, pub &'static str);

pub(crate) struct Step {
    pub topic: Topic,
    /// How many of the topic's things it tries.
    pub count: usize,
    /// About how many milliseconds it takes. Only the division among offices depends on that.
    pub cost: u64,
    pub tie: Tie,
    /// A function of the probe. It gets the arguments as one array of strings, and returns a string.
    pub call: &'static str,
    pub arguments: Vec<String>,
    /// Such as "making the service `x`". It follows "while", and precedes "failed".
    pub doing: String,
    pub at: Option<Location>,
    /// In an office that lacks one of these, a failure means only that it could not be tried.
    pub runtimes: Vec<Runtime>,
    judge: Option<Judge>,
}

/// With which others a step must share an office, for its answer to be the same with any `--jobs`.
#[derive(Clone, Copy)]
pub(crate) enum Tie {
    /// Code of all extensions shares an interpreter, and their menus a window.
    ToAll,
    /// Once a module has failed to compile, the office no longer finds its macros.
    ToItsBasic,
    None,
}

type Judge = Box<dyn Fn(&Reply, &mut Notes) + Send + Sync>;

pub(crate) struct Reply {
    /// What the function returned, or the error that it met or gave through `Failure`.
    pub answer: Result<String, String>,
    /// The answer, where the function has joined several with `Part`.
    pub parts: Vec<Result<String, String>>,
    /// What the office printed meanwhile.
    pub log: String,
    /// Meanwhile, it was refused the network.
    pub tried_network: bool,
}

impl Step {
    /// Unless it is [`judged_by`](Self::judged_by) something else, it fails if its function does.
    pub(crate) fn new(topic: Topic, call: &'static str, doing: impl Into<String>) -> Self {
        Self {
            topic,
            count: 1,
            cost: 10,
            tie: Tie::ToAll,
            call,
            arguments: Vec::new(),
            doing: doing.into(),
            at: None,
            runtimes: Vec::new(),
            judge: None,
        }
    }

    pub(crate) fn with(mut self, arguments: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.arguments.extend(arguments.into_iter().map(Into::into));
        self
    }

    pub(crate) fn counting(self, count: usize) -> Self {
        Self { count, ..self }
    }

    pub(crate) fn tied(self, tie: Tie, cost: u64) -> Self {
        Self {
            tie,
            cost: cost.max(1),
            ..self
        }
    }

    pub(crate) fn at(mut self, location: &Location) -> Self {
        self.at = Some(location.clone());
        self
    }

    pub(crate) fn needing(mut self, runtimes: impl IntoIterator<Item = Runtime>) -> Self {
        self.runtimes.extend(runtimes);
        self
    }

    pub(crate) fn judged_by(
        mut self,
        judge: impl Fn(&Reply, &mut Notes) + Send + Sync + 'static,
    ) -> Self {
        self.judge = Some(Box::new(judge));
        self
    }

    /// It fails if its function does, and `judge` gets any other answer.
    pub(crate) fn when_answered(
        self,
        judge: impl Fn(&str, &mut Notes) + Send + Sync + 'static,
    ) -> Self {
        self.judged_by(move |reply, notes| match &reply.answer {
            Ok(answer) => judge(answer, notes),
            Err(words) => _ = notes.failed(words),
        })
    }

    pub(crate) fn judge<'a>(&'a self, reply: &Reply, source: &'a Path) -> Notes<'a> {
        let mut notes = Notes {
            step: self,
            source,
            findings: Findings::default(),
            failures: Vec::new(),
            why_untried: None,
            spared: Vec::new(),
            count: self.count,
        };
        match (&self.judge, &reply.answer) {
            (Some(judge), _) => judge(reply, &mut notes),
            (None, Err(words)) if self.arguments.len() == 1 && was_made(words) => {}
            (None, Err(words)) => _ = notes.failed(words),
            (None, Ok(_)) => {}
        }
        notes
    }
}

/// What a judge makes of a reply. With nothing noted, the step has passed.
pub(crate) struct Notes<'a> {
    step: &'a Step,
    source: &'a Path,
    pub findings: Findings,
    /// What went wrong, mostly in the office's words.
    pub failures: Vec<String>,
    pub why_untried: Option<String>,
    /// For each thing that failed only as the probe used it, why no user does so. It is not in `count`.
    pub spared: Vec<&'static str>,
    /// The step's, unless only the reply tells how many things it tried.
    pub count: usize,
}

impl Notes<'_> {
    /// An error that names the step, and gives the cause in the office's words if it has any.
    pub(crate) fn failed(&mut self, cause: &str) -> &mut Observation {
        let message = format!("{} failed: {cause}", self.step.doing);
        self.report(NOT_WORKING, message)
    }

    pub(crate) fn report(
        &mut self,
        rule: &'static Rule,
        message: impl Into<String>,
    ) -> &mut Observation {
        let failure = self.failures.push_mut(message.into());
        let finding = self.findings.add(rule, self.source, &*failure);
        match &self.step.at {
            Some(location) => finding.at(location),
            None => finding,
        }
    }

    pub(crate) fn spare(&mut self, reason: &'static str) {
        self.count = self.count.saturating_sub(1);
        self.spared.push(reason);
    }

    /// The reason is a clause, such as "the office has no Calc".
    pub(crate) fn untried(&mut self, reason: impl Into<String>) {
        self.why_untried = Some(reason.into());
    }
}

/// Whether a Java object was made, and failed only as Basic asked for its types. The office does not
/// ask, so it does not mind an interface that no type library has.
pub(crate) fn was_made(error: &str) -> bool {
    error.contains("UNO calling Java method getTypes: [map_to_uno():type] UNO type not found")
}

/// What follows the first name of several that fail alike.
pub(crate) fn and_more(others: usize) -> String {
    match others {
        0 => String::new(),
        _ => format!(" and {others} more"),
    }
}
