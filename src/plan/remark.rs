//! What was done unasked, or at the user's wish, and must be told.

use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::base::stored::lossy;

/// Something that was done about an input.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Remark {
    /// The input.
    #[serde(serialize_with = "lossy")]
    pub source: PathBuf,
    /// What was done, or why.
    pub message: String,
    /// Those of the config's `[targets.*]` that it concerns. Empty if the config has none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub targets: Vec<String>,
}

impl Remark {
    pub(crate) fn new(source: &Path, message: String) -> Self {
        Self {
            source: source.to_owned(),
            message,
            targets: Vec::new(),
        }
    }
}
