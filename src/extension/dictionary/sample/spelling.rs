//! Words of a Hunspell dictionary, as they are listed and with affixes.

use std::collections::BTreeMap;

use super::excerpt::{Decoder, Excerpt};
use super::rules::Rules;
use super::{EACH, Question, is_plain, pick};
use crate::extension::dictionary::Part;
use crate::extension::dictionary::lines::{before, split_at};
use crate::source::Tree;

pub(crate) fn questions(tree: &Tree, stem: &str, excerpts: &[Excerpt]) -> Vec<Question> {
    let rules = Rules::read(tree, Part::Affixes.path(stem));
    let entries = || excerpts.iter().flat_map(Excerpt::lines).map(entry);
    let decoder = Decoder::new(&rules.charset, entries().map(|(word, _)| word));
    let usable = |(word, flags): (&[u8], &[u8])| {
        let word = decoder.text(word).filter(|word| is_plain(word))?;
        Some((word, rules.affixes(flags)?))
    };
    let mut questions = pick(excerpts, |excerpt| {
        let words = excerpt.lines().map(entry).filter_map(usable);
        words.map(|(word, _)| (word.clone(), word)).collect()
    });

    // A form for each rule, by its line.
    const MOST_TRIES: usize = 32;
    let mut forms = BTreeMap::new();
    for (word, affixes) in entries()
        .step_by(entries().count() / 200 + 1)
        .filter_map(usable)
    {
        for affix in affixes.take(MOST_TRIES) {
            let form = affix.form(&word, &decoder);
            if let Some(form) = form.filter(|form| is_plain(form) && *form != word) {
                forms.entry(affix.line).or_insert(form);
            }
        }
    }
    let spread = forms
        .values()
        .rev()
        .step_by(forms.len().div_ceil(3 * EACH).max(1));
    // Hunspell drops all rules after a mistake.
    questions.extend(spread.enumerate().map(|(index, form)| {
        let last = (index < EACH).then_some("words with the last of its affixes");
        Question::new(form, form, ["words with affixes"].into_iter().chain(last))
    }));
    questions
}

/// A line's word and its flags, without the fields that describe it.
fn entry(line: &[u8]) -> (&[u8], &[u8]) {
    let entry = before(b'\t', line);
    match split_at(b'/', entry) {
        Some((word, flags)) => (word, before(b' ', flags)),
        None if entry.contains(&b':') => (before(b' ', entry), b""),
        None => (entry, b""),
    }
}
