//! What a user's next start will make of the bundled extensions.

use std::collections::BTreeSet;

use serde::Serialize;

use super::Installed;
use super::diagnosis::Diagnosis;
use super::pmap::Record;
use super::profile::Profile;
use crate::base::names::META_INF;
use crate::check::Verdict;
use crate::diagnostic::Outcome;
use crate::extension::has_suffix;
use crate::extension::version::Version;
use crate::sync;

/// What the office will do when this profile's user next starts it.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct NextStart {
    /// What it will add to its database. An upgrade is one removed and one added.
    pub added: Vec<sync::Extension>,
    /// What it will remove from its database.
    pub removed: Vec<sync::Extension>,
    /// What it refused earlier, and will not look at again while the version stays the same.
    pub rejected: Vec<sync::Extension>,
    /// The bundled extensions that another copy hides.
    pub hidden: Vec<Hidden>,
}

/// A bundled extension that is not used, because the user or the machine has another copy.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Hidden {
    /// The bundled extension.
    #[serde(flatten)]
    pub extension: sync::Extension,
    /// `user` or `shared`.
    pub hidden_by: &'static str,
    /// The version of the copy that is used.
    pub hiding_version: String,
    /// Whether that copy is older than the bundled one.
    pub hiding_copy_is_older: bool,
}

pub(crate) fn of(profile: &Profile, diagnosis: &Diagnosis) -> NextStart {
    let known = BTreeSet::from_iter(profile.bundled.iter().map(recorded));
    let record_of = |(installed, verdict): (&Installed, Option<&Verdict>)| match verdict {
        Some(verdict) => gets_a_record(installed, verdict).then(|| sync::Extension {
            directory: installed.directory.clone(),
            identifier: installed.identifier.clone(),
            version: installed.version.to_string(),
        }),
        // That the caller cannot read it is no sign of a change.
        None => (known
            .iter()
            .find(|old| old.directory == installed.directory))
        .cloned(),
    };
    let present = BTreeSet::from_iter(diagnosis.bundled().filter_map(record_of));
    let rejected = (profile.bundled.iter().filter(|record| !record.is_usable)).map(recorded);
    let hidden = present.iter().filter_map(|bundled| {
        let rival = diagnosis.copy_in_use(&bundled.identifier)?;
        Some(Hidden {
            extension: bundled.clone(),
            hidden_by: rival.repository.name(),
            hiding_version: rival.version.to_string(),
            hiding_copy_is_older: rival.version.is_older_than(&Version::new(&bundled.version)),
        })
    });
    NextStart {
        added: present.difference(&known).cloned().collect(),
        removed: known.difference(&present).cloned().collect(),
        rejected: Vec::from_iter(&BTreeSet::from_iter(rejected) & &present),
        hidden: hidden.collect(),
    }
}

fn recorded(record: &Record) -> sync::Extension {
    sync::Extension {
        directory: record.folder.clone(),
        identifier: record.identifier.clone(),
        version: record.version.clone(),
    }
}

fn gets_a_record(installed: &Installed, verdict: &Verdict) -> bool {
    installed.extension.tree.contains(META_INF)
        && !has_suffix(&installed.directory, ".jar")
        && !verdict.findings.has(Outcome::Unrecorded)
}
