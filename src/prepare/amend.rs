//! Repairs to the packaged copy of an extension.

use std::ops::Range;

use super::descriptors::DECLARATION;
use super::legacy;
use crate::base::identity::{self, NAMESPACE};
use crate::base::litter::is_litter;
use crate::base::names::{DESCRIPTION, MANIFEST, META_INF};
use crate::base::xml;
use crate::extension::version::Version;
use crate::extension::{Unread, has_suffix, read_description_root};
use crate::source::{Entry, EntryPath, Tree};

/// The one folder in which the whole extension lies, where it should lie at the top.
pub(crate) fn wrapping_folder(tree: &Tree) -> Option<&EntryPath> {
    let mut top = tree
        .entries()
        .filter(|(path, _)| !path.contains('/') && !is_litter(path));
    let (Some((folder, Entry::Folder)), None) = (top.next(), top.next()) else {
        return None;
    };
    // A legacy bundle can be just one folder whose name matters.
    let holds = |name: &&str| tree.contains(&format!("{folder}/{name}"));
    let is_content = ["script.xlb", "dialog.xlb", "parcel-descriptor.xml"]
        .iter()
        .any(holds)
        || has_suffix(folder, ".plt")
        || folder.eq_ignore_ascii_case(META_INF);
    ([DESCRIPTION, MANIFEST].iter().any(holds) || !is_content).then_some(folder)
}

/// The manifest that would make a legacy bundle work, if the tree is one.
pub(crate) fn missing_manifest(tree: &Tree) -> Option<String> {
    match tree.find_ignoring_case(MANIFEST) {
        Some(_) => None,
        None => legacy::manifest_for(tree),
    }
}

/// Adds `<identifier>` or `<version>` if the description lacks it, and says whether it did.
pub(crate) fn supply(tree: &mut Tree, element: &str, value: &str) -> bool {
    let value = xml::escape(value);
    let text = match read_description_root(tree) {
        // One in another letter case would collide with ours, and is reported instead.
        Err(Unread::Missing) if tree.find_ignoring_case(DESCRIPTION).is_none() => format!(
            "{DECLARATION}\n<description xmlns=\"{NAMESPACE}\">\n  \
             <{element} value=\"{value}\"/>\n</description>\n"
        ),
        Ok(root) if identity::first_value(&root, element).is_none_or(|(own, _)| own.is_empty()) => {
            let (text, tag) = (root.at.file_text(), root.at.span());
            let (start, tail) = text.split_at(tag.end);
            let head = declared_as_utf8(start);
            // The first such element counts, and it stays on the line so that others keep theirs.
            let added = format!("<{element} xmlns=\"{NAMESPACE}\" value=\"{value}\"/>");
            match head.strip_suffix("/>") {
                Some(open) => format!("{open}>{added}</{}>{tail}", root.name.written),
                None => format!("{head}{added}{tail}"),
            }
        }
        _ => return false,
    };
    tree.put(DESCRIPTION, text.into_bytes());
    true
}

/// Adds a revision to the description's version. Returns the version that it had, if any.
pub(crate) fn revise(tree: &mut Tree, revision: u32) -> Option<Version> {
    let root = read_description_root(tree).ok()?;
    let (own, element) = identity::first_value(&root, "version")?;
    let upstream = (!own.is_empty()).then(|| Version::new(own))?;
    let (text, tag) = (element.at.file_text(), element.at.span());
    let (start, tail) = text.split_at(tag.start + value_of_attribute(&text[tag], "value")?.end);
    let revised = declared_as_utf8(start) + &upstream.revision_suffix(revision) + tail;
    tree.put(DESCRIPTION, revised.into_bytes());
    Some(upstream)
}

/// Where an attribute's value lies in a well-formed start tag.
pub(super) fn value_of_attribute(tag: &str, name: &str) -> Option<Range<usize>> {
    let mut rest = tag;
    loop {
        let (before, quoted) = rest.split_at(rest.find(['"', '\''])?);
        let (quote, inside) = quoted.split_at(1);
        (_, rest) = inside.split_once(quote)?;
        let (before, _) = before.rsplit_once('=')?;
        if before.split_ascii_whitespace().next_back() == Some(name) {
            return Some(tag.len() - inside.len()..tag.len() - rest.len() - quote.len());
        }
    }
}

/// The start of a descriptor, which is saved as UTF-8 whatever it declared.
pub(super) fn declared_as_utf8(start: &str) -> String {
    let declaration = start
        .strip_prefix("<?xml")
        .filter(|rest| rest.starts_with(|c: char| c.is_ascii_whitespace()));
    match declaration.and_then(|rest| rest.split_once("?>")) {
        Some((_, rest)) => format!("{DECLARATION}{rest}"),
        None => start.to_owned(),
    }
}
