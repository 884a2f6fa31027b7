//! Adds entries to an author's manifest, and keeps the rest of its text.

use super::amend::{declared_as_utf8, value_of_attribute};
use crate::base::names::MANIFEST;
use crate::base::xml::{self, Dialect, Element};
use crate::extension::manifest::counts_as;
use crate::extension::media_type::Kind;
use crate::extension::{read_xml, url};
use crate::source::Tree;

/// An entry's start tag, with other values. It keeps the author's prefixes, and their declarations.
pub(super) fn tag_with(entry: &Element, values: &[(&str, &str)]) -> Option<String> {
    let mut tag = entry.at.file_text()[entry.at.span()].to_owned();
    for (local, value) in values {
        let mut names = entry.attributes.iter().map(|(name, _)| name);
        let name = names.find(|name| counts_as(name, local))?;
        let escaped = xml::escape(value).replace('\'', "&apos;");
        tag.replace_range(value_of_attribute(&tag, &name.written)?, &escaped);
    }
    Some(tag)
}

/// A new entry on one line, spelled as `model` is.
pub(super) fn entry_like(model: &Element, kind: Kind, url: &str) -> Option<String> {
    let media_type = kind.media_type();
    let tag = tag_with(model, &[("media-type", &media_type), ("full-path", url)])?;
    Some(format!("{}/>", tag.trim_end_matches(['/', '>'])).replace(['\r', '\n'], " "))
}

/// The manifest, with these files as executables. `None` if it has no entry to follow.
pub(crate) fn with_executables(manifest: Vec<u8>, paths: &[&str]) -> Option<Vec<u8>> {
    let mut tree = Tree::default();
    tree.put(MANIFEST, manifest);
    let root = read_xml(&tree, MANIFEST, Dialect::Manifest).ok()?;
    let mut entries = (root.children.iter()).filter(|it| counts_as(&it.name, "file-entry"));
    entries.find_map(|model| {
        let (before, after) = root.at.file_text().split_at(model.at.span().start);
        let entry = |path| entry_like(model, Kind::Executable, &url::encode(path));
        let added: String = paths.iter().map(entry).collect::<Option<_>>()?;
        Some(declared_as_utf8(&format!("{before}{added}{after}")).into_bytes())
    })
}
