//! What an extension's descriptors say. No policy, and no output.

pub(crate) mod adapter;
pub(crate) mod archive;
pub(crate) mod basic;
pub(crate) mod binary;
pub(crate) mod companion;
pub(crate) mod components;
pub(crate) mod configuration;
pub(crate) mod declared;
pub(crate) mod dependency;
pub(crate) mod description;
pub(crate) mod dictionary;
pub(crate) mod java;

pub(crate) mod libraries;
pub(crate) mod license;
pub(crate) mod locale;
pub(crate) mod manifest;
pub(crate) mod media_type;
pub(crate) mod native;
pub(crate) mod python;
pub(crate) mod settings;
pub(crate) mod url;
pub(crate) mod version;

use std::path::{Path, PathBuf};

use crate::base::names::{DESCRIPTION, MANIFEST};
use crate::base::text::with_unix_line_ends;
use crate::base::xml::{self, Dialect, Element, Location};
use crate::base::{identity, limits};
use crate::source::{self, Tree};
use description::Description;
use manifest::{Item, Manifest};
use version::Version;

/// Why there is nothing to read from an XML file.
pub(crate) enum Unread {
    Missing,
    /// It is damaged, or past a limit. Either is reported elsewhere.
    Unreadable,
    Malformed(xml::Error),
    /// Well-formed, with a root that the office does not expect.
    WrongRoot(Location),
}

pub(crate) fn read_xml(tree: &Tree, path: &str, dialect: Dialect) -> Result<Element, Unread> {
    tree.file(path).ok_or(Unread::Missing)?;
    let bytes = tree.read_to_parse(path).ok_or(Unread::Unreadable)?;
    let (root, expanded_bytes) = xml::parse_counting(path, &bytes, dialect);
    let meter = tree.budget.on(path);
    meter
        .work(expanded_bytes * Tree::COST_OF_PARSING)
        .or(Err(Unread::Unreadable))?;
    root.map_err(|error| {
        if !error.past_limit {
            return Unread::Malformed(error);
        }
        meter.skip(error.message);
        Unread::Unreadable
    })
}

/// The description or the manifest. Their values are copied into messages, receipts and records,
/// and are bounded here for all of those.
fn read_descriptor(tree: &Tree, path: &str, dialect: Dialect) -> Result<Element, Unread> {
    let file = tree.file(path).ok_or(Unread::Missing)?;
    let bytes = file
        .head(limits::XML_BYTES + 1)
        .or(Err(Unread::Unreadable))?;
    let root = xml::parse(path, &bytes, dialect).map_err(Unread::Malformed)?;
    let mut commas = 0;
    for element in root.descendants() {
        for (name, value) in &element.attributes {
            commas += value.matches(',').count();
            let message = if value.len() > limits::VALUE_BYTES {
                let (name, limit) = (&name.written, limits::VALUE_BYTES);
                format!("the attribute `{name}` has more than {limit} bytes")
            } else if commas > limits::XML_NODES {
                format!("its attributes list more than {} values", limits::XML_NODES)
            } else {
                continue;
            };
            return Err(Unread::Malformed(xml::Error {
                message,
                at: element.at.detached(),
                past_limit: true,
            }));
        }
    }
    Ok(root)
}

pub(crate) fn read_description_root(tree: &Tree) -> Result<Element, Unread> {
    match read_descriptor(tree, DESCRIPTION, Dialect::Description)? {
        root if identity::is_description(&root) => Ok(root),
        root => Err(Unread::WrongRoot(root.at)),
    }
}

/// A value, and the element that gives it.
#[derive(Clone)]
pub(crate) struct Located<T> {
    pub value: T,
    pub at: Location,
}

pub(crate) struct Extension {
    /// The input, as the user would name it.
    pub source: PathBuf,
    pub tree: Tree,
    pub description: Result<Description, Unread>,
    pub manifest: Result<Manifest, Unread>,
}

impl Extension {
    pub(crate) fn read(source: PathBuf, tree: Tree) -> Self {
        let manifest = read_descriptor(&tree, MANIFEST, Dialect::Manifest);
        Self {
            description: read_description_root(&tree).map(|root| Description::read(&root)),
            manifest: manifest.map(|root| Manifest::read(&root)),
            source,
            tree,
        }
    }

    /// Of the zip or folder there, if that can be read.
    pub(crate) fn identifier_at(path: &Path) -> Option<String> {
        let tree = source::open(path, None).ok()?.tree?;
        Some(Self::read(path.to_owned(), tree).identifier()?.to_owned())
    }

    pub(crate) fn described(&self) -> Option<&Description> {
        self.description.as_ref().ok()
    }

    pub(crate) fn identifier(&self) -> Option<&str> {
        Some(&self.described()?.identifier.as_ref()?.value)
    }

    pub(crate) fn version(&self) -> Option<&Version> {
        Some(&self.described()?.version.as_ref()?.value)
    }

    pub(crate) fn items(&self) -> &[Item] {
        self.manifest.as_ref().map_or(&[], |found| &found.items)
    }

    pub(crate) fn is_adapted(&self) -> bool {
        self.items().iter().any(|item| item.is_adapted)
    }

    /// The files that the manifest calls executable.
    pub(crate) fn declared_executables(&self) -> impl Iterator<Item = &str> {
        let items = self.items().iter();
        items
            .filter(|item| item.kind == media_type::Kind::Executable)
            .filter_map(|item| item.path.as_deref())
    }

    /// A text file, such as a licence.
    pub(crate) fn text(&self, path: &str) -> Option<String> {
        Some(decode_text(&self.tree.read_to_parse(path)?))
    }

    /// All its Python, Basic and dialogs, to be searched for a name.
    pub(crate) fn scripts(&self) -> Option<String> {
        let is_script = |path| declared::paths::ends_in_any(path, ".py .xba .xdl");
        let files = Vec::from_iter(self.tree.files().filter(|(path, _)| is_script(path)));
        let total = files.iter().map(|(_, file)| file.size as usize).sum();
        self.tree.budget.on("").fits(total).ok()?;
        let mut text = String::with_capacity(total);
        for (path, file) in files {
            // Decoding makes copies.
            self.tree
                .budget
                .on(path)
                .fits(total + 4 * file.size as usize)
                .ok()?;
            text += &decode_text(&self.tree.read(path)?);
        }
        Some(text)
    }
}

/// Text as editors save it: UTF-8 or UTF-16, with or without a byte order mark, or Latin-1.
pub(crate) fn decode_text(bytes: &[u8]) -> String {
    let encoding = match bytes {
        [_, 0, ..] => encoding_rs::UTF_16LE,
        [0, _, ..] => encoding_rs::UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    // A byte order mark overrules that guess.
    with_unix_line_ends(&encoding.decode(bytes).0)
}

/// Whether a name ends so, in any letter case.
pub(crate) fn has_suffix(name: &str, suffix: &str) -> bool {
    let start = name.len().checked_sub(suffix.len());
    start.is_some_and(|start| name.as_bytes()[start..].eq_ignore_ascii_case(suffix.as_bytes()))
}
