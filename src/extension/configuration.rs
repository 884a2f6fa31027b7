//! `.xcu` and `.xcs` files.

use crate::base::xml::Element;

pub const NAMESPACE: &str = "http://openoffice.org/2001/registry";
/// The component under which dictionaries register.
pub const LINGUISTIC: &str = "org.openoffice.Office.Linguistic";

pub fn name(element: &Element) -> Option<&str> {
    element.attribute_in(NAMESPACE, "name")
}

/// The full name of the component that a root element defines or changes.
pub fn component(root: &Element) -> Option<String> {
    let package = root.attribute_in(NAMESPACE, "package")?;
    Some(format!("{package}.{}", name(root)?))
}

/// The nodes that each register one dictionary.
pub fn dictionaries(root: &Element) -> impl Iterator<Item = &Element> {
    fn below<'a>(parent: &'a Element, node: &'a str) -> impl Iterator<Item = &'a Element> {
        parent
            .children
            .iter()
            .filter(move |child| name(child) == Some(node))
    }
    let is_linguistic = component(root).as_deref() == Some(LINGUISTIC);
    below(root, "ServiceManager")
        .filter(move |_| is_linguistic)
        .flat_map(|manager| below(manager, "Dictionaries"))
        .flat_map(|set| &set.children)
        .filter(|node| node.attribute_in(NAMESPACE, "op") == Some("fuse") || is_replaced(node))
}

fn is_replaced(node: &Element) -> bool {
    node.attribute_in(NAMESPACE, "op") == Some("replace")
}

/// Each value, or item of a list, with the name of its property.
pub fn values(root: &Element) -> impl Iterator<Item = (&str, &Element)> {
    let properties = root
        .descendants()
        .filter(|element| element.name.local() == "prop");
    properties.flat_map(|property| {
        let property_name = name(property).unwrap_or_default();
        property
            .children
            .iter()
            .flat_map(|value| [value].into_iter().chain(&value.children))
            .map(move |value| (property_name, value))
    })
}
