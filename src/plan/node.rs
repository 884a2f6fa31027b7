//! A file or folder, as every format holds it.

use crate::source::Scanned;

pub struct Node {
    /// Relative to the folder of extensions.
    pub path: String,
    /// `None` for a folder.
    pub content: Option<Scanned>,
    pub mode: Mode,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Plain,
    /// Also that of a folder.
    Executable,
}

impl Mode {
    pub fn bits(self) -> u32 {
        match self {
            Self::Plain => 0o644,
            Self::Executable => 0o755,
        }
    }
}

impl Node {
    pub fn folder(path: String) -> Self {
        Self {
            path,
            content: None,
            mode: Mode::Executable,
        }
    }

    /// A file that oxtpack wrote itself.
    pub fn generated(path: String, content: impl Into<Vec<u8>>) -> Self {
        Self {
            path,
            content: Some(Scanned::from_bytes(content.into())),
            mode: Mode::Plain,
        }
    }

    pub fn size(&self) -> u64 {
        self.content.as_ref().map_or(0, |content| content.file.size)
    }

    /// Its path inside its extension: empty for the directory itself, and for the receipt.
    pub fn inner_path(&self) -> &str {
        self.path.split_once('/').map_or("", |(_, inner)| inner)
    }
}
