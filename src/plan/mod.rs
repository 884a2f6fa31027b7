//! Directory names, modes and times: one sorted file list. Every decision is made here, once.

mod about;
pub mod directory;
mod executable;
pub mod metadata;
pub mod naming;
pub mod packages;
mod receipt;
pub mod record;
pub mod versions;

use std::path::PathBuf;

pub use about::About;
pub use directory::DirectoryName;
pub use executable::{declared as declared_executables, x_bits_mean_something};
pub use receipt::{Receipt, content_digest};

use crate::base::error::{Error, Result};
use crate::base::identity;
use crate::base::layout::RECEIPT_SUFFIX;
use crate::base::stored::Stored;
use crate::config::Input;
use crate::extension::Extension;
use crate::extension::manifest::Item;
use crate::extension::version::Version;
use crate::source::{Entry, Scanned};

#[derive(Default)]
pub struct Plan {
    /// Sorted by directory.
    pub bundles: Vec<Bundle>,
    /// The time of every file, in seconds since 1970.
    pub time: u32,
}

/// One extension, as it will be installed.
pub struct Bundle {
    pub source: PathBuf,
    pub identifier: String,
    pub version: Version,
    pub directory: DirectoryName,
    pub digest: String,
    /// The directory, each folder directly before its content, and last the receipt: whoever is
    /// woken by the receipt finds the extension whole.
    pub nodes: Vec<Node>,
    pub about: About,
    /// What the office is to register.
    pub items: Vec<Item>,
}

pub struct Node {
    /// Relative to `share/extensions`.
    pub path: String,
    /// `None` for a folder.
    pub content: Option<Scanned>,
    pub mode: u32,
}

impl Node {
    pub fn folder(path: String) -> Self {
        Self {
            path,
            content: None,
            mode: 0o755,
        }
    }

    pub fn file(path: String, content: Scanned, is_executable: bool) -> Self {
        Self {
            path,
            content: Some(content),
            mode: if is_executable { 0o755 } else { 0o644 },
        }
    }

    pub fn is_executable(&self) -> bool {
        self.mode & 0o100 != 0
    }

    pub fn size(&self) -> u64 {
        self.content.as_ref().map_or(0, |it| it.file.size)
    }
}

/// An extension that is to be packaged.
pub struct Candidate<'a> {
    pub input: &'a Input,
    pub extension: Extension,
    pub trusts_x_bits: bool,
}

impl Bundle {
    /// `files` are in the order of the tree's.
    pub fn new(candidate: Candidate, directory: DirectoryName, files: Vec<Scanned>) -> Self {
        let (input, extension) = (candidate.input, &candidate.extension);
        let paths = extension.tree.files().map(|(path, _)| &**path);
        let receipt = Receipt {
            identifier: identity::identifier_or_legacy(extension.identifier(), &directory),
            version: extension.version().cloned().unwrap_or_default(),
            source: input.file_name.clone(),
            digest: content_digest(paths.zip(&files)),
        };
        let about = About::of(&candidate, &directory, &files);

        let judge = executable::Judge::new(extension, input, candidate.trusts_x_bits);
        let mut files = files.into_iter();
        let mut nodes = vec![Node::folder(directory.to_string())];
        for (path, entry) in extension.tree.entries() {
            let full_path = format!("{directory}/{path}");
            if let Entry::Folder = entry {
                nodes.push(Node::folder(full_path));
            } else if let Some(file) = files.next() {
                let is_executable = judge.is_executable(path, &file);
                nodes.push(Node::file(full_path, file, is_executable));
            }
        }
        nodes.sort_by(|a, b| a.path.split('/').cmp(b.path.split('/')));
        let receipt_file = Scanned::from_bytes(receipt.to_json());
        nodes.push(Node::file(
            format!("{directory}{RECEIPT_SUFFIX}"),
            receipt_file,
            false,
        ));
        Self {
            source: input.path.clone(),
            identifier: receipt.identifier,
            version: receipt.version,
            digest: receipt.digest,
            directory,
            nodes,
            about,
            items: extension.items().to_vec(),
        }
    }

    pub fn files(&self) -> impl Iterator<Item = (&Node, &Scanned)> {
        let nodes = self.nodes.iter();
        nodes.filter_map(|node| Some((node, node.content.as_ref()?)))
    }

    pub fn bytes(&self) -> u64 {
        self.nodes.iter().map(Node::size).sum()
    }

    /// A node's path inside the extension.
    pub fn inner_path<'a>(&self, node: &'a Node) -> &'a str {
        node.path.split_once('/').map_or("", |(_, inner)| inner)
    }
}

impl Plan {
    pub fn new(mut bundles: Vec<Bundle>) -> Result<Self> {
        bundles.sort_by(|a, b| a.directory.cmp(&b.directory));
        let times = bundles.iter().flat_map(Bundle::files);
        let newest = times.map(|(_, it)| it.file.modified).max().unwrap_or(0);
        // RPM and cpio hold 32 bits.
        let time = source_date_epoch()?.unwrap_or(newest.clamp(0, u32::MAX.into()) as u32);
        Ok(Self { bundles, time })
    }

    pub fn bytes(&self) -> u64 {
        self.bundles.iter().map(Bundle::bytes).sum()
    }
}

fn source_date_epoch() -> Result<Option<u32>> {
    let Some(value) = std::env::var_os("SOURCE_DATE_EPOCH").filter(|it| !it.is_empty()) else {
        return Ok(None);
    };
    let value = value.to_string_lossy();
    value.trim().parse().map(Some).map_err(|_| {
        Error::usage(
            format!("SOURCE_DATE_EPOCH is `{value}`, which is not a time between 1970 and 2106"),
            "set it to whole seconds since 1970, as `date +%s` prints, or unset it",
        )
    })
}
