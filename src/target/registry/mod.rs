//! The office's own configuration: its schemas, and the nodes that it brings.

mod table;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::{LIBREOFFICE, Target};
use crate::extension::configuration::schema::{Schema, Shape};

type Read = Box<dyn FnOnce() -> Component + Send>;

/// Its components by their full names. Each is read at its first use.
pub(crate) struct Registry(BTreeMap<String, LazyLock<Component, Read>>);

#[derive(Default, PartialEq)]
pub(crate) struct Component {
    pub schema: Schema,
    pub stock: Stock,
}

/// What the office's own data says of a node or property. Values are not kept.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Stock {
    /// It is a member of a set, or a property of an extensible group, that the data makes.
    pub is_added: bool,
    /// No extension can change it.
    pub is_finalized: bool,
    /// No extension can remove it.
    pub is_mandatory: bool,
    /// At least so many of its properties have a value.
    pub values: usize,
    /// Only those with one of the three marks, on them or below them.
    pub members: BTreeMap<String, Stock>,
}

/// How well a registry stands for the target's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fit {
    /// It is the office's own, and lacks the modules that are not installed.
    Installed,
    /// It is that of the target's version, or of all known versions if the target has none.
    Listed,
    /// It is that of other offices, and the target may have more.
    Guessed,
}

impl Registry {
    pub(crate) fn of(target: &Target) -> (&Self, Fit) {
        if let Some(installed) = target.installed_registry.get() {
            return (installed, Fit::Installed);
        }
        let listed = match &target.version {
            _ if target.product.name != LIBREOFFICE.name => None,
            Some(version) => version.series().and_then(|series| table::of(&series)),
            None => Some(Self::of_all_versions()),
        };
        match listed {
            Some(registry) => (registry, Fit::Listed),
            None => (Self::of_all_versions(), Fit::Guessed),
        }
    }

    /// It has each name that any known version has.
    pub(crate) fn of_all_versions() -> &'static Self {
        table::of_all_versions()
    }

    pub(crate) fn component(&self, name: &str) -> Option<&Component> {
        self.0.get(name).map(|component| &**component)
    }

    pub(crate) fn component_names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// By the name that a set gives it.
    pub(crate) fn template(&self, name: &str) -> Option<&Shape> {
        let (owner, title) = name.split_once(':')?;
        self.component(owner)?
            .schema
            .templates
            .get(title)
            .map(|it| &**it)
    }

    /// Whether its data has the member at this path, which begins with the component.
    pub(crate) fn has_member(&self, path: &[String]) -> bool {
        let found = path.split_first().and_then(|(component, names)| {
            let root = &self.component(component)?.stock;
            (names.iter()).try_fold(root, |stock, name| stock.members.get(name))
        });
        found.is_some_and(|stock| stock.is_added)
    }

    /// Whether its schemas allow this path, which begins with the component.
    pub(crate) fn allows(&self, path: &[String]) -> bool {
        let found = path.split_first().and_then(|(component, names)| {
            let root = self.component(component)?.schema.root.as_deref()?;
            names.iter().try_fold(root, |shape, name| match shape {
                Shape::Group { members, .. } => members.get(name).map(|it| &**it),
                Shape::Set { template, .. } => self.template(template),
                Shape::Property(_) => None,
                Shape::Unknown => Some(shape),
            })
        });
        found.is_some()
    }
}

impl FromIterator<(String, Component)> for Registry {
    fn from_iter<I: IntoIterator<Item = (String, Component)>>(components: I) -> Self {
        let ready = |(name, component)| (name, LazyLock::new(Box::new(|| component) as Read));
        Self(components.into_iter().map(ready).collect())
    }
}
