//! One thing that is wrong.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};
use std::fmt::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf, is_separator};

use serde::Serialize;

use super::{Outcome, Rule, Severity};
use crate::base::limits;
use crate::base::shown::Shown;
use crate::base::xml::Location;

/// A mistake: where it is, what it would cause, and how to fix it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The name of its [`Rule`].
    pub rule: &'static str,
    /// How much it matters, after `allow` and `deny`.
    pub severity: Severity,
    /// The input that has it.
    #[serde(serialize_with = "crate::base::stored::lossy")]
    pub source: PathBuf,
    /// The file inside that input.
    pub path: Option<String>,
    /// The line in that file, counted from 1.
    pub line: Option<usize>,
    /// The cause.
    pub message: String,
    /// What would happen.
    pub effect: &'static str,
    /// The fix.
    pub help: String,
    /// Those of the config's `[targets.*]` for which it holds. Empty if the config has none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub targets: Vec<String>,
    /// The text of that line, and the bytes of it that are meant.
    #[serde(skip)]
    pub snippet: Option<(String, Range<usize>)>,
    #[serde(skip)]
    pub(crate) allowable: bool,
    #[serde(skip)]
    outcomes: &'static [Outcome],
}

impl Finding {
    pub(super) fn new(rule: &Rule, source: &Path, message: String) -> Self {
        Self {
            rule: rule.name,
            severity: rule.severity,
            source: source.to_owned(),
            path: None,
            line: None,
            message: limits::abridged(message),
            effect: rule.effect,
            help: rule.fix.to_owned(),
            targets: Vec::new(),
            snippet: None,
            allowable: rule.allowable,
            outcomes: rule.outcomes,
        }
    }

    pub(crate) fn by_place(&self, other: &Self) -> Ordering {
        (&self.source, &self.path, self.line).cmp(&(&other.source, &other.path, other.line))
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub(crate) fn causes(&self, outcome: Outcome) -> bool {
        self.is_error() && self.outcomes.contains(&outcome)
    }

    pub(crate) fn matters_only_if_bundled(&self) -> bool {
        self.causes(Outcome::Tolerated) || self.outcomes.contains(&Outcome::OnlyIfBundled)
    }

    pub(crate) fn at(&mut self, location: &Location) -> &mut Self {
        let (text, marked) = location.excerpt();
        self.line = Some(location.line());
        self.snippet = Some((text.to_owned(), marked));
        self.in_file(location.path())
    }

    pub(crate) fn in_file(&mut self, path: &str) -> &mut Self {
        self.path = Some(path.to_owned());
        self
    }

    pub(crate) fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = limits::abridged(help.into());
        self
    }

    pub(crate) fn severity(&mut self, severity: Severity) -> &mut Self {
        self.severity = severity;
        self
    }

    /// About how much memory it takes.
    fn bytes(&self) -> usize {
        let path = self.path.as_ref().map_or(0, String::len);
        let snippet = self.snippet.as_ref().map_or(0, |(text, _)| text.len());
        let texts = self.source.as_os_str().len() + self.message.len() + self.help.len();
        size_of::<Self>() + path + snippet + texts
    }

    /// Makes it an error that no `allow` lifts.
    pub(crate) fn binding(&mut self) -> &mut Self {
        self.allowable = false;
        self.severity(Severity::Error)
    }
}

/// One line, such as ``a.oxt/a.xcu:3: warning[missing-file]: `b` is not in the extension``. With
/// `{:#}`, lines with the effect and the fix follow. Control characters are written as escapes.
impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut place = self.source.shown();
        if let Some(path) = &self.path {
            place = format!("{}/{path}", place.trim_end_matches(is_separator)).shown();
        }
        if let Some(line) = self.line {
            write!(place, ":{line}")?;
        }
        let Self {
            severity,
            rule,
            message,
            effect,
            ..
        } = self;
        let mut text = format!("{place}: {severity}[{rule}]: {message}");
        if !self.targets.is_empty() {
            write!(text, " (for {})", self.targets.join(", "))?;
        }
        write_line(formatter, &text)?;
        if formatter.alternate() {
            write!(formatter, "\n  effect: {effect}")?;
            for (index, line) in self.help.lines().enumerate() {
                formatter.write_str(if index == 0 { "\n  help: " } else { "\n  " })?;
                write_line(formatter, line)?;
            }
        }
        Ok(())
    }
}

/// A stranger's line break could otherwise begin a `cargo:` instruction.
fn write_line(formatter: &mut fmt::Formatter, text: &str) -> fmt::Result {
    text.chars()
        .try_for_each(|character| match character.is_control() {
            true => write!(formatter, "{}", character.escape_default()),
            false => formatter.write_char(character),
        })
}

#[derive(Clone, Default)]
pub struct Findings(Vec<Finding>);

impl Findings {
    pub fn add(&mut self, rule: &Rule, source: &Path, message: impl Into<String>) -> &mut Finding {
        self.push(Finding::new(rule, source, message.into()))
    }

    pub fn push(&mut self, finding: Finding) -> &mut Finding {
        self.0.push_mut(finding)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    pub fn iter(&self) -> impl Iterator<Item = &Finding> {
        self.0.iter()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Finding> {
        self.0.iter_mut()
    }

    pub fn cause_of(&self, outcome: Outcome) -> Option<&Finding> {
        self.0.iter().find(|finding| finding.causes(outcome))
    }

    /// The files that have a warning or an error.
    pub(super) fn faulty_files(&self) -> HashSet<String> {
        let faults = self.iter().filter(|it| it.severity > Severity::Note);
        faults.filter_map(|it| it.path.clone()).collect()
    }

    pub fn drop_repeats(&mut self) {
        let mut seen = HashSet::new();
        self.0
            .retain(|finding| seen.insert((finding.source.clone(), finding.message.clone())));
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.iter().map(Finding::bytes).sum()
    }

    /// Keeps the first of each kind in one input, so `allow`, `deny` and the verdict stay the same.
    pub(super) fn fold(&mut self) {
        let kind = |finding: &Finding| (finding.rule, finding.severity, finding.allowable);
        let mut repeats = HashMap::new();
        self.0.retain(|finding| {
            let count = repeats.entry(kind(finding)).and_modify(|count| *count += 1);
            *count.or_insert(0_usize) == 0
        });
        self.0.shrink_to_fit();
        for finding in &mut self.0 {
            if let count @ 1.. = repeats[&kind(finding)] {
                finding.message += &format!(" (and {count} more, too many to list)");
            }
        }
    }

    pub fn append(&mut self, mut more: Self) {
        self.0.append(&mut more.0);
    }

    pub fn into_sorted(mut self) -> Vec<Finding> {
        self.0.sort_by(Finding::by_place);
        self.0
    }
}
