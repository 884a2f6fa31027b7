//! Keeps each companion in its owner's package and feature.

use std::collections::{HashMap, HashSet};

use super::Planned;
use crate::extension::companion::owner_of;

/// Each extension that stands by itself, followed by its companion if it has one.
pub(crate) fn with_owners<'a>(all: &[&'a Planned]) -> Vec<Vec<&'a Planned>> {
    let owners = owners(all);
    let alone = HashSet::<&str>::from_iter(owners.iter().map(|it| &*it.identifier));
    let others = all.iter().filter(|it| !alone.contains(&*it.identifier));
    let companions =
        HashMap::<_, _>::from_iter(others.filter_map(|&it| Some((owner_of(&it.identifier)?, it))));
    let both = |owner: &'a Planned| {
        let companion = companions.get(&*owner.identifier).copied();
        [owner].into_iter().chain(companion).collect()
    };
    owners.into_iter().map(both).collect()
}

/// All but the companions of others among them.
pub(crate) fn owners<'a>(all: &[&'a Planned]) -> Vec<&'a Planned> {
    let identifiers = all.iter().map(|it| &*it.identifier);
    let possible = HashSet::<&str>::from_iter(identifiers.filter(|it| owner_of(it).is_none()));
    let has_owner = |it: &Planned| owner_of(&it.identifier).is_some_and(|it| possible.contains(it));
    all.iter().copied().filter(|it| !has_owner(it)).collect()
}
