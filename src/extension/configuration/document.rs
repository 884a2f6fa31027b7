//! A configuration file, as far as the office's XML reader gets.

use super::Type;
use super::{NAMESPACE, Stop, refuse};
use crate::base::suggest;
use crate::base::xml::{self, Beginning, Element};

const XS: &str = "http://www.w3.org/2001/XMLSchema";

/// About what a node or a value takes in memory.
pub(crate) const NODE_BYTES: usize = 384;

pub(crate) struct Document {
    pub xml: Beginning,
    is_utf8: bool,
}

impl Document {
    pub(crate) fn parse(path: &str, bytes: &[u8]) -> Self {
        Self {
            xml: xml::parse_beginning(path, bytes),
            is_utf8: str::from_utf8(bytes).is_ok(),
        }
    }

    /// The memory that its elements and the items of its lists take once they are applied.
    pub(crate) fn bytes(&self) -> usize {
        let items = |element: &Element| match element.attribute_in(NAMESPACE, "separator") {
            Some(separator) => element.text.split(separator).count(),
            None => element.text.split_ascii_whitespace().count(),
        };
        let elements = self.xml.root.iter().flat_map(Element::descendants);
        elements
            .map(|element| NODE_BYTES + 64 * items(element))
            .sum()
    }

    /// Whether the XML goes wrong only where the root should end, which loses nothing.
    pub(crate) fn lacks_only_its_end(&self) -> bool {
        let (Some(root), Some(error)) = (&self.xml.root, &self.xml.error) else {
            return false;
        };
        let is_never_closed = error.at.span() == root.at.span();
        let rest = &error.at.file_text()[error.at.span().start..];
        !error.past_limit
            && root.children.last().is_some_and(|last| last.is_closed)
            && (is_never_closed || (rest.starts_with("</") && rest.matches('<').count() == 1))
    }

    /// The office decodes only the names and strings that it keeps.
    pub(crate) fn decoded<'t>(&self, element: &Element, text: &'t str) -> Result<&'t str, Stop> {
        if self.is_utf8 || !text.contains(char::REPLACEMENT_CHARACTER) {
            return Ok(text);
        }
        refuse(
            element,
            format!("`{text}` is not UTF-8"),
            "save the file as UTF-8: the office ignores the encoding that it declares",
        )
    }

    /// The `oor:name` that most elements need.
    pub(crate) fn name<'e>(&self, element: &'e Element) -> Result<&'e str, Stop> {
        match super::name(element) {
            Some(name) => self.decoded(element, name),
            None => refuse(
                element,
                format!("`<{}>` has no `oor:name`", element.name.written),
                "write `oor:name=\"…\"`, with the prefix",
            ),
        }
    }

    /// Its `oor:type`.
    pub(crate) fn declared_type(&self, element: &Element) -> Result<Option<Type>, Stop> {
        let Some(written) = element.attribute_in(NAMESPACE, "type") else {
            return Ok(None);
        };
        let (prefix, local) = (written.trim_ascii().split_once(':')).unwrap_or(("", written));
        let unknown = |help| refuse(element, format!("there is no type `{written}`"), help);
        let Some(kind) = Type::named(local) else {
            let near = suggest::nearest(local, Type::NAMES).and_then(Type::named);
            return unknown(match near {
                Some(near) => format!("did you mean `{near}`?"),
                None => "use a type such as `xs:string`, `xs:int` or `oor:string-list`".to_owned(),
            });
        };
        let (usual, namespace) = match kind.prefix() {
            "xs" => ("xs", XS),
            other => (other, NAMESPACE),
        };
        let declaration = (prefix.to_owned(), namespace.to_owned());
        if !prefix.is_empty() && self.xml.prefixes.contains(&declaration) {
            Ok(Some(kind))
        } else if prefix == usual {
            refuse(
                element,
                format!("the prefix of `{written}` is not declared as `{namespace}`"),
                format!("give the root `xmlns:{prefix}=\"{namespace}\"`"),
            )
        } else {
            unknown(format!("did you mean `{kind}`?"))
        }
    }
}
