//! Where a value was given, which is the place to name if it is refused.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::base::error::{Error, Refusal, Result};
use crate::base::xml::Location;

/// The text of a config file.
#[derive(Default)]
pub(crate) struct Document {
    pub path: PathBuf,
    pub text: String,
    start: OnceLock<Location>,
}

impl Document {
    pub(crate) fn new(path: &Path, text: String) -> Self {
        Self {
            path: path.to_owned(),
            text,
            start: OnceLock::new(),
        }
    }
    pub(crate) fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// Paths are relative to the file, and may be written as on Windows.
    pub(crate) fn resolve(&self, path: &str) -> PathBuf {
        self.folder().join(path.replace('\\', "/"))
    }

    pub(crate) fn error(&self, offset: usize, refusal: Refusal) -> Error {
        let before = self.text.bytes().take(offset);
        refusal.at(&self.path, before.filter(|&byte| byte == b'\n').count() + 1)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub key: String,
    /// With the offset in it. `None` for a flag.
    pub(super) document: Option<(Arc<Document>, usize)>,
    /// Whether it stands in a `[targets.*]`.
    pub is_targets_own: bool,
}

impl Origin {
    /// `None` for a flag.
    pub(crate) fn file(&self) -> Option<&Path> {
        Some(&self.document.as_ref()?.0.path)
    }

    /// From the key or the value to the end of its line. A flag has an empty one.
    pub(crate) fn location(&self) -> Location {
        let (document, offset) = self.document.clone().unwrap_or_default();
        let start = || Location::start_of(&document.path.to_string_lossy(), document.text.clone());
        let length = document.text[offset..].lines().next().map_or(0, str::len);
        document
            .start
            .get_or_init(start)
            .moved_to(offset..offset + length)
    }

    pub(crate) fn is_flag(&self) -> bool {
        self.document.is_none()
    }

    pub(crate) fn error(&self, refusal: Refusal) -> Error {
        match &self.document {
            Some((document, offset)) => document.error(*offset, refusal),
            None => refusal.into_usage(),
        }
    }
}

/// What only a later stage can understand, such as a rule's or a format's name, stays in this form.
#[derive(Clone)]
pub(crate) struct Written {
    pub text: String,
    pub origin: Origin,
}

impl Written {
    pub(crate) fn flag(text: &str) -> Self {
        let (text, origin) = (text.to_owned(), Origin::default());
        Self { text, origin }
    }

    pub(crate) fn read_with<T>(&self, read: impl FnOnce(&str) -> Result<T, Refusal>) -> Result<T> {
        read(&self.text).map_err(|refusal| self.origin.error(refusal))
    }
}
