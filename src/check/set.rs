//! Names that must be unique across all that one office loads.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::offers::Offers;
use super::{Need, Offered, Verdict};
use crate::base::shown::Shown;
use crate::base::xml::Location;
use crate::diagnostic::{Concern, Findings, Harm, Rule};
use crate::extension::{Extension, Located};
use crate::target::PlatformSet;

pub(crate) const DUPLICATE_IDENTIFIER: &Rule = &Rule {
    name: "duplicate-identifier",
    summary: "Two directories would hold the same identifier.",
    effect: "the office restarts endlessly, for every user",
    fix: "ship only one of them",
    concern: Concern::Clash,
    ..Rule::ERROR
};

pub(crate) const DUPLICATE_IMPLEMENTATION: &Rule = &Rule {
    name: "duplicate-implementation",
    summary: "A UNO implementation name is registered twice; the other may be the office's own. Between two components that register themselves, it is a warning.",
    effect: "every start of the office fails; of two components that register themselves, one is not registered",
    fix: "ship only one of them, or rename the implementation",
    ..Rule::ERROR
};

pub(crate) const DUPLICATE_LIBRARY: &Rule = &Rule {
    name: "duplicate-library",
    summary: "Two Basic or dialog libraries have the same name.",
    effect: "the office loads only one of them",
    fix: "rename one library",
    ..Rule::WARNING
};

pub(crate) const DUPLICATE_SCHEMA: &Rule = &Rule {
    name: "duplicate-schema",
    summary: "A configuration component has two different schemas; the other may be the office's own.",
    effect: "one of the schemas loses",
    fix: "give one schema a package or name of its own",
    ..Rule::WARNING
};

pub(crate) const DUPLICATE_DICTIONARY: &Rule = &Rule {
    name: "duplicate-dictionary",
    summary: "Two extensions register a dictionary under the same node name.",
    effect: "the office uses only one of them",
    fix: "ship only one of them, or rename the node",
    ..Rule::WARNING
};

pub(crate) const RIVAL_CONTENT: &Rule = &Rule {
    name: "rival-content",
    summary: "Two extensions have different word lists, palettes, gallery themes or icon themes of one name.",
    effect: "the office uses only one of them",
    fix: "ship only one of them, or rename the other",
    ..Rule::WARNING
};

pub(crate) const RIVAL_SERVICE: &Rule = &Rule {
    name: "rival-service",
    summary: "Two extensions have grammar checkers for one locale, or handlers for one protocol.",
    effect: "the office asks only one of them",
    fix: "ship only one of them, or take the locale or the protocol out of the other's list",
    ..Rule::WARNING
};

#[derive(Clone, Copy)]
pub(crate) enum Claimed {
    /// In a `.components` file.
    Implementation,
    ActiveImplementation,
    BasicLibrary,
    DialogLibrary,
    Schema,
    Dictionary,
    /// Under a rule of its topic's own, and called by this noun.
    Other(&'static Rule, &'static str),
}

impl Claimed {
    fn rule_and_noun(self) -> (&'static Rule, &'static str) {
        match self {
            Self::Implementation | Self::ActiveImplementation => {
                (DUPLICATE_IMPLEMENTATION, "implementation")
            }
            Self::BasicLibrary => (DUPLICATE_LIBRARY, "Basic library"),
            Self::DialogLibrary => (DUPLICATE_LIBRARY, "dialog library"),
            Self::Schema => (DUPLICATE_SCHEMA, "schema"),
            Self::Dictionary => (DUPLICATE_DICTIONARY, "dictionary"),
            Self::Other(rule, noun) => (rule, noun),
        }
    }
}

pub(crate) struct Claim {
    pub what: Claimed,
    pub name: String,
    pub platforms: PlatformSet,
    /// A hash of what the name stands for. Claims that agree in it do not collide.
    pub content: Option<u64>,
    pub at: Option<Location>,
}

impl Claim {
    /// Claims collide where this is the same.
    fn key(&self) -> (&'static str, &str) {
        (self.what.rule_and_noun().1, &self.name)
    }
}

/// The names that are taken in one office, and by whom.
#[derive(Default)]
pub(crate) struct Register<'a> {
    identifiers: HashMap<&'a str, &'a Path>,
    owners: HashMap<(&'static str, &'a str), Vec<(&'a Path, &'a Claim)>>,
    offers: Offers,
}

impl<'a> Register<'a> {
    /// With what the newcomers offer each other.
    pub(crate) fn offering<'v>(newcomers: impl IntoIterator<Item = &'v Verdict>) -> Self {
        let mut register = Self::default();
        for verdict in newcomers {
            register.offers.extend(&verdict.offers);
        }
        register
    }

    /// Enters what the office has already, which is not judged.
    pub(crate) fn settle(&mut self, owner: &'a Path, verdict: &'a Verdict) {
        self.offers.extend(&verdict.offers);
        for claim in &verdict.claims {
            self.owners
                .entry(claim.key())
                .or_default()
                .push((owner, claim));
        }
    }

    /// Enters a newcomer, and returns each collision that it causes, and each name that it lacks.
    pub(crate) fn admit(&mut self, extension: &'a Extension, verdict: &'a Verdict) -> Findings {
        let mut findings = Findings::default();
        for expected in &verdict.expectations {
            let is_offered = |name: &String| self.offers.has(expected.what, name);
            if !is_offered(&expected.name) && expected.within.as_ref().is_none_or(is_offered) {
                findings.push(expected.finding.clone());
            }
        }
        let source = extension.source.as_path();
        let described = extension
            .described()
            .and_then(|description| description.identifier.as_ref());
        if let Some(Located {
            value: identifier,
            at,
        }) = described
        {
            // Two copies of one extension collide in everything, and one finding says it.
            if let Some(first) = self.identifiers.get(identifier.as_str()) {
                let message = format!("`{}` also has the identifier `{identifier}`", first.shown());
                findings.add(DUPLICATE_IDENTIFIER, source, message).at(at);
                return findings;
            }
            self.identifiers.insert(identifier, source);
        }
        // One element may claim many names, such as a list of locales.
        let mut reported = HashSet::new();
        for claim in &verdict.claims {
            let earlier = self.owners.entry(claim.key()).or_default();
            let overlaps =
                |(_, other): &&(_, &Claim)| !(other.platforms & claim.platforms).is_empty();
            match earlier.iter().find(overlaps) {
                Some((_, other)) if claim.content.is_some() && claim.content == other.content => {}
                Some(&(owner, other)) => {
                    let place = claim.at.as_ref().map(|at| (at.path(), at.line()));
                    if claim.content.is_none() || reported.insert((claim.key().0, owner, place)) {
                        collision(source, claim, owner, other, &mut findings);
                    }
                }
                None => earlier.push((source, claim)),
            }
        }
        findings
    }
}

/// A package need not depend on a module that another of its extensions has.
pub(crate) fn drop_supplied_needs(set: Vec<&mut Verdict>) {
    // Gathering the offers copies every name in the set, and few sets lack a module.
    let mut needs = set.iter().flat_map(|verdict| verdict.needs.keys());
    if !needs.any(|need| matches!(need, Need::PythonModule(_))) {
        return;
    }
    let offers = Register::offering(set.iter().map(|verdict| &**verdict)).offers;
    for verdict in set {
        verdict.needs.retain(|need, _| match need {
            Need::PythonModule(name) => !offers.has(Offered::PythonModule, name),
            _ => true,
        });
    }
}

fn collision(source: &Path, claim: &Claim, owner: &Path, other: &Claim, findings: &mut Findings) {
    let ((rule, noun), name) = (claim.what.rule_and_noun(), &claim.name);
    let is_fatal = [claim, other]
        .iter()
        .any(|one| matches!(one.what, Claimed::Implementation));
    let message = match (owner == source, is_fatal) {
        (false, _) if claim.content.is_some() => {
            format!(
                "`{}` also has the {noun} `{name}`, and the two differ",
                owner.shown()
            )
        }
        (false, _) => format!("`{}` also has the {noun} `{name}`", owner.shown()),
        (true, true) => format!("the {noun} `{name}` is registered twice"),
        // An extension may well spread one thing over several of its own files.
        (true, false) => return,
    };
    let finding = findings.add(rule, source, message);
    if let Some(at) = &claim.at {
        finding.at(at);
    }
    if !is_fatal && matches!(claim.what, Claimed::ActiveImplementation) {
        finding.harm(Harm::Partial);
    }
}
