//! What a check saw, before the policy makes a finding of it.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::{Outcome, Rule, Severity};
use crate::base::limits;
use crate::base::xml::Location;

/// What a mistake costs the user.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Harm {
    /// Nothing, or nothing that is sure.
    Nil,
    /// A part of the extension.
    Partial,
    /// The extension, or the office.
    Fatal,
    /// Nothing that is made of it could be installed, so there is no point in allowing it.
    Certain,
}

impl Harm {
    pub(crate) fn usual_for(rule: &Rule) -> Self {
        match rule.severity {
            Severity::Note => Self::Nil,
            Severity::Warning => Self::Partial,
            Severity::Error => Self::Fatal,
        }
    }

    pub(crate) fn partial_if(is_lost: bool) -> Self {
        if is_lost { Self::Partial } else { Self::Nil }
    }
}

#[derive(Clone)]
pub(crate) struct Observation {
    pub(super) rule: &'static Rule,
    pub(super) harm: Harm,
    pub(super) source: PathBuf,
    pub(super) path: Option<String>,
    pub(super) line: Option<usize>,
    pub(super) snippet: Option<(String, Range<usize>)>,
    pub(super) message: String,
    pub(super) effect: &'static str,
    /// In place of the rule's fix.
    pub(super) help: Option<String>,
    /// Lines for the source's table in the config, which end the help.
    pub(super) settings: Vec<String>,
    /// How many more of its kind were too many to keep.
    pub(super) repeats: usize,
}

impl Observation {
    pub(crate) fn new(rule: &'static Rule, source: &Path, message: impl Into<String>) -> Self {
        Self {
            rule,
            harm: Harm::usual_for(rule),
            source: source.to_owned(),
            path: None,
            line: None,
            snippet: None,
            message: limits::abridged(message.into()),
            effect: rule.effect,
            help: None,
            settings: Vec::new(),
            repeats: 0,
        }
    }

    pub(crate) fn at(&mut self, location: &Location) -> &mut Self {
        let (text, marked) = location.excerpt();
        self.line = Some(location.line());
        self.snippet = Some((text.to_owned(), marked));
        self.in_file(location.path())
    }

    /// An empty path is the extension itself.
    pub(crate) fn in_file(&mut self, path: &str) -> &mut Self {
        self.path = Some(path.to_owned()).filter(|path| !path.is_empty());
        self
    }

    pub(crate) fn on_line(&mut self, line: usize) -> &mut Self {
        self.line = Some(line);
        self
    }

    pub(crate) fn harm(&mut self, harm: Harm) -> &mut Self {
        self.harm = harm;
        self
    }

    pub(crate) fn effect(&mut self, effect: &'static str) -> &mut Self {
        self.effect = effect;
        self
    }

    pub(crate) fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = Some(limits::abridged(help.into()));
        self
    }

    pub(crate) fn setting(&mut self, line: impl Into<String>) -> &mut Self {
        self.settings.push(line.into());
        self
    }

    pub(super) fn causes(&self, outcome: Outcome) -> bool {
        let least = match outcome {
            Outcome::OnlyIfBundled => Harm::Partial,
            _ => Harm::Fatal,
        };
        self.harm >= least && self.rule.outcomes.contains(&outcome)
    }

    /// About how much memory its finding takes.
    fn bytes(&self) -> usize {
        let path = self.path.as_ref().map_or(0, String::len);
        let snippet = self.snippet.as_ref().map_or(0, |(text, _)| text.len());
        let help = self.help.as_deref().unwrap_or(self.rule.fix).len();
        size_of::<Self>()
            + path
            + snippet
            + help
            + self.source.as_os_str().len()
            + self.message.len()
    }
}

/// Where checks put what they see. A command can learn the [`Outcome`], and no more.
#[derive(Clone, Default)]
pub(crate) struct Findings(pub(super) Vec<Observation>);

impl Findings {
    pub(crate) fn add(
        &mut self,
        rule: &'static Rule,
        source: &Path,
        message: impl Into<String>,
    ) -> &mut Observation {
        self.push(Observation::new(rule, source, message))
    }

    pub(crate) fn push(&mut self, observation: Observation) -> &mut Observation {
        self.0.push_mut(observation)
    }

    pub(crate) fn append(&mut self, mut more: Self) {
        self.0.append(&mut more.0);
    }

    pub(crate) fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    /// Each source that has this outcome, with a cause in words.
    pub(crate) fn causes(&self, outcome: Outcome) -> impl Iterator<Item = (&Path, &str)> {
        let all = self.0.iter().filter(move |it| it.causes(outcome));
        all.map(|it| (it.source.as_path(), it.message.as_str()))
    }

    pub(crate) fn has(&self, outcome: Outcome) -> bool {
        self.causes(outcome).next().is_some()
    }

    /// Takes out those that lead to this outcome.
    pub(crate) fn take(&mut self, outcome: Outcome) -> Self {
        Self(self.0.extract_if(.., |it| it.causes(outcome)).collect())
    }

    /// Points at the line that a user wrote, where a place lies in a file that was made from it.
    pub(crate) fn trace_back<'a>(
        &mut self,
        origin_of: impl Fn(&Path, &str, Option<usize>) -> Option<&'a Location>,
    ) {
        for seen in &mut self.0 {
            if let Some(origin) = origin_of(
                &seen.source,
                seen.path.as_deref().unwrap_or_default(),
                seen.line,
            ) {
                seen.at(origin).path = None;
            }
        }
    }

    pub(crate) fn drop_repeats(&mut self) {
        let mut seen = HashSet::new();
        (self.0).retain(|it| seen.insert((it.source.clone(), it.message.clone())));
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.iter().map(Observation::bytes).sum()
    }

    /// Keeps the first of each kind in one input, so `allow`, `deny` and the verdict stay the same.
    pub(super) fn fold(&mut self) {
        let mut kept = IndexMap::<_, Observation>::new();
        for one in self.0.drain(..) {
            kept.entry((one.rule.name, one.harm))
                .and_modify(|first| first.repeats += 1 + one.repeats)
                .or_insert(one);
        }
        self.0 = kept.into_values().collect();
    }
}
