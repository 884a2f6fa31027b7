//! Rules: functions from extensions to findings, a file for each topic.

mod code;
mod configuration;
mod description;
mod finding;
mod fit;
mod libraries;
mod manifest;
mod names;
pub mod policy;
pub mod rules;
pub mod set;

pub use finding::{Finding, Findings};
pub use names::windows_fault;
pub use rules::{RULES, Rule, Severity};

use crate::base::limits;
use crate::base::xml::Location;
use crate::extension::dependency::Product;
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;
use crate::extension::version::OfficeVersion;
use crate::extension::{Extension, Unread, amend, url};
use crate::source::Tree;
use crate::target::platform::{Platform, PlatformSet};
use set::{Claim, Claimed};

/// The office that the extensions are for, as far as it is known.
#[derive(Clone, Debug, Default)]
pub struct Target {
    /// Each of these must fit. A build for both Linux and Windows has two.
    pub platforms: Vec<Platform>,
    pub product: Product,
    pub version: Option<OfficeVersion>,
}

impl Target {
    pub fn platform_set(&self) -> PlatformSet {
        match self.platforms[..] {
            [] => PlatformSet::ALL,
            _ => self.platforms.iter().copied().collect(),
        }
    }
}

/// What the rules found in one extension.
pub struct Review<'a> {
    pub extension: &'a Extension,
    target: &'a Target,
    pub findings: Findings,
    /// The names that must be unique across the office.
    pub claims: Vec<Claim>,
}

pub fn review<'a>(extension: &'a Extension, target: &'a Target) -> Review<'a> {
    let mut review = Review {
        extension,
        target,
        findings: Findings::default(),
        claims: Vec::new(),
    };
    names::check(&mut review);
    // Every other finding would follow from this one.
    if let Some(folder) = amend::wrapping_folder(&extension.tree) {
        let message = format!("everything lies in the folder `{folder}`, and not at the top");
        review
            .report(rules::WRAPPED_IN_FOLDER, message)
            .in_file(folder);
        return review;
    }
    description::check(&mut review);
    fit::check(&mut review);
    manifest::check(&mut review);
    configuration::check(&mut review);
    code::check(&mut review);
    libraries::check(&mut review);
    review.check_limits();
    review
}

impl<'a> Review<'a> {
    fn tree(&self) -> &'a Tree {
        &self.extension.tree
    }

    fn report(&mut self, rule: &Rule, message: impl Into<String>) -> &mut Finding {
        // Past the limit, each finding takes the place of the one before.
        self.findings.0.truncate(limits::FINDINGS);
        self.findings.add(rule, &self.extension.source, message)
    }

    fn check_limits(&mut self) {
        let message = if self.findings.0.len() > limits::FINDINGS {
            format!("there are more than {} findings", limits::FINDINGS)
        } else if self.tree().is_parsed_too_much() {
            let mebibytes = limits::PARSED_BYTES >> 20;
            format!("its XML files and scripts add up to more than {mebibytes} MiB")
        } else {
            return;
        };
        self.report(rules::LIMIT_EXCEEDED, message);
    }

    /// Reports an XML file that the office could not parse.
    fn report_malformed(&mut self, rule: &Rule, unread: &Unread) {
        if let Unread::Malformed(error) = unread {
            let (rule, verdict) = match error.past_limit {
                true => (rules::LIMIT_EXCEEDED, "is not read"),
                false => (rule, "is malformed"),
            };
            let message = format!("`{}` {verdict}: {}", error.at.path(), error.message);
            self.report(rule, message).at(&error.at);
        }
    }

    /// Reports a URL that leads to no file from a folder, and says what was probably meant.
    fn report_missing(&mut self, rule: &Rule, folder: &str, url: &str) -> &mut Finding {
        let tree = self.tree();
        let literal = Tree::join(folder, &url.replace('\\', "/"));
        let decoded = literal.as_deref().map(url::decode);
        let near = decoded
            .iter()
            .chain(&literal)
            .find_map(|it| tree.find_ignoring_case(it));
        let Some(path) = decoded.as_deref() else {
            return self.report(rule, format!("`{url}` leads out of the extension"));
        };
        let (message, help) = match near {
            Some(_) if url.contains('\\') => (
                format!("`{url}` has a backslash, which does not part folders in a URL"),
                "write `/` instead".to_owned(),
            ),
            Some(_) if url::needs_escapes(url) => (
                format!("`{url}` has a `#`, `?` or `%`, which means something else in a URL"),
                format!("write `{}`", url::encode(url)),
            ),
            Some(near) if **near != *path => (
                format!("`{path}` is not there: `{near}` differs in letter case"),
                "write the name in the letter case that the file has".to_owned(),
            ),
            Some(_) => (format!("`{path}` is a folder"), rule.fix.to_owned()),
            None => (
                format!("`{path}` is not in the extension"),
                rule.fix.to_owned(),
            ),
        };
        self.report(rule, message).help(help)
    }

    /// Where an item would be registered.
    fn platforms_of(&self, item: &Item) -> PlatformSet {
        let target = self.target.platform_set();
        match self.extension.platforms() & target {
            // The misfit is reported already, and the content is still worth checking.
            none if none.is_empty() => item.platforms & target,
            both => item.platforms & both,
        }
    }

    /// The items that the office would find on a target platform, each with its path.
    fn live_items(&self, wanted: impl Fn(Kind) -> bool) -> Vec<(&'a Item, &'a str)> {
        let items = self.extension.items().iter();
        items
            .filter(|item| wanted(item.kind) && !self.platforms_of(item).is_empty())
            .filter_map(|item| Some((item, item.path.as_deref()?)))
            .filter(|(_, path)| self.tree().contains(path))
            .collect()
    }

    fn claim(&mut self, what: Claimed, name: &str, item: &Item, at: &Location) {
        self.claims.push(Claim {
            what,
            name: name.to_owned(),
            platforms: self.platforms_of(item),
            at: Some(at.clone()),
        });
    }
}
