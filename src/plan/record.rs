//! The release record, and what changed since an earlier release or installation.

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Bundle, DirectoryName};
use crate::base::error::{Error, IoContext, Result};
use crate::base::layout::STAGING;
use crate::base::stored::Stored;
use crate::check::{Findings, Severity, rules};
use crate::commands::report::{Change, ChangeKind};
use crate::extension::version::Version;

#[derive(Serialize, Deserialize)]
pub struct Record {
    pub name: String,
    pub version: String,
    pub release: String,
    pub extensions: Vec<Released>,
    pub artifacts: Vec<RecordedArtifact>,
}

impl Stored for Record {
    const FORMAT: u64 = 1;
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Released {
    pub identifier: String,
    pub version: Version,
    pub directory: DirectoryName,
    pub digest: String,
}

#[derive(Serialize, Deserialize)]
pub struct RecordedArtifact {
    pub format: String,
    /// Relative to the record.
    pub path: String,
    pub sha256: String,
}

impl From<&Bundle> for Released {
    fn from(bundle: &Bundle) -> Self {
        Self {
            identifier: bundle.identifier.clone(),
            version: bundle.version.clone(),
            directory: bundle.directory.clone(),
            digest: bundle.digest.clone(),
        }
    }
}

impl Record {
    pub fn read(path: &Path) -> Result<Self> {
        Self::from_json(&fs::read(path).cannot("read", path)?, path)?.ok_or_else(|| {
            Error::usage(
                format!("{} is not a release record", path.display()),
                "give the `<name>-<version>.json` that an earlier build wrote",
            )
        })
    }

    /// The record at this path, if there is one. Other programs' JSON files are passed over.
    pub fn find_at(path: &Path) -> Result<Option<Self>> {
        const LARGEST: u64 = 64 << 20;
        let is_small_file = |found: fs::Metadata| found.is_file() && found.len() < LARGEST;
        if !path.symlink_metadata().is_ok_and(is_small_file) {
            return Ok(None);
        }
        Self::from_json(&fs::read(path).cannot("read", path)?, path)
    }

    /// What builds wrote into a folder. One that was killed has left its record in staging.
    pub fn all_in(out: &Path) -> Vec<Self> {
        let folders = [out.to_owned(), out.join(STAGING).join("new")];
        let entries = folders.iter().flat_map(fs::read_dir).flatten().flatten();
        let json = entries
            .map(|it| it.path())
            .filter(|it| it.extension() == Some("json".as_ref()));
        json.filter_map(|path| Self::find_at(&path).ok()?).collect()
    }

    pub fn find(&self, identifier: &str) -> Option<&Released> {
        self.extensions
            .iter()
            .find(|it| it.identifier == identifier)
    }

    pub fn changes_to(&self, bundles: &[Bundle], findings: &mut Findings) -> Vec<Change> {
        let mut changes = Vec::new();
        for bundle in bundles {
            let before = self.find(&bundle.identifier).map(|it| Earlier {
                version: &it.version,
                digest: Some(&it.digest),
                place: "the previous release",
            });
            changes.push(compare(bundle, before, Severity::Warning, findings));
        }
        let is_gone = |old: &&Released| !bundles.iter().any(|it| it.identifier == old.identifier);
        let gone = self.extensions.iter().filter(is_gone);
        changes.extend(gone.map(|it| Change::removed(&it.identifier, &it.directory, &it.version)));
        changes.retain(|change| change.change != ChangeKind::Unchanged);
        changes
    }
}

/// An extension's predecessor.
pub struct Earlier<'a> {
    pub version: &'a Version,
    pub digest: Option<&'a str>,
    pub place: &'static str,
}

pub fn compare(
    bundle: &Bundle,
    earlier: Option<Earlier>,
    downgrade: Severity,
    findings: &mut Findings,
) -> Change {
    let (source, version) = (&bundle.source, &bundle.version);
    let change = match &earlier {
        None => ChangeKind::Added,
        Some(it) if version.is_older_than(it.version) => {
            let message = format!(
                "version {version} is lower than {} of {}",
                it.version, it.place
            );
            findings
                .add(rules::DOWNGRADE, source, message)
                .severity(downgrade);
            ChangeKind::Downgraded
        }
        Some(it) if version != it.version => ChangeKind::Upgraded,
        Some(it) if it.digest == Some(&bundle.digest) => ChangeKind::Unchanged,
        Some(it) => {
            if it.digest.is_some() {
                let place = it.place;
                let message =
                    format!("the content differs from {place}, and both are version {version}");
                findings.add(rules::VERSION_NOT_BUMPED, source, message);
            }
            ChangeKind::Replaced
        }
    };
    Change {
        change,
        identifier: bundle.identifier.clone(),
        directory: bundle.directory.to_string(),
        from: earlier.map(|it| it.version.to_string()),
        to: Some(version.to_string()),
    }
}
