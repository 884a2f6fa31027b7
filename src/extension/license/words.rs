//! A text as its words, so that layout, markup and punctuation make no difference.

use std::ops::Range;

/// Words that limit or widen what is allowed. No name, title or filled blank has one.
const OF_TERMS: &str = "not no non nor never only except exception unless without but provided \
    may must shall cannot can use used commercial noncommercial personal private educational \
    academic evaluation prohibited forbidden restricted permission sell sold sale fee \
    proprietary gpl gplv lgpl lgplv agpl mpl nicht nur kein keine pas uniquement sauf solo";

pub(crate) struct Words<'a> {
    pub list: Vec<&'a str>,
    /// The bytes of the text that each was made from.
    pub places: Vec<Range<usize>>,
}

/// Runs of letters, and numbers such as `2.1`. A `+` after a number is a word too, and web
/// addresses are left out. The text is in lower case.
pub(crate) fn split(text: &str) -> Words<'_> {
    let (mut list, mut places) = (Vec::new(), Vec::<Range<usize>>::new());
    let mut position = 0;
    while let Some(first) = text[position..].chars().next() {
        let rest = &text[position..];
        let until = |is_end: fn(char) -> bool| rest.find(is_end).unwrap_or(rest.len());
        let length = match first {
            'h' | 'w' if is_address(rest) => {
                position += until(|c| c.is_whitespace() || matches!(c, ')' | '>' | ']'));
                continue;
            }
            '0'..='9' => {
                let number = &rest[..until(|c| !c.is_ascii_digit() && c != '.')];
                number.trim_end_matches('.').len()
            }
            '+' if text[..position].ends_with(|c: char| c.is_ascii_digit()) => 1,
            _ if first.is_alphabetic() => until(|c| !c.is_alphabetic()),
            _ => {
                position += first.len_utf8();
                continue;
            }
        };
        list.push(match &rest[..length] {
            "licence" => "license",
            "licenced" => "licensed",
            word => word,
        });
        places.push(position..position + length);
        position += length;
    }
    Words { list, places }
}

fn is_address(text: &str) -> bool {
    text.starts_with("http://") || text.starts_with("https://") || text.starts_with("www.")
}

/// The vocabularies here are words with spaces between them.
pub(crate) fn is_in(vocabulary: &str, word: &str) -> bool {
    vocabulary.split(' ').any(|known| known == word)
}

pub(crate) fn is_of_terms(word: &str) -> bool {
    is_in(OF_TERMS, word)
}

pub(crate) fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit())
}

/// What follows a phrase, if the words begin with it.
pub(crate) fn after<'a, 'b>(words: &'a [&'b str], phrase: &str) -> Option<&'a [&'b str]> {
    // Most calls end here.
    if phrase.as_bytes().first() != words.first()?.as_bytes().first() {
        return None;
    }
    phrase.split(' ').try_fold(words, |rest, wanted| {
        let (first, rest) = rest.split_first()?;
        (*first == wanted).then_some(rest)
    })
}

/// Each place where a phrase begins.
pub(crate) fn find<'a>(words: &'a [&str], phrase: &'a str) -> impl Iterator<Item = usize> + 'a {
    let first = phrase.split(' ').next().unwrap_or_default();
    (0..words.len()).filter(move |&at| words[at] == first && after(&words[at..], phrase).is_some())
}
