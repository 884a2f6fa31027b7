//! Finds the name that was probably meant.

/// The first of the known names that the fewest edits lead to. Letter case counts for nothing.
pub fn nearest<'k>(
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
