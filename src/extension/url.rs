//! The relative URLs by which descriptors name files.

use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use crate::source::Tree;

/// The path that a URL names from a folder, or `None` if it names none in the extension.
pub(crate) fn resolve(folder: &str, url: &str) -> Option<String> {
    if needs_escapes(url) {
        return None;
    }
    Tree::join(folder, &percent_decode_str(url).decode_utf8().ok()?)
}

/// Whether it has a `#`, `?` or `%` that the office would not read as part of a name.
pub(crate) fn needs_escapes(url: &str) -> bool {
    let is_escape = |rest: &str| matches!(rest.as_bytes(), [a, b, ..] if a.is_ascii_hexdigit() && b.is_ascii_hexdigit());
    url.contains(['#', '?']) || !url.split('%').skip(1).all(is_escape)
}

pub(crate) fn is_absolute(url: &str) -> bool {
    let first_part = url.split('/').next().unwrap_or_default();
    first_part.contains(':')
}

pub(crate) fn encode(path: impl AsRef<[u8]>) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_');
    percent_encode(path.as_ref(), ESCAPED).to_string()
}

/// The `file:` URL of an absolute path.
pub(crate) fn of_file(path: &Path) -> String {
    let slashed = path.to_string_lossy().replace('\\', "/");
    let encoded = encode(slashed.trim_start_matches(['/', '?']));
    format!("file:///{}", encoded.replace("%3A", ":"))
}

pub(crate) fn decode(url: &str) -> String {
    percent_decode_str(url).decode_utf8_lossy().into_owned()
}
