//! The nodes and values that an extension's `.xcu` files give, merged into one tree.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use indexmap::map::Values;

use super::configuration::{self, NAMESPACE};
use crate::base::xml::{Element, Location};

pub(crate) struct Settings {
    /// Its children are the components, by their full names.
    pub root: Node,
    /// As written: changes to the job `UPDATE_CHECK`, where the target is not known to have it.
    pub update_check: Option<Node>,
}

/// Only some builds of the office have this job.
pub(crate) const UPDATE_CHECK: &str = "org.openoffice.Office.Jobs/Jobs/UpdateCheck";

pub(crate) type Nodes<'a> = Values<'a, String, Node>;

pub(crate) struct Node {
    pub name: String,
    /// Whether it has `oor:op="replace"`, and so drops what was there.
    pub is_replaced: bool,
    /// The office passes over, or misreads, something that was written in it.
    pub is_incomplete: bool,
    pub at: Location,
    children: IndexMap<String, Node>,
    properties: IndexMap<String, Property>,
    /// Of a member of a set, as `component:template`.
    pub template: Option<String>,
    /// The children and properties that have `oor:finalized`. Not all of them are given a value.
    pub locked: BTreeSet<String>,
    /// Those that have `oor:op="remove"`, whether or not the office is known to have them.
    pub removed: BTreeSet<String>,
}

pub(crate) struct Property {
    pub name: String,
    pub at: Location,
    /// One for each language. None if it is nil.
    pub values: Vec<Value>,
}

pub(crate) struct Value {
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
            update_check: None,
        }
    }
}

impl Settings {
    /// By a path such as `org.openoffice.Office.Addons/AddonUI/AddonMenu`.
    pub(crate) fn node(&self, path: &str) -> Option<&Node> {
        path.split('/').try_fold(&self.root, Node::child)
    }

    /// The children of that node.
    pub(crate) fn members(&self, path: &str) -> Nodes<'_> {
        self.node(path).map(Node::children).unwrap_or_default()
    }

    /// Takes a file as it is written, for want of its schema.
    pub(crate) fn merge(&mut self, root: &Element) {
        if let Some(component) = configuration::component(root) {
            self.root.enter(&component, &root.at).merge(root);
        }
    }
}

impl Node {
    pub(crate) fn new(name: &str, at: Location) -> Self {
        Self {
            name: name.to_owned(),
            is_replaced: false,
            is_incomplete: false,
            at,
            children: IndexMap::new(),
            properties: IndexMap::new(),
            template: None,
            locked: BTreeSet::new(),
            removed: BTreeSet::new(),
        }
    }

    pub(crate) fn child(&self, name: &str) -> Option<&Self> {
        self.children.get(name)
    }

    pub(crate) fn children(&self) -> Nodes<'_> {
        self.children.values()
    }

    pub(crate) fn properties(&self) -> Values<'_, String, Property> {
        self.properties.values()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.children.is_empty() && self.properties.is_empty()
    }

    pub(crate) fn property(&self, name: &str) -> Option<&Property> {
        self.properties.get(name)
    }

    /// The first value of a property.
    pub(crate) fn value(&self, name: &str) -> Option<&Value> {
        self.property(name)?.values.first()
    }

    /// The same, unless it is empty.
    pub(crate) fn given(&self, name: &str) -> Option<&Value> {
        self.value(name).filter(|value| !value.text.is_empty())
    }

    /// In each language that has one.
    pub(crate) fn all_given<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
        let values = self.property(name).into_iter().flat_map(|it| &it.values);
        values.filter(|value| !value.text.is_empty())
    }

    pub(crate) fn text(&self, name: &str) -> &str {
        self.value(name).map_or("", |value| &value.text)
    }

    pub(crate) fn members(&self, set: &str) -> Nodes<'_> {
        self.child(set).map(Self::children).unwrap_or_default()
    }

    /// This node, and all below it.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().rev());
            Some(node)
        })
    }

    /// The child of that name, which is made if it is not there.
    pub(crate) fn enter(&mut self, name: &str, at: &Location) -> &mut Self {
        // Most nodes have one child or none, and a file can hold very many.
        self.children
            .reserve_exact(usize::from(self.children.is_empty()));
        self.children
            .entry(name.to_owned())
            .or_insert_with(|| Self::new(name, at.clone()))
    }

    /// Notes the `oor:finalized` of the element that stands for a child or a property.
    pub(crate) fn note_lock(&mut self, name: &str, element: &Element) {
        if let Ok(Some(true)) = configuration::flag(element, "finalized") {
            self.locked.insert(name.to_owned());
        }
    }

    pub(crate) fn remove_child(&mut self, name: &str) {
        self.children.swap_remove(name);
    }

    /// Gives a property these values, and drops those that it had.
    pub(crate) fn set(&mut self, name: &str, at: &Location, values: Vec<Value>) {
        let property = Property {
            name: name.to_owned(),
            at: at.clone(),
            values,
        };
        self.properties.insert(name.to_owned(), property);
    }

    pub(crate) fn remove_property(&mut self, name: &str) -> Option<Property> {
        self.properties.swap_remove(name)
    }

    /// Takes the content of an element as it is written, for want of its schema.
    pub(crate) fn merge(&mut self, element: &Element) {
        self.is_replaced |= element.attribute_in(NAMESPACE, "op") == Some("replace");
        for child in &element.children {
            let name = configuration::name(child).unwrap_or_default();
            self.note_lock(name, child);
            match child.name.local() {
                _ if child.attribute_in(NAMESPACE, "op") == Some("remove") => {
                    self.removed.insert(name.to_owned());
                }
                "node" => self.enter(name, &child.at).merge(child),
                "prop" => self.merge_property(name, child),
                _ => {}
            }
        }
    }

    /// The same, for the node that a way of names leads to.
    pub(crate) fn merge_below(&mut self, way: &[String], element: &Element) {
        let end = (way.iter()).fold(self, |node, name| node.enter(name, &element.at));
        end.merge(element);
    }

    pub(crate) fn merge_property(&mut self, name: &str, element: &Element) {
        let values = element.children.iter().map(Value::read);
        self.set(name, &element.at, values.collect());
    }
}

impl Value {
    pub(crate) fn read(element: &Element) -> Self {
        let has_items = (element.children.iter()).any(|child| child.name.local() == "it");
        let items: Vec<String> = match element.attribute_in(NAMESPACE, "separator") {
            _ if has_items => element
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
            text: match has_items {
                true => items.join(" "),
                false => element.text.clone(),
            },
            items,
            at: element.at.clone(),
        }
    }
}
