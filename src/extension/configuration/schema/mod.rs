//! What an `.xcs` file defines.

mod reader;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub(crate) use reader::{Reader, template_of};

use super::Type;

pub(crate) type Members = BTreeMap<String, Arc<Shape>>;

#[derive(Clone, Hash, PartialEq)]
pub(crate) enum Shape {
    /// An extensible one takes properties of any name.
    Group {
        members: Members,
        is_extensible: bool,
    },
    /// Its members are copies of a template, named as `component:template`.
    Set {
        template: String,
        others: BTreeSet<String>,
    },
    Property(Property),
    /// It is defined where we cannot see, or differs between offices.
    Unknown,
}

#[derive(Clone, Copy, Hash, PartialEq)]
pub(crate) struct Property {
    pub kind: Type,
    pub is_localized: bool,
    pub is_nillable: bool,
}

impl Property {
    /// What an extensible group takes under any name.
    pub(crate) const ADDED: Self = Self {
        kind: Type::ANY,
        is_localized: false,
        is_nillable: true,
    };
}

#[derive(Clone, Default, Hash, PartialEq)]
pub(crate) struct Schema {
    pub root: Option<Arc<Shape>>,
    pub templates: Members,
}

impl Schema {
    /// Adds a later schema of the same component. Returns the first node that is lost by that.
    pub(crate) fn merge(&mut self, later: Self) -> Option<String> {
        let mut lost = None;
        for (name, template) in later.templates {
            match self.templates.get_mut(&name) {
                Some(first) => lost = lost.or(merge(first, &template, &name)),
                None => drop(self.templates.insert(name, template)),
            }
        }
        match (&mut self.root, later.root) {
            (Some(first), Some(root)) => merge(first, &root, "").or(lost),
            (first, root) => {
                *first = first.take().or(root);
                lost
            }
        }
    }
}

/// The first definition stays. Only an extensible group gains anything.
fn merge(first: &mut Arc<Shape>, later: &Shape, name: &str) -> Option<String> {
    let Shape::Group { members: added, .. } = later else {
        return None;
    };
    let Shape::Group {
        members,
        is_extensible,
    } = Arc::make_mut(first)
    else {
        return (**first != Shape::Unknown).then(|| name.to_owned());
    };
    let mut lost = None;
    for (inner, shape) in added {
        match members.get_mut(inner) {
            Some(known) => lost = lost.or(merge(known, shape, inner)),
            None if *is_extensible && matches!(**shape, Shape::Property(_)) => {
                members.insert(inner.clone(), Arc::clone(shape));
            }
            None => lost = lost.or_else(|| Some(inner.clone())),
        }
    }
    lost
}
