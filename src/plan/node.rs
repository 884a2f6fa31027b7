//! A file or folder, as every format holds it.

use crate::source::Scanned;

pub(crate) struct Node {
    /// Relative to the folder of extensions.
    pub path: String,
    /// `None` for a folder.
    pub content: Option<Scanned>,
    pub mode: Mode,
    /// Where in `path` the extension's directory ends.
    root_end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Plain,
    /// Also that of a folder.
    Executable,
}

impl Mode {
    pub(crate) fn bits(self) -> u32 {
        match self {
            Self::Plain => 0o644,
            Self::Executable => 0o755,
        }
    }
}

impl Node {
    /// The first name in the path is the extension's directory.
    pub(crate) fn new(path: String, content: Option<Scanned>, mode: Mode) -> Self {
        Self {
            root_end: path.find('/').unwrap_or(path.len()),
            path,
            content,
            mode,
        }
    }

    pub(crate) fn folder(path: String) -> Self {
        Self::new(path, None, Mode::Executable)
    }

    /// A file that oxtpack wrote itself.
    pub(crate) fn generated(path: String, content: impl Into<Vec<u8>>) -> Self {
        Self::new(path, Some(Scanned::from_bytes(content.into())), Mode::Plain)
    }

    /// No part of its path lies inside an extension.
    pub(super) fn outside(self) -> Self {
        Self {
            root_end: self.path.len(),
            ..self
        }
    }

    /// Puts this path in the place of the extension's directory.
    pub(super) fn move_to(&mut self, root: &str) {
        self.path.replace_range(..self.root_end, root);
        self.root_end = root.len();
    }

    pub(crate) fn size(&self) -> u64 {
        self.content.as_ref().map_or(0, |content| content.file.size)
    }

    /// Its path inside its extension: empty for the directory itself, and for the receipt.
    pub(crate) fn inner_path(&self) -> &str {
        self.path.get(self.root_end + 1..).unwrap_or_default()
    }
}
