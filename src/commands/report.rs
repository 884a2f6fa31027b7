//! What the commands return.

use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};

use crate::check::{Finding, Severity};
use crate::extension::version::Version;

/// What was found in the inputs.
#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// Each input that could be opened, and was not left out.
    pub extensions: Vec<Listed>,
    /// Sorted by source, file and line.
    pub findings: Vec<Finding>,
    /// The inputs that `skip_unsupported` left out, each with the reason.
    pub skipped: Vec<Remark>,
    /// What differs between a source and its packaged copy.
    pub repairs: Vec<Remark>,
    /// What differs from the `previous` release.
    pub changes: Vec<Change>,
}

impl Report {
    /// Whether a finding is an error. If so, nothing was written.
    pub fn has_errors(&self) -> bool {
        has_errors(&self.findings)
    }
}

pub(crate) fn has_errors(findings: &[Finding]) -> bool {
    findings.iter().any(|it| it.severity == Severity::Error)
}

/// An input, and the directory that it gets.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Listed {
    /// A path that opens from the working directory.
    #[serde(serialize_with = "lossy")]
    pub source: PathBuf,
    /// From `description.xml` or the config.
    pub identifier: Option<String>,
    /// From `description.xml` or the config.
    pub version: Option<String>,
    /// Its name under `share/extensions`.
    pub directory: String,
}

/// Something that was done about an input.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Remark {
    /// The input.
    #[serde(serialize_with = "lossy")]
    pub source: PathBuf,
    /// What was done, or why.
    pub message: String,
}

/// How one extension differs between two releases, or two states of an office.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// What happens to it.
    pub change: ChangeKind,
    /// Its identifier.
    pub identifier: String,
    /// Its name under `share/extensions`.
    pub directory: String,
    /// Its version before.
    pub from: Option<String>,
    /// Its version after.
    pub to: Option<String>,
}

impl Change {
    pub(crate) fn removed(identifier: &str, directory: &str, version: &Version) -> Self {
        Self {
            change: ChangeKind::Removed,
            identifier: identifier.to_owned(),
            directory: directory.to_owned(),
            from: Some(version.to_string()),
            to: None,
        }
    }
}

/// What happens to an extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ChangeKind {
    /// It is new.
    Added,
    /// It is gone.
    Removed,
    /// It has another version, which is not lower.
    Upgraded,
    /// It has a lower version.
    Downgraded,
    /// It has the same version, and other files, modes or another directory.
    Replaced,
    /// It is the same.
    Unchanged,
}

/// JSON cannot hold a path that is not Unicode, and failing over one would hide the result.
pub(crate) fn lossy<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}
