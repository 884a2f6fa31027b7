//! An extension or an archive in it, read within one budget.

use std::collections::BTreeMap;

use sha2::{Digest, Sha256};

use super::{Identity, Library, LibraryKind};
use crate::base::limits;
use crate::diagnostic::{Budget, Meter};
use crate::extension::archive::Archive;
use crate::extension::binary::Binary;
use crate::extension::has_suffix;
use crate::extension::java::jar::manifest_name;
use crate::source::Scanned;

pub(crate) struct Place<'a> {
    content: Content<'a>,
    /// What comes before its paths, such as `lib/a.jar!/`.
    prefix: String,
    depth: usize,
    budget: &'a Budget,
}

enum Content<'a> {
    Extension(BTreeMap<&'a str, &'a Scanned>),
    Archive(Archive),
}

/// A file that is a library, or holds some.
pub(crate) struct Loaded {
    /// `None` if it is damaged or past a limit.
    pub bytes: Option<Vec<u8>>,
    pub sha256: Option<String>,
}

impl<'a> Place<'a> {
    pub(crate) fn extension(files: BTreeMap<&'a str, &'a Scanned>, budget: &'a Budget) -> Self {
        Self {
            content: Content::Extension(files),
            prefix: String::new(),
            depth: 0,
            budget,
        }
    }

    /// The inside of one of its files.
    pub(crate) fn enter(&self, path: &str, bytes: Vec<u8>) -> Option<Self> {
        (self.depth < limits::LIBRARY_DEPTH).then_some(())?;
        let archive = Archive::open(bytes, self.meter()).ok()?;
        Some(Self {
            content: Content::Archive(archive),
            prefix: self.full_path(path) + "!/",
            depth: self.depth + 1,
            budget: self.budget,
        })
    }

    /// Of its files, in order.
    pub(crate) fn paths(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        match &self.content {
            Content::Extension(files) => Box::new(files.keys().copied()),
            Content::Archive(jar) => Box::new(jar.names().filter(|name| !name.ends_with('/'))),
        }
    }

    /// In an archive, where a look at each entry would cost too much, none does.
    pub(crate) fn begins_as_machine_code(&self, path: &str) -> bool {
        // A class begins as a universal binary does, and would be opened.
        let file = self.scanned(path).filter(|_| !has_suffix(path, ".class"));
        file.and_then(Binary::of).is_some()
    }

    pub(crate) fn load(&self, path: &str) -> Loaded {
        let bytes = self.read(path, limits::LIBRARY_BYTES);
        let sha256 = match self.scanned(path) {
            Some(scanned) => Some(hex::encode(scanned.sha256)),
            None => (bytes.as_ref()).map(|bytes| hex::encode(Sha256::digest(bytes))),
        };
        Loaded { bytes, sha256 }
    }

    pub(crate) fn metadata(&self, path: &str) -> Option<Vec<u8>> {
        self.read(path, limits::LIBRARY_METADATA_BYTES)
    }

    /// Empty if it cannot be read.
    pub(crate) fn text(&self, path: &str) -> String {
        String::from_utf8_lossy(&self.metadata(path).unwrap_or_default()).into_owned()
    }

    /// That of a jar.
    pub(crate) fn manifest(&self) -> Option<Vec<u8>> {
        match &self.content {
            Content::Extension(_) => None,
            Content::Archive(jar) => self.metadata(manifest_name(jar)?),
        }
    }

    pub(crate) fn meter(&self) -> Meter<'a> {
        self.budget.on("")
    }

    /// `None` past the limit on those in archives.
    pub(crate) fn library(
        &self,
        kind: LibraryKind,
        identity: Identity,
        path: &str,
        sha256: Option<String>,
    ) -> Option<Library> {
        if self.depth > 0 {
            // Its name and its path may be so long.
            self.meter().keep(limits::TEXT_BYTES * 2).ok()?;
        }
        // A name in an archive can have 64 KiB.
        Some(Library {
            kind,
            name: limits::abridged(identity.name),
            version: identity.version,
            purl: identity.purl,
            path: self.full_path(path),
            sha256,
        })
    }

    /// From the top of the extension.
    pub(crate) fn full_path(&self, path: &str) -> String {
        limits::abridged(format!("{}{path}", self.prefix))
    }

    fn scanned(&self, path: &str) -> Option<&Scanned> {
        match &self.content {
            Content::Extension(files) => files.get(path).copied(),
            Content::Archive(_) => None,
        }
    }

    fn read(&self, path: &str, limit: u64) -> Option<Vec<u8>> {
        match &self.content {
            Content::Extension(files) => {
                let file = &files.get(path)?.file;
                (file.size <= limit).then_some(())?;
                self.meter().work(1024 + file.size as usize).ok()?;
                // Only a read that meets the end proves that the file is still the same.
                file.head(u64::MAX).ok()
            }
            Content::Archive(jar) => {
                (jar.size(path)? as u64 <= limit).then_some(())?;
                jar.read(path, self.meter()).ok()?
            }
        }
    }
}
