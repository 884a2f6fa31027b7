//! What a rule is. Each is declared beside the code that raises it.

use serde::Serialize;

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// Advice.
    Note,
    /// Part of the extension would silently not work.
    Warning,
    /// The office would crash or hide the extension, or the input cannot be packaged.
    Error,
}

impl std::fmt::Display for Severity {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.pad(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// A kind of mistake.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Rule {
    /// What `--allow` and `--deny` take.
    pub name: &'static str,
    /// The usual severity of its findings.
    pub severity: Severity,
    /// Whether `--allow` can silence it.
    pub allowable: bool,
    /// When it fires.
    pub summary: &'static str,
    /// What the office, or the packaging tool, would do.
    pub effect: &'static str,
    /// How to fix it.
    pub fix: &'static str,
    #[serde(skip)]
    pub(crate) concern: Concern,
    #[serde(skip)]
    pub(crate) outcomes: &'static [Outcome],
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// What a finding is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Concern {
    /// Its source.
    Source,
    /// Its source cannot be in one set with another input.
    Clash,
    /// The licence of its source is not known.
    License,
}

/// What an error means for the extension that has it. Commands act on this, and not on names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// A descriptor cannot be read.
    Unread,
    /// No more of it may be read, and none of it may be run.
    Abandoned,
    /// It is made for another platform or office.
    Misfit,
    /// The office records it as unusable.
    Rejected,
    /// The office keeps no record of it.
    Unrecorded,
    /// It is not fit to ship, but an office that has it runs it.
    Tolerated,
    /// It does no harm to a user's or a shared extension. This one holds at any severity.
    OnlyIfBundled,
}

/// What a declaration starts from: `Rule { name, summary, effect, fix, ..Rule::WARNING }`.
impl Rule {
    pub(crate) const ERROR: Self = Self {
        name: "",
        severity: Severity::Error,
        allowable: true,
        summary: "",
        effect: "",
        fix: "",
        concern: Concern::Source,
        outcomes: &[],
    };
    /// An error that cannot be allowed.
    pub(crate) const BINDING: Self = Self {
        allowable: false,
        ..Self::ERROR
    };
    pub(crate) const WARNING: Self = Self {
        severity: Severity::Warning,
        ..Self::ERROR
    };
    pub(crate) const NOTE: Self = Self {
        severity: Severity::Note,
        ..Self::ERROR
    };
}

pub(crate) const LIMIT_EXCEEDED: &Rule = &Rule {
    name: "limit-exceeded",
    summary: "The input is past a limit on entries, size or path length, or its description or manifest is past one on XML.",
    effect: "reading on could exhaust the machine",
    fix: "no real extension comes near these limits: check where this file came from",
    outcomes: &[Outcome::Unread, Outcome::Abandoned],
    ..Rule::BINDING
};

pub(crate) const NOT_CHECKED: &Rule = &Rule {
    name: "not-checked",
    summary: "A part of the extension is past a limit on what is checked.",
    effect: "a mistake in that part would go unseen, even one that ends the office",
    fix: "make that part smaller; or try it in an office, and allow this rule",
    ..Rule::ERROR
};
