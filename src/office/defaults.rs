//! The values that an installation gives its settings.

use std::collections::BTreeMap;
use std::path::Path;

use super::registry;
use super::written::{Values, values_in};
use crate::base::error::{Error, Result};
use crate::base::layout::Layout;
use crate::base::shown::Shown;
use crate::base::xml::Element;
use crate::extension::configuration::{self, NAMESPACE, Operation, tag};
use crate::target::registry::Registry;

#[derive(Default)]
pub(crate) struct Defaults {
    components: BTreeMap<String, Node>,
    /// Named as `component:template`.
    templates: BTreeMap<String, Node>,
}

#[derive(Clone, Default)]
struct Node {
    values: Values,
    members: BTreeMap<String, Node>,
    /// That of a set's members.
    template: Option<String>,
}

impl Defaults {
    /// With the schemas, since both come from the same large files.
    pub(crate) fn read(root: &Path) -> Result<(Registry, Self)> {
        super::check_root(root)?;
        let (mut defaults, layout) = (Self::default(), Layout::of(root));
        match registry::read_and(root, layout, &mut |name, part| defaults.add(name, part)) {
            Some(registry) => Ok((registry, defaults)),
            None => Err(Error::usage(
                format!(
                    "the office's settings in {} are missing or damaged",
                    root.join(layout.registry).shown()
                ),
                "give --office the root of a whole office, such as /usr/lib/libreoffice",
            )),
        }
    }

    /// The path begins with the component. A member that the office lacks has its template's.
    pub(crate) fn get(&self, path: &[String]) -> Option<&Values> {
        let (component, names) = path.split_first()?;
        let found = names
            .iter()
            .try_fold(self.components.get(component)?, |node, name| {
                (node.members.get(name)).or_else(|| self.templates.get(node.template.as_ref()?))
            });
        found.map(|node| &node.values)
    }

    fn add(&mut self, component: &str, part: &Element) {
        if !part.name.is(NAMESPACE, "component-schema") {
            if let Some(root) = self.components.get_mut(component) {
                root.apply(part, &self.templates);
            }
            return;
        }
        for section in &part.children {
            match tag(section) {
                "templates" => {
                    for (name, template) in named(section) {
                        let node = self.defined(component, template);
                        self.templates
                            .entry(format!("{component}:{name}"))
                            .or_insert(node);
                    }
                }
                "component" => {
                    let node = self.defined(component, section);
                    self.components.entry(component.to_owned()).or_insert(node);
                }
                _ => {}
            }
        }
    }

    fn defined(&self, component: &str, element: &Element) -> Node {
        let template = template_of(component, element);
        if tag(element) == "node-ref" {
            let found = template.and_then(|name| self.templates.get(&name));
            return found.cloned().unwrap_or_default();
        }
        let member = |(name, child): (&str, _)| (name.to_owned(), self.defined(component, child));
        Node {
            values: values_in(element),
            members: named(element).map(member).collect(),
            template,
        }
    }
}

impl Node {
    fn apply(&mut self, element: &Element, templates: &BTreeMap<String, Self>) {
        self.values.extend(values_in(element));
        for (name, child) in named(element) {
            let operation = Operation::of(child).unwrap_or(Operation::Modify);
            if matches!(operation, Operation::Replace | Operation::Remove) {
                self.members.remove(name);
            }
            if operation != Operation::Remove {
                let new = || templates.get(self.template.as_ref()?).cloned();
                let member = self.members.entry(name.to_owned());
                member
                    .or_insert_with(|| new().unwrap_or_default())
                    .apply(child, templates);
            }
        }
    }
}

fn named(element: &Element) -> impl Iterator<Item = (&str, &Element)> {
    (element.children.iter()).filter_map(|child| Some((configuration::name(child)?, child)))
}

fn template_of(component: &str, element: &Element) -> Option<String> {
    let owner = element.attribute_in(NAMESPACE, "component");
    let name = element.attribute_in(NAMESPACE, "node-type")?;
    Some(format!("{}:{name}", owner.unwrap_or(component)))
}
