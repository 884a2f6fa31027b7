//! From text to elements. `quick-xml` finds the tokens; the rules of well-formedness are here.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use quick_xml::Reader;
use quick_xml::events::attributes::AttrError;
use quick_xml::events::{BytesDecl, BytesStart, Event};

use super::entities::{BARE_AMPERSAND, Entities};
use super::is_name;
use super::{Beginning, Dialect, Element, Error, Fault, Location, Name, malformed};
use crate::base::limits;

pub(crate) fn parse(
    file: Location,
    dialect: Dialect,
    entities: &mut Entities,
) -> Result<Element, Error> {
    Parser::new(dialect, entities).read(&file)
}

pub(crate) fn parse_beginning(file: Location) -> Beginning {
    let mut entities = Entities::default();
    let mut parser = Parser::new(Dialect::Registry, &mut entities);
    let (root, error) = match parser.read(&file) {
        Ok(root) => (Some(root), None),
        Err(error) => (parser.abandon(), Some(error)),
    };
    Beginning {
        root,
        error,
        prefixes: parser.prefixes,
    }
}

/// The version in the `<?xml` of the file that holds this place, and where that is.
pub(crate) fn declared_version(place: &Location) -> Option<(String, Location)> {
    let mut reader = Reader::from_str(place.file_text());
    let Ok(Event::Decl(declaration)) = reader.read_event() else {
        return None;
    };
    let at = place.moved_to(0..reader.buffer_position() as usize);
    Some((declaration.version().ok()?.to_string(), at))
}

fn describe(error: &quick_xml::Error) -> String {
    match error {
        quick_xml::Error::Syntax(cause) => cause.to_string(),
        quick_xml::Error::IllFormed(cause) => cause.to_string(),
        other => other.to_string(),
    }
}

struct Parser<'e> {
    dialect: Dialect,
    entities: &'e mut Entities,
    /// For each prefix, its declarations from the outermost in. The default has the empty prefix.
    namespaces: HashMap<String, Vec<Arc<str>>>,
    prefixes: HashSet<(String, String)>,
    /// Each unclosed element, with the prefixes that it declares.
    open: Vec<(Element, Vec<String>)>,
    root: Option<Element>,
    nodes: usize,
}

impl<'e> Parser<'e> {
    fn new(dialect: Dialect, entities: &'e mut Entities) -> Self {
        Self {
            dialect,
            entities,
            namespaces: HashMap::new(),
            prefixes: HashSet::new(),
            open: Vec::new(),
            root: None,
            nodes: 0,
        }
    }

    fn read(&mut self, file: &Location) -> Result<Element, Error> {
        let text = file.file_text();
        let mut reader = Reader::from_str(text);
        reader.config_mut().check_comments = true;
        reader.config_mut().allow_dangling_amp = true;
        loop {
            let start = reader.buffer_position() as usize;
            let event = reader.read_event().map_err(|error| {
                let at = reader.error_position() as usize;
                Fault::Malformed(describe(&error)).at(file.moved_to(at..at + 1))
            })?;
            let at = file.moved_to(start..reader.buffer_position() as usize);
            // The registry parser never looks past the root.
            if event == Event::Eof || (self.dialect == Dialect::Registry && self.root.is_some()) {
                return self.finish(at);
            }
            self.take(event, &at).map_err(|fault| {
                let blank = text[at.span()].len() - text[at.span()].trim_start().len();
                fault.at(at.moved_to(start + blank..at.span().end))
            })?;
        }
    }

    /// The root as far as it was read.
    fn abandon(&mut self) -> Option<Element> {
        while let Some((element, _)) = self.open.last_mut() {
            element.is_closed = false;
            self.close();
        }
        self.root.take()
    }

    fn take(&mut self, event: Event, at: &Location) -> Result<(), Fault> {
        match event {
            Event::Start(tag) => self.open(&tag, at)?,
            Event::Empty(tag) => {
                self.open(&tag, at)?;
                self.close();
            }
            Event::End(_) => self.close(),
            Event::Comment(_) | Event::PI(_) | Event::Eof => {}
            Event::Decl(_) | Event::Text(_) | Event::GeneralRef(_) if self.skips_text() => {}
            Event::Decl(declaration) => self.declaration(&declaration, at)?,
            Event::DocType(_) if self.nodes > 0 => {
                return malformed("the DOCTYPE must come before the root element");
            }
            Event::DocType(doctype) => {
                *self.entities = Entities::from_doctype(&doctype, self.dialect)?;
            }
            Event::Text(text) if text.contains('&') => return malformed(BARE_AMPERSAND),
            Event::Text(text) if text.contains("]]>") && self.dialect != Dialect::Registry => {
                return malformed("`]]>` must be written `]]&gt;`");
            }
            Event::Text(text) if self.open.is_empty() && text.trim_ascii().is_empty() => {}
            Event::Text(text) => inner_text(&mut self.open)?.push_str(&text),
            Event::CData(text) => inner_text(&mut self.open)?.push_str(&text),
            Event::GeneralRef(name) => self.entities.append(&name, inner_text(&mut self.open)?)?,
        }
        Ok(())
    }

    /// The registry parser reads text only where a setting's value stands.
    fn skips_text(&self) -> bool {
        let in_value = |(element, _): &(Element, _)| matches!(element.name.local(), "value" | "it");
        self.dialect == Dialect::Registry && !self.open.last().is_some_and(in_value)
    }

    fn declaration(&self, declaration: &BytesDecl, at: &Location) -> Result<(), Fault> {
        match declaration.version() {
            _ if at.span().start > 0 => malformed("nothing may come before `<?xml`"),
            Err(_) => malformed("`<?xml` must begin with a version"),
            Ok(version) if self.dialect == Dialect::Description && !version.starts_with("1.") => {
                malformed(format!("there is no XML version {version}"))
            }
            Ok(_) => Ok(()),
        }
    }

    fn open(&mut self, tag: &BytesStart, at: &Location) -> Result<(), Fault> {
        if self.root.is_some() {
            return malformed("there is a second root element");
        }
        let name = tag.name().0;
        if !is_name(name) {
            return malformed("`<` must begin a tag, or be written `&lt;`");
        }
        let mut attributes = self.attributes(tag)?;
        let is_too_long = |name: &str| name.len() > limits::VALUE_BYTES;
        if is_too_long(name) || attributes.iter().any(|(name, _)| is_too_long(name)) {
            let limit = limits::VALUE_BYTES;
            return past_limit(format!("a name has more than {limit} bytes"));
        }
        self.nodes += 1 + attributes.len();
        if self.open.len() == limits::XML_DEPTH {
            let limit = limits::XML_DEPTH;
            return past_limit(format!("elements are nested more than {limit} deep"));
        }
        if self.nodes > limits::XML_NODES {
            let limit = limits::XML_NODES;
            return past_limit(format!("it has more than {limit} elements and attributes"));
        }

        let mut declared = Vec::new();
        attributes.retain(|(name, value)| {
            let Some(prefix) = declared_prefix(name) else {
                return true;
            };
            let scopes = self.namespaces.entry(prefix.to_owned()).or_default();
            scopes.push(value.as_str().into());
            declared.push(prefix.to_owned());
            if self.dialect == Dialect::Registry {
                self.prefixes.insert((prefix.to_owned(), value.clone()));
            }
            false
        });
        let default = self.namespace("");
        let default_for_attributes = default.filter(|_| self.dialect == Dialect::Manifest);
        let element = Element {
            name: self.resolve(name, default),
            attributes: attributes
                .into_iter()
                .map(|(name, value)| (self.resolve(name, default_for_attributes), value))
                .collect(),
            children: Vec::new(),
            text: String::new(),
            at: at.clone(),
            is_closed: true,
        };
        self.open.push((element, declared));
        Ok(())
    }

    fn attributes<'a>(&mut self, tag: &'a BytesStart) -> Result<Vec<(&'a str, String)>, Fault> {
        let mut attributes = Vec::new();
        let is_registry = self.dialect == Dialect::Registry;
        for attribute in tag.attributes().with_checks(!is_registry) {
            let attribute = attribute.or_else(|error| match error {
                AttrError::Duplicated(..) => malformed("an attribute is given twice"),
                AttrError::UnquotedValue(_) => malformed("an attribute's value has no quotes"),
                _ => malformed("an attribute is not written as name=\"value\""),
            })?;
            let name = attribute.key.0;
            if !is_name(name) {
                return malformed(format!("`{name}` cannot be the name of an attribute"));
            }
            if attribute.value.contains('<') && !is_registry {
                return malformed("`<` in an attribute must be written `&lt;`");
            }
            if attributes.len() == limits::XML_ATTRIBUTES {
                let limit = limits::XML_ATTRIBUTES;
                return past_limit(format!("an element has more than {limit} attributes"));
            }
            attributes.push((name, self.entities.attribute_value(&attribute.value)?));
        }
        if !are_spaced(tag.attributes_raw()) {
            return malformed("attributes need a space between them");
        }
        // The registry parser takes an attribute twice, and the last one counts.
        if is_registry {
            attributes.reverse();
        }
        Ok(attributes)
    }

    fn namespace(&self, prefix: &str) -> Option<&Arc<str>> {
        self.namespaces.get(prefix)?.last()
    }

    /// `default` is the namespace of a name that has no prefix.
    fn resolve(&self, written: &str, default: Option<&Arc<str>>) -> Name {
        let namespace = match written.split_once(':') {
            Some((prefix, _)) => self.namespace(prefix),
            None => default,
        };
        Name {
            written: written.into(),
            namespace: namespace.filter(|uri| !uri.is_empty()).cloned(),
        }
    }

    fn close(&mut self) {
        let Some((mut element, declared)) = self.open.pop() else {
            return;
        };
        for prefix in declared {
            self.namespaces.get_mut(&prefix).and_then(Vec::pop);
        }
        element.children.shrink_to_fit();
        match self.open.last_mut() {
            Some((parent, _)) => parent.children.push(element),
            None => self.root = Some(element),
        }
    }

    fn finish(&mut self, end: Location) -> Result<Element, Error> {
        if let Some((element, _)) = self.open.last() {
            let message = format!("`<{}>` is never closed", element.name.written);
            return Err(Fault::Malformed(message).at(element.at.clone()));
        }
        let empty = || Fault::Malformed("there is no root element".into()).at(end);
        self.root.take().ok_or_else(empty)
    }
}

fn past_limit<T>(message: String) -> Result<T, Fault> {
    Err(Fault::PastLimit(message))
}

fn inner_text(open: &mut [(Element, Vec<String>)]) -> Result<&mut String, Fault> {
    match open.last_mut() {
        Some((element, _)) => Ok(&mut element.text),
        None => malformed("there is text outside the root element"),
    }
}

fn declared_prefix(attribute: &str) -> Option<&str> {
    match attribute {
        "xmlns" => Some(""),
        _ => attribute.strip_prefix("xmlns:"),
    }
}

fn are_spaced(mut attributes: &str) -> bool {
    while let Some(open) = attributes.find(['"', '\'']) {
        let (quote, inside) = attributes[open..].split_at(1);
        attributes = inside.split_once(quote).map_or("", |(_, after)| after);
        if attributes.starts_with(|c: char| !c.is_ascii_whitespace()) {
            return false;
        }
    }
    true
}
