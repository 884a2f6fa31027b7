//! Words to ask an office about, taken from a dictionary's files as their author meant them.

mod excerpt;
mod rules;
mod spelling;

use super::charset::Charset;
use super::lines::{before, fields, without_bom};
use super::meanings::heading;
use super::{Format, Part};
use crate::source::Tree;
use excerpt::{Decoder, Excerpt};

/// How many of each kind are taken from one excerpt.
const EACH: usize = 6;

pub(crate) struct Question {
    pub word: String,
    /// The word itself, the word with a `=` at one of its breaks, or one of its synonyms.
    pub expected: String,
    /// The kinds of words that it stands for, such as "words that are not ASCII".
    pub kinds: Vec<&'static str>,
}

impl Question {
    pub(crate) fn new(
        word: &str,
        expected: &str,
        kinds: impl IntoIterator<Item = &'static str>,
    ) -> Self {
        Self {
            word: word.to_owned(),
            expected: expected.to_owned(),
            kinds: kinds.into_iter().collect(),
        }
    }

    pub(crate) fn is_met_by(&self, format: Format, answer: &str) -> bool {
        match format {
            Format::Spelling => answer == self.expected,
            Format::Hyphenation => {
                let start = self.expected.split('=').next().unwrap_or_default();
                let mut breaks = answer.match_indices('=');
                breaks.any(|(place, _)| answer[..place].replace('=', "") == start)
            }
            Format::Thesaurus => (answer.to_lowercase()).contains(&self.expected.to_lowercase()),
        }
    }
}

pub(crate) fn questions(tree: &Tree, format: Format, stem: &str) -> Vec<Question> {
    let (part, sample): (_, fn(&Tree, &str, &[Excerpt]) -> _) = match format {
        Format::Spelling => (Part::Words, spelling::questions),
        Format::Hyphenation => (Part::Patterns, |_, _, excerpts| hyphenation(excerpts)),
        Format::Thesaurus => (Part::Meanings, |_, _, excerpts| thesaurus(excerpts)),
    };
    let excerpts = Excerpt::all(tree, &part.path(stem));
    let questions = sample(tree, stem, &excerpts);
    if questions.is_empty() && excerpts.first().is_none_or(Excerpt::is_hollow) {
        let expected = match format {
            Format::Hyphenation => "exam=ple",
            _ => "example",
        };
        let kind = "stand-in words, as its file has none";
        return vec![Question::new("example", expected, [kind])];
    }
    questions
}

/// Some of those that each excerpt gives: spread over it, and ASCII as well as not.
fn pick(excerpts: &[Excerpt], read: impl Fn(&Excerpt) -> Vec<(String, String)>) -> Vec<Question> {
    let mut questions = Vec::new();
    for excerpt in excerpts {
        let (ascii, other) = (read(excerpt).into_iter())
            .partition::<Vec<_>, _>(|(word, expected)| word.is_ascii() && expected.is_ascii());
        for (found, kind) in [(ascii, "ASCII words"), (other, "words that are not ASCII")] {
            let spread = found.iter().step_by(found.len().div_ceil(EACH).max(1));
            let kinds = [Some(kind), excerpt.kind].into_iter().flatten();
            questions.extend(
                spread.map(|(word, expected)| Question::new(word, expected, kinds.clone())),
            );
        }
    }
    questions
}

/// The office passes over words with digits, and parts others at punctuation.
fn is_plain(word: &str) -> bool {
    (1..=40).contains(&word.chars().count()) && word.chars().all(char::is_alphabetic)
}

/// For a file whose first line names its encoding.
fn decoder_of(excerpts: &[Excerpt]) -> Decoder {
    let name = excerpts
        .first()
        .map_or(&[][..], |one| without_bom(&one.header));
    let lines = excerpts.iter().flat_map(Excerpt::lines);
    Decoder::new(&Charset::named(name), lines.map(|line| before(b'%', line)))
}

fn hyphenation(excerpts: &[Excerpt]) -> Vec<Question> {
    let decoder = decoder_of(excerpts);
    let read = |line: &[u8]| word_for_pattern(&decoder.text(fields(line).next()?)?);
    let mut questions = pick(excerpts, |excerpt| {
        excerpt.lines().filter_map(read).collect()
    });
    // A pattern is found wherever it stands in the file.
    questions.iter_mut().for_each(|one| one.kinds.truncate(1));
    questions
}

/// A word in which the pattern allows a break, far enough from both ends.
fn word_for_pattern(pattern: &str) -> Option<(String, String)> {
    const MARGIN: usize = 4;
    let letters = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
    let (place, _) =
        (pattern.match_indices(['1', '3', '5', '7', '9'])).max_by_key(|(_, digit)| *digit)?;
    let all = Some(letters(pattern)).filter(|all| is_plain(all) && *all == all.to_lowercase())?;
    let margin = |letter: char| letter.to_string().repeat(MARGIN);
    let start = margin(all.chars().next()?) + &letters(&pattern[..place]);
    let end = letters(&pattern[place..]) + &margin(all.chars().last()?);
    Some((format!("{start}{end}"), format!("{start}={end}")))
}

fn thesaurus(excerpts: &[Excerpt]) -> Vec<Question> {
    let decoder = decoder_of(excerpts);
    let entry = |pair: &[&[u8]]| {
        let word = decoder.text(heading(pair[0]).filter(|(_, count)| *count > 0)?.0)?;
        let meaning = decoder.text(pair[1])?;
        // The office moves what stands in brackets.
        let synonym = meaning.split('|').nth(1)?.split('(').next()?.trim();
        (is_plain(&word) && !synonym.is_empty()).then(|| (word, synonym.to_owned()))
    };
    let entries = |excerpt: &Excerpt| {
        Vec::from_iter(Vec::from_iter(excerpt.lines()).windows(2).filter_map(entry))
    };
    // The office looks words up in lower case, and many thesauri have some names that it misses.
    let lower = pick(excerpts, |excerpt| {
        let mut found = entries(excerpt);
        found.retain(|(word, _)| *word == word.to_lowercase());
        found
    });
    if lower.is_empty() {
        pick(excerpts, entries)
    } else {
        lower
    }
}
