//! An extension or an archive in it, read within one budget.

use std::cell::Cell;
use std::collections::BTreeMap;

use sha2::{Digest, Sha256};

use super::{Identity, Library, LibraryKind};
use crate::base::limits;
use crate::extension::binary::Binary;
use crate::extension::has_suffix;
use crate::extension::java::jar::Jar;
use crate::source::Scanned;

/// What is left for one extension.
pub struct Budget {
    bytes: Cell<u64>,
    nested_libraries: Cell<usize>,
}

impl Budget {
    pub fn new() -> Self {
        Self {
            bytes: limits::LIBRARY_SEARCH_BYTES.into(),
            nested_libraries: limits::NESTED_LIBRARIES.into(),
        }
    }
}

pub struct Place<'a> {
    content: Content<'a>,
    /// What comes before its paths, such as `lib/a.jar!/`.
    prefix: String,
    depth: usize,
    budget: &'a Budget,
}

enum Content<'a> {
    Extension(BTreeMap<&'a str, &'a Scanned>),
    Archive(Jar),
}

/// A file that is a library, or holds some.
pub struct Loaded {
    /// `None` if it is damaged or past a limit.
    pub bytes: Option<Vec<u8>>,
    pub sha256: Option<String>,
}

impl<'a> Place<'a> {
    pub fn extension(files: BTreeMap<&'a str, &'a Scanned>, budget: &'a Budget) -> Self {
        Self {
            content: Content::Extension(files),
            prefix: String::new(),
            depth: 0,
            budget,
        }
    }

    /// The inside of one of its files.
    pub fn enter(&self, path: &str, bytes: Vec<u8>) -> Option<Self> {
        const COST_OF_AN_ENTRY: u64 = 256;
        (self.depth < limits::LIBRARY_DEPTH).then_some(())?;
        let archive = Jar::open(bytes).ok()?;
        self.spend(COST_OF_AN_ENTRY * archive.names().count() as u64)?;
        Some(Self {
            content: Content::Archive(archive),
            prefix: self.full_path(path) + "!/",
            depth: self.depth + 1,
            budget: self.budget,
        })
    }

    /// Of its files, in order.
    pub fn paths(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        match &self.content {
            Content::Extension(files) => Box::new(files.keys().copied()),
            Content::Archive(jar) => Box::new(jar.names().filter(|name| !name.ends_with('/'))),
        }
    }

    /// In an archive, where a look at each entry would cost too much, none does.
    pub fn begins_as_machine_code(&self, path: &str) -> bool {
        // A class begins as a universal binary does, and would be opened.
        let file = self.scanned(path).filter(|_| !has_suffix(path, ".class"));
        file.and_then(Binary::of).is_some()
    }

    pub fn load(&self, path: &str) -> Loaded {
        let bytes = self.read(path, limits::LIBRARY_BYTES);
        let sha256 = match self.scanned(path) {
            Some(scanned) => Some(hex::encode(scanned.sha256)),
            None => (bytes.as_ref()).map(|bytes| hex::encode(Sha256::digest(bytes))),
        };
        Loaded { bytes, sha256 }
    }

    pub fn metadata(&self, path: &str) -> Option<Vec<u8>> {
        self.read(path, limits::LIBRARY_METADATA_BYTES)
    }

    /// Empty if it cannot be read.
    pub fn text(&self, path: &str) -> String {
        String::from_utf8_lossy(&self.metadata(path).unwrap_or_default()).into_owned()
    }

    /// `None` if too little is left.
    pub fn spend(&self, bytes: u64) -> Option<()> {
        let left = &self.budget.bytes;
        left.set(left.get().checked_sub(bytes)?);
        Some(())
    }

    /// `None` past the limit on those in archives.
    pub fn library(
        &self,
        kind: LibraryKind,
        identity: Identity,
        path: &str,
        sha256: Option<String>,
    ) -> Option<Library> {
        if self.depth > 0 {
            let left = &self.budget.nested_libraries;
            left.set(left.get().checked_sub(1)?);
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
    pub fn full_path(&self, path: &str) -> String {
        limits::abridged(format!("{}{path}", self.prefix))
    }

    fn scanned(&self, path: &str) -> Option<&Scanned> {
        match &self.content {
            Content::Extension(files) => files.get(path).copied(),
            Content::Archive(_) => None,
        }
    }

    fn read(&self, path: &str, limit: u64) -> Option<Vec<u8>> {
        const COST_OF_OPENING: u64 = 1 << 10;
        let pay = |size| (size <= limit).then(|| self.spend(size + COST_OF_OPENING))?;
        match &self.content {
            Content::Extension(files) => {
                let file = &files.get(path)?.file;
                pay(file.size)?;
                // Only a read that meets the end proves that the file is still the same.
                file.head(u64::MAX).ok()
            }
            Content::Archive(jar) => {
                // A deflate stream can be padded to any length, and entries can share one.
                pay(jar.size(path)?.max(jar.packed_size(path) as u64))?;
                jar.read_whole(path)
            }
        }
    }
}
