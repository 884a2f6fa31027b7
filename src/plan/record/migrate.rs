//! What the records of 0.1.0 leave unsaid, worked out as that release would have had it.
//!
//! Format 1 is format 2 without targets, so both are read alike. The rest depends on the build at
//! hand, and so is supplied when it is asked for.

use super::{Record, RecordedArtifact, ReleasedPackage};
use crate::config::MsiVersion;
use crate::plan::installer::{Guid, Host, InstallerIdentity, version};
use crate::plan::packages::Packages;
use crate::plan::versions::{self, Ranked};
use crate::source::file_name;
use crate::target::directory;

impl Record {
    /// A record that gives no codes names no platform either, and is taken to be for this one.
    pub(crate) fn installer_of(
        &self,
        artifact: &RecordedArtifact,
        host: Host,
    ) -> Option<InstallerIdentity> {
        if artifact.installer.is_some() || artifact.format != "wix-product" {
            return artifact.installer.clone();
        }
        // Every office had LibreOffice's codes, and a year was not shortened.
        let unbranded = Host {
            brand: None,
            ..host
        };
        Some(InstallerIdentity {
            product_code: String::new(),
            upgrade_code: Guid::upgrade_code(&unbranded.line(&self.name)).braced(),
            product_version: MsiVersion::saturating(&version::numbers(&self.version)).to_string(),
            rank: None,
            features: Vec::new(),
        })
    }

    /// For an installer that has none. `epoch` is that of the build at hand: `4:1.2` was `4+1.2`.
    pub(crate) fn presumed_rank(&self, epoch: u32) -> String {
        let spelled = match self.version.strip_prefix(&format!("{epoch}+")) {
            Some(rest) if epoch > 0 => versions::with_epoch(epoch, rest),
            _ => self.version.clone(),
        };
        let (epoch, version) = versions::for_package(&spelled);
        let (version, release) = (&*version, &*self.release);
        Ranked {
            epoch,
            version,
            release,
        }
        .key()
    }

    /// For a record that lists no packages.
    pub(super) fn packages_by_file_names(
        &self,
        artifacts: &[&RecordedArtifact],
        naming: &Packages,
    ) -> Vec<ReleasedPackage> {
        let files = Vec::from_iter(artifacts.iter().filter_map(|it| name_and_version(&it.path)));
        if files.is_empty() {
            return self.presumed_packages(naming);
        }
        let package = |(name, version): &(&str, String)| {
            let is_named = |plain: &str, name: &str| naming.spellings(plain).contains(&name.into());
            let held = self.extensions.iter().filter(|old| {
                let plain = directory::first_reducible([&old.directory, &old.identifier]);
                files.len() == 1 || is_named(&plain, name)
            });
            let extensions = Vec::from_iter(held.map(|old| old.identifier.clone()));
            let is_meta =
                extensions.is_empty() && is_named(&self.name, name.trim_end_matches("-all"));
            ReleasedPackage {
                name: (*name).to_owned(),
                version: version.clone(),
                is_set: is_meta || files.len() == 1,
                extensions,
                ..ReleasedPackage::default()
            }
        };
        files.iter().map(package).collect()
    }
}

fn name_and_version(path: &str) -> Option<(&str, String)> {
    let file = file_name(path);
    if let Some(stem) = file.strip_suffix(".deb") {
        let (name, rest) = stem.split_once('_')?;
        return Some((name, rest.rsplit_once('_')?.0.to_owned()));
    }
    let (stem, _architecture) = file.strip_suffix(".rpm")?.rsplit_once('.')?;
    let mut parts = stem.rsplitn(3, '-');
    let (release, version) = (parts.next()?, parts.next()?);
    Some((parts.next()?, format!("{version}-{release}")))
}
