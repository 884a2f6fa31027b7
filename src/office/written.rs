//! A setting's value as a file of the office has it, before its type is known.

use std::collections::BTreeMap;

use crate::base::xml::Element;
use crate::extension::configuration::value::is_nil;
use crate::extension::configuration::{NAMESPACE, Type, tag};

/// By language, which is empty for a value that has none. `None` is nil.
pub(crate) type Values = BTreeMap<String, Option<Written>>;

#[derive(Clone, PartialEq)]
pub(crate) struct Written {
    pub text: String,
    /// What it holds if it is a list.
    pub items: Vec<String>,
    /// What its `<prop>` declares.
    pub kind: Option<Type>,
    /// Whether it has characters that XML cannot hold, and which `text` lacks.
    pub is_partial: bool,
}

/// The `<value>`s in an element.
pub(super) fn values_in(property: &Element) -> Values {
    let declared = property.attribute_in(NAMESPACE, "type");
    let kind = declared.and_then(|name| Type::named(name.rsplit(':').next()?));
    let values = property.children.iter().filter(|it| tag(it) == "value");
    Values::from_iter(values.map(|value| {
        let language = value.attribute("xml:lang").unwrap_or_default();
        // An external one comes from the desktop, when the office runs.
        let is_absent = matches!(is_nil(value), Ok(true))
            || value.attribute_in(NAMESPACE, "external").is_some();
        let written = (!is_absent).then(|| Written {
            text: value.text.clone(),
            items: items(value),
            kind,
            is_partial: value.descendants().any(|it| tag(it) == "unicode"),
        });
        (language.to_owned(), written)
    }))
}

fn items(value: &Element) -> Vec<String> {
    let text = &value.text;
    match value.attribute_in(NAMESPACE, "separator") {
        _ if !value.children.is_empty() => {
            value.children.iter().map(|it| it.text.clone()).collect()
        }
        Some(mark) if !text.is_empty() => text.split(mark).map(str::to_owned).collect(),
        _ => text.split_ascii_whitespace().map(str::to_owned).collect(),
    }
}
