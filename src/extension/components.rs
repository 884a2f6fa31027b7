//! `.components` files.

use super::Located;
use crate::base::xml::{Element, Location};

const NAMESPACE: &str = "http://openoffice.org/2010/uno-components";

pub(crate) struct Component {
    pub loader: String,
    pub uri: String,
    pub environment: Option<String>,
    pub prefix: Option<String>,
    pub implementations: Vec<Implementation>,
    pub at: Location,
}

pub(crate) struct Implementation {
    pub name: String,
    pub constructor: Option<String>,
    /// Its singletons too.
    pub services: Vec<String>,
    pub at: Location,
}

/// Reads the file as strictly as the office, which refuses anything that it does not expect.
pub(crate) fn read(root: &Element) -> Result<Vec<Component>, Located<String>> {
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
        environment: element.attribute("environment").map(str::to_owned),
        prefix: element.attribute("prefix").map(str::to_owned),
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
) -> Result<Implementation, Located<String>> {
    expect_name(element, &["implementation"])?;
    expect_attributes(element, &["name", "constructor", "single-instance"])?;
    if element.attribute("constructor").is_some() && component.attribute("environment").is_none() {
        let cause = "a `constructor` needs an `environment` on its `<component>`";
        return fault(element, cause.into());
    }
    if !matches!(element.attribute("single-instance"), None | Some("true")) {
        return fault(element, "`single-instance` can only be `true`".into());
    }
    let mut services = Vec::new();
    for service in &element.children {
        expect_name(service, &["service", "singleton"])?;
        expect_attributes(service, &["name"])?;
        services.push(required(service, "name")?);
        if let Some(child) = service.children.first() {
            return fault(child, "a service or singleton holds no elements".into());
        }
    }
    Ok(Implementation {
        name: required(element, "name")?,
        constructor: element.attribute("constructor").map(str::to_owned),
        services,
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
    for (name, value) in &element.attributes {
        let name = &*name.written;
        if !known.contains(&name) {
            return fault(element, format!("the attribute `{name}` is unknown"));
        } else if value.is_empty() {
            return fault(element, format!("the attribute `{name}` is empty"));
        }
    }
    Ok(())
}

fn required(element: &Element, name: &str) -> Result<String, Located<String>> {
    match element.attribute(name) {
        None => fault(element, format!("the attribute `{name}` is missing")),
        Some(value) => Ok(value.to_owned()),
    }
}

fn fault<T>(element: &Element, cause: String) -> Result<T, Located<String>> {
    Err(Located {
        value: cause,
        at: element.at.clone(),
    })
}
