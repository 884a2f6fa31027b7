//! The files that Python can import, in the extension and in the zips on the search path.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use crate::diagnostic::{Budget, Meter};
use crate::extension::Extension;
use crate::extension::archive::{Archive, Unopened};
use crate::extension::python::{Module, Role, Source};
use crate::source::{EntryPath, Tree, file_name, inside, parent};

pub(crate) const ARCHIVE: &str = "pythonpath.zip";

/// A path, how it is read, its package, and the minor version of Python.
type Reading = (String, Role, String, u8);

pub(crate) struct Files<'a> {
    pub extension: &'a Extension,
    tree: &'a Tree,
    /// What the archives hold, as if they were folders of empty files.
    unpacked: Tree,
    /// For each of those, its archive and its name there.
    packed: HashMap<String, (Rc<Archive>, String)>,
    pub unlisted: HashMap<&'a str, Unopened>,
    /// The files that could be a module, by their path up to the first dot of the name.
    by_stem: HashMap<String, Vec<String>>,
    /// Those stems, and the folders above them, by their last part.
    by_name: HashMap<String, BTreeSet<String>>,
    /// The wheels and the like that are not unpacked. Code may put them on the search path.
    pub closed: BTreeSet<&'a str>,
    parsed: RefCell<HashMap<Reading, Option<Rc<Module>>>>,
}

impl<'a> Files<'a> {
    pub(crate) fn new(extension: &'a Extension) -> Self {
        let mut files = Self {
            extension,
            tree: &extension.tree,
            unpacked: Tree::default(),
            packed: HashMap::new(),
            unlisted: HashMap::new(),
            by_stem: HashMap::new(),
            by_name: HashMap::new(),
            closed: BTreeSet::new(),
            parsed: RefCell::default(),
        };
        for (path, _) in extension.tree.files() {
            if file_name(path) == ARCHIVE {
                files.unpack(path);
            } else if [".zip", ".whl", ".egg", ".pyz"]
                .iter()
                .any(|end| path.ends_with(end))
            {
                files.closed.insert(path);
            } else {
                files.index(path);
            }
        }
        files
    }

    pub(crate) fn unpack(&mut self, path: &'a str) {
        self.closed.remove(path);
        let Ok(archive) = open(self.tree, path).map_err(|why| self.unlisted.insert(path, why))
        else {
            return;
        };
        for name in archive.names().filter(|name| !name.ends_with('/')) {
            if let Ok(Some(inner)) = EntryPath::parse(&inside(path, name)) {
                self.unpacked.put(&inner, Vec::new());
                self.index(&inner);
                self.packed
                    .insert(inner.to_string(), (Rc::clone(&archive), name.to_owned()));
            }
        }
    }

    fn index(&mut self, path: &str) {
        if let Some((name, ending)) = file_name(path).split_once('.')
            && (matches!(ending, "py" | "pyc") || is_native(path))
        {
            let stem = inside(parent(path), name);
            add_with_folders(&mut self.by_name, &stem);
            self.by_stem.entry(stem).or_default().push(path.to_owned());
        }
    }

    pub(crate) fn budget(&self) -> &'a Budget {
        &self.tree.budget
    }

    /// Pays for going through all stems, on behalf of a file.
    pub(crate) fn may_search(&self, path: &str) -> bool {
        let count = self.by_stem.len() + self.by_name.len();
        self.budget().on(path).work(16 * count).is_ok()
    }

    pub(crate) fn is_in_archive(&self, path: &str) -> bool {
        self.unpacked.contains(path)
    }

    pub(crate) fn is_folder(&self, path: &str) -> bool {
        self.unpacked.contains(path) && self.unpacked.file(path).is_none()
            || self.tree.contains(path) && self.tree.file(path).is_none()
    }

    /// Each with its size.
    pub(crate) fn below(&self, folder: &str) -> impl Iterator<Item = (&str, u64)> {
        let files = self
            .tree
            .files_in(folder)
            .chain(self.unpacked.files_in(folder));
        files.map(|(path, file)| {
            let packed = self
                .packed
                .get(&**path)
                .and_then(|(archive, name)| archive.size(name));
            (&**path, packed.map_or(file.size, |size| size as u64))
        })
    }

    pub(crate) fn with_stem(&self, stem: &str) -> &[String] {
        self.by_stem.get(stem).map_or(&[], Vec::as_slice)
    }

    /// Each module or folder of modules that is called so, wherever it lies.
    pub(crate) fn stems_named(&self, name: &str) -> impl Iterator<Item = &str> {
        self.by_name
            .get(name)
            .into_iter()
            .flatten()
            .map(String::as_str)
    }

    pub(crate) fn stems(&self) -> impl Iterator<Item = &str> {
        self.by_name.values().flatten().map(String::as_str)
    }

    pub(crate) fn is_module(&self, stem: &str) -> bool {
        self.is_package(stem) || !self.with_stem(stem).is_empty()
    }

    /// The file or folder that a stem stands for.
    pub(crate) fn path_of<'s>(&'s self, stem: &'s str) -> &'s str {
        self.with_stem(stem).first().map_or(stem, String::as_str)
    }

    pub(crate) fn is_package(&self, folder: &str) -> bool {
        !self.with_stem(&inside(folder, "__init__")).is_empty()
    }

    /// `None` if it is damaged, or past a limit.
    pub(crate) fn module(
        &self,
        path: &str,
        role: Role,
        package: &str,
        minor: u8,
    ) -> Option<Rc<Module>> {
        const COST_OF_AN_ITEM: usize = 96;
        let meter = self.budget().on(path);
        let read = || {
            let bytes = &self.source(path, meter)?;
            let module = Module::read(
                Source {
                    path,
                    bytes,
                    role,
                    package,
                },
                minor,
                meter,
            )
            .ok()?;
            meter
                .hold(bytes.len() + module.items() * COST_OF_AN_ITEM)
                .ok()?;
            Some(Rc::new(module))
        };
        let key = (path.to_owned(), role, package.to_owned(), minor);
        self.parsed
            .borrow_mut()
            .entry(key)
            .or_insert_with(read)
            .clone()
    }

    fn source(&self, path: &str, meter: Meter) -> Option<Vec<u8>> {
        let Some((archive, name)) = self.packed.get(path) else {
            return self.tree.read(path);
        };
        let bytes = archive.read(name, meter).ok()?;
        bytes
            .ok_or_else(|| meter.skip("it cannot be unpacked"))
            .ok()
    }
}

fn open(tree: &Tree, path: &str) -> Result<Rc<Archive>, Unopened> {
    let meter = tree.budget.on(path);
    let mut archive = Archive::open(tree.read(path).ok_or(Unopened::PastLimit)?, meter)?;
    archive.hold(".py", meter)?;
    // Each name, and each folder above it, goes into some indexes.
    let listed = |name: &str| 512 + (path.len() + name.len()) * (4 + name.matches('/').count());
    meter.hold(archive.names().map(listed).sum())?;
    Ok(Rc::new(archive))
}

fn add_with_folders(by_name: &mut HashMap<String, BTreeSet<String>>, mut stem: &str) {
    while !stem.is_empty() {
        let namesakes = by_name.entry(file_name(stem).to_owned()).or_default();
        // One that is there came with its folders.
        if !namesakes.insert(stem.to_owned()) {
            return;
        }
        stem = parent(stem);
    }
}

pub(crate) fn is_native(path: &str) -> bool {
    path.ends_with(".so") || path.ends_with(".pyd")
}
