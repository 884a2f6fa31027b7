//! `.components` files, and the implementation names that Python components register.

use std::collections::HashMap;

use super::Located;
use crate::base::xml::{Element, Location};

const NAMESPACE: &str = "http://openoffice.org/2010/uno-components";

pub struct Component {
    pub loader: String,
    pub uri: String,
    pub implementations: Vec<Located<String>>,
    pub at: Location,
}

/// Reads the file as strictly as the office, which refuses anything that it does not expect.
pub fn read(root: &Element) -> Result<Vec<Component>, Located<String>> {
    expect_name(root, &["components"])?;
    root.children.iter().map(component).collect()
}

fn component(element: &Element) -> Result<Component, Located<String>> {
    expect_name(element, &["component"])?;
    expect_attributes(element, &["loader", "uri", "environment", "prefix"])?;
    if element.children.is_empty() {
        return fault(element, "`<component>` has no `<implementation>`".into());
    }
    Ok(Component {
        loader: required(element, "loader")?,
        uri: required(element, "uri")?,
        implementations: element
            .children
            .iter()
            .map(|child| implementation(child, element))
            .collect::<Result<_, _>>()?,
        at: element.at.clone(),
    })
}

fn implementation(
    element: &Element,
    component: &Element,
) -> Result<Located<String>, Located<String>> {
    expect_name(element, &["implementation"])?;
    expect_attributes(element, &["name", "constructor", "single-instance"])?;
    if element.attribute("constructor").is_some() && component.attribute("environment").is_none() {
        let cause = "a `constructor` needs an `environment` on its `<component>`";
        return fault(element, cause.into());
    }
    if !matches!(element.attribute("single-instance"), None | Some("true")) {
        return fault(element, "`single-instance` can only be `true`".into());
    }
    for service in &element.children {
        expect_name(service, &["service", "singleton"])?;
        expect_attributes(service, &["name"])?;
        required(service, "name")?;
        if let Some(child) = service.children.first() {
            return fault(child, "a service or singleton holds no elements".into());
        }
    }
    Ok(Located {
        value: required(element, "name")?,
        at: element.at.clone(),
    })
}

fn expect_name(element: &Element, names: &[&str]) -> Result<(), Located<String>> {
    if names.iter().any(|name| element.name.is(NAMESPACE, name)) {
        return Ok(());
    }
    let cause = format!("expected `<{}>` in the namespace {NAMESPACE}", names[0]);
    fault(element, cause)
}

fn expect_attributes(element: &Element, known: &[&str]) -> Result<(), Located<String>> {
    let mut names = element.attributes.iter().map(|(name, _)| &*name.written);
    match names.find(|name| !known.contains(name)) {
        Some(name) => fault(element, format!("the attribute `{name}` is unknown")),
        None => Ok(()),
    }
}

fn required(element: &Element, name: &str) -> Result<String, Located<String>> {
    match element.attribute(name) {
        None | Some("") => fault(element, format!("the attribute `{name}` is missing")),
        Some(value) => Ok(value.to_owned()),
    }
}

fn fault<T>(element: &Element, cause: String) -> Result<T, Located<String>> {
    Err(Located {
        value: cause,
        at: element.at.clone(),
    })
}

/// The names in `addImplementation(Class, NAME, …)` calls, where `NAME` is a string or a constant
/// of the module. Only running the script could tell the others.
pub fn python_implementations(script: &Location) -> impl Iterator<Item = Located<&str>> {
    const CALL: &str = ".addImplementation(";
    const LONGEST_CALL: usize = 500;
    let text = script.file_text();
    let constants: HashMap<&str, &str> = text
        .lines()
        .filter_map(|line| line.split_once('='))
        .filter_map(|(name, value)| Some((name.trim_end(), string_literal(value)?)))
        .collect();
    let named = move |(start, _)| {
        let at = script.moved_to(start + 1..start + CALL.len() - 1);
        let (line, marked) = at.excerpt();
        let is_commented_out = line[..marked.start].contains('#');
        let arguments = &text[start..text.floor_char_boundary(start + LONGEST_CALL)];
        let second = arguments.split(',').nth(1).filter(|_| !is_commented_out)?;
        let argument = second.trim_start_matches(|c: char| c == '\\' || c.is_whitespace());
        let value = string_literal(argument).or_else(|| constants.get(argument.trim()).copied())?;
        Some(Located { value, at })
    };
    text.match_indices(CALL).filter_map(named)
}

fn string_literal(code: &str) -> Option<&str> {
    const QUOTES: [char; 2] = ['"', '\''];
    let inside = code.trim().strip_prefix(QUOTES)?.strip_suffix(QUOTES)?;
    Some(inside).filter(|text| !text.contains(QUOTES))
}
