//! Which revision an extension has, and how to give it the next.

use crate::extension::version::Version;
use crate::plan::Planned;

impl Planned {
    pub(crate) fn revision(&self) -> u32 {
        self.about.revision
    }

    /// The version that it would have with this revision, from 2.
    pub(super) fn version_at(&self, revision: u32) -> String {
        format!("{}.{revision}", self.before_revision())
    }

    /// Which revision of the same upstream version that version is, from 2.
    pub(crate) fn revision_in(&self, version: &Version) -> Option<u32> {
        let (start, number) = version.as_str().rsplit_once('.')?;
        let revision = number.parse().ok()?;
        (revision > 1 && start == self.before_revision()).then_some(revision)
    }

    /// All but the last part, which is what its revisions share.
    fn before_revision(&self) -> String {
        let mut revised = self.version.to_string();
        if self.revision() == 1 {
            revised += &self.version.revision_suffix(2);
        }
        revised.truncate(revised.rfind('.').unwrap_or(0));
        revised
    }
}

/// The line for the config.
pub(crate) fn revision_after(revision: u32) -> String {
    format!("revision = {}", revision.saturating_add(1))
}
