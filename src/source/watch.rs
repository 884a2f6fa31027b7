//! Lets a check see files while they are read.

use std::io::{self, Read};

use super::Tree;
use super::scanned::buffer_for;

pub trait Watcher: Send {
    fn take(&mut self, chunk: &[u8]);
    fn end_file(&mut self);
}

/// Files that one watcher gets, in this order. One that is not there counts as empty.
pub struct Watch<'a> {
    pub paths: Vec<String>,
    pub watcher: &'a mut dyn Watcher,
}

impl Watch<'_> {
    /// Reads just these files, where there is no scan to join.
    pub fn run(self, tree: &Tree) -> io::Result<()> {
        for path in &self.paths {
            if let Some(file) = tree.file(path) {
                let (mut reader, mut buffer) = (file.open()?, buffer_for(file.size));
                while let count @ 1.. = reader.read(&mut buffer)? {
                    self.watcher.take(&buffer[..count]);
                }
            }
            self.watcher.end_file();
        }
        Ok(())
    }
}
