//! The libraries inside an extension.

use super::Planned;
use crate::extension::libraries;
pub use crate::extension::libraries::{Library, LibraryKind};

impl Planned {
    /// In the order of their paths. They are read at the first call.
    pub(crate) fn libraries(&self) -> &[Library] {
        let files = self.files().map(|(node, file)| (node.inner_path(), file));
        self.about.libraries.get_or_init(|| libraries::find(files))
    }
}
