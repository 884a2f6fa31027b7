//! Writes settings as an `.xcu` file, with one element on each line.

use std::collections::BTreeMap;

use crate::base::xml::{self, Location};
use crate::extension::configuration::{NAMESPACE, Type};
use crate::prepare::descriptors::DECLARATION;

pub(super) struct Node {
    /// It is a member of a set that the office may not have yet.
    pub is_new: bool,
    /// Its name begins with `%origin%`, which is meant as the office takes it.
    pub has_origin: bool,
    pub children: BTreeMap<String, Node>,
    pub properties: BTreeMap<String, Property>,
    at: Location,
}

pub(super) struct Property {
    /// Where the schema gives none.
    pub kind: Option<Type>,
    pub operation: Option<&'static str>,
    pub is_locked: bool,
    /// Each with its language, if it has one.
    pub values: Vec<(Option<String>, Value)>,
    pub at: Location,
}

pub(super) enum Value {
    One(String),
    List(Vec<String>),
}

impl Node {
    pub(super) fn new(at: &Location) -> Self {
        Self {
            is_new: false,
            has_origin: false,
            children: BTreeMap::new(),
            properties: BTreeMap::new(),
            at: at.clone(),
        }
    }

    pub(super) fn child(&mut self, name: &str, at: &Location) -> &mut Self {
        self.children
            .entry(name.to_owned())
            .or_insert_with(|| Self::new(at))
    }
}

/// Also returns the place in the config for each line that has one.
pub(super) fn write(component: &str, root: &Node) -> (String, Vec<(usize, Location)>) {
    let (package, name) = component.rsplit_once('.').unwrap_or_default();
    let mut lines = vec![(
        format!(
            r#"<oor:component-data xmlns:oor="{NAMESPACE}" xmlns:xs="http://www.w3.org/2001/XMLSchema" oor:package="{package}" oor:name="{name}">"#
        ),
        &root.at,
    )];
    content(root, "  ", &mut lines);
    let text = String::from_iter(lines.iter().flat_map(|(line, _)| [line, "\n"]));
    let places = (2..).zip(lines.into_iter().map(|(_, at)| at.clone()));
    (
        format!("{DECLARATION}\n{text}</oor:component-data>\n"),
        places.collect(),
    )
}

fn content<'a>(node: &'a Node, indent: &str, lines: &mut Vec<(String, &'a Location)>) {
    for (name, property) in &node.properties {
        let mut line = format!(r#"{indent}<prop oor:name="{}""#, text(name));
        line.extend(property.kind.map(|kind| format!(r#" oor:type="{kind}""#)));
        line.extend(
            property
                .operation
                .map(|operation| format!(r#" oor:op="{operation}""#)),
        );
        line += if property.is_locked {
            r#" oor:finalized="true">"#
        } else {
            ">"
        };
        line.extend(
            property
                .values
                .iter()
                .map(|(language, it)| value(language.as_deref(), it)),
        );
        lines.push((line + "</prop>", &property.at));
    }
    for (name, child) in &node.children {
        let name = if child.has_origin {
            name.clone()
        } else {
            text(name)
        };
        let operation = if child.is_new {
            r#" oor:op="fuse""#
        } else {
            ""
        };
        lines.push((
            format!(r#"{indent}<node oor:name="{name}"{operation}>"#),
            &child.at,
        ));
        content(child, &format!("{indent}  "), lines);
        lines.push((format!("{indent}</node>"), &child.at));
    }
}

fn value(language: Option<&str>, value: &Value) -> String {
    let language = language.map_or(String::new(), |tag| format!(r#" xml:lang="{}""#, text(tag)));
    let content = match value {
        Value::One(one) => text(one),
        Value::List(items) => items
            .iter()
            .map(|item| format!("<it>{}</it>", text(item)))
            .collect(),
    };
    format!("<value{language}>{content}</value>")
}

/// Before it parses a file, the office replaces `%origin%` and `%%` in it.
fn text(text: &str) -> String {
    xml::escape(text).replace('%', "&#37;")
}
