//! A hyphenation file: the name of its encoding, and then a pattern on each line.

use super::charset::{Census, Charset};
use super::flaw::{Cause, Flaw, Tally};
use super::lines::{Line, before, fields};

/// What the hyphenator keeps of the first line.
const NAME_BYTES: usize = 19;

#[derive(Default)]
pub(crate) struct PatternFile {
    charset: Option<Charset>,
    census: Census,
    patterns: usize,
    several: Tally,
}

impl PatternFile {
    pub(crate) fn read(&mut self, line: Line) {
        if line.number == 1 {
            let name = &line.text[..line.text.len().min(NAME_BYTES)];
            self.charset = Some(Charset::named(before(b'\r', name)));
            return;
        }
        let is_pattern = |text: &&[u8]| text.iter().any(u8::is_ascii_digit);
        // A comment, a setting, or a pattern that ends before it begins.
        if matches!(line.text, [b'%' | b'#' | b'A'..=b'Z' | ..=b' ', ..]) {
            return;
        }
        let mut texts = fields(line.text);
        if let Some(pattern) = texts.next().filter(is_pattern) {
            self.patterns += 1;
            self.census.add(line.number, pattern);
            if texts
                .next()
                .is_some_and(|next| is_pattern(&next) && next[0] != b'%')
            {
                self.several.add_line(line);
            }
        }
    }

    pub(crate) fn finish(self, flaws: &mut Vec<Flaw>) {
        let Some(charset) = self.charset else {
            return flaws.push(Cause::Empty.at(1));
        };
        flaws.extend(charset.unknown(1));
        if self.patterns == 0 {
            flaws.push(Cause::Empty.at(1));
        }
        if charset.is_inexact_utf8() {
            let (name, is_ascii) = (charset.name.clone(), self.census.is_ascii());
            flaws.push(Cause::InexactUtf8 { name, is_ascii }.at(1));
        }
        flaws.extend(self.census.flaw(&charset, self.patterns));
        flaws.extend(self.several.flaw(self.patterns, Cause::SeveralPatterns));
    }
}
