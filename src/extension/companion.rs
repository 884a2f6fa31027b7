//! The small extension that `supersede` puts beside another, which is its owner.

/// Its identifier is this and its owner's.
const PREFIX: &str = "oxtpack.supersede.";

pub(crate) fn identifier_for(owner: &str) -> String {
    format!("{PREFIX}{owner}")
}

/// `None` if the identifier is not a companion's.
pub(crate) fn owner_of(identifier: &str) -> Option<&str> {
    identifier.strip_prefix(PREFIX)
}
