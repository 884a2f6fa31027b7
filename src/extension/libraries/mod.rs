//! What the libraries inside an extension say about themselves.

mod identity;
mod java;
mod native;
mod place;
mod python;
mod vendored;

use serde::{Deserialize, Serialize};

use super::has_suffix;
use crate::diagnostic::Budget;
use crate::source::Scanned;
use identity::Identity;
use place::Place;

/// Code that an extension carries.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Library {
    /// Its language.
    pub kind: LibraryKind,
    /// As its own metadata gives it, or else its file's name.
    pub name: String,
    /// `None` if it cannot be read.
    pub version: Option<String>,
    /// Its package URL, if its metadata says enough for one.
    pub purl: Option<String>,
    /// The file or folder, inside the extension. `!/` leads into an archive.
    pub path: String,
    /// Of that file. A folder has none.
    pub sha256: Option<String>,
}

/// What a library is made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LibraryKind {
    /// A jar.
    Java,
    /// A Python package.
    Python,
    /// Machine code.
    Native,
}

/// The libraries among an extension's files, in the order of their paths.
pub(crate) fn find<'a>(files: impl Iterator<Item = (&'a str, &'a Scanned)>) -> Vec<Library> {
    // Not that of the checks: what is past this one is still listed, by its file name.
    let budget = Budget::default();
    let mut found = search(&Place::extension(files.collect(), &budget));
    found.sort_by(|a, b| a.path.cmp(&b.path));
    // A package at the top of a zip is found in two ways.
    found.dedup();
    found
}

fn search(place: &Place) -> Vec<Library> {
    let mut found = python::unpacked(place);
    for path in place.paths() {
        if has_suffix(path, ".jar") {
            found.extend(java::jar(place, path));
        } else if python::is_archive(path) {
            found.extend(python::archive(place, path));
        } else if native::has_native_suffix(path) || place.begins_as_machine_code(path) {
            found.extend(native::binary(place, path));
        }
    }
    // Last, since most hold no code, and would use up the budget of those that do.
    let is_other_zip = |path: &&str| has_suffix(path, ".zip") && !python::is_archive(path);
    for path in place.paths().filter(is_other_zip) {
        found.extend(python::other_zip(place, path));
    }
    found
}
