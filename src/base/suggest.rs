//! "Did you mean".

use super::error::Refusal;

/// No name is suggested that is further away.
const MOST_EDITS: usize = 8;

/// The known name that was probably meant: the nearest, or else one that only lacks or adds a part.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest_of(word, &mut known.into_iter())
}

/// Not generic, so that it is compiled once, and not for each caller.
fn nearest_of<'a>(word: &str, known: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    let mut partial = None;
    let known = known.inspect(|&other| {
        let (rest, other_rest) = differing(word, other);
        let shared = word.len() - rest.len();
        let is_part = rest.is_empty() || other_rest.is_empty();
        if is_part && shared >= 3 && 5 * shared >= 2 * word.len().max(other.len()) {
            partial.get_or_insert(other);
        }
    });
    let edits = (word.len() / 3).clamp(2, MOST_EDITS).min(word.len() / 2);
    within_edits(word, known, edits).or(partial)
}

/// The known name that is a few keystrokes from this one. It is far stricter than `nearest`.
pub(crate) fn near_miss<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST: usize = 80;
    let edits = (name.rsplit('.').next()?.len() / 4).clamp(1, 3);
    let others = known.into_iter().filter(|other| *other != name);
    within_edits(name, others.take_while(|_| name.len() <= LONGEST), edits)
}

/// Refuses a word that is not among the known ones.
pub(crate) fn unknown<'a>(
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
pub(crate) fn within_edits<'k>(
    name: &str,
    known: impl IntoIterator<Item = &'k str>,
    edits: usize,
) -> Option<&'k str> {
    let (mut best, mut most) = (None, edits + 1);
    for other in known {
        if let Some(distance) = distance(name, other, edits)
            && distance < most
        {
            (best, most) = (Some(other), distance);
        }
    }
    best
}

/// `None` if their lengths alone differ by more than so many edits.
fn distance(name: &str, other: &str, edits: usize) -> Option<usize> {
    (other.len().abs_diff(name.len()) <= edits).then(|| {
        let (one, other) = differing(name, other);
        strsim::osa_distance(&one.to_lowercase(), &other.to_lowercase())
    })
}

/// The steps of work that it takes to compare two names.
pub(crate) fn cost(name: &str, other: &str) -> usize {
    let (one, rest) = differing(name, other);
    let is_compared = name.len().abs_diff(other.len()) <= MOST_EDITS;
    32 + other.len() + usize::from(is_compared) * one.len().saturating_mul(rest.len())
}

/// Without the start and the end that they share.
fn differing<'a, 'b>(one: &'a str, other: &'b str) -> (&'a str, &'b str) {
    fn shared(pairs: impl Iterator<Item = (char, char)>) -> usize {
        let same = pairs.take_while(|(a, b)| a.eq_ignore_ascii_case(b));
        same.map(|(a, _)| a.len_utf8()).sum()
    }
    let start = shared(one.chars().zip(other.chars()));
    let (one, other) = (&one[start..], &other[start..]);
    let end = shared(one.chars().rev().zip(other.chars().rev()));
    (&one[..one.len() - end], &other[..other.len() - end])
}
