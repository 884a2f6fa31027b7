//! What can be wrong in a dictionary's file.

use super::lines::{Line, quoted, without_bom};

#[derive(Debug, PartialEq)]
pub(crate) struct Flaw {
    pub line: usize,
    pub cause: Cause,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Cause {
    Foreign(Foreign),
    /// A line is too long to be read whole.
    LongLine,
    /// An index is too large to be compared with its data.
    LargeIndex,
    /// It has no word, pattern or entry.
    Empty,
    /// This stands where the number of entries belongs.
    NoCount(String),
    UnknownEncoding(String),
    /// The office takes this name for UTF-8, and the library does not.
    InexactUtf8 {
        name: String,
        is_ascii: bool,
    },
    NotUtf8(Loss),
    /// The text is UTF-8, and is read in the encoding of this name.
    UndeclaredUtf8(String, Loss),
    /// Hunspell reads no further.
    Stopped {
        stop: Stop,
        loses_affixes: bool,
    },
    UnknownFlags(Loss),
    TrailingSpace(Loss),
    SeveralPatterns(Loss),
    /// Entries of an index past its count.
    Uncounted(Loss),
    /// Entries of an index after an empty line.
    AfterGap(Loss),
    Unsorted(Loss),
    Capitals(Loss),
    /// Entries of an index whose word does not begin at their offset.
    Misplaced(Loss),
    Unindexed(Loss),
    /// Words that have more or fewer meanings than they state.
    Miscounted(Loss),
}

impl Cause {
    pub(super) fn at(self, line: usize) -> Flaw {
        Flaw { line, cause: self }
    }
}

/// Something else in the place of a dictionary's file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Foreign {
    Utf16,
    LfsPointer,
    WebPage,
}

impl Foreign {
    pub(super) fn of(first_line: &[u8]) -> Option<Self> {
        match without_bom(first_line) {
            [0xff, 0xfe, ..]
            | [0xfe, 0xff, ..]
            | [1..=255, 0, 1..=255, 0, ..]
            | [1..=255, 0]
            | [0, 1..=255, 0, ..] => Some(Self::Utf16),
            text if text.starts_with(b"version https://git-lfs.") => Some(Self::LfsPointer),
            text if text.starts_with(b"<!DOCTYPE html") || text.starts_with(b"<html") => {
                Some(Self::WebPage)
            }
            _ => None,
        }
    }
}

/// Why Hunspell gives up on an affix file. Each holds the line, or its keyword.
#[derive(Debug, PartialEq)]
pub(crate) enum Stop {
    Repeated(&'static str),
    NoValue(&'static str),
    /// The line would begin a table, and has no count.
    NoCount(String),
    /// The table has only `found` rows.
    ShortTable {
        header: String,
        found: usize,
    },
}

/// The entries that a flaw costs.
#[derive(Debug, PartialEq)]
pub(crate) struct Loss {
    pub first: String,
    pub count: usize,
    pub of: usize,
}

/// Counts lines, and keeps the first.
#[derive(Default)]
pub(super) struct Tally {
    pub count: usize,
    line: usize,
    first: String,
}

impl Tally {
    pub(crate) fn add(&mut self, line: usize, text: &[u8]) {
        if self.count == 0 {
            (self.line, self.first) = (line, quoted(text));
        }
        self.count += 1;
    }

    pub(crate) fn add_line(&mut self, line: Line) {
        self.add(line.number, line.text);
    }

    pub(crate) fn flaw(self, of: usize, cause: impl FnOnce(Loss) -> Cause) -> Option<Flaw> {
        let Self { count, line, first } = self;
        (count > 0).then(|| cause(Loss { first, count, of }).at(line))
    }
}
