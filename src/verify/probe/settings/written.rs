//! What an extension's `.xcu` files say, with no regard to any schema.

use std::collections::BTreeMap;

use super::lenient::{self, attribute};
use crate::base::xml::{Element, Location};
use crate::diagnostic::Meter;
use crate::extension::configuration::document::Document;
use crate::extension::configuration::path;
use crate::extension::configuration::{Type, value};
use crate::extension::settings::Value;
use crate::verify::probe::origin::Origin;

/// The component, and then the names below it.
pub(crate) type Path = Vec<String>;

/// The memory that the copies of a path take: as a key, in its setting, and in a step.
pub(crate) fn bytes_of(path: &[String]) -> usize {
    path.iter().map(|name| 64 + 3 * name.len()).sum()
}

pub(crate) struct Setting {
    pub path: Path,
    pub wish: Wish,
    pub at: Location,
}

pub(crate) enum Wish {
    /// A node with nothing in it.
    Node,
    Property(Vec<Given>),
    Removed,
}

pub(crate) struct Given {
    pub language: String,
    /// `None` is nil.
    pub text: Option<String>,
    pub items: Vec<String>,
    /// Why the text is not what was meant, if it is a list of strings.
    pub unparted: Option<String>,
}

/// What the files leave standing, if they are added in the order in which the office applies them.
#[derive(Default)]
pub(crate) struct Written {
    standing: BTreeMap<Path, Setting>,
    /// What a file loses by giving two members of a set one name.
    displaced: Vec<Setting>,
}

impl Written {
    pub(crate) fn add(&mut self, document: &Document, origin: &Origin, meter: Meter) {
        let Some(root) = &document.xml.root else {
            return;
        };
        let mut reader = Reader {
            written: self,
            document,
            origin,
            meter,
        };
        if root.name.local() != "items" {
            return reader.content(&[lenient::component(root)], root);
        }
        for item in &root.children {
            let names = attribute(item, "path").map(|text| origin.expand(text));
            if let Some(names) = names.as_deref().and_then(path::names) {
                reader.content(&names, item);
            }
        }
    }

    /// By file, and then as they stand in it.
    pub(crate) fn into_settings(self) -> Vec<Setting> {
        let mut all = Vec::from_iter(self.standing.into_values().chain(self.displaced));
        all.sort_by_cached_key(|one| (one.at.path().to_owned(), one.at.span().start));
        all
    }

    /// Takes out what stands at a path or below it.
    fn clear(&mut self, path: &Path) -> Vec<Setting> {
        let from_here = self.standing.range(path.clone()..).map(|(key, _)| key);
        let below = Vec::from_iter(from_here.take_while(|key| key.starts_with(path)).cloned());
        (below.iter().filter_map(|key| self.standing.remove(key))).collect()
    }
}

struct Reader<'a> {
    written: &'a mut Written,
    document: &'a Document,
    origin: &'a Origin,
    meter: Meter<'a>,
}

impl Reader<'_> {
    fn content(&mut self, way: &[String], parent: &Element) {
        if way.is_empty() {
            return;
        }
        for element in &parent.children {
            let Some(name) = attribute(element, "name") else {
                continue;
            };
            let path = [way, &[self.origin.expand(name)]].concat();
            if self
                .meter
                .keep(bytes_of(&path) + 64 * element.children.len())
                .is_err()
            {
                return;
            }
            self.element(path, element);
        }
    }

    fn element(&mut self, path: Path, element: &Element) {
        let operation = attribute(element, "op").map(str::trim);
        let wish = match (element.name.local(), operation) {
            (_, Some("remove")) => {
                self.written.clear(&path);
                Wish::Removed
            }
            ("prop", _) => Wish::Property(self.values(element)),
            _ => {
                self.enter(&path, operation, element);
                if !element.children.is_empty() {
                    return self.content(&path, element);
                }
                Wish::Node
            }
        };
        let (key, at) = (path.clone(), element.at.clone());
        self.written
            .standing
            .insert(key, Setting { path, wish, at });
    }

    fn enter(&mut self, path: &Path, operation: Option<&str>, node: &Element) {
        self.written.standing.remove(path);
        if operation == Some("replace") {
            let mut lost = self.written.clear(path);
            lost.retain(|one| one.at.path() == node.at.path());
            self.written.displaced.extend(lost);
        }
    }

    fn values(&self, property: &Element) -> Vec<Given> {
        if let Some(text) = lenient::bare_text(property) {
            let text = self.origin.expand(text);
            return vec![Given {
                language: String::new(),
                items: text.split_whitespace().map(str::to_owned).collect(),
                text: Some(text),
                unparted: None,
            }];
        }
        let values = property.children.iter();
        values.filter_map(|value| self.value(value)).collect()
    }

    /// `None` if the file does not hold it as text.
    fn value(&self, element: &Element) -> Option<Given> {
        let is_escaped = |inner: &Element| inner.name.local() == "unicode";
        if attribute(element, "external").is_some() || element.descendants().any(is_escaped) {
            return None;
        }
        let Value { text, items, .. } = Value::read(element);
        let is_nil = attribute(element, "nil").is_some_and(|nil| nil.trim() == "true")
            || attribute(element, "op") == Some("remove");
        let as_list = value::parse(self.document, element, Type::named("string-list")?);
        Some(Given {
            language: attribute(element, "lang").unwrap_or_default().to_owned(),
            text: (!is_nil).then(|| self.origin.expand(&text)),
            items: items.iter().map(|item| self.origin.expand(item)).collect(),
            unparted: as_list.ok().flatten().map(|mistake| mistake.help),
        })
    }
}
