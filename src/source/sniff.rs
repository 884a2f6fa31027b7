//! Names what a file is, when it is not a readable zip.

use super::Fault;
use super::fault::{DAMAGED_ARCHIVE, NOT_AN_EXTENSION};

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\x1f\x8b", "a gzip file"),
    (b"7z\xbc\xaf", "a 7-Zip archive"),
    (b"Rar!", "a RAR archive"),
    (b"\xfd7zXZ", "an xz file"),
    (b"%PDF", "a PDF document"),
    (b"MZ", "a Windows program"),
];

pub(crate) fn identify(head: &[u8]) -> Fault {
    if head.starts_with(b"PK") {
        return DAMAGED_ARCHIVE
            .because("the zip has no table of contents at its end: it may be cut short");
    }
    let text = String::from_utf8_lossy(head).to_lowercase();
    let known = SIGNATURES.iter().find(|(start, _)| head.starts_with(start));
    NOT_AN_EXTENSION.because(if head.is_empty() {
        "the file is empty".to_owned()
    } else if text.starts_with("version https://git-lfs") {
        "this is a Git LFS pointer, and not the file itself: run `git lfs pull`".to_owned()
    } else if text.contains("<html") || text.contains("<!doctype html") {
        "this is an HTML page, probably the error page of a failed download".to_owned()
    } else if let Some((_, what)) = known {
        format!("this is {what}, and not a zip file")
    } else {
        "this is not a zip file".to_owned()
    })
}
