//! "Did you mean".

pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_WORD: usize = 200;
    const ALIKE: f64 = 0.7;
    let word = word[..word.floor_char_boundary(LONGEST_WORD)].to_lowercase();
    let scored = known.into_iter().map(|it| (strsim::jaro(&word, it), it));
    let best = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (best.0 > ALIKE).then_some(best.1)
}

/// A cause, a line break and a fix, which is how every rejected setting is explained.
pub fn unknown<'a>(
    what: &str,
    word: &str,
    known: impl IntoIterator<Item = &'a str> + Clone,
) -> String {
    let help = match nearest(word, known.clone()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("use one of: {}", Vec::from_iter(known).join(", ")),
    };
    format!("unknown {what} `{}`\n{help}", word.escape_debug())
}
