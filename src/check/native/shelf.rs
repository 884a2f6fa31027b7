//! The shared libraries of one extension. Each is read once, and the work on them is bounded.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::extension::native::library::{Fault, Library};
use crate::source::{Tree, file_name};

const LIBRARY_BYTES: u64 = 64 << 20;
const TOTAL_BYTES: u64 = 256 << 20;
/// Bytes of the names and paths that are looked at, in search of libraries and symbols.
const SEARCH_BYTES: usize = 16 << 20;
/// Of all libraries together, which stay in memory.
const SYMBOLS: usize = 500_000;

pub struct Shelf<'a> {
    tree: &'a Tree,
    read: HashMap<String, Result<Rc<Library>, Fault>>,
    by_stem: OnceCell<HashMap<String, Vec<&'a str>>>,
    bytes_read: u64,
    bytes_searched: usize,
    symbols: usize,
}

impl<'a> Shelf<'a> {
    pub fn new(tree: &'a Tree) -> Self {
        Self {
            tree,
            read: HashMap::new(),
            by_stem: OnceCell::new(),
            bytes_read: 0,
            bytes_searched: 0,
            symbols: 0,
        }
    }

    pub fn library(&mut self, path: &str) -> Result<Rc<Library>, Fault> {
        if !self.read.contains_key(path) {
            let library = self.parse(path).map(Rc::new);
            self.read.insert(path.to_owned(), library);
        }
        self.read[path].clone()
    }

    fn parse(&mut self, path: &str) -> Result<Library, Fault> {
        let file = self.tree.file(path).ok_or(Fault::Unread)?;
        let total = self.bytes_read.saturating_add(file.size);
        if file.size > LIBRARY_BYTES || total > TOTAL_BYTES || self.symbols > SYMBOLS {
            return Err(Fault::Unread);
        }
        self.bytes_read = total;
        let library = Library::parse(&file.head(file.size).or(Err(Fault::Unread))?)?;
        self.symbols += library.exports.len() + library.imports.len();
        self.symbols += library.needed.len() + library.versions.len();
        Ok(library)
    }

    /// Counts one step of a search. `None` once there were too many.
    pub fn count(&mut self, bytes: usize) -> Option<()> {
        const STEP: usize = 16;
        self.bytes_searched = self.bytes_searched.saturating_add(bytes + STEP);
        (self.bytes_searched <= SEARCH_BYTES).then_some(())
    }

    /// The files, in any folder, whose names differ from this at most in case and version.
    pub fn namesakes(&self, name: &str) -> Vec<&'a str> {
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
pub fn stem(name: &str) -> Option<&str> {
    Some(name.rsplit_once(".so")?.0)
}
