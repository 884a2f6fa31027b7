//! One extension, as it will be installed.

use std::collections::HashSet;
use std::path::PathBuf;

use super::about::About;
use super::unbundled::Unbundled;
use super::{Mode, Node, Receipt, content_digest, essence_digest};
use crate::base::identity;
use crate::base::stored::Stored;
use crate::check::conduct::Conduct;
use crate::extension::binary;
use crate::extension::version::Version;
use crate::plan::Checked;
use crate::source::{Entry, EntryPath, Scanned};
use crate::target::DirectoryName;

pub(crate) struct Planned {
    pub source: PathBuf,
    pub identifier: String,
    pub version: Version,
    pub directory: DirectoryName,
    pub digest: String,
    /// The directory, each folder directly before its content, and last the receipt: whoever is
    /// woken by the receipt finds the extension whole.
    pub nodes: Vec<Node>,
    pub about: About,
    pub conduct: Conduct,
    /// How its `.oxt` file differs, if it gets one.
    pub unbundled: Option<Box<Unbundled>>,
}

/// What only some requests need of a plan.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extra {
    OxtFile,
    Essence,
}

impl Planned {
    /// `files` are in the order of the tree's.
    pub(crate) fn new(
        checked: Checked,
        directory: DirectoryName,
        files: Vec<Scanned>,
        extra: Option<Extra>,
    ) -> Self {
        let extension = &checked.extension;
        let by_path = || (extension.tree.files().map(|(path, _)| &**path)).zip(&files);
        let receipt = Receipt {
            identifier: identity::identifier_or_legacy(extension.identifier(), &directory),
            version: extension.version().cloned().unwrap_or_default(),
            source: checked.input.file_name.clone(),
            digest: content_digest(by_path()),
            essence: (extra == Some(Extra::Essence)).then(|| essence_digest(by_path())),
        };
        let mut nodes = nodes(&checked, &directory, files);
        nodes.push(Node::generated(
            Receipt::name(&directory),
            receipt.to_json(),
        ));
        Self {
            source: checked.input.path.clone(),
            identifier: receipt.identifier,
            version: receipt.version,
            digest: receipt.digest,
            about: About::of(&checked, &directory),
            unbundled: (extra == Some(Extra::OxtFile) && !checked.input.is_companion)
                .then(|| Box::new(Unbundled::of(&checked, &directory, &nodes))),
            conduct: checked.verdict.conduct,
            directory,
            nodes,
        }
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = (&Node, &Scanned)> {
        let nodes = self.nodes.iter();
        nodes.filter_map(|node| Some((node, node.content.as_ref()?)))
    }

    /// The path of the folder that the office sees as `directory`, as in `nodes`.
    pub(crate) fn root(&self) -> &str {
        let is_above = |node: &&Node| node.content.is_none() && node.inner_path().is_empty();
        let innermost = self.nodes.iter().take_while(is_above).last();
        innermost.map_or(&self.directory, |node| &node.path)
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.nodes.iter().map(Node::size).sum()
    }
}

fn nodes(checked: &Checked, directory: &str, files: Vec<Scanned>) -> Vec<Node> {
    // The office sets no x bit in a bundled extension, so we must.
    let declared = HashSet::<&str>::from_iter(checked.extension.declared_executables());
    let patterns = &checked.input.settings.executables;
    let mode = |path: &EntryPath, scanned: &Scanned| {
        let is_executable = declared.contains(&**path)
            || patterns.iter().any(|pattern| pattern.matches(path))
            || scanned.file.x_bit == Some(true)
            || scanned.magic.starts_with(b"#!")
            || binary::is_program(scanned);
        if is_executable {
            Mode::Executable
        } else {
            Mode::Plain
        }
    };
    let mut contents = files.into_iter();
    // With room for the directory and the receipt.
    let mut nodes = Vec::with_capacity(checked.extension.tree.entries().count() + 2);
    nodes.push(Node::folder(directory.to_owned()));
    for (inner, entry) in checked.extension.tree.entries() {
        let path = format!("{directory}/{inner}");
        if let Entry::Folder = entry {
            nodes.push(Node::folder(path));
        } else if let Some(scanned) = contents.next() {
            let mode = mode(inner, &scanned);
            nodes.push(Node::new(path, Some(scanned), mode));
        }
    }
    nodes.sort_by(|a, b| a.path.split('/').cmp(b.path.split('/')));
    nodes
}
