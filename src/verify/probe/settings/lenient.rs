//! Reads a configuration file as its author meant it, also where the office does not.

use crate::base::xml::{self, Dialect, Element};
use crate::extension::configuration::document::Document;
use crate::extension::decode_text;
use crate::source::Tree;

pub(crate) fn read(tree: &Tree, path: &str) -> Option<Document> {
    let bytes = tree.read_to_parse(path)?;
    let text = decode_text(&bytes);
    let mut document = Document::parse(path, &bytes);
    if document.xml.error.is_none() && str::from_utf8(&bytes).is_ok() {
        return Some(document);
    }
    let bare = without(&without(&text, "<!--", "-->"), "<?", "?>").replace("& ", "&amp; ");
    document = Document::parse(path, bare.as_bytes());
    // That parser knows entities.
    if document.xml.error.is_some()
        && let Ok(root) = xml::parse(path, bare.as_bytes(), Dialect::Description)
    {
        document.xml.root = Some(root);
    }
    Some(document)
}

/// Lines keep their numbers.
fn without(mut text: &str, start: &str, end: &str) -> String {
    let mut kept = String::new();
    while let Some((before, rest)) = text.split_once(start)
        && let Some((inside, after)) = rest.split_once(end)
    {
        kept += before;
        kept.extend(inside.matches('\n'));
        text = after;
    }
    kept + text
}

/// With any prefix or none.
pub(crate) fn attribute<'e>(element: &'e Element, local: &str) -> Option<&'e str> {
    element.attribute_where(|name| name.local() == local)
}

/// The full name of the component that a root defines or changes.
pub(crate) fn component(root: &Element) -> String {
    let parts = ["package", "name"].map(|part| attribute(root, part));
    Vec::from_iter(parts.into_iter().flatten()).join(".")
}

/// Text that stands in an element with no `<value>` around it, which the parser does not keep.
pub(crate) fn bare_text(element: &Element) -> Option<&str> {
    let (start, after) = (element.at.file_text()).split_at_checked(element.at.span().end)?;
    let text = after.split('<').next()?.trim();
    (element.children.is_empty() && !start.ends_with("/>") && !text.is_empty()).then_some(text)
}
