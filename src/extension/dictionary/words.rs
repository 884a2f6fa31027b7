//! A Hunspell `.dic` file: a count, and then a word on each line.

use super::charset::{Census, Charset};
use super::flags::Flags;
use super::flaw::{Cause, Flaw, Tally};
use super::lines::{Block, Line, before, number, quoted, split_at, without_bom};
use crate::base::limits;

/// Hunspell makes no table for more.
const MOST_WORDS: usize = 268_435_329;

pub(crate) struct WordFile {
    charset: Charset,
    flags: Flags,
    header: Option<Flaw>,
    census: Census,
    sampled: usize,
    flagged: usize,
    unknown_flags: Tally,
    trailing_space: Tally,
}

impl WordFile {
    pub(crate) fn new(charset: Charset, flags: Flags) -> Self {
        Self {
            charset,
            flags,
            header: None,
            census: Census::default(),
            sampled: 0,
            flagged: 0,
            unknown_flags: Tally::default(),
            trailing_space: Tally::default(),
        }
    }

    pub(crate) fn read(&mut self, block: Block) {
        if let Some(count) = block.first_of_file().map(without_bom)
            && !(1..=MOST_WORDS).contains(&number(count))
        {
            self.header = Some(Cause::NoCount(quoted(count)).at(1));
        }
        let words = || {
            block
                .lines()
                .filter(|line| line.number > 1 && is_word(line.text))
        };
        if block.first_line <= limits::SAMPLED_LINES {
            let sample = words().take_while(|line| line.number <= limits::SAMPLED_LINES);
            sample.for_each(|line| self.sample(line));
        }
        if self.census.needs(block.bytes, &self.charset) {
            // Flags may be any bytes.
            words().for_each(|line| self.census.add(line.number, before(b'/', entry(line.text))));
        }
    }

    fn sample(&mut self, line: Line) {
        self.sampled += 1;
        let (word, flags) = split_at(b'/', entry(line.text)).unwrap_or((entry(line.text), b""));
        if word.ends_with(b" ") && !line.text.contains(&b':') {
            self.trailing_space.add_line(line);
        }
        if !flags.is_empty() && !word.ends_with(b"\\") {
            self.flagged += 1;
            if !self.flags.has_any_of(before(b' ', flags)) {
                self.unknown_flags.add_line(line);
            }
        }
    }

    pub(crate) fn finish(self, line_count: usize, flaws: &mut Vec<Flaw>) {
        flaws.extend(self.header);
        if self.sampled == 0 && line_count <= limits::SAMPLED_LINES {
            flaws.push(Cause::Empty.at(1));
        }
        flaws.extend(
            self.census
                .flaw(&self.charset, line_count.saturating_sub(1)),
        );
        // Most word lists have some of these.
        let is_habit = |tally: &Tally| tally.count * 10 > self.sampled;
        if is_habit(&self.unknown_flags) && self.unknown_flags.count * 2 > self.flagged {
            flaws.extend(self.unknown_flags.flaw(self.sampled, Cause::UnknownFlags));
        }
        if is_habit(&self.trailing_space) {
            flaws.extend(self.trailing_space.flaw(self.sampled, Cause::TrailingSpace));
        }
    }
}

/// Authors write comments in these ways.
pub(crate) fn is_word(text: &[u8]) -> bool {
    !matches!(text, [] | [b'#' | b'/' | b'\t' | b' ', ..])
}

/// The word and its flags.
fn entry(text: &[u8]) -> &[u8] {
    before(b'\t', text)
}
