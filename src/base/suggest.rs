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

/// The known name that is a few keystrokes from this one. It is far stricter than `nearest`.
pub fn near_miss<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 80;
    let wanted = Some(name).filter(|_| name.len() <= LONGEST)?.to_lowercase();
    let most = (wanted.rsplit('.').next()?.len() / 4).clamp(1, 3);
    let is_candidate = |other: &&str| other.len().abs_diff(name.len()) <= most && *other != name;
    let distances = (known.into_iter().filter(is_candidate))
        .map(|other| (strsim::osa_distance(&wanted, &other.to_lowercase()), other));
    let (distance, best) = distances.min()?;
    (distance <= most).then_some(best)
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

/// The first of the known names that the fewest edits lead to. Letter case counts for nothing.
pub fn within_edits<'k>(
    name: &str,
    known: impl IntoIterator<Item = &'k str>,
    edits: usize,
) -> Option<&'k str> {
    const LONGEST: usize = 200;
    let lowercase = (name.len() <= LONGEST).then(|| name.to_lowercase())?;
    let distance = |other: &str| strsim::osa_distance(&lowercase, &other.to_lowercase());
    known
        .into_iter()
        .filter(|other| other.len().abs_diff(name.len()) <= edits)
        .map(|other| (distance(other), other))
        .filter(|(distance, _)| *distance <= edits)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, other)| other)
}
