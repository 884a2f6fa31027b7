//! A thesaurus's `.idx` file: an encoding, a count, and then `word|offset` on each line.

use std::cmp::Ordering;

use super::charset::Charset;
use super::flaw::{Cause, Flaw, Tally};
use super::lines::{Line, number, quoted, split_at};
use crate::base::limits;

/// MyThes makes no table for more.
const HIGHEST_COUNT: usize = 268_435_455;

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub offset: u32,
    pub line: u32,
    start: u32,
    end: u32,
}

#[derive(Default)]
pub(crate) struct Index {
    pub entries: Vec<Entry>,
    words: Vec<u8>,
}

impl Index {
    pub(crate) fn word(&self, entry: Entry) -> &[u8] {
        &self.words[entry.start as usize..entry.end as usize]
    }

    /// The words that a search by halves misses, with the halves that MyThes takes.
    fn unsorted(&self) -> Tally {
        let mut missed = Tally::default();
        if !self.entries.is_sorted_by_key(|&entry| self.word(entry)) {
            let lost = self
                .entries
                .iter()
                .filter(|&&entry| !self.finds(self.word(entry)));
            lost.for_each(|&entry| missed.add(entry.line as usize, self.word(entry)));
        }
        missed
    }

    fn finds(&self, word: &[u8]) -> bool {
        let compare = |place: usize| word.cmp(self.word(self.entries[place]));
        let (mut low, mut end) = (0, self.entries.len());
        if compare(low).is_lt() || compare(end - 1).is_gt() {
            return false;
        }
        while low < end {
            let middle = (low + end - 1) / 2;
            match compare(middle) {
                Ordering::Less => end = middle,
                Ordering::Equal => return true,
                Ordering::Greater => low = middle + 1,
            }
        }
        false
    }
}

#[derive(Default)]
pub(crate) struct IndexFile {
    charset: Option<Charset>,
    count: usize,
    header: Option<Flaw>,
    index: Index,
    is_too_large: bool,
    total: usize,
    gap: Option<usize>,
    after_gap: Tally,
    uncounted: Tally,
    capitals: Tally,
}

impl IndexFile {
    pub(crate) fn read(&mut self, line: Line) {
        match (line.number, split_at(b'|', line.text)) {
            (1, _) => self.charset = Some(Charset::named(line.text)),
            (2, _) => {
                self.count = number(line.text);
                if !(1..=HIGHEST_COUNT).contains(&self.count) {
                    self.header = Some(Cause::NoCount(quoted(line.text)).at(2));
                }
            }
            (_, Some((word, offset))) => self.add(line.number, word, number(offset)),
            (_, None) if line.text.is_empty() => self.gap = self.gap.or(Some(line.number)),
            (_, None) => {}
        }
    }

    fn add(&mut self, line: usize, word: &[u8], offset: usize) {
        self.total += 1;
        if let Some(gap) = self.gap {
            self.after_gap.add(gap, word);
        } else if self.total > self.count {
            self.uncounted.add(2, word);
        }
        if word.first().is_some_and(u8::is_ascii_uppercase) {
            self.capitals.add(line, word);
        }
        let Index { entries, words } = &mut self.index;
        self.is_too_large |= size_of_val(&entries[..]) + words.len() > limits::THESAURUS_BYTES;
        if !self.is_too_large {
            let start = words.len() as u32;
            words.extend_from_slice(word);
            entries.push(Entry {
                offset: u32::try_from(offset).unwrap_or(u32::MAX),
                line: line as u32,
                start,
                end: words.len() as u32,
            });
        }
    }

    /// `None` if the data is not to be compared with it.
    pub(crate) fn finish(self, flaws: &mut Vec<Flaw>) -> Option<(Charset, Index)> {
        flaws.extend(self.charset.as_ref().and_then(|charset| charset.unknown(1)));
        flaws.extend(self.header);
        if self.total == 0 {
            flaws.push(Cause::Empty.at(1));
        }
        let charset = self.charset.filter(|_| flaws.is_empty())?;
        flaws.extend(self.uncounted.flaw(self.total, Cause::Uncounted));
        flaws.extend(self.after_gap.flaw(self.total, Cause::AfterGap));
        // Many thesauri have some names.
        if self.capitals.count * 2 >= self.total {
            flaws.extend(self.capitals.flaw(self.total, Cause::Capitals));
        }
        if self.is_too_large {
            flaws.push(Cause::LargeIndex.at(1));
            return None;
        }
        flaws.extend(self.index.unsorted().flaw(self.total, Cause::Unsorted));
        Some((charset, self.index))
    }
}
