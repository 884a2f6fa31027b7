//! The files that Python can import, in the extension and in each `pythonpath.zip`.

use std::cell::Cell;
use std::collections::{BTreeSet, HashMap};

use crate::extension::python::archive::{self, Unlisted};
use crate::extension::python::{Module, SOURCE_BYTES};
use crate::source::{File, Tree, file_name, inside, parent};

pub const ARCHIVE: &str = "pythonpath.zip";
/// Bytes that are unpacked, and again bytes that are parsed, for one extension.
const BUDGET: usize = 24 << 20;

pub struct Files<'a> {
    tree: &'a Tree,
    /// What the archives hold, as if they were folders.
    unpacked: Tree,
    pub unlisted: HashMap<&'a str, Unlisted>,
    /// The files that could be a module, by their path up to the first dot of the name.
    by_stem: HashMap<String, Vec<String>>,
    /// Those stems, and the folders above them, by their last part.
    by_name: HashMap<String, BTreeSet<String>>,
    /// There is a wheel or the like, which code may put on the search path.
    pub has_other_archives: bool,
    budget: Cell<usize>,
}

impl<'a> Files<'a> {
    pub fn new(tree: &'a Tree) -> Self {
        let (mut unpacked, mut unlisted) = (Tree::default(), HashMap::new());
        let (mut budget, mut has_other_archives) = (BUDGET, false);
        for (path, _) in tree.files() {
            if file_name(path) != ARCHIVE {
                has_other_archives |= [".zip", ".whl", ".egg"]
                    .iter()
                    .any(|end| path.ends_with(end));
                continue;
            }
            let zip = tree.read_to_parse(path).ok_or(Unlisted::Partly);
            match zip.and_then(|bytes| archive::unpack(&bytes, &mut budget)) {
                Ok(entries) => {
                    for (name, content) in entries {
                        unpacked.put(&inside(path, &name), content);
                    }
                }
                Err(why) => unlisted.extend([(&**path, why)]),
            }
        }
        let mut by_stem = HashMap::<_, Vec<_>>::new();
        let mut by_name = HashMap::new();
        for (path, _) in tree.files().chain(unpacked.files()) {
            let Some((name, ending)) = file_name(path).split_once('.') else {
                continue;
            };
            if matches!(ending, "py" | "pyc") || is_native(path) {
                let stem = inside(parent(path), name);
                add_with_folders(&mut by_name, &stem);
                by_stem.entry(stem).or_default().push(path.to_string());
            }
        }
        Self {
            tree,
            unpacked,
            unlisted,
            by_stem,
            by_name,
            has_other_archives,
            budget: Cell::new(BUDGET),
        }
    }

    pub fn file(&self, path: &str) -> Option<&File> {
        self.tree.file(path).or_else(|| self.unpacked.file(path))
    }

    pub fn is_in_archive(&self, path: &str) -> bool {
        self.unpacked.contains(path)
    }

    pub fn is_folder(&self, path: &str) -> bool {
        self.unpacked.contains(path) && self.unpacked.file(path).is_none()
            || self.tree.contains(path) && self.tree.file(path).is_none()
    }

    pub fn below(&self, folder: &str) -> impl Iterator<Item = (&str, &File)> {
        let files = self
            .tree
            .files_in(folder)
            .chain(self.unpacked.files_in(folder));
        files.map(|(path, file)| (&**path, file))
    }

    pub fn with_stem(&self, stem: &str) -> &[String] {
        self.by_stem.get(stem).map_or(&[], Vec::as_slice)
    }

    /// Each module or folder of modules that is called so, wherever it lies.
    pub fn stems_named(&self, name: &str) -> impl Iterator<Item = &str> {
        self.by_name
            .get(name)
            .into_iter()
            .flatten()
            .map(String::as_str)
    }

    pub fn stems(&self) -> impl Iterator<Item = &str> {
        self.by_name.values().flatten().map(String::as_str)
    }

    pub fn is_module(&self, stem: &str) -> bool {
        self.is_package(stem) || !self.with_stem(stem).is_empty()
    }

    /// The file or folder that a stem stands for.
    pub fn path_of<'s>(&'s self, stem: &'s str) -> &'s str {
        self.with_stem(stem).first().map_or(stem, String::as_str)
    }

    pub fn is_package(&self, folder: &str) -> bool {
        !self.with_stem(&inside(folder, "__init__")).is_empty()
    }

    /// Counts what is kept of a module against the limit.
    pub fn charge(&self, module: &Module) {
        const COST_OF_AN_ITEM: usize = 64;
        let cost = module.items() * COST_OF_AN_ITEM;
        self.budget.update(|left| left.saturating_sub(cost));
    }

    /// `None` if it is damaged, or past a limit.
    pub fn source(&self, path: &str) -> Option<Vec<u8>> {
        const COST_OF_OPENING: usize = 1 << 10;
        let size = usize::try_from(self.file(path)?.size)
            .ok()
            .filter(|&size| size <= SOURCE_BYTES)?;
        self.budget
            .set(self.budget.get().checked_sub(size + COST_OF_OPENING)?);
        self.tree
            .read_to_parse(path)
            .or_else(|| self.unpacked.read_to_parse(path))
    }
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

pub fn is_native(path: &str) -> bool {
    path.ends_with(".so") || path.ends_with(".pyd")
}
