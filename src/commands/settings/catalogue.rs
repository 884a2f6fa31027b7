//! The settings that an office's schemas and data make.

use crate::extension::configuration::Type;
use crate::extension::configuration::schema::{Property, Shape};
use crate::target::registry::{Registry, Stock};

/// Stands for the name of a member, in a set that has none yet.
const ANY_MEMBER: &str = "NAME";
/// A set with more members is one of commands, filters, labels or the like.
const FEW_MEMBERS: usize = 30;

/// What an extensible group takes under any name.
static ADDED: Shape = Shape::Property(Property {
    kind: Type::ANY,
    is_localized: false,
    is_nillable: true,
});

/// A setting, or a node on the way to one.
#[derive(Clone)]
pub(super) struct Entry<'a> {
    /// The component's full name comes first.
    pub names: Vec<String>,
    pub shape: &'a Shape,
    stock: Option<&'a Stock>,
    pub is_finalized: bool,
    pub is_in_large_set: bool,
    /// The place of the first name that is not the office's own.
    pub first_new: Option<usize>,
}

impl<'a> Entry<'a> {
    fn root(registry: &'a Registry, name: &str) -> Option<Self> {
        let component = registry.component(name)?;
        Some(Self {
            names: vec![name.to_owned()],
            shape: component.schema.root.as_ref()?,
            stock: Some(&component.stock),
            is_finalized: component.stock.is_finalized,
            is_in_large_set: false,
            first_new: None,
        })
    }

    pub(super) fn find(registry: &'a Registry, path: &[String]) -> Option<Self> {
        let (component, names) = path.split_first()?;
        let root = Self::root(registry, component)?;
        (names.iter()).try_fold(root, |entry, name| entry.enter(registry, name))
    }

    fn enter(&self, registry: &'a Registry, name: &str) -> Option<Self> {
        let stock = self.stock.and_then(|it| it.members.get(name));
        let (shape, is_new) = match self.shape {
            Shape::Group { members, .. } if let Some(member) = members.get(name) => {
                (&**member, false)
            }
            Shape::Group {
                is_extensible: true,
                ..
            } => (&ADDED, stock.is_none()),
            Shape::Set { template, .. } => (registry.template(template)?, stock.is_none()),
            _ => return None,
        };
        let is_large = matches!(self.shape, Shape::Set { .. })
            && self.stock.is_some_and(|it| it.members.len() > FEW_MEMBERS);
        Some(Self {
            names: [&self.names[..], &[name.to_owned()]].concat(),
            shape,
            stock,
            is_finalized: self.is_finalized || stock.is_some_and(|it| it.is_finalized),
            is_in_large_set: self.is_in_large_set || is_large,
            first_new: self.first_new.or(is_new.then_some(self.names.len())),
        })
    }

    fn walk(&self, registry: &'a Registry, visit: &mut dyn FnMut(&Self)) {
        let stocked = (self.stock.iter()).flat_map(|it| it.members.keys().map(String::as_str));
        let names = match self.shape {
            Shape::Property(_) | Shape::Unknown => return visit(self),
            Shape::Group { members, .. } => {
                let added = stocked.filter(|name| !members.contains_key(*name));
                Vec::from_iter(members.keys().map(String::as_str).chain(added))
            }
            // Only once in a path, since a template can hold a set of itself.
            Shape::Set { .. } if stocked.clone().next().is_none() && self.first_new.is_none() => {
                vec![ANY_MEMBER]
            }
            Shape::Set { .. } => stocked.collect(),
        };
        for inner in names.iter().filter_map(|name| self.enter(registry, name)) {
            inner.walk(registry, visit);
        }
    }
}

/// In the order of their paths.
pub(super) fn each<'a>(registry: &'a Registry, visit: &mut dyn FnMut(&Entry<'a>)) {
    for name in registry.component_names() {
        if let Some(root) = Entry::root(registry, name) {
            root.walk(registry, visit);
        }
    }
}
