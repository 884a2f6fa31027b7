//! Tells a licence's translation from terms of another kind.

use super::reading::Reading;
use super::words::is_in;

/// What can be said of a text in a language that is not understood.
#[derive(Default)]
pub(super) struct Shape {
    letters: usize,
    is_foreign: bool,
    forbids: bool,
}

impl Shape {
    pub(super) fn of(words: &[&str]) -> Self {
        const ENGLISH: &str = "the of and to or this that is you";
        const FORBIDDING: &str = "kommerziell kommerzielle kommerziellen gewerblich gewerbliche \
            gewerblichen untersagt verboten privat private privaten commercial commerciale \
            commerciales commerciali comercial comerciales interdit interdite prohibido prohibida \
            vietato vietata proibido proibida";
        /// The full texts of the GNU licences have such words themselves.
        const LONGEST_NOTICE: usize = 1000;
        /// A sample tells the language.
        const SAMPLE: usize = 300;
        let sample = &words[words.len().saturating_sub(SAMPLE)..];
        let english = sample.iter().filter(|word| is_in(ENGLISH, word)).count();
        Self {
            letters: words.iter().map(|word| word.chars().count()).sum(),
            is_foreign: 20 * english < sample.len(),
            forbids: words.len() < LONGEST_NOTICE && words.iter().any(|it| is_in(FORBIDDING, it)),
        }
    }
}

/// It is in another language and about as long, and names that licence and no other.
pub(super) fn is_translation(copy: &Reading, original: &Reading) -> bool {
    let (ours, theirs) = (&copy.shape, &original.shape);
    let exact = original.texts.iter().chain(&original.grants);
    let mut ids = Vec::from_iter(exact.flat_map(|expression| expression.licenses()));
    let is_named = (copy.names.iter()).any(|name| ids.iter().any(|id| name.fits(id)));
    // The GNU licences speak of each other.
    if original.texts.iter().any(|text| text.contains("GPL")) {
        ids.extend(["GPL-2.0", "GPL-3.0", "LGPL-2.0", "LGPL-2.1", "AGPL-3.0"]);
    }
    original.unknown_line.is_none()
        && ours.is_foreign
        && !ours.forbids
        && (2 * theirs.letters..=5 * theirs.letters).contains(&(3 * ours.letters))
        && is_named
        && copy.keeps_to(&ids)
}
