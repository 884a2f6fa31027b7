//! Lets a check see files while they are read.

use std::io;

use super::Tree;
use super::file::Opener;

pub(crate) trait Watcher: Send {
    fn take(&mut self, chunk: &[u8]);
    fn end_file(&mut self);
}

/// Files that one watcher gets, in this order. One that is not there counts as empty.
pub(crate) struct Watch<'a> {
    pub paths: Vec<String>,
    pub watcher: &'a mut dyn Watcher,
}

impl Watch<'_> {
    /// Reads just these files, where there is no scan to join.
    pub(crate) fn run(self, tree: &Tree) -> io::Result<()> {
        for path in &self.paths {
            if let Some(file) = tree.file(path) {
                file.read_through(&mut Opener::default(), &mut |chunk| {
                    self.watcher.take(chunk)
                })?;
            }
            self.watcher.end_file();
        }
        Ok(())
    }
}
