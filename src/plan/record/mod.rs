//! The release record.

mod migrate;
pub(crate) mod overlays;
mod packages;
mod targets;

use std::collections::{HashMap, HashSet};
use std::fs;
use std::ops::Deref;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub(crate) use packages::{Former, ReleasedPackage};

use super::Planned;
use super::change::{Change, ChangeKind, Earlier};
use super::facts::Facts;
use super::installer::InstallerIdentity;
use crate::base::error::{Error, IoContext, Result};
use crate::base::folder::entries;
use crate::base::shown::Shown;
use crate::base::stored::Stored;
use crate::diagnostic::Findings;
use crate::extension::version::Version;
use crate::prepare::overlay::Covered;
use crate::target::DirectoryName;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Record {
    pub name: String,
    pub version: String,
    pub release: String,
    /// Empty for a config without `[targets.*]`, as in each extension and artifact.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub targets: Vec<String>,
    pub extensions: Vec<Released>,
    pub artifacts: Vec<RecordedArtifact>,
}

/// The release before this one: its part for one target.
pub(crate) struct Previous {
    pub record: Record,
    pub path: PathBuf,
}

impl Deref for Previous {
    type Target = Record;

    fn deref(&self) -> &Record {
        &self.record
    }
}

impl Stored for Record {
    const FORMAT: u64 = 2;
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Released {
    pub identifier: String,
    pub version: Version,
    pub directory: DirectoryName,
    pub digest: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub targets: Vec<String>,
    /// The first builds of 0.1.0 recorded none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub audit: Option<Facts>,
    #[serde(default, skip_serializing_if = "Covered::is_empty")]
    pub overlay: Covered,
}

/// The same files in the same place.
impl PartialEq for Released {
    fn eq(&self, other: &Self) -> bool {
        self.files() == other.files()
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct RecordedArtifact {
    pub format: String,
    /// Relative to the record.
    pub path: String,
    pub sha256: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub targets: Vec<String>,
    /// The Linux package that it is or, for a spec file, those that it makes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub packages: Vec<ReleasedPackage>,
    #[serde(flatten)]
    pub installer: Option<InstallerIdentity>,
}

impl From<&Planned> for Released {
    fn from(planned: &Planned) -> Self {
        Self {
            identifier: planned.identifier.clone(),
            version: planned.version.clone(),
            directory: planned.directory.clone(),
            digest: planned.digest.clone(),
            targets: Vec::new(),
            audit: Some(planned.facts()),
            overlay: planned.about.covered.clone(),
        }
    }
}

impl Record {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        Self::from_json(&fs::read(path).cannot("read", path)?, path)?.ok_or_else(|| {
            Error::usage(
                format!("{} is not a release record", path.shown()),
                "give the `<name>-<version>.json` that an earlier build wrote",
            )
        })
    }

    /// The record at this path, if there is one. Other programs' JSON files are passed over.
    pub(crate) fn find_at(path: &Path) -> Result<Option<Self>> {
        const LARGEST: u64 = 64 << 20;
        let is_small_file = |found: fs::Metadata| found.is_file() && found.len() < LARGEST;
        if !path.symlink_metadata().is_ok_and(is_small_file) {
            return Ok(None);
        }
        Self::from_json(&fs::read(path).cannot("read", path)?, path)
    }

    /// What builds wrote into a folder.
    pub(crate) fn all_in(out: &Path) -> impl Iterator<Item = Self> {
        Self::among(entries(out))
    }

    pub(crate) fn among(paths: impl Iterator<Item = PathBuf>) -> impl Iterator<Item = Self> {
        let json = paths.filter(|path| path.extension() == Some("json".as_ref()));
        json.filter_map(|path| Self::find_at(&path).ok()?)
    }

    pub(crate) fn by_identifier(&self) -> HashMap<&str, &Released> {
        let last_first = self.extensions.iter().rev();
        last_first
            .map(|released| (released.identifier.as_str(), released))
            .collect()
    }

    /// Whether it has these files in these places, and no other extension.
    pub(crate) fn has_just(&self, extensions: &[Planned]) -> bool {
        extensions.len() == self.by_identifier().len() && extensions.iter().all(self.keeps())
    }

    /// Tells whether it has an extension with the same files in the same place.
    pub(crate) fn keeps(&self) -> impl Fn(&Planned) -> bool {
        let recorded = HashSet::<_>::from_iter(self.extensions.iter().map(Released::files));
        move |new| recorded.contains(&[&*new.directory, &new.identifier, &new.digest])
    }

    pub(crate) fn changes_to(
        &self,
        extensions: &[Planned],
        findings: &mut Findings,
    ) -> Vec<Change> {
        let mut before = self.by_identifier();
        // A record of several targets can hold several forms of one extension.
        let digests = HashSet::<&String>::from_iter(extensions.iter().map(|new| &new.digest));
        let unchanged = (self.extensions.iter()).filter(|old| digests.contains(&old.digest));
        before.extend(unchanged.map(|old| (old.identifier.as_str(), old)));
        let mut changes = Vec::new();
        for planned in extensions {
            changes.push(match before.get(planned.identifier.as_str()) {
                Some(released) => {
                    overlays::check(released, planned, findings);
                    Change::between(&released.as_earlier(), planned, findings)
                }
                None => Change::added(planned),
            });
        }
        let mut told =
            HashSet::<&String>::from_iter(extensions.iter().map(|planned| &planned.identifier));
        let gone = self
            .extensions
            .iter()
            .filter(|old| told.insert(&old.identifier));
        changes
            .extend(gone.map(|old| Change::removed(&old.identifier, &old.directory, &old.version)));
        changes.retain(|change| change.change != ChangeKind::Unchanged);
        changes
    }
}

impl Released {
    fn files(&self) -> [&str; 3] {
        [&self.directory, &self.identifier, &self.digest]
    }

    fn as_earlier(&self) -> Earlier<'_> {
        Earlier {
            version: &self.version,
            digest: Some(&self.digest),
            place: "the previous release",
        }
    }
}
