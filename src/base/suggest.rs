//! "Did you mean".

use super::error::Refusal;

pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_WORD: usize = 200;
    const ALIKE: f64 = 0.7;
    let lowercase = word[..word.floor_char_boundary(LONGEST_WORD)].to_lowercase();
    let scored = known
        .into_iter()
        .map(|name| (strsim::jaro(&lowercase, name), name));
    let (score, best) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (score > ALIKE).then_some(best)
}

/// Refuses a word that is not among the known ones.
pub fn unknown<'a>(
    what: &str,
    word: &str,
    known: impl IntoIterator<Item = &'a str> + Clone,
) -> Refusal {
    let help = match nearest(word, known.clone()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("use one of: {}", Vec::from_iter(known).join(", ")),
    };
    Refusal::new(format!("unknown {what} `{}`", word.escape_debug()), help)
}
