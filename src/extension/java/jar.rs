//! What Java makes of an archive.

use std::collections::{BTreeSet, HashSet};

use super::class::Version;
use super::manifest::{Fault, Manifest};
use crate::diagnostic::Meter;
use crate::extension::archive::{Archive, Unopened};
use crate::source::{Tree, parent};

/// The attribute of its manifest that makes a jar a component.
pub(crate) const REGISTRATION_CLASS: &str = "RegistrationClassName";

pub(crate) struct Jar {
    pub archive: Archive,
    /// An empty one if the jar has none.
    pub manifest: Result<Manifest, Fault>,
}

impl Jar {
    pub(crate) fn open(tree: &Tree, path: &str) -> Result<Self, Unopened> {
        tree.file(path).ok_or(Unopened::Damaged("it is a folder"))?;
        // A damaged entry of the extension itself is reported elsewhere.
        Self::read(
            tree.read(path).ok_or(Unopened::PastLimit)?,
            tree.budget.on(path),
        )
    }

    pub(crate) fn read(bytes: Vec<u8>, meter: Meter) -> Result<Self, Unopened> {
        let archive = Archive::open(bytes, meter)?;
        if let Some(cause) = archive.unsupported {
            return Err(Unopened::Damaged(cause));
        }
        let text = match manifest_name(&archive) {
            Some(name) => archive.read(name, meter)?,
            None => Some(Vec::new()),
        };
        let text = text.ok_or(Unopened::Damaged("its manifest cannot be unpacked"))?;
        // Each short line can be an attribute.
        meter.fits(16 * text.len())?;
        meter.work(Tree::COST_OF_PARSING * text.len())?;
        Ok(Self {
            archive,
            manifest: Manifest::parse(&text),
        })
    }

    /// The entry in which a reader that goes through the jar from its start looks for the manifest.
    pub(crate) fn leading_entry(&self) -> Option<&str> {
        let files = self
            .archive
            .names()
            .filter(|name| !name.eq_ignore_ascii_case("META-INF/"));
        files.min_by_key(|name| self.archive.offset(name))
    }

    /// The entries that a multi-release jar keeps for newer Javas, without their folder.
    pub(crate) fn versioned(&self) -> HashSet<String> {
        let unversioned = |name: &str| {
            let (_release, rest) = name.strip_prefix("META-INF/versions/")?.split_once('/')?;
            Some(rest.to_owned())
        };
        self.archive.names().filter_map(unversioned).collect()
    }

    pub(crate) fn packages(&self) -> BTreeSet<&str> {
        self.classes().map(parent).collect()
    }

    /// The Java that its newest class is for.
    pub(crate) fn release(&self) -> Option<u16> {
        let release = |name| Some(Version::of(&self.archive.head(name)?)?.release);
        self.classes().filter_map(release).max()
    }

    /// Without those that an older Java passes over.
    fn classes(&self) -> impl Iterator<Item = &str> {
        self.archive.names().filter(|name| {
            name.ends_with(".class")
                && !name.starts_with("META-INF/")
                && !name.ends_with("module-info.class")
        })
    }
}

pub(crate) fn manifest_name(jar: &Archive) -> Option<&str> {
    jar.names()
        .find(|name| name.eq_ignore_ascii_case("META-INF/MANIFEST.MF"))
}
