//! The Linux packages of a release, as the next one must know them.

use std::collections::HashSet;
use std::ops::Not;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Record, Released};
use crate::plan::packages::{Package, Packages};
use crate::plan::versions::{for_package, with_epoch};
use crate::plan::{Mode, Node};
use crate::target::{Family, directory};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ReleasedPackage {
    pub name: String,
    /// With its epoch and release.
    pub version: String,
    /// The identifiers of those that it holds.
    pub extensions: Vec<String>,
    /// Of its files, their modes and its relations.
    pub digest: Option<String>,
    /// It holds or requires all the release's extensions.
    #[serde(skip_serializing_if = "Not::not")]
    pub is_set: bool,
    /// It only takes the place of a former package.
    #[serde(skip_serializing_if = "Not::not")]
    pub is_empty: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub former: Option<Former>,
    /// Of an RPM, from the folder of extensions.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub folders: Vec<String>,
}

/// What the earlier versions of a package held, and it holds no more. Each release hands this on,
/// since a machine can skip releases.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Former {
    /// Those below this one.
    pub before: String,
    pub extensions: Vec<String>,
    pub is_set: bool,
}

impl Package<'_> {
    pub(crate) fn released(&self) -> ReleasedPackage {
        let is_folder = |node: &&Node| node.content.is_none();
        let folders = (self.nodes().filter(|_| self.family == Family::Rpm)).filter(is_folder);
        ReleasedPackage {
            name: self.metadata.name.clone(),
            version: self.metadata.full_version(),
            extensions: Vec::from_iter(self.extensions.iter().map(|it| it.identifier.clone())),
            digest: Some(self.digest()),
            is_set: self.is_set,
            is_empty: self.is_empty,
            former: self.former.clone(),
            folders: folders.map(|node| node.path.clone()).collect(),
        }
    }

    pub(crate) fn digest(&self) -> String {
        let mut digest = Sha256::new_with_prefix(&self.folder);
        let mut add = |text: &str| digest.update(format!("\0{text}"));
        for planned in &self.extensions {
            add(&planned.directory);
            add(&planned.digest);
        }
        let files = self.nodes().filter(|node| node.content.is_some());
        for node in files.filter(|node| node.mode == Mode::Executable) {
            add(&node.path);
        }
        for requirement in &self.requires {
            add(&requirement.for_deb());
        }
        for (weak, other) in &self.weak {
            add(&format!("{} {}", weak.key(), other.for_deb()));
        }
        for (relation, other) in &self.relations {
            add(&format!("{} {other}", relation.key()));
        }
        hex::encode(digest.finalize())
    }
}

impl Record {
    /// Empty if it had none of that family. `naming` is that of the build at hand.
    pub(crate) fn packages(&self, naming: &Packages) -> Vec<ReleasedPackage> {
        let formats: &[&str] = match naming.family() {
            Family::Deb => &["deb"],
            Family::Rpm => &["rpm", "spec"],
        };
        let artifacts = self.artifacts.iter();
        let artifacts = Vec::from_iter(artifacts.filter(|it| formats.contains(&&*it.format)));
        let mut all = Vec::from_iter(artifacts.iter().flat_map(|it| it.packages.iter().cloned()));
        if all.is_empty() && !artifacts.is_empty() {
            all = self.packages_by_file_names(&artifacts, naming);
        }
        let mut names = HashSet::new();
        all.retain(|package| names.insert(package.name.clone()));
        all
    }

    /// Those that it would have had, if it was built as the build at hand is.
    pub(crate) fn presumed_packages(&self, naming: &Packages) -> Vec<ReleasedPackage> {
        let package = |plain: &str, version: &str, extensions: &[Released]| ReleasedPackage {
            name: naming.name(plain),
            version: format!("{version}-{}", self.release),
            extensions: Vec::from_iter(extensions.iter().map(|old| old.identifier.clone())),
            ..ReleasedPackage::default()
        };
        let (members, of_the_set) = match naming.is_split() {
            true => (&self.extensions[..], &[][..]),
            false => (&[][..], &self.extensions[..]),
        };
        let singles = members.iter().map(|old| {
            let (epoch, version) = for_package(old.version.as_str());
            let plain = directory::first_reducible([&old.directory, &old.identifier]);
            package(
                &plain,
                &with_epoch(epoch, &version),
                std::slice::from_ref(old),
            )
        });
        let set = ReleasedPackage {
            is_set: true,
            ..package(&self.name, &self.version, of_the_set)
        };
        let mut all = Vec::from_iter(singles);
        if all.iter().all(|member| member.name != set.name) {
            all.push(set);
        }
        all
    }
}
