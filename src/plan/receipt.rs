//! The file beside each directory that says what was packaged there.

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::base::error::{IoContext, Result};
use crate::base::names::RECEIPT_SUFFIX;
use crate::base::stored::Stored;
use crate::extension::version::Version;
use crate::source::Scanned;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Receipt {
    pub identifier: String,
    pub version: Version,
    /// The source's file name, without its folder.
    pub source: String,
    pub digest: String,
    /// If a distribution's tools package the files after us: the digest that they leave as it is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub essence: Option<String>,
}

impl Stored for Receipt {
    const FORMAT: u64 = 1;
}

impl Receipt {
    pub(crate) fn name(directory: &str) -> String {
        format!("{directory}{RECEIPT_SUFFIX}")
    }

    /// `None` if there is none, or it is damaged.
    pub(crate) fn read(extensions: &Path, directory: &str) -> Result<Option<Self>> {
        let path = extensions.join(Self::name(directory));
        if !path.is_file() {
            return Ok(None);
        }
        Self::from_json(&fs::read(&path).cannot("read", &path)?, &path)
    }
}

/// One SHA-256 over each file's path and SHA-256. The files must be sorted by path.
pub(crate) fn content_digest<'a, 'b>(
    files: impl Iterator<Item = (&'a str, &'b Scanned)>,
) -> String {
    digest_of(files.map(|(path, file)| (path, file.sha256)))
}

pub(super) fn digest_of<'a>(files: impl Iterator<Item = (&'a str, [u8; 32])>) -> String {
    let mut digest = Sha256::new();
    // Python writes these into an installed extension as it runs.
    let is_cache = |path: &str| path.split('/').any(|name| name == "__pycache__");
    for (path, file) in files.filter(|(path, _)| !is_cache(path)) {
        digest.update(path);
        digest.update([0]);
        digest.update(file);
    }
    hex::encode(digest.finalize())
}
