//! Tells a licence's translation from terms of another kind.

use super::reading::Reading;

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
