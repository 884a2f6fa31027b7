//! The shared libraries of one extension. Each is read once.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::extension::native::library::{Fault, Library};
use crate::source::{Tree, file_name};

pub(crate) struct Shelf<'a> {
    tree: &'a Tree,
    read: HashMap<String, Result<Rc<Library>, Fault>>,
    by_stem: OnceCell<HashMap<String, Vec<&'a str>>>,
}

impl<'a> Shelf<'a> {
    pub(crate) fn new(tree: &'a Tree) -> Self {
        Self {
            tree,
            read: HashMap::new(),
            by_stem: OnceCell::new(),
        }
    }

    pub(crate) fn library(&mut self, path: &str) -> Result<Rc<Library>, Fault> {
        let read = || Library::read(self.tree, path).map(Rc::new);
        self.read
            .entry(path.to_owned())
            .or_insert_with(read)
            .clone()
    }

    /// The files, in any folder, whose names differ from this at most in case and version.
    pub(crate) fn namesakes(&self, name: &str) -> Vec<&'a str> {
        let by_stem = self.by_stem.get_or_init(|| {
            let mut index = HashMap::<_, Vec<_>>::new();
            for (path, _) in self.tree.files() {
                if let Some(stem) = stem(file_name(path)) {
                    index.entry(stem.to_lowercase()).or_default().push(&**path);
                }
            }
            index
        });
        let found = stem(name).and_then(|stem| by_stem.get(&stem.to_lowercase()));
        found.cloned().unwrap_or_default()
    }
}

/// `libz` of `libz.so.1`.
pub(crate) fn stem(name: &str) -> Option<&str> {
    Some(name.rsplit_once(".so")?.0)
}
