//! The libraries inside an extension.

use serde::{Deserialize, Serialize};

use super::Planned;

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
    /// The file or folder, inside the extension.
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

impl Planned {
    pub fn libraries(&self) -> Vec<Library> {
        Vec::new()
    }
}
