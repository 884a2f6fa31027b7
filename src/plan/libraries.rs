//! The libraries inside an extension.

use super::Planned;
use crate::extension::libraries;
pub use crate::extension::libraries::{Library, LibraryKind};

impl Planned {
    /// In the order of their paths. Each call reads the libraries again.
    pub fn libraries(&self) -> Vec<Library> {
        libraries::find(self.files().map(|(node, file)| (node.inner_path(), file)))
    }
}
