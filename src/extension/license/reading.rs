//! What one file says about licences.

use std::collections::BTreeSet;

use super::names::Name;
use super::notices::{self, Sentence};
use super::shape::Shape;
use super::{Expression, holders, texts, words};

/// More would only make a message longer.
const MOST_KEPT: usize = 32;

#[derive(Default)]
pub(crate) struct Reading {
    /// The licences that it holds in full.
    pub texts: BTreeSet<Expression>,
    /// What its notices and tags put the work under.
    pub grants: BTreeSet<Expression>,
    /// The licences that it names outside the full texts.
    pub names: BTreeSet<Name>,
    /// The first line with something that is not understood.
    pub unknown_line: Option<usize>,
    pub holders: Vec<String>,
    /// Whether a sentence has both a GNU licence and later versions.
    pub(super) speaks_of_later: bool,
    pub(super) shape: Shape,
    /// The first line of an aside.
    aside_line: Option<usize>,
}

impl Reading {
    /// `own` are the words of the extension's and its publisher's names.
    pub(crate) fn of(text: &str, own: &[&str]) -> Self {
        if text.contains('\0') {
            return Self {
                unknown_line: Some(1),
                ..Self::default()
            };
        }
        let holders = holders::find(text).take(MOST_KEPT).map(str::to_owned);
        let mut reading = Self {
            holders: holders.collect(),
            ..Self::default()
        };
        if let Some(expression) = Expression::new(text.trim()) {
            reading.grant(expression);
            return reading;
        }
        let mut position = 0;
        let lowercase = text.to_ascii_lowercase();
        let words = words::split(&lowercase);
        reading.shape = Shape::of(&words.list);
        for (id, bytes) in texts::find(&words) {
            reading.texts.extend(Expression::new(id));
            reading.read_prose(&text[..bytes.start.max(position)], position, own);
            position = bytes.end.max(position);
        }
        reading.read_prose(text, position, own);
        // With no licence beside it, it may be all the terms that there are.
        if reading.texts.is_empty() && reading.grants.is_empty() {
            reading.unknown_line = reading.unknown_line.or(reading.aside_line);
        }
        reading
    }

    /// From `start` to the end of the text.
    fn read_prose(&mut self, text: &str, start: usize, own: &[&str]) {
        let first_line = 1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..start]).count();
        let (mut sentence, mut sentence_line) = (String::new(), first_line);
        for (line, number) in text[start..].lines().chain([""]).zip(first_line..) {
            let is_apart = !line.contains(char::is_alphanumeric)
                || self.read_tag(line, number)
                || holders::is_credit(line);
            if is_apart {
                self.read_sentence(&mut sentence, sentence_line, own);
                continue;
            }
            // A heading has no full stop.
            if opens_notice(line) {
                self.read_sentence(&mut sentence, sentence_line, own);
            }
            for piece in line.split_whitespace() {
                if sentence.is_empty() {
                    sentence_line = number;
                }
                sentence.extend([piece, " "]);
                if ends_sentence(piece) {
                    self.read_sentence(&mut sentence, sentence_line, own);
                }
            }
        }
    }

    /// Whether the line is an `SPDX-License-Identifier`.
    fn read_tag(&mut self, line: &str, number: usize) -> bool {
        let Some((_, value)) = line.split_once("SPDX-License-Identifier:") else {
            return false;
        };
        let value = value
            .trim_end()
            .trim_end_matches("-->")
            .trim_end_matches("*/");
        match Expression::of_tag(value) {
            Some(expression) => self.grant(expression),
            None => _ = self.unknown_line.get_or_insert(number),
        }
        true
    }

    /// It leaves the sentence empty.
    fn read_sentence(&mut self, sentence: &mut String, line: usize, own: &[&str]) {
        let has_capitals = sentence.contains("MIT");
        sentence.make_ascii_lowercase();
        let words = words::split(sentence).list;
        let (meaning, mut names) = notices::read(&words, own);
        let is_gnu = |name: &Name| name.to_string().contains("GPL");
        let is_later = |word: &&str| words::is_in("later newer higher +", word);
        self.speaks_of_later |= names.iter().any(is_gnu) && words.iter().any(is_later);
        match meaning {
            Sentence::Grant(expression) => self.grant(expression),
            Sentence::Neutral => {}
            Sentence::Aside => _ = self.aside_line.get_or_insert(line),
            Sentence::Unknown => _ = self.unknown_line.get_or_insert(line),
        }
        // It is also the German for "with".
        let is_about_license = sentence.contains("licen") || sentence.contains("lizenz");
        if !(is_about_license && has_capitals || sentence.contains("mit licen")) {
            names.retain(|name| !name.fits("MIT"));
        }
        let room = MOST_KEPT.saturating_sub(self.names.len());
        self.names.extend(names.into_iter().take(room));
        sentence.clear();
    }

    fn grant(&mut self, expression: Expression) {
        if self.grants.len() < MOST_KEPT {
            self.grants.insert(expression);
        }
    }

    /// Whether it names this licence with "or later".
    pub(super) fn later_name(&self, only: &Expression) -> bool {
        (only.licenses()).any(|id| self.names.iter().any(|name| name.is_later_of(id)))
    }

    /// Whether the licences that it holds, applies or names are all among these.
    pub(crate) fn keeps_to(&self, ids: &[&str]) -> bool {
        let mut exact = self.texts.iter().chain(&self.grants);
        exact.all(|expression| expression.licenses().all(|id| ids.contains(&id)))
            && (self.names.iter()).all(|name| ids.iter().any(|id| name.fits(id)))
    }
}

fn opens_notice(line: &str) -> bool {
    let text = line.trim_start_matches(|c: char| !c.is_alphanumeric());
    let starts = ["This ", "Licensed under", "License:", "Licence:"];
    starts.iter().any(|start| text.starts_with(start))
}

fn ends_sentence(piece: &str) -> bool {
    piece.ends_with('.') && !words::is_in("v. inc. st.", &piece.to_ascii_lowercase())
}
