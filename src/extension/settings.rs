//! The nodes and values that an extension's `.xcu` files give, merged into one tree.

use super::configuration::{self, NAMESPACE};
use crate::base::xml::{Element, Location};

pub struct Settings {
    /// Its children are the components, by their full names.
    pub root: Node,
}

pub struct Node {
    pub name: String,
    /// Whether it has `oor:op="replace"`, and so drops what was there.
    pub is_replaced: bool,
    pub at: Location,
    pub children: Vec<Node>,
    pub properties: Vec<Property>,
}

pub struct Property {
    pub name: String,
    pub at: Location,
    /// One for each language. None if it is nil.
    pub values: Vec<Value>,
}

pub struct Value {
    pub language: Option<String>,
    /// As it is written. `%origin%` stands for the folder of `at.path()`.
    pub text: String,
    /// What the text holds if the property is a list.
    pub items: Vec<String>,
    pub at: Location,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            root: Node::new("", Location::start_of("", String::new())),
        }
    }
}

impl Settings {
    /// By a path such as `org.openoffice.Office.Addons/AddonUI/AddonMenu`.
    pub fn node(&self, path: &str) -> Option<&Node> {
        path.split('/').try_fold(&self.root, Node::child)
    }

    /// The children of that node.
    pub fn members(&self, path: &str) -> &[Node] {
        self.node(path).map_or(&[], |node| &node.children)
    }

    pub fn merge(&mut self, root: &Element) {
        if let Some(component) = configuration::component(root) {
            self.root.merge(&component, root);
        }
    }
}

impl Node {
    pub fn new(name: &str, at: Location) -> Self {
        Self {
            name: name.to_owned(),
            is_replaced: false,
            at,
            children: Vec::new(),
            properties: Vec::new(),
        }
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    pub fn property(&self, name: &str) -> Option<&Property> {
        self.properties
            .iter()
            .find(|property| property.name == name)
    }

    /// The first value of a property.
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.property(name)?.values.first()
    }

    /// This node, and all below it.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children.iter().rev());
            Some(node)
        })
    }

    fn merge(&mut self, name: &str, element: &Element) {
        let node = match self.children.iter().position(|child| child.name == name) {
            Some(place) => &mut self.children[place],
            None => self.children.push_mut(Self::new(name, element.at.clone())),
        };
        node.is_replaced |= element.attribute_in(NAMESPACE, "op") == Some("replace");
        for child in &element.children {
            let inner = configuration::name(child).unwrap_or_default();
            match child.name.local() {
                "node" if child.attribute_in(NAMESPACE, "op") != Some("remove") => {
                    node.merge(inner, child)
                }
                "prop" => node.properties.push(Property {
                    name: inner.to_owned(),
                    at: child.at.clone(),
                    values: child.children.iter().map(Value::read).collect(),
                }),
                _ => {}
            }
        }
    }
}

impl Value {
    fn read(element: &Element) -> Self {
        let items: Vec<String> = match element.attribute_in(NAMESPACE, "separator") {
            _ if !element.children.is_empty() => element
                .children
                .iter()
                .map(|item| item.text.clone())
                .collect(),
            Some(separator) => element.text.split(separator).map(str::to_owned).collect(),
            None => element
                .text
                .split_ascii_whitespace()
                .map(str::to_owned)
                .collect(),
        };
        Self {
            language: element.attribute("xml:lang").map(str::to_owned),
            text: if element.children.is_empty() {
                element.text.clone()
            } else {
                items.join(" ")
            },
            items,
            at: element.at.clone(),
        }
    }
}
