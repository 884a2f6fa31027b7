//! What is left lying about, and the folders that hold nothing else.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use super::names::META_INF;

/// What archivers, editors, interpreters and version control leave behind.
pub(crate) fn is_litter(path: &str) -> bool {
    #[rustfmt::skip]
    const NAMES: [&str; 10] = [
        "__MACOSX", ".DS_Store", "Icon\r", "Thumbs.db", "desktop.ini",
        ".git", ".svn", ".hg", ".bzr", "__pycache__",
    ];
    let name = path.rsplit_once('/').map_or(path, |(_, name)| name);
    NAMES.contains(&name)
        || ["._", ".~lock.", ".#"]
            .iter()
            .any(|start| name.starts_with(start))
        || ["~", ".bak", ".swp"].iter().any(|end| name.ends_with(end))
}

/// Whether a folder among an office's extensions is only what a removed one left behind, such as
/// Python's cache. It counts as absent, and its name is free.
pub(crate) fn is_remnant(folder: &Path) -> bool {
    !folder.is_symlink() && holds_only(folder, &["pyc"])
}

/// The remnants in `folder` that must go when this directory is added, and that it does not simply
/// replace. The office hides a directory while it knows one that differs only in letter case.
pub(crate) fn namesakes<'a>(
    remnants: &'a [OsString],
    folder: &Path,
    directory: &str,
) -> Vec<&'a OsString> {
    let is_namesake =
        |name: &&OsString| name.eq_ignore_ascii_case(directory) && !folder.join(directory).exists();
    remnants.iter().filter(is_namesake).collect()
}

/// Whether a folder there was meant as an extension, sound or not. Arch keeps `.oxt` files in one
/// that is named `install`, which the office passes over.
pub(crate) fn holds_an_extension(folder: &Path) -> bool {
    !holds_only(folder, &["pyc", "oxt"])
}

/// Litter and files with these endings, at any depth. What cannot be read may be anything.
fn holds_only(folder: &Path, endings: &[&str]) -> bool {
    let is_inert = |entry: fs::DirEntry| {
        let (name, path) = (entry.file_name(), entry.path());
        let ending = path.extension().unwrap_or_default();
        is_litter(&name.to_string_lossy())
            || match entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                // Even an empty one makes the office list an extension.
                true => name != META_INF && holds_only(&path, endings),
                false => endings.iter().any(|it| ending.eq_ignore_ascii_case(it)),
            }
    };
    fs::read_dir(folder).is_ok_and(|mut entries| entries.all(|entry| entry.is_ok_and(is_inert)))
}
