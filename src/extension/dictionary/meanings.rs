//! A thesaurus's `.dat` file: for each word, `word|count` and then as many lines of synonyms.

use super::Part;
use super::charset::{Census, Charset};
use super::flaw::{Cause, Flaw, Tally};
use super::index::{Entry, Index};
use super::lines::{Block, Line, number, split_at};

pub(crate) struct MeaningFile {
    /// The index names it. The office never reads the first line of the data.
    charset: Charset,
    /// By offset.
    index: Index,
    /// The first of its entries that no line has reached.
    next: usize,
    word: Word,
    words: usize,
    census: Census,
    misplaced: Tally,
    unindexed: Tally,
    miscounted: Tally,
}

/// The word whose meanings are being read.
#[derive(Default)]
struct Word {
    text: Vec<u8>,
    line: usize,
    stated: usize,
    found: usize,
}

impl MeaningFile {
    pub(crate) fn new(charset: Charset, mut index: Index) -> Self {
        index
            .entries
            .sort_unstable_by_key(|entry| (entry.offset, entry.line));
        Self {
            charset,
            index,
            next: 0,
            word: Word::default(),
            words: 0,
            census: Census::default(),
            misplaced: Tally::default(),
            unindexed: Tally::default(),
            miscounted: Tally::default(),
        }
    }

    pub(crate) fn read(&mut self, block: Block) {
        block.lines().for_each(|line| self.read_line(line));
        if self.census.needs(block.bytes, &self.charset) {
            block
                .lines()
                .for_each(|line| self.census.add(line.number, line.text));
        }
    }

    fn read_line(&mut self, line: Line) {
        let end = line.offset + line.text.len() as u64;
        let waiting = self.index.entries[self.next..].iter();
        let reached = waiting
            .take_while(|entry| u64::from(entry.offset) < end)
            .count();
        let entries = &self.index.entries[self.next..][..reached];
        self.next += reached;
        let heading = heading(line.text);
        let leads_here = |&entry: &Entry| {
            let skipped = u64::from(entry.offset).checked_sub(line.offset);
            heading.zip(skipped).is_some_and(|((word, _), skipped)| {
                skipped <= word.len() as u64 && is_same_word(word, self.index.word(entry))
            })
        };
        // Beside the word's own entry, others may lead to it: its inflected forms, say.
        let is_indexed = entries.iter().any(leads_here);
        let is_form = |entry: &Entry| is_indexed && u64::from(entry.offset) >= line.offset;
        for &entry in entries.iter().filter(|entry| !is_form(entry)) {
            self.misplaced
                .add(entry.line as usize, self.index.word(entry));
        }
        match heading {
            // A synonym can be a number.
            Some((word, stated)) if is_indexed || self.word.found >= self.word.stated => {
                self.end_word();
                self.words += 1;
                self.word.text.extend_from_slice(word);
                (self.word.line, self.word.stated) = (line.number, stated);
                if !is_indexed {
                    self.unindexed.add(line.number, word);
                }
            }
            _ if self.word.found < self.word.stated || line.text.contains(&b'|') => {
                self.word.found += 1
            }
            _ => {}
        }
    }

    fn end_word(&mut self) {
        let word = &mut self.word;
        if self.words > 0 && word.found != word.stated {
            self.miscounted.add(word.line, &word.text);
        }
        word.text.clear();
        word.found = 0;
    }

    pub(crate) fn finish(mut self, line_count: usize, flaws: &mut Vec<(Part, Flaw)>) {
        if self.words == 0 {
            return flaws.push((Part::Meanings, Cause::Empty.at(1)));
        }
        self.end_word();
        for &entry in &self.index.entries[self.next..] {
            self.misplaced
                .add(entry.line as usize, self.index.word(entry));
        }
        let found = [
            (Part::Meanings, self.census.flaw(&self.charset, line_count)),
            (
                Part::Index,
                self.misplaced
                    .flaw(self.index.entries.len(), Cause::Misplaced),
            ),
            (
                Part::Meanings,
                self.unindexed.flaw(self.words, Cause::Unindexed),
            ),
            (
                Part::Meanings,
                self.miscounted.flaw(self.words, Cause::Miscounted),
            ),
        ];
        flaws.extend(
            found
                .into_iter()
                .filter_map(|(part, flaw)| Some((part, flaw?))),
        );
    }
}

/// The word and the count, if the line is `word|count`.
pub(crate) fn heading(text: &[u8]) -> Option<(&[u8], usize)> {
    // Most lines hold synonyms, and their end shows it.
    let trimmed = text.trim_ascii_end();
    let unbarred = trimmed.strip_suffix(b"|").unwrap_or(trimmed);
    unbarred.last().filter(|last| last.is_ascii_digit())?;
    let (word, count) = split_at(b'|', unbarred)?;
    let is_count = count.trim_ascii_start().iter().all(u8::is_ascii_digit);
    is_count.then(|| (word, number(count)))
}

/// An index may have in lower case what the data has not.
fn is_same_word(in_data: &[u8], in_index: &[u8]) -> bool {
    const LONGEST: usize = 256;
    let folded = |word: &[u8]| {
        let text = String::from_utf8_lossy(word.trim_ascii());
        text.to_lowercase()
    };
    in_data == in_index
        || (in_data.len().max(in_index.len()) <= LONGEST && folded(in_data) == folded(in_index))
}
