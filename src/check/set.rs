//! Names that must be unique across all that one office loads.

use std::collections::HashMap;
use std::path::Path;

use super::{Findings, Review, Rule, Severity, rules};
use crate::base::xml::Location;
use crate::extension::Extension;
use crate::target::platform::PlatformSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Claimed {
    /// In a `.components` file.
    Implementation,
    PythonImplementation,
    BasicLibrary,
    DialogLibrary,
    Schema,
    Dictionary,
}

impl Claimed {
    /// Claims collide where this is the same.
    fn rule_and_noun(self) -> (&'static Rule, &'static str) {
        match self {
            Self::Implementation | Self::PythonImplementation => {
                (rules::DUPLICATE_IMPLEMENTATION, "implementation")
            }
            Self::BasicLibrary => (rules::DUPLICATE_LIBRARY, "Basic library"),
            Self::DialogLibrary => (rules::DUPLICATE_LIBRARY, "dialog library"),
            Self::Schema => (rules::DUPLICATE_SCHEMA, "schema"),
            Self::Dictionary => (rules::DUPLICATE_DICTIONARY, "dictionary"),
        }
    }
}

pub struct Claim {
    pub what: Claimed,
    pub name: String,
    pub platforms: PlatformSet,
    pub at: Option<Location>,
}

/// The claims of something that is in the office already.
pub struct Resident<'a> {
    pub source: &'a Path,
    pub claims: &'a [Claim],
}

impl<'a> From<&'a Review<'a>> for Resident<'a> {
    fn from(review: &'a Review) -> Self {
        Self {
            source: &review.extension.source,
            claims: &review.claims,
        }
    }
}

/// Reports each collision on the newcomer that causes it.
pub fn check(residents: &[Resident], newcomers: &[Review], findings: &mut Findings) {
    let mut owners: HashMap<_, Vec<(&Path, &Claim)>> = HashMap::new();
    for resident in residents {
        for claim in resident.claims {
            let key = (claim.what.rule_and_noun().1, &claim.name);
            owners
                .entry(key)
                .or_default()
                .push((resident.source, claim));
        }
    }
    let mut identifiers = HashMap::new();
    for review in newcomers {
        let extension = review.extension;
        if let Some(identifier) = extension.identifier() {
            let first: &Extension = identifiers.entry(identifier).or_insert(extension);
            // Two copies of one extension collide in everything, and one finding says it.
            if !std::ptr::eq(first, extension) {
                duplicate_identifier(extension, &first.source, findings);
                continue;
            }
        }
        for claim in &review.claims {
            let earlier = owners
                .entry((claim.what.rule_and_noun().1, &claim.name))
                .or_default();
            let shared =
                |(_, other): &&(_, &Claim)| !(other.platforms & claim.platforms).is_empty();
            match earlier.iter().find(shared) {
                Some(&(owner, other)) => {
                    collision(&extension.source, claim, owner, other, findings)
                }
                None => earlier.push((&extension.source, claim)),
            }
        }
    }
}

fn duplicate_identifier(extension: &Extension, other: &Path, findings: &mut Findings) {
    if let Some(identifier) = extension.described().and_then(|it| it.identifier.as_ref()) {
        let (name, other) = (&identifier.value, other.display());
        let message = format!("`{other}` also has the identifier `{name}`");
        findings
            .add(rules::DUPLICATE_IDENTIFIER, &extension.source, message)
            .at(&identifier.at);
    }
}

fn collision(source: &Path, claim: &Claim, owner: &Path, other: &Claim, findings: &mut Findings) {
    let ((rule, noun), name) = (claim.what.rule_and_noun(), &claim.name);
    let is_fatal = [claim.what, other.what].contains(&Claimed::Implementation);
    let message = match (owner == source, is_fatal) {
        (false, _) => format!("`{}` also has the {noun} `{name}`", owner.display()),
        (true, true) => format!("the {noun} `{name}` is registered twice"),
        // An extension may well spread one thing over several of its own files.
        (true, false) => return,
    };
    let finding = findings.add(rule, source, message);
    if let Some(at) = &claim.at {
        finding.at(at);
    }
    if !is_fatal {
        finding.severity(Severity::Warning);
    }
}
