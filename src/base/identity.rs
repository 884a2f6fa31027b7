//! Who an extension is. The start-up check needs no more of `description.xml` than this.

use crate::base::xml::Element;

pub(crate) const NAMESPACE: &str = "http://openoffice.org/extensions/description/2006";
/// Followed by the directory's name, this is the identifier of an extension that has none.
pub(crate) const LEGACY_PREFIX: &str = "org.openoffice.legacy.";

/// Whether the office takes this root element for a description.
pub(crate) fn is_description(root: &Element) -> bool {
    root.name.is(NAMESPACE, "description")
}

/// The first `value` among the root's children of this name, and the child that has it.
pub(crate) fn first_value<'a>(root: &'a Element, name: &'a str) -> Option<(&'a str, &'a Element)> {
    root.children_named(NAMESPACE, name)
        .find_map(|child| Some((child.attribute("value")?, child)))
}

pub(crate) fn identifier_or_legacy(identifier: Option<&str>, directory: &str) -> String {
    identifier.map_or_else(|| format!("{LEGACY_PREFIX}{directory}"), str::to_owned)
}
