//! Sentences beside a licence that say what the work is or who made it.

use super::words::{is_in, is_of_terms};

/// One of these, or the extension's name, shows what the sentence is about.
const SUBJECTS: &str = "extension addon plugin macro macros tool libreoffice openoffice thanks \
    thank credit credits author authors developer developers developed written created maintained \
    maintainer contributors homepage website contact trademark trademarks donating";
/// The words of a condition are only known in English. None of these is common in another language.
const ENGLISH: &str = "the is are to for from by of and with this that";
/// Beyond `is_of_terms`: who is addressed, what is asked, and what is only a part.
const OF_CONDITIONS: &str = "you your anyone anybody nobody everyone who whoever if when until \
    should need needs have has do don does doesn isn aren won please ask pay paid register buy cost costs \
    price free right rights terms under subject however also solely exclusively alone just home \
    trial demo days key law laws military evil profit business company companies government \
    icon icons image images font fonts portions third others otherwise excluded excluding reserved";
const STEMS_OF_CONDITIONS: &str = "licen sublicen copy copie distribut redistribut modif permi \
    allow disallow requir condition agree accept restrict limit forbid prohibit grant purchas \
    payment charg subscri registra expir confiden warrant liab patent royalt consent authoris \
    authoriz approv oblig usage using resal resell commerc intend purpose donation attribut \
    sharewar freewar clause exempt violat illegal unlawful";

/// `own` are the words of the extension's and its publisher's names.
pub(super) fn is_aside(words: &[&str], own: &[&str]) -> bool {
    let is_of_condition = |word: &&str| {
        is_of_terms(word)
            || is_in(OF_CONDITIONS, word)
            || (STEMS_OF_CONDITIONS.split(' ')).any(|stem| word.starts_with(stem))
    };
    let is_subject = |word: &&str| is_in(SUBJECTS, word) || (word.len() > 3 && own.contains(word));
    words.iter().any(is_subject)
        && words.iter().any(|word| is_in(ENGLISH, word))
        && !words.iter().any(is_of_condition)
}
