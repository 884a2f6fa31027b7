//! One thing that is wrong.

use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::rules::{self, Rule, Severity};
use crate::base::xml::Location;
use crate::source::{Fault, FaultKind};

/// A mistake: where it is, what it would cause, and how to fix it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The name of its [`Rule`].
    pub rule: &'static str,
    /// How much it matters, after `allow` and `deny`.
    pub severity: Severity,
    /// The input that has it.
    #[serde(serialize_with = "crate::commands::report::lossy")]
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
    /// The text of that line, and the bytes of it that are meant.
    #[serde(skip)]
    pub snippet: Option<(String, Range<usize>)>,
    #[serde(skip)]
    pub(crate) allowable: bool,
}

impl Finding {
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
        self.help = help.into();
        self
    }

    pub(crate) fn severity(&mut self, severity: Severity) -> &mut Self {
        self.severity = severity;
        self
    }

    /// Makes it an error that no `allow` lifts.
    pub(crate) fn binding(&mut self) -> &mut Self {
        self.allowable = false;
        self.severity(Severity::Error)
    }
}

#[derive(Default)]
pub struct Findings(pub Vec<Finding>);

impl Findings {
    pub fn add(&mut self, rule: &Rule, source: &Path, message: impl Into<String>) -> &mut Finding {
        self.0.push_mut(Finding {
            rule: rule.name,
            severity: rule.severity,
            source: source.to_owned(),
            path: None,
            line: None,
            message: message.into(),
            effect: rule.effect,
            help: rule.fix.to_owned(),
            snippet: None,
            allowable: rule.allowable,
        })
    }

    pub fn add_faults(&mut self, source: &Path, faults: impl IntoIterator<Item = Fault>) {
        for fault in faults {
            let rule = match fault.kind {
                FaultKind::NotAnArchive => rules::NOT_AN_EXTENSION,
                FaultKind::Damaged => rules::DAMAGED_ARCHIVE,
                FaultKind::Unsupported => rules::UNSUPPORTED_ARCHIVE,
                FaultKind::UnsafePath => rules::UNSAFE_PATH,
                FaultKind::PastLimit => rules::LIMIT_EXCEEDED,
            };
            self.add(rule, source, fault.message).path = fault.entry;
        }
    }

    pub fn append(&mut self, mut more: Self) {
        self.0.append(&mut more.0);
    }

    pub fn into_sorted(mut self) -> Vec<Finding> {
        self.0
            .sort_by(|a, b| (&a.source, &a.path, a.line).cmp(&(&b.source, &b.path, b.line)));
        self.0
    }
}
