//! Answers about files that stay cheap however often a manifest asks.

use std::collections::HashMap;

use crate::extension::binary::Binary;
use crate::extension::has_suffix;
use crate::source::Tree;

/// The sorted paths of the files that have one suffix.
pub(crate) struct Suffixed<'a>(Vec<&'a str>);

impl<'a> Suffixed<'a> {
    pub(crate) fn new(tree: &'a Tree, suffix: &str) -> Self {
        let paths = tree.files().map(|(path, _)| &**path);
        Self(paths.filter(|path| has_suffix(path, suffix)).collect())
    }

    /// Those below a folder, at any depth.
    pub(crate) fn below(&self, folder: &str) -> &[&'a str] {
        if folder.is_empty() {
            return &self.0;
        }
        self.starting(&format!("{folder}/"))
    }

    pub(crate) fn starting(&self, prefix: &str) -> &[&'a str] {
        let rest = &self.0[self.0.partition_point(|path| *path < prefix)..];
        &rest[..rest.partition_point(|path| path.starts_with(prefix))]
    }
}

/// What files begin with. Each is opened once.
#[derive(Default)]
pub(crate) struct Headers {
    binaries: HashMap<String, Option<Binary>>,
}

impl Headers {
    pub(crate) fn binary(&mut self, tree: &Tree, path: &str) -> Option<&Binary> {
        let known = self.binaries.entry(path.to_owned());
        let read = || Binary::read(tree.file(path)?);
        known.or_insert_with(read).as_ref()
    }
}
