//! Looks a name up in the extension, the office and the set, and says what was probably meant.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashSet};

use memchr::memmem;

use crate::base::suggest::within_edits;
use crate::base::xml::Location;
use crate::check::components::{Code, Language};
use crate::check::python::Registered;
use crate::check::{Application, Checker, Offered};
use crate::diagnostic::{Observation, Rule};
use crate::extension::declared::Declared;
use crate::extension::declared::command::{CONTROLLERS, HANDLERS};
use crate::extension::settings::{Node, Settings, Value};
use crate::target::inventory::{Stock, Supplied};

pub(crate) struct Resolver<'r, 'a> {
    pub checker: &'r mut Checker<'a>,
    pub settings: &'r Settings,
    pub declared: &'r Declared<'r>,
    pub code: &'r [Code<'a>],
    pub registered: &'r Registered,
    /// The Python classes that are reported already, each with the interface that it lacks.
    pub unfit: HashSet<(&'r str, &'static str)>,
    pub stock: Stock<'a>,
    /// Where each part that a user meets appears. `None` is anywhere else.
    pub applications: BTreeSet<Option<Application>>,
    /// The jobs and events that commands start, by the names under which they are offered.
    pub started: HashSet<String>,
    /// The habits that are reported already.
    habits: HashSet<&'static str>,

    scripts: OnceCell<Option<String>>,
}

/// A name that must lead somewhere.
pub(crate) struct Reference<'n> {
    pub name: &'n str,
    pub at: &'n Location,
    pub rule: &'static Rule,
}

impl<'n> Reference<'n> {
    pub(crate) fn new(name: &'n str, at: &'n Location, rule: &'static Rule) -> Self {
        Self { name, at, rule }
    }

    pub(crate) fn of(value: &'n Value, rule: &'static Rule) -> Self {
        Self::new(&value.text, &value.at, rule)
    }

    pub(crate) fn to(self, name: &'n str) -> Self {
        Self { name, ..self }
    }
}

/// A kind of member of the configuration that other settings name, such as a job.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub noun: &'static str,
    pub component: &'static str,
}

impl Member {
    /// The name under which one is offered to other extensions.
    pub(crate) fn offered_as(self, name: &str) -> String {
        format!("{} {name}", self.noun)
    }
}

impl<'r, 'a> Resolver<'r, 'a> {
    pub(crate) fn new(
        checker: &'r mut Checker<'a>,
        settings: &'r Settings,
        declared: &'r Declared<'r>,
        code: &'r [Code<'a>],
        registered: &'r Registered,
    ) -> Self {
        Self {
            stock: Stock::of(checker.target),
            declared,
            checker,
            settings,
            code,
            registered,
            unfit: HashSet::new(),
            applications: BTreeSet::new(),
            started: HashSet::new(),
            habits: HashSet::new(),

            scripts: OnceCell::new(),
        }
    }

    pub(crate) fn report(
        &mut self,
        rule: &'static Rule,
        at: &Location,
        message: impl Into<String>,
    ) -> &mut Observation {
        self.checker.report(rule, message).at(at)
    }

    /// Reports what a node lacks, unless it may be written there, and lost.
    pub(crate) fn report_lack(
        &mut self,
        rule: &'static Rule,
        node: &Node,
        what: &str,
    ) -> Option<&mut Observation> {
        let message = format!("`{}` has no {what}", node.name);
        (!node.is_incomplete).then(|| self.report(rule, &node.at, message))
    }

    /// A habit that runs through a whole extension is reported only where it first shows.
    pub(crate) fn is_first(&mut self, habit: &'static str) -> bool {
        self.habits.insert(habit)
    }

    pub(crate) fn may_have_lost(&self, what: Offered) -> bool {
        let takers = [HANDLERS, CONTROLLERS];
        self.checker.may_have_lost(what)
            || (what == Offered::Protocol && takers.iter().any(|it| self.is_incomplete(it)))
    }

    pub(crate) fn may_have_lost_a(&self, member: Member) -> bool {
        self.may_have_lost(Offered::Setting) || self.is_incomplete(member.component)
    }

    fn is_incomplete(&self, component: &str) -> bool {
        (self.settings.node(component)).is_some_and(|node| node.is_incomplete)
    }

    /// Reports a name unless an extension offers it, or this one may have lost it.
    pub(crate) fn expect(
        &mut self,
        what: Offered,
        reference: &Reference,
        message: String,
        help: Option<String>,
    ) {
        if !self.may_have_lost(what) {
            self.insist(what, reference, message, help);
        }
    }

    /// The same for a name that is meant to be the office's, and so is not lost by a fault.
    pub(crate) fn insist(
        &mut self,
        what: Offered,
        reference: &Reference,
        message: String,
        help: Option<String>,
    ) {
        if let Some(finding) = self
            .checker
            .expect(what, reference.name, reference.rule, message)
        {
            finding.at(reference.at);
            if let Some(help) = help {
                finding.help(help);
            }
        }
    }

    pub(crate) fn offers(&self, what: Offered, name: &str) -> bool {
        self.checker.verdict.offers.has(what, name)
    }

    /// Sorted.
    pub(crate) fn offered(&self, what: Offered) -> Vec<&str> {
        self.checker.verdict.offers.names(what, "")
    }

    pub(crate) fn offer_member(&mut self, member: Member, name: &str) {
        self.checker
            .offer(Offered::Setting, &member.offered_as(name));
    }

    /// Expects a job, a type or the like, which the office may have too.
    pub(crate) fn expect_member(
        &mut self,
        member: Member,
        of_office: Option<Supplied>,
        reference: Reference,
    ) {
        let (name, stock) = (reference.name, self.stock);
        let offered = member.offered_as(name);
        if self.offers(Offered::Setting, &offered)
            || self.may_have_lost_a(member)
            || of_office.is_some_and(|what| stock.has(what, name) || !stock.is_known())
        {
            return;
        }
        let start = member.offered_as("");
        let help = self.suggest(name, || {
            let all = self.checker.verdict.offers.names(Offered::Setting, &start);
            let mut known = Vec::from_iter(all.into_iter().map(|other| &other[start.len()..]));
            known.extend(of_office.map_or_else(Vec::new, |what| stock.names(what).collect()));
            known
        });
        let message = format!("there is no {} `{}`", member.noun, name.escape_debug());
        self.insist(Offered::Setting, &reference.to(&offered), message, help);
    }

    pub(crate) fn suggest<'k, Known: IntoIterator<Item = &'k str>>(
        &self,
        name: &str,
        known: impl FnOnce() -> Known,
    ) -> Option<String> {
        let edits = (name.len() / 3).clamp(2, 8);
        let near = within_edits(name, self.checker.tree.budget.for_hint(name, known), edits)?;
        Some(format!("did you mean `{near}`?"))
    }

    /// Whether the extension's code may use a name. Compiled code cannot be searched.
    pub(crate) fn code_may_name(&self, name: &str) -> bool {
        let read = || {
            let is_searchable = self
                .code
                .iter()
                .all(|code| code.language == Language::Python);
            is_searchable.then(|| self.checker.extension.scripts())?
        };
        self.scripts.get_or_init(read).as_ref().is_none_or(|text| {
            // A search stops where it finds the name, so it is paid for afterwards.
            let meter = self.checker.meter("");
            meter.work(0).is_err() || {
                let place = memmem::find(text.as_bytes(), name.as_bytes());
                meter.work(place.unwrap_or(text.len()) / 32).is_err() || place.is_some()
            }
        })
    }
}
