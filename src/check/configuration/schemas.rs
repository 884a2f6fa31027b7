//! The schemas that an extension's settings are applied against: the office's, and its own.

use std::collections::{BTreeMap, BTreeSet};

use super::file::{self, MISREAD_VALUE};
use crate::base::xml::{Element, Location};
use crate::check::set::{Claimed, DUPLICATE_SCHEMA};
use crate::check::{Checker, Offered};
use crate::diagnostic::Rule;
use crate::extension::configuration::document::Document;
use crate::extension::configuration::schema::{Reader, Schema};
use crate::extension::configuration::{self, Stop};
use crate::extension::media_type::Kind;
use crate::target::registry::{Fit, Registry};

pub(crate) const INVALID_SCHEMA: &Rule = &Rule {
    name: "invalid-schema",
    summary: "An `.xcs` file has an element, a type, a default or a template that the office refuses.",
    effect: "the office has no such component, so none of its settings can be read or set",
    fix: "correct the schema",
    ..Rule::WARNING
};

pub(crate) struct Schemas<'a> {
    pub registry: &'a Registry,
    pub fit: Fit,
    /// Where the office has the component too, its definition is part of this one.
    pub own: BTreeMap<String, Schema>,
    /// Components whose schema has a finding, from which an unknown name would only follow.
    pub faulty: BTreeSet<String>,
    /// A schema could not be read as far as its name.
    pub has_nameless: bool,
}

/// A `<node-ref>` into a component that was not known at the time.
struct Borrowed {
    by: String,
    from: String,
    at: Location,
}

impl<'a> Schemas<'a> {
    pub(crate) fn read(checker: &mut Checker<'a>) -> Self {
        let (registry, fit) = Registry::of(checker.target);
        let files = checker.live(|kind| kind == Kind::ConfigurationSchema);
        let listed = checker.extension.items().iter().filter(|item| {
            item.kind == Kind::ConfigurationSchema && !checker.platforms_of(item).is_empty()
        });
        let mut schemas = Self {
            registry,
            fit,
            own: BTreeMap::new(),
            faulty: BTreeSet::new(),
            has_nameless: listed.count() > files.len(),
        };
        let mut borrowed = Vec::new();
        for live in &files {
            let document = file::read(checker, live.path, "component-schema");
            match document
                .as_ref()
                .and_then(|one| Some((one, one.xml.root.as_ref()?)))
            {
                Some((one, root)) => borrowed.extend(schemas.add(checker, one, root)),
                None => schemas.has_nameless = true,
            }
        }
        for reference in borrowed {
            schemas.check_borrowed(checker, reference);
        }
        schemas
    }

    pub(crate) fn get(&self, component: &str) -> Option<&Schema> {
        let of_the_office = || self.registry.component(component).map(|one| &one.schema);
        self.own.get(component).or_else(of_the_office)
    }

    /// Whether only this extension defines it.
    pub(crate) fn is_own(&self, component: &str) -> bool {
        self.own.contains_key(component) && self.registry.component(component).is_none()
    }

    fn add(
        &mut self,
        checker: &mut Checker,
        document: &Document,
        root: &Element,
    ) -> Option<Borrowed> {
        let name = configuration::component(root)?;
        let earlier = |component: &str| self.get(component);
        let mut reader = Reader::new(document, &name, &earlier, checker.meter(root.at.path()));
        let (end, read) = (reader.root(root), reader.read);
        // What is wrong after the component, or where none is wanted, loses nothing.
        let is_whole = read.schema.root.is_some() || end.is_ok();
        if !is_whole || file::is_malformed(document) {
            self.faulty.insert(name.clone());
        }
        if !file::is_malformed(document) {
            for mistake in read.misread {
                file::report(checker, MISREAD_VALUE, mistake);
            }
            match end {
                Err(Stop::Refused(mistake)) if is_whole => {
                    let effect = "the office keeps what stands before, and drops this";
                    file::report(checker, INVALID_SCHEMA, mistake).effect(effect);
                    self.faulty.insert(name.clone());
                }
                Err(stop) => file::report_stop(checker, INVALID_SCHEMA, stop),
                Ok(()) => {}
            }
        }
        let of_the_office = self.registry.component(&name).map(|one| &one.schema);
        if !self.own.contains_key(&name) && of_the_office.is_none() {
            checker.claim_content(Claimed::Schema, &name, &read.schema, &root.at);
        }
        let merged = (self.own.entry(name.clone()))
            .or_insert_with(|| of_the_office.cloned().unwrap_or_default());
        if let Some(lost) = merged.merge(read.schema) {
            let first = of_the_office.map_or("a file earlier in the manifest", |_| "the office");
            if of_the_office.is_none() || self.fit != Fit::Guessed {
                let message = format!("{first} also defines `{name}`, so `{lost}` is not added");
                checker.report(DUPLICATE_SCHEMA, message).at(&root.at);
            }
            self.faulty.insert(name.clone());
        }
        let (from, at) = read.borrowed.into_iter().next()?;
        Some(Borrowed { by: name, from, at })
    }

    fn check_borrowed(&mut self, checker: &mut Checker, Borrowed { by, from, at }: Borrowed) {
        if self.own.contains_key(&from) {
            let message = format!("the schema of `{from}` is read after this one, which needs it");
            let help = "list it before this file in the manifest";
            checker.report(INVALID_SCHEMA, message).at(&at).help(help);
            self.own.insert(by.clone(), Schema::default());
            self.faulty.insert(by);
        } else if self.fit != Fit::Guessed && !self.has_nameless {
            let message = format!("no schema defines `{from}`, whose template this needs");
            if let Some(finding) = checker.expect(Offered::Setting, &from, INVALID_SCHEMA, message)
            {
                finding.at(&at).help("correct `oor:component`");
            }
        }
    }
}
