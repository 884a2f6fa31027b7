//! Each extension, as `status` lists it.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::Serialize;

use crate::base::error::Result;
use crate::office::Installed;
use crate::office::access::{Denial, is_denied};
use crate::office::deployed::{Deployed, Standing};
use crate::office::diagnosis::Diagnosis;

/// A directory in `share/extensions`.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct InstalledExtension {
    /// Its name.
    pub directory: String,
    /// Its identifier or, if it has none, the one that the office makes up.
    pub identifier: String,
    /// Its version, which may be empty.
    pub version: String,
    /// How it compares with its receipt.
    pub condition: Condition,
    /// `user` or `shared`, if the office uses such a copy in its place.
    pub hidden_by: Option<&'static str>,
}

/// How an installed extension compares with its receipt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Condition {
    /// Its files are those that were packaged.
    Intact,
    /// A file was changed, added or removed.
    Modified,
    /// Something other than oxtpack put it there.
    NoReceipt,
    /// The caller cannot read its receipt, or all of its files.
    Unreadable,
}

/// An extension that `unopkg` or the Extension Manager added.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct OtherExtension {
    /// `user` or `shared`.
    pub repository: &'static str,
    /// Its identifier or, if it has none, the one that the office makes up.
    pub identifier: String,
    /// Its version, which may be empty.
    pub version: String,
    /// Whether the office uses it.
    pub standing: Standing,
    /// The folder that it is unpacked in, if there is one. Its findings have this `source`.
    #[serde(serialize_with = "crate::base::stored::lossy_if_any")]
    pub source: Option<PathBuf>,
}

pub(crate) fn bundled(diagnosis: &Diagnosis) -> Result<Vec<InstalledExtension>> {
    let listed = |installed: &Installed| {
        let rival = diagnosis.copy_in_use(&installed.identifier);
        Ok(InstalledExtension {
            directory: installed.directory.clone(),
            identifier: installed.identifier.clone(),
            version: installed.version.to_string(),
            condition: condition(installed)?,
            hidden_by: rival.map(|copy| copy.repository.name()),
        })
    };
    // Collected in two steps, so that the failure that is reported is the first.
    let all: Vec<_> = diagnosis.office.installed.par_iter().map(listed).collect();
    all.into_iter().collect()
}

fn condition(installed: &Installed) -> Result<Condition> {
    let Some(receipt) = &installed.receipt else {
        let denied = installed.denied_receipt();
        return Ok(denied.map_or(Condition::NoReceipt, |_| Condition::Unreadable));
    };
    let is_intact = installed.has_content(&receipt.digest, receipt.essence.as_deref());
    let is_intact = Denial::IsPassedOver.of(is_intact.map(Some))?;
    let mut paths = walkdir::WalkDir::new(installed.path())
        .into_iter()
        .flatten();
    Ok(match is_intact {
        Some(true) => Condition::Intact,
        Some(false) if !paths.any(|found| is_denied(found.path())) => Condition::Modified,
        _ => Condition::Unreadable,
    })
}

pub(crate) fn other(copy: &Deployed) -> OtherExtension {
    OtherExtension {
        repository: copy.repository.name(),
        identifier: copy.identifier.clone(),
        version: copy.version.to_string(),
        standing: copy.standing,
        source: copy.path().map(Path::to_owned),
    }
}
