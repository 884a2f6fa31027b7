//! What can be said of a text in a language that is not understood.

use super::words::is_in;

#[derive(Default)]
pub(super) struct Shape {
    pub letters: usize,
    pub is_foreign: bool,
    pub forbids: bool,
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
