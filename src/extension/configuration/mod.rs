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
