//! The jars of one extension, each opened once, and the work that may be spent on them.

use std::collections::HashMap;
use std::rc::Rc;

use crate::extension::java::class::Class;
use crate::extension::java::jar::{ENTRY_BYTES, Jar, Unopened};
use crate::extension::java::manifest::{Fault, Manifest};
use crate::source::Tree;

/// Bytes of jars that are held.
const JAR_BYTES: u64 = 128 << 20;
/// Bytes of manifests and classes that are parsed. Looking for a file counts as some.
const WORK_BYTES: usize = 48 << 20;
const COST_OF_LOOKING: usize = 16;

pub struct Shelf<'a> {
    pub tree: &'a Tree,
    jars: HashMap<String, Result<Rc<Opened>, Unopened>>,
    held: u64,
    work: usize,
}

pub struct Opened {
    pub path: String,
    pub jar: Jar,
    /// An empty one if the jar has none.
    pub manifest: Result<Manifest, Fault>,
    pub release: Option<u16>,
}

impl Opened {
    /// Whether the office puts this component's jar before all components.
    pub fn is_shared(&self) -> bool {
        let mut urls = self.manifest.iter().flat_map(Manifest::type_path);
        urls.any(str::is_empty)
    }

    /// How many things the rules look at, each time that the jar is listed.
    pub fn looks(&self) -> usize {
        const FOR_AN_ATTRIBUTE: usize = 64;
        let attributes = self.manifest.iter().flat_map(Manifest::names);
        self.jar.names().count() + attributes.count() * FOR_AN_ATTRIBUTE
    }
}

/// What looking for a class gives.
pub enum Found {
    Class(Class),
    Damaged,
    /// It may be there, and is not read.
    Unread,
}

impl<'a> Shelf<'a> {
    pub fn new(tree: &'a Tree) -> Self {
        Self {
            tree,
            jars: HashMap::new(),
            held: 0,
            work: 0,
        }
    }

    pub fn open(&mut self, path: &str) -> Result<Rc<Opened>, Unopened> {
        if !self.jars.contains_key(path) {
            let opened = self.read(path).map(Rc::new);
            self.jars.insert(path.to_owned(), opened);
        }
        self.jars[path].clone()
    }

    fn read(&mut self, path: &str) -> Result<Opened, Unopened> {
        let file = self.tree.file(path);
        let file = file.ok_or(Unopened::Damaged("it is a folder"))?;
        if self.held + file.size > JAR_BYTES || self.is_spent() {
            return Err(Unopened::PastLimit);
        }
        self.held += file.size;
        // A damaged entry of the extension itself is reported elsewhere.
        let jar = Jar::open(file.head(JAR_BYTES).map_err(|_| Unopened::PastLimit)?)?;
        let text = match jar.manifest_name() {
            Some(name) => jar.read(name),
            None => Some(Vec::new()),
        };
        let text = text.ok_or(Unopened::Damaged("its manifest cannot be unpacked"))?;
        self.work += text.len();
        if text.len() == ENTRY_BYTES || !self.spend(jar.names().count()) {
            return Err(Unopened::PastLimit);
        }
        Ok(Opened {
            path: path.to_owned(),
            manifest: Manifest::parse(&text),
            release: jar.release(),
            jar,
        })
    }

    /// Pays for looking at so many files, and says whether the limit allows it.
    pub fn spend(&mut self, looks: usize) -> bool {
        self.work += looks * COST_OF_LOOKING;
        !self.is_spent()
    }

    pub fn is_spent(&self) -> bool {
        self.work > WORK_BYTES
    }

    pub fn class_in(&mut self, jar: &Jar, entry: &str) -> Option<Found> {
        if !jar.has(entry) {
            return jar.has_versioned(entry).then_some(Found::Unread);
        }
        let bytes = jar.read(entry);
        // A stream may have broken off at any length.
        self.work += jar.packed_size(entry) + bytes.as_ref().map_or(ENTRY_BYTES, Vec::len);
        Some(match bytes {
            Some(whole) if whole.len() < ENTRY_BYTES => {
                Class::parse(&whole).map_or(Found::Damaged, Found::Class)
            }
            Some(_) => Found::Unread,
            None => Found::Damaged,
        })
    }
}
