//! The jars of one extension, each opened once.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use crate::extension::archive::Unopened;
use crate::extension::java::class::Class;
use crate::extension::java::jar::Jar;
use crate::extension::java::manifest::Manifest;
use crate::source::Tree;

/// Steps of work to look for one entry.
const COST_OF_LOOKING: usize = 32;

pub(crate) struct Shelf<'a> {
    pub tree: &'a Tree,
    jars: HashMap<String, Result<Rc<Opened>, Unopened>>,
}

pub(crate) struct Opened {
    pub path: String,
    pub jar: Jar,
    pub release: Option<u16>,
    /// The work of going through it, each time that it is listed.
    pub cost: usize,
    versioned: HashSet<String>,
}

/// What looking for a class gives.
pub(crate) enum Found {
    Class(Class),
    Damaged,
    /// It may be there, and is not read.
    Unread,
}

impl Opened {
    fn read(tree: &Tree, path: &str) -> Result<Self, Unopened> {
        const COST_OF_AN_ATTRIBUTE: usize = 1024;
        let (mut jar, meter) = (Jar::open(tree, path)?, tree.budget.on(path));
        let attributes =
            jar.manifest.iter().flat_map(Manifest::names).count() * COST_OF_AN_ATTRIBUTE;
        let entries = jar.archive.names().count() * COST_OF_LOOKING;
        meter.hold(attributes)?;
        jar.archive.hold(".class", meter)?;
        // The start of each class is unpacked.
        meter.work(16 * entries)?;
        Ok(Self {
            path: path.to_owned(),
            release: jar.release(),
            cost: entries + attributes,
            versioned: jar.versioned(),
            jar,
        })
    }

    /// Whether the office puts this component's jar before all components.
    pub(crate) fn is_shared(&self) -> bool {
        let mut urls = self.jar.manifest.iter().flat_map(Manifest::type_path);
        urls.any(str::is_empty)
    }

    pub(crate) fn class(&self, tree: &Tree, entry: &str) -> Option<Found> {
        let (archive, meter) = (&self.jar.archive, tree.budget.on(&self.path));
        let Some(size) = archive.size(entry) else {
            return self.versioned.contains(entry).then_some(Found::Unread);
        };
        // Parsed, it takes some times its size.
        let bytes = meter
            .hold(size.saturating_mul(4))
            .and_then(|()| archive.read(entry, meter));
        Some(bytes.map_or(Found::Unread, |bytes| {
            bytes
                .and_then(|bytes| Class::parse(&bytes))
                .map_or(Found::Damaged, Found::Class)
        }))
    }
}

impl<'a> Shelf<'a> {
    pub(crate) fn new(tree: &'a Tree) -> Self {
        Self {
            tree,
            jars: HashMap::new(),
        }
    }

    pub(crate) fn open(&mut self, path: &str) -> Result<Rc<Opened>, Unopened> {
        let read = || Opened::read(self.tree, path).map(Rc::new);
        self.jars
            .entry(path.to_owned())
            .or_insert_with(read)
            .clone()
    }

    /// Pays for looking at so many files on behalf of one, and says whether the budget allows it.
    pub(crate) fn may_look(&self, path: &str, looks: usize) -> bool {
        self.tree
            .budget
            .on(path)
            .work(looks * COST_OF_LOOKING)
            .is_ok()
    }
}
