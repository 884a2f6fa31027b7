//! What the configuration of one extension means for the others in its office.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::applied::Applied;
use super::applier::Applier;
use super::names::{self, UNKNOWN_SETTING};
use super::schemas::Schemas;
use crate::base::limits;
use crate::base::xml::{Element, Location};
use crate::check::set::Claimed;
use crate::check::{Checker, Offered};
use crate::diagnostic::Meter;
use crate::diagnostic::Rule;
use crate::extension::configuration::LINGUISTIC;
use crate::extension::configuration::schema::Shape;
use crate::extension::declared::ORIGIN;
use crate::extension::settings::{Node, Property, Value};

pub(crate) const CONFLICTING_SETTING: &Rule = &Rule {
    name: "conflicting-setting",
    summary: "One setting is given two values, or a node is replaced after it was filled: in one extension, or in two.",
    effect: "only one of them takes effect; between extensions, the order in which the office finds them decides",
    fix: "set it once; give a node of your own a name of its own, and a shared one `oor:op=\"fuse\"`",
    ..Rule::WARNING
};

const SETTING: Claimed = Claimed::Other(CONFLICTING_SETTING, "setting");

impl Applier<'_, '_> {
    /// Reports that the extension itself undoes what it gave the path at an earlier place.
    pub(crate) fn report_repeated(&mut self, earlier: &Location, element: &Element) {
        let is_one_file = earlier.path() == element.at.path();
        if is_one_file || self.are_files_together {
            let (path, file, line) = (self.path.join("/"), earlier.path(), earlier.line());
            let message = format!("this overwrites the `{path}` of `{file}`, line {line}");
            let finding = self.checker.report(CONFLICTING_SETTING, message);
            finding.at(&element.at).help("remove or rename one of them");
        }
    }
}

/// Whether a node holds something that its replacement does not.
pub(crate) fn is_lost(earlier: &Node, later: &Node) -> bool {
    let differs = |property: &Property| {
        let first = property.values.first().map(|value| &value.items);
        first.is_some() && first != later.value(&property.name).map(|value| &value.items)
    };
    let lacks = |child: &Node| {
        later
            .child(&child.name)
            .is_none_or(|own| is_lost(child, own))
    };
    earlier.properties().any(differs) || earlier.children().any(lacks)
}

pub(crate) fn check(checker: &mut Checker, schemas: &Schemas, applied: &Applied) {
    for component in applied.foreign.root.children() {
        // The schema that could not be read may be this one's.
        if !schemas.has_nameless {
            names::expect_component(checker, schemas, component);
            expect_content(checker, &component.name, component);
        }
        claim(checker, &component.name, component);
    }
    for component in applied.settings.root.children() {
        claim(checker, &component.name, component);
    }
    for (name, schema) in schemas.own.iter().filter(|(name, _)| schemas.is_own(name)) {
        match &schema.root {
            _ if schemas.faulty.contains(name) => offer(checker, name, &Shape::Unknown),
            Some(root) => offer(checker, name, root),
            None => {}
        }
    }
}

/// `None` past the length of a name that is kept, which bounds the work on long ones.
fn joined(meter: Meter, path: &str, name: &str) -> Option<String> {
    let length = path.len() + name.len();
    meter
        .at_most(length, limits::VALUE_BYTES, "bytes in a setting's path")
        .ok()?;
    meter.work(256 + 8 * length).ok()?;
    Some(format!("{path}/{name}"))
}

fn offer(checker: &mut Checker, path: &str, shape: &Shape) {
    checker.offer(Offered::Setting, path);
    match shape {
        Shape::Property(_) => {}
        Shape::Group {
            members,
            is_extensible: false,
        } => {
            for (name, member) in members {
                if let Some(inner) = joined(checker.meter(""), path, name) {
                    offer(checker, &inner, member);
                }
            }
        }
        _ => checker.offer_all(Offered::Setting, &format!("{path}/")),
    }
}

/// The names below a component that another extension defines.
fn expect_content(checker: &mut Checker, path: &str, node: &Node) {
    let properties = node.properties().map(|one| (&one.name, &one.at));
    let nodes = node.children().map(|one| (&one.name, &one.at));
    for (name, at) in properties.chain(nodes) {
        let Some(inner) = joined(checker.meter(at.path()), path, name) else {
            continue;
        };
        let message = format!("`{path}`, which another extension defines, has no `{name}`");
        if let Some(finding) = checker.expect(Offered::Setting, &inner, UNKNOWN_SETTING, message) {
            finding.at(at);
            if let Some(expectation) = checker.verdict.expectations.last_mut() {
                expectation.within = Some(path.to_owned());
            }
        }
        if let Some(child) = node.child(name) {
            expect_content(checker, &inner, child);
        }
    }
}

fn claim(checker: &mut Checker, path: &str, node: &Node) {
    // Two dictionaries of one name have a rule of their own.
    let is_dictionaries = path.strip_prefix(LINGUISTIC) == Some("/ServiceManager/Dictionaries");
    if is_dictionaries || node.name.contains(ORIGIN) {
        return;
    }
    if node.template.is_some() {
        checker.offer(Offered::Setting, path);
    }
    if node.is_replaced {
        let mut content = DefaultHasher::new();
        for inner in node.descendants() {
            inner.name.hash(&mut content);
            for property in inner.properties() {
                property.name.hash(&mut content);
                for value in &property.values {
                    meaning(checker, value).hash(&mut content);
                }
            }
        }
        return checker.claim_content(SETTING, path, content.finish(), &node.at);
    }
    // All that only fill a node agree with each other, and with none that replaces it.
    if path.matches('/').count() > 1 || node.template.is_some() {
        checker.claim_content(SETTING, path, (), &node.at);
    }
    for property in node.properties() {
        let Some(inner) = joined(checker.meter(property.at.path()), path, &property.name) else {
            continue;
        };
        // Translations complete each other, so only the first language is compared.
        let first = property.values.first();
        let name = match first.and_then(|value| value.language.as_ref()) {
            Some(language) => format!("{inner} ({language})"),
            None => inner,
        };
        let content = first.map(|value| meaning(checker, value));
        checker.claim_content(SETTING, &name, content, &property.at);
    }
    for child in node.children() {
        if let Some(inner) = joined(checker.meter(child.at.path()), path, &child.name) {
            claim(checker, &inner, child);
        }
    }
}

/// `%origin%` stands for another folder in each extension.
fn meaning<'v, 'a>(checker: &Checker<'a>, value: &'v Value) -> impl Hash + use<'v, 'a> {
    let owner = (value.text.contains(ORIGIN)).then_some(&checker.extension.source);
    (&value.items, owner)
}
