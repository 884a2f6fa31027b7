//! Repairs to the packaged copy of an extension. Sources are never changed.

use super::{Unread, has_suffix, legacy, read_description_root};
use crate::base::identity::{self, NAMESPACE};
use crate::base::names::{DESCRIPTION, MANIFEST, META_INF};
use crate::base::xml;
use crate::source::{Entry, EntryPath, Tree, file_name};

/// What archivers, editors, interpreters and version control leave behind.
pub fn is_litter(path: &str) -> bool {
    #[rustfmt::skip]
    const NAMES: [&str; 10] = [
        "__MACOSX", ".DS_Store", "Icon\r", "Thumbs.db", "desktop.ini",
        ".git", ".svn", ".hg", ".bzr", "__pycache__",
    ];
    let name = file_name(path);
    NAMES.contains(&name)
        || ["._", ".~lock.", ".#"]
            .iter()
            .any(|start| name.starts_with(start))
        || ["~", ".bak", ".swp"].iter().any(|end| name.ends_with(end))
}

/// The one folder in which the whole extension lies, where it should lie at the top.
pub fn wrapping_folder(tree: &Tree) -> Option<&EntryPath> {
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
pub fn missing_manifest(tree: &Tree) -> Option<String> {
    match tree.find_ignoring_case(MANIFEST) {
        Some(_) => None,
        None => legacy::manifest_for(tree),
    }
}

/// Adds `<identifier>` or `<version>` if the description lacks it, and says whether it did.
pub fn supply(tree: &mut Tree, element: &str, value: &str) -> bool {
    const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>";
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
            // The text is saved as UTF-8, whatever it declared.
            let head = match start
                .strip_prefix("<?xml ")
                .and_then(|rest| rest.split_once("?>"))
            {
                Some((_, rest)) => format!("{DECLARATION}{rest}"),
                None => start.to_owned(),
            };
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
