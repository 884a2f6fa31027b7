//! Reads an `.xcs` file as far as the office does.

use std::sync::Arc;

use super::{Members, Property, Schema, Shape};
use crate::base::limits;
use crate::base::xml::{Element, Location};
use crate::diagnostic::{Meter, Skipped};
use crate::extension::configuration::document::{Document, NODE_BYTES};
use crate::extension::configuration::{
    Mistake, NAMESPACE, Stop, closed, flag, misplaced, refuse, tag, value,
};

/// Reads one `<oor:component-schema>`.
pub(crate) struct Reader<'a> {
    document: &'a Document,
    component: &'a str,
    /// The schemas that the office has read before, by component.
    earlier: &'a dyn Fn(&str) -> Option<&'a Schema>,
    meter: Meter<'a>,
    pub read: Read,
}

#[derive(Default)]
pub(crate) struct Read {
    /// What is defined before the office stops, if it does.
    pub schema: Schema,
    /// Defaults that the office reads as something else.
    pub misread: Vec<Mistake>,
    /// Unknown components that a `<node-ref>` takes a template from.
    pub borrowed: Vec<(String, Location)>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(
        document: &'a Document,
        component: &'a str,
        earlier: &'a dyn Fn(&str) -> Option<&'a Schema>,
        meter: Meter<'a>,
    ) -> Self {
        Self {
            document,
            component,
            earlier,
            meter,
            read: Read::default(),
        }
    }

    pub(crate) fn root(&mut self, root: &Element) -> Result<(), Stop> {
        let mut has_templates = false;
        for child in content(root) {
            match (tag(child), &self.read.schema.root) {
                ("templates", None) if !has_templates => {
                    has_templates = true;
                    content(child).try_for_each(|template| self.template(template))?;
                    closed(child)?;
                }
                ("component", None) => {
                    let group = Shape::Group {
                        members: self.members(child, 0)?,
                        is_extensible: false,
                    };
                    self.read.schema.root = Some(Arc::new(group));
                }
                _ => {
                    let allowed = "one `<templates>` and then one `<component>`";
                    return misplaced(child, "the root of a schema", allowed);
                }
            }
        }
        closed(root)
    }

    fn template(&mut self, element: &Element) -> Result<(), Stop> {
        if !matches!(tag(element), "group" | "set") {
            return misplaced(element, "`<templates>`", "`<group>` and `<set>`");
        }
        let (name, shape) = (self.document.name(element)?, self.shape(element, 0)?);
        let templates = Members::from([(name.to_owned(), shape)]);
        self.read.schema.merge(Schema {
            root: None,
            templates,
        });
        Ok(())
    }

    fn members(&mut self, group: &Element, depth: usize) -> Result<Members, Stop> {
        let mut members = Members::new();
        for child in content(group) {
            let shape = self.shape(child, depth + 1)?;
            let name = self.document.name(child)?;
            if members.insert(name.to_owned(), shape).is_some() {
                let message = format!("the group defines `{name}` twice");
                return refuse(child, message, "remove or rename one of them");
            }
        }
        closed(group).map(|()| members)
    }

    fn shape(&mut self, element: &Element, depth: usize) -> Result<Arc<Shape>, Stop> {
        let shape = match tag(element) {
            "group" => Shape::Group {
                is_extensible: flag(element, "extensible")?.unwrap_or(false),
                members: self.members(element, depth)?,
            },
            "set" => self.set(element)?,
            "prop" => Shape::Property(self.property(element)?),
            "node-ref" => return self.copy(element, depth),
            _ => {
                let allowed = "`<group>`, `<set>`, `<prop>` and `<node-ref>`";
                return misplaced(element, "a group of a schema", allowed);
            }
        };
        closed(element).map(|()| Arc::new(shape))
    }

    fn set(&self, element: &Element) -> Result<Shape, Stop> {
        let full_name = |user| self.template_of(user).map(|parts| parts.join(":"));
        let other = |item| match tag(item) {
            "item" => full_name(item),
            _ => misplaced(item, "a `<set>`", "`<item>`"),
        };
        Ok(Shape::Set {
            template: full_name(element)?,
            others: content(element).map(other).collect::<Result<_, _>>()?,
        })
    }

    fn property(&mut self, element: &Element) -> Result<Property, Stop> {
        let Some(kind) = self.document.declared_type(element)? else {
            let help = "give it a type, such as `oor:type=\"xs:string\"`";
            return refuse(element, "the `<prop>` has no `oor:type`", help);
        };
        for default in content(element) {
            if tag(default) != "value" {
                return misplaced(default, "a `<prop>`", "`<value>`");
            }
            let misread = value::parse(self.document, default, kind)?;
            self.read.misread.extend(misread);
        }
        Ok(Property {
            kind,
            is_localized: flag(element, "localized")?.unwrap_or(false),
            is_nillable: flag(element, "nillable")?.unwrap_or(true),
        })
    }

    /// A `<node-ref>`: the template must be defined by now.
    fn copy(&mut self, element: &Element, depth: usize) -> Result<Arc<Shape>, Stop> {
        let [component, name] = self.template_of(element)?;
        let own = (component == self.component).then_some(&self.read.schema);
        let schemas = [(self.earlier)(component), own];
        let Some(template) = (schemas.iter().flatten()).find_map(|one| one.templates.get(name))
        else {
            if schemas.iter().any(Option::is_some) {
                let message = format!("the template `{name}` is not defined before this place");
                let help = "correct the name, or define the template further up";
                return refuse(element, message, help);
            }
            let borrowed = (component.to_owned(), element.at.clone());
            self.read.borrowed.push(borrowed);
            return Ok(Arc::new(Shape::Unknown));
        };
        let mut shape = Arc::clone(template);
        charge(&shape, depth, self.meter)?;
        let added = self.members(element, depth)?;
        if !added.is_empty()
            && let Shape::Group { members, .. } = Arc::make_mut(&mut shape)
        {
            members.extend(added);
        }
        Ok(shape)
    }

    fn template_of<'e>(&self, element: &'e Element) -> Result<[&'e str; 2], Stop>
    where
        'a: 'e,
    {
        let Some(parts) = template_of(element, self.component)? else {
            let message = format!("the `<{}>` has no `oor:node-type`", tag(element));
            return refuse(element, message, "name a template: `oor:node-type=\"…\"`");
        };
        Ok(parts)
    }
}

/// The component and the name of the template that an element names.
pub(crate) fn template_of<'e>(
    element: &'e Element,
    own_component: &'e str,
) -> Result<Option<[&'e str; 2]>, Stop> {
    let Some(name) = element.attribute_in(NAMESPACE, "node-type") else {
        return Ok(None);
    };
    if name.contains(':') {
        let message = format!("`{name}` cannot be the name of a template");
        let help = "name a group or set from `<templates>`, and its component in `oor:component`";
        return refuse(element, message, help);
    }
    let component = element.attribute_in(NAMESPACE, "component");
    Ok(Some([component.unwrap_or(own_component), name]))
}

/// The children that the office does not pass over.
fn content(element: &Element) -> impl Iterator<Item = &Element> {
    let counts =
        |child: &&Element| !matches!(tag(child), "info" | "import" | "uses" | "constraints");
    element.children.iter().filter(counts)
}

/// Counts a copy at its full size, since later walks meet each of its nodes.
fn charge(shape: &Shape, depth: usize, meter: Meter) -> Result<(), Skipped> {
    meter.at_most(depth, limits::XML_DEPTH, "levels of templates")?;
    meter.hold(NODE_BYTES)?;
    match shape {
        Shape::Group { members, .. } => members.iter().try_for_each(|(name, member)| {
            meter.hold(name.len())?;
            charge(member, depth + 1, meter)
        }),
        _ => Ok(()),
    }
}
