//! What the commands return.

use std::path::PathBuf;

use serde::Serialize;

use crate::base::layout::Layout;
use crate::base::stored::lossy;
use crate::check::Prerequisite;
use crate::diagnostic::Finding;
use crate::plan::Remark;
use crate::plan::change::Change;
use crate::verify::{Probed, Protection};

/// What was found in the inputs.
#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// Those of the config's `[targets.*]` that were served. Empty if the config has none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub targets: Vec<String>,
    /// Each input that could be opened, and was not left out.
    pub extensions: Vec<Listed>,
    /// Sorted by source, file and line.
    pub findings: Vec<Finding>,
    /// The inputs that `skip_unsupported` left out, each with the reason.
    pub skipped: Vec<Remark>,
    /// What differs between a source and its packaged copy.
    pub repairs: Vec<Remark>,
    /// What was done unasked, so that the packages harm no office and upgrade the earlier ones.
    pub precautions: Vec<Remark>,
    /// What differs from the `previous` release.
    pub changes: Vec<Change>,
    /// The office that [`verify`](crate::verify) started.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub office: Option<TriedOffice>,
    /// `None` if nothing is bundled.
    #[serde(skip)]
    pub(super) layout: Option<&'static Layout>,
}

impl Report {
    pub(super) fn new(layout: &'static Layout) -> Self {
        Self {
            layout: Some(layout),
            ..Self::default()
        }
    }

    /// Whether a finding is an error. If so, nothing was written.
    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(Finding::is_error)
    }

    /// Where the extensions' directories lie, from the office's root: usually `share/extensions`.
    /// With several targets, it is that of the first. It is empty in a build of only `.oxt` files.
    pub fn extensions_folder(&self) -> &str {
        (self.layout).map_or("", |it| it.seen_by_the_office().extensions)
    }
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
    /// What it needs to run.
    pub needs: Vec<Prerequisite>,
    /// What [`verify`](crate::verify) tried of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub probed: Option<Probed>,
    /// Those of the config's `[targets.*]` that get it so. Empty if the config has none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub targets: Vec<String>,
}

/// An office in which extensions were tried.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct TriedOffice {
    /// The folder that holds its programs and its extensions.
    #[serde(serialize_with = "lossy")]
    pub root: PathBuf,
    /// As it gives it.
    pub version: Option<String>,
    /// Whether the network was taken away from it.
    pub offline: bool,
    /// Whether it was kept from the caller's files.
    pub confined: bool,
    /// All that held for it.
    pub protections: Vec<Protection>,
    /// What was tried of its own work.
    pub probed: Probed,
}
