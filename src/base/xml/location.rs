//! A place in a text file.

use std::ops::Range;
use std::sync::Arc;

#[derive(Debug)]
struct TextFile {
    path: String,
    text: String,
    /// The number of the text's first line.
    first_line: usize,
    line_ends: Vec<u32>,
}

/// Cheap to clone: all locations in a file share its text.
#[derive(Clone, Debug)]
pub(crate) struct Location {
    file: Arc<TextFile>,
    span: Range<usize>,
}

impl Location {
    pub(crate) fn start_of(path: &str, text: String) -> Self {
        let file = TextFile {
            path: path.to_owned(),
            first_line: 1,
            line_ends: text.match_indices('\n').map(|(at, _)| at as u32).collect(),
            text,
        };
        Self {
            file: Arc::new(file),
            span: 0..0,
        }
    }

    /// Another place in the same file.
    pub(crate) fn moved_to(&self, span: Range<usize>) -> Self {
        let text = self.file_text();
        let start = text.floor_char_boundary(span.start);
        Self {
            file: Arc::clone(&self.file),
            span: start..text.ceil_char_boundary(span.end).max(start),
        }
    }

    /// The same place with only its excerpt, so that keeping it does not keep the whole file.
    pub(crate) fn detached(&self) -> Self {
        let (excerpt, span) = self.excerpt();
        let file = TextFile {
            path: self.path().to_owned(),
            text: excerpt.to_owned(),
            first_line: self.line(),
            line_ends: Vec::new(),
        };
        Self {
            file: Arc::new(file),
            span,
        }
    }

    pub(crate) fn path(&self) -> &str {
        &self.file.path
    }

    pub(crate) fn file_text(&self) -> &str {
        &self.file.text
    }

    pub(crate) fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Counted from 1.
    pub(crate) fn line(&self) -> usize {
        let before = |&end: &u32| (end as usize) < self.span.start;
        self.file.line_ends.partition_point(before) + self.file.first_line
    }

    /// The line, cut short if it is long, and the marked part of it.
    pub(crate) fn excerpt(&self) -> (&str, Range<usize>) {
        const BEFORE: usize = 40;
        const AFTER: usize = 200;
        let (text, at) = (self.file_text(), self.span.start);
        let before = &text[text.ceil_char_boundary(at.saturating_sub(BEFORE))..at];
        let after = &text[at..text.floor_char_boundary(at + AFTER)];
        let lead = before.rsplit('\n').next().map_or(0, str::len);
        let rest = after.find('\n').unwrap_or(after.len());
        let marked = lead..lead + self.span.len().min(rest);
        (&text[at - lead..at + rest], marked)
    }
}
