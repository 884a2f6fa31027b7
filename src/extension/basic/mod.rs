//! Basic modules, dialogs, and their indexes.

mod controls;
pub(crate) mod dialog;
mod expression;
pub(crate) mod index;
mod lexer;
pub(crate) mod module;
mod parser;
mod procedure;
mod statement;
pub(crate) mod strings;
#[cfg(test)]
mod tests;
mod writes;

use crate::base::suggest;
use crate::base::xml::{Dialect, Element, Location};
use crate::extension::Located;

/// The office reads these files with the parser that reads the manifest.
pub(crate) const DIALECT: Dialect = Dialect::Manifest;

const SCRIPT: &str = "http://openoffice.org/2000/script";

/// Why the office gives up on a well-formed file.
pub(crate) struct Refused {
    pub cause: String,
    pub help: Option<String>,
    pub at: Location,
}

impl Refused {
    fn new(element: &Element, cause: String) -> Self {
        Self {
            cause,
            help: None,
            at: element.at.clone(),
        }
    }

    fn suggesting<'a>(self, word: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let help = suggest::nearest(word, known).map(|near| format!("did you mean `{near}`?"));
        Self { help, ..self }
    }
}

fn located(value: &str, element: &Element) -> Located<String> {
    Located {
        value: value.to_owned(),
        at: element.at.clone(),
    }
}

/// The office takes an empty attribute for an absent one.
fn attribute<'a>(element: &'a Element, namespace: &str, name: &str) -> Option<&'a str> {
    let value = element.attribute_in(namespace, name);
    value.filter(|value| !value.is_empty())
}

fn required<'a>(element: &'a Element, namespace: &str, name: &str) -> Result<&'a str, Refused> {
    attribute(element, namespace, name).ok_or_else(|| {
        let tag = &element.name.written;
        let help = format!("add `{name}`, with a prefix for the namespace `{namespace}`");
        Refused {
            help: Some(help),
            ..Refused::new(element, format!("`<{tag}>` has no `{name}`"))
        }
    })
}

/// `choices` are parted by spaces.
fn require_choice(
    element: &Element,
    namespace: &str,
    name: &str,
    choices: &str,
) -> Result<(), Refused> {
    match attribute(element, namespace, name) {
        Some(value) if !choices.split(' ').any(|choice| choice == value) => Err(Refused {
            help: Some(format!("use one of: {}", choices.replace(' ', ", "))),
            ..Refused::new(element, format!("`{name}` cannot be `{value}`"))
        }),
        _ => Ok(()),
    }
}

fn require_name(element: &Element, namespace: &str, known: &[&str]) -> Result<(), Refused> {
    let (tag, local) = (&element.name.written, element.name.local());
    if !known.contains(&local) {
        let refused = Refused::new(element, format!("the office knows no `<{tag}>` here"));
        return Err(refused.suggesting(local, known.iter().copied()));
    }
    if !element.name.is(namespace, local) {
        let cause = format!("`<{tag}>` is not in the namespace `{namespace}`");
        return Err(Refused::new(element, cause));
    }
    Ok(())
}

fn require_no_children(element: &Element) -> Result<(), Refused> {
    element.children.first().map_or(Ok(()), |child| {
        let (outer, inner) = (&element.name.written, &child.name.written);
        let cause = format!("`<{outer}>` cannot hold an element such as `<{inner}>`");
        Err(Refused::new(child, cause))
    })
}
