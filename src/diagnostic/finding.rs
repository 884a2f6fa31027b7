//! One thing that is wrong.

use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::ops::Range;
use std::path::{PathBuf, is_separator};

use serde::Serialize;

use super::{Concern, Severity};
use crate::base::shown::Shown;

/// A mistake: where it is, what it would cause, and how to fix it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The name of its [`Rule`](crate::Rule).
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
    /// What it is about.
    #[serde(skip)]
    pub concern: Concern,
}

impl Finding {
    pub(crate) fn by_place(&self, other: &Self) -> Ordering {
        (&self.source, &self.path, self.line).cmp(&(&other.source, &other.path, other.line))
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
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
