//! Commands that we ask people to run.

use std::path::{Path, is_separator};

use crate::base::shown::Shown;

/// A path, as one word that a shell takes literally.
pub(crate) fn word(path: impl AsRef<Path>) -> String {
    literal(&path.shown())
}

/// The same for other text, such as a stranger's identifier.
pub(crate) fn literal(text: &str) -> String {
    let is_plain =
        |it: char| it.is_ascii_alphanumeric() || "._+-:".contains(it) || is_separator(it);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.to_owned();
    }
    // Both a POSIX shell and PowerShell expand nothing between single quotes.
    let quote = if cfg!(windows) { "''" } else { r"'\''" };
    format!("'{}'", text.replace('\'', quote))
}
