//! Names that one extension refers to, and that it or another may supply.

use std::collections::{BTreeSet, HashSet};

use crate::diagnostic::Observation;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Offered {
    /// A UNO service, or the name of an implementation.
    Service,
    /// `library.module.procedure`, in lower case.
    Macro,
    /// `library.dialog`, in lower case.
    Dialog,
    /// The start of the URLs that a protocol handler takes.
    Protocol,
    /// A configuration component, or a path in the configuration.
    Setting,
    /// A UNO type, or `type::method`.
    Type,
    PythonModule,
    /// With slashes, in a jar that all Java components share.
    JavaPackage,
}

#[derive(Default)]
pub(crate) struct Offers {
    names: BTreeSet<(Offered, String)>,
    /// Where the names cannot be listed, all that begin so may be there.
    prefixes: HashSet<(Offered, String)>,
}

/// A finding that holds unless some extension offers the name.
pub(crate) struct Expectation {
    pub what: Offered,
    pub name: String,
    /// What the name is a part of. If nobody offers that either, another finding says so.
    pub within: Option<String>,
    pub finding: Observation,
}

impl Offers {
    pub(crate) fn add(&mut self, what: Offered, name: &str) {
        self.names.insert((what, name.to_owned()));
    }

    pub(crate) fn add_prefix(&mut self, what: Offered, prefix: &str) {
        let start = &prefix[..prefix.floor_char_boundary(LONGEST_PREFIX - 1)];
        self.prefixes.insert((what, start.to_owned()));
    }

    pub(crate) fn extend(&mut self, other: &Self) {
        self.names.extend(other.names.iter().cloned());
        self.prefixes.extend(other.prefixes.iter().cloned());
    }

    pub(crate) fn has(&self, what: Offered, name: &str) -> bool {
        let ends = name.char_indices().map(|(end, _)| end).chain([name.len()]);
        let mut starts = ends
            .take(LONGEST_PREFIX)
            .map(|end| (what, name[..end].to_owned()));
        self.names.contains(&(what, name.to_owned()))
            || (!self.prefixes.is_empty() && starts.any(|start| self.prefixes.contains(&start)))
    }

    /// Those that begin so, sorted.
    pub(crate) fn names(&self, what: Offered, start: &str) -> Vec<&str> {
        let onwards = self.names.range((what, start.to_owned())..);
        let fitting = onwards.take_while(|(kind, name)| *kind == what && name.starts_with(start));
        fitting.map(|(_, name)| name.as_str()).collect()
    }
}

/// In characters. It bounds the work of one lookup.
const LONGEST_PREFIX: usize = 256;
