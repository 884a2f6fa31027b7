//! XML, accepted and refused as the office's three parsers do. Nothing external is ever read.

mod decode;
mod entities;
mod location;
mod parser;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::sync::Arc;

pub(crate) use location::Location;
#[cfg(feature = "pack-core")]
pub(crate) use parser::declared_version;

/// Which of the office's parsers reads the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// `description.xml`, help pages and the like.
    Description,
    /// `manifest.xml`: fewer encodings, and no entity declarations.
    Manifest,
    /// `.xcu`, `.xcs` and `.components`: UTF-8 only, and blind to what it does not need.
    Registry,
}

#[derive(Clone, Debug)]
pub(crate) struct Error {
    pub message: String,
    pub at: Location,
    /// The file may be well-formed, but it is past one of our limits.
    pub past_limit: bool,
}

/// A cause, before it has a place.
enum Fault {
    Malformed(String),
    PastLimit(String),
}

impl Fault {
    fn at(self, at: Location) -> Error {
        let past_limit = matches!(self, Self::PastLimit(_));
        let (Self::Malformed(message) | Self::PastLimit(message)) = self;
        Error {
            message,
            at,
            past_limit,
        }
    }
}

fn malformed<T>(message: impl Into<String>) -> Result<T, Fault> {
    Err(Fault::Malformed(message.into()))
}

#[derive(Debug)]
pub(crate) struct Name {
    /// As it stands in the file, prefix included.
    pub written: Box<str>,
    /// `None` also where the prefix is not declared.
    pub namespace: Option<Arc<str>>,
}

impl Name {
    pub(crate) fn local(&self) -> &str {
        self.written.rsplit(':').next().unwrap_or_default()
    }

    pub(crate) fn is(&self, namespace: &str, local: &str) -> bool {
        self.namespace.as_deref() == Some(namespace) && self.local() == local
    }
}

#[derive(Debug)]
pub(crate) struct Element {
    pub name: Name,
    /// Without the namespace declarations.
    pub attributes: Vec<(Name, String)>,
    pub children: Vec<Element>,
    pub text: String,
    /// The start tag.
    pub at: Location,
    /// False only in a [`Beginning`], where the error comes before the end tag.
    pub is_closed: bool,
}

impl Element {
    pub(crate) fn attribute_where(&self, wanted: impl Fn(&Name) -> bool) -> Option<&str> {
        let found = self.attributes.iter().find(|(name, _)| wanted(name));
        found.map(|(_, value)| value.as_str())
    }

    /// An attribute that has no prefix.
    pub(crate) fn attribute(&self, name: &str) -> Option<&str> {
        self.attribute_where(|candidate| *candidate.written == *name)
    }

    pub(crate) fn attribute_in(&self, namespace: &str, local: &str) -> Option<&str> {
        self.attribute_where(|name| name.is(namespace, local))
    }

    pub(crate) fn children_named<'a>(
        &'a self,
        namespace: &'a str,
        local: &'a str,
    ) -> impl Iterator<Item = &'a Element> {
        let named = move |child: &&Element| child.name.is(namespace, local);
        self.children.iter().filter(named)
    }

    /// The value of an attribute on each element of that local name, at any depth.
    pub(crate) fn attribute_of_each<'a>(
        &'a self,
        tag: &'a str,
        attribute: &'a str,
    ) -> impl Iterator<Item = (&'a str, &'a Element)> {
        self.descendants()
            .filter(move |element| element.name.local() == tag)
            .filter_map(move |element| {
                Some((
                    element.attribute_where(|name| name.local() == attribute)?,
                    element,
                ))
            })
    }

    /// This element and all below it, in document order.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Element> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let element = pending.pop()?;
            pending.extend(element.children.iter().rev());
            Some(element)
        })
    }
}

/// Reads a document into its root element. `path` is what locations will name.
pub(crate) fn parse(path: &str, bytes: &[u8], dialect: Dialect) -> Result<Element, Error> {
    parse_counting(path, bytes, dialect).0
}

/// Also returns the bytes that its entities expanded to, which are work that its size hides.
pub(crate) fn parse_counting(
    path: &str,
    bytes: &[u8],
    dialect: Dialect,
) -> (Result<Element, Error>, usize) {
    let mut entities = entities::Entities::default();
    let root = decode::decode(path, bytes, dialect)
        .and_then(|text| parser::parse(Location::start_of(path, text), dialect, &mut entities));
    (root, entities.expanded_bytes)
}

/// As much of a file as the registry parser has handed on when it meets an error.
#[derive(Default)]
pub(crate) struct Beginning {
    pub root: Option<Element>,
    pub error: Option<Error>,
    /// Each prefix that is declared anywhere, with its namespace. Values can have prefixes too.
    pub prefixes: HashSet<(String, String)>,
}

pub(crate) fn parse_beginning(path: &str, bytes: &[u8]) -> Beginning {
    match decode::decode(path, bytes, Dialect::Registry) {
        Ok(text) => parser::parse_beginning(Location::start_of(path, text)),
        Err(error) => Beginning {
            error: Some(error),
            ..Beginning::default()
        },
    }
}

/// Makes text safe inside a quoted attribute or an element.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\t' | '\n' | '\r' => escaped.push_str(&format!("&#{};", character as u32)),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Whether XML can hold this character at all.
pub(crate) fn is_legal(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

fn is_name(text: &str) -> bool {
    let starts = |c: char| c.is_alphabetic() || matches!(c, '_' | ':');
    let continues = |c: char| starts(c) || c.is_numeric() || matches!(c, '-' | '.' | '·');
    text.starts_with(starts) && text.chars().all(continues)
}
