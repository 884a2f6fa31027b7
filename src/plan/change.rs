//! What changed since an earlier release or installation.

use serde::Serialize;

use super::{Planned, versions};
use crate::diagnostic::{Findings, Rule};
use crate::extension::version::Version;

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
    /// Those of the config's `[targets.*]` that it concerns. Empty if the config has none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub targets: Vec<String>,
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

impl std::fmt::Display for ChangeKind {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.serialize(formatter)
    }
}

/// An extension's predecessor.
pub(crate) struct Earlier<'a> {
    pub version: &'a Version,
    pub digest: Option<&'a str>,
    pub place: &'static str,
}

pub(crate) const VERSION_NOT_BUMPED: &Rule = &Rule {
    name: "version-not-bumped",
    summary: "The content differs from the previous release or the installed copy, and the version does not.",
    effect: "the office does not notice, and keeps stale data",
    fix: "raise the version in `description.xml` or, for a third party's extension, its `revision` in the config",
    ..Rule::ERROR
};

pub(crate) const DOWNGRADE: &Rule = &Rule {
    name: "downgrade",
    summary: "The version is lower than in the previous release or the installed copy. For `install` it is an error without --force.",
    effect: "users get an older version than they had",
    fix: "ship the newer version or, with `install`, pass --force",
    ..Rule::WARNING
};

impl Change {
    pub(crate) fn added(planned: &Planned) -> Self {
        Self {
            change: ChangeKind::Added,
            identifier: planned.identifier.clone(),
            directory: planned.directory.to_string(),
            from: None,
            to: Some(planned.version.to_string()),
            targets: Vec::new(),
        }
    }

    pub(crate) fn removed(identifier: &str, directory: &str, version: &Version) -> Self {
        Self {
            change: ChangeKind::Removed,
            identifier: identifier.to_owned(),
            directory: directory.to_owned(),
            from: Some(version.to_string()),
            to: None,
            targets: Vec::new(),
        }
    }

    /// Also reports a change that the office or a package manager would not take well.
    pub(crate) fn between(earlier: &Earlier, planned: &Planned, findings: &mut Findings) -> Self {
        let (source, version, place) = (&planned.source, &planned.version, earlier.place);
        let change = if versions::is_downgrade(earlier.version, version) {
            let message = format!(
                "version {version} is lower than {} of {place}",
                earlier.version
            );
            let finding = findings.add(DOWNGRADE, source, message);
            if let Some(revision) = planned.revision_in(earlier.version) {
                let help = format!(
                    "that was revision {revision} of the same version, so set a higher one in oxtpack.toml:"
                );
                finding
                    .help(help)
                    .setting(versions::revision_after(revision));
            }
            ChangeKind::Downgraded
        } else if version != earlier.version {
            ChangeKind::Upgraded
        } else if earlier.digest == Some(&planned.digest) {
            ChangeKind::Unchanged
        } else {
            if earlier.digest.is_some() {
                let cause = match planned.about.is_adapted {
                    true => ": if that one's Python macros were not adapted, this is why",
                    false => "",
                };
                let message = format!(
                    "the content differs from {place}, and both are version {version}{cause}"
                );
                let help = "raise the version if the extension is yours, or else set the next revision in oxtpack.toml:";
                let finding = findings.add(VERSION_NOT_BUMPED, source, message);
                finding
                    .help(help)
                    .setting(versions::revision_after(planned.revision()));
            }
            ChangeKind::Replaced
        };
        Self {
            change,
            from: Some(earlier.version.to_string()),
            ..Self::added(planned)
        }
    }
}
