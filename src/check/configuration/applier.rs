//! Where the applying of an `.xcu` file has got to, and what all its steps share.

use super::applied::{Absent, ApacheItems};
use super::file;
use super::schemas::Schemas;
use crate::base::limits;
use crate::base::xml::Element;
use crate::check::Checker;
use crate::diagnostic::{Harm, Observation, Rule};
use crate::extension::configuration::document::Document;
use crate::extension::configuration::schema::Shape;
use crate::extension::configuration::{Mistake, Stop, flag};
use crate::extension::settings::Node;
use crate::target::registry::{Fit, Stock};

pub(crate) const IGNORED_SETTING: &Rule = &Rule {
    name: "ignored-setting",
    summary: "A setting lacks the `oor:op` or `<value>` that it needs, or the office has locked it.",
    effect: "the office passes over it without a word",
    fix: "give a new set member or property `oor:op=\"fuse\"`",
    ..Rule::WARNING
};

/// What the office has at the node that is being changed.
#[derive(Clone, Copy)]
pub(crate) struct Place<'s> {
    pub shape: &'s Shape,
    pub stock: Option<&'s Stock>,
    /// It lies in a set member that this file adds.
    pub is_new: bool,
}

impl<'s> Place<'s> {
    pub(crate) fn stock_of(self, name: &str) -> Option<&'s Stock> {
        self.stock?.members.get(name)
    }

    pub(crate) fn inner(self, name: &str, shape: &'s Shape) -> Self {
        let stock = self.stock_of(name);
        Self {
            shape,
            stock,
            ..self
        }
    }
}

pub(crate) struct Applier<'s, 'a> {
    pub checker: &'s mut Checker<'a>,
    pub schemas: &'s Schemas<'s>,
    pub document: &'s Document,
    /// Of what is being changed, from the component on.
    pub path: Vec<String>,
    pub absent: &'s mut Vec<Absent>,
    pub apache_items: &'s mut Vec<ApacheItems>,
    pub update_check: &'s mut Option<Node>,
    pub are_files_together: bool,
    /// How many parts the office has passed over or misread so far.
    pub losses: usize,
}

impl Applier<'_, '_> {
    /// Does some work with one more name on the path.
    pub(crate) fn below(
        &mut self,
        name: &str,
        element: &Element,
        work: impl FnOnce(&mut Self) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let meter = self.checker.meter(element.at.path());
        let length = self.path.iter().map(String::len).sum::<usize>() + name.len();
        meter.at_most(
            self.path.len() + 1,
            limits::XML_DEPTH,
            "names in a setting's path",
        )?;
        meter.at_most(length, limits::VALUE_BYTES, "bytes in a setting's path")?;
        self.path.push(name.to_owned());
        let end = work(self);
        self.path.pop();
        end
    }

    /// Pays for a copy of the path, which a later finding may need.
    pub(crate) fn hold_path(&self, element: &Element) -> bool {
        let bytes: usize = self.path.iter().map(|name| 64 + name.len()).sum();
        self.checker
            .meter(element.at.path())
            .hold(256 + bytes)
            .is_ok()
    }

    /// Whether a name that we do not find in a component is not in the target's either.
    pub(crate) fn is_sure_of(&self, component: &str) -> bool {
        self.schemas.fit != Fit::Guessed || self.schemas.is_own(component)
    }

    /// Reports a change to what the office has finalized.
    pub(crate) fn is_locked(&mut self, stock: Option<&Stock>, element: &Element) -> bool {
        let is_locked = stock.is_some_and(|stock| stock.is_finalized);
        if is_locked {
            let help = "remove the setting: no extension can change this";
            let is_sure = self.is_sure_of(&self.path[0]);
            let finding = self.ignore(element, "is finalized by the office", help);
            finding.harm(Harm::partial_if(is_sure));
        }
        is_locked
    }

    /// The element's own `oor:finalized`.
    pub(crate) fn check_lock(&mut self, element: &Element) -> Result<(), Stop> {
        let mut names = element.attributes.iter().map(|(name, _)| name);
        let meant = names.find(|name| name.local().to_ascii_lowercase().starts_with("final"));
        if let (None, Some(name)) = (flag(element, "finalized")?, meant) {
            let cause = format!("is not locked by `{}`", name.written);
            self.ignore(element, &cause, "write `oor:finalized`");
        }
        Ok(())
    }

    /// Reports that what is at the path has no effect.
    pub(crate) fn ignore(
        &mut self,
        element: &Element,
        cause: &str,
        help: &str,
    ) -> &mut Observation {
        let message = format!("`{}` {cause}", self.path.join("/"));
        let mistake = Mistake::new(element, message, help);
        self.losses += 1;
        file::report(self.checker, IGNORED_SETTING, mistake)
    }
}
