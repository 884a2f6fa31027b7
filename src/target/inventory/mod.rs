//! The names that the office itself supplies: services, commands, modules, menus and the like.

mod table;

use std::collections::BTreeSet;

use super::Target;
use table::Offices;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Supplied {
    /// What follows `.uno:`, in lower case.
    Command,
    /// The `Id` of a deck in the sidebar.
    Deck,
    Filter,
    /// One that every installation has.
    Implementation,
    /// As a shortcut's name begins.
    Key,
    /// A Basic library, in lower case.
    Library,
    /// A module's folder, such as `swriter`, and each path below it as a merge point gives it.
    Menu,
    /// `identifier\folder`.
    Module,
    PanelFactory,
    /// Such as `Template`.
    Path,
    /// A pattern of URLs that a handler takes.
    Protocol,
    /// A service, or an implementation of an optional part.
    Service,
    /// `toolbar`, and `toolbar\command`.
    Toolbar,
    Type,
}

/// A part of the office that has windows of its own.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Module {
    /// Such as `com.sun.star.text.TextDocument`.
    pub identifier: &'static str,
    /// Of its menus and toolbars.
    pub folder: &'static str,
}

/// What was read from one installation.
#[derive(Default)]
pub(crate) struct Inventory(BTreeSet<(Supplied, String)>);

impl Inventory {
    pub(crate) fn add(&mut self, what: Supplied, name: impl Into<String>) {
        self.0.insert((what, name.into()));
    }

    fn has(&self, what: Supplied, name: &str) -> bool {
        self.0.contains(&(what, name.to_owned()))
    }
}

/// What a target supplies: its installation's names, and those of the nearest offices in the table.
/// The table stands in for applications that are not installed.
#[derive(Clone, Copy)]
pub(crate) struct Stock<'a> {
    target: &'a Target,
    offices: Option<Offices>,
}

impl<'a> Stock<'a> {
    pub(crate) fn of(target: &'a Target) -> Self {
        let offices = match target.behaviour().knows_libreoffice_versions {
            true => Offices::around(target.version.as_ref()),
            false => None,
        };
        Self { target, offices }
    }

    /// Whether the table has an office like the target. If not, a name that it lacks may be there.
    pub(crate) fn is_known(self) -> bool {
        self.offices.is_some()
    }

    pub(crate) fn has(self, what: Supplied, name: &str) -> bool {
        let is_listed = || table::holders(what, name).overlaps(self.offices());
        let Some(installed) = self.target.installed_inventory.get() else {
            return is_listed();
        };
        let module = name.split('\\').next().unwrap_or_default();
        let is_read_in_full = what == Supplied::Menu && installed.has(what, module);
        installed.has(what, name) || (!is_read_in_full && is_listed())
    }

    /// Whether each office that the target may be has it.
    pub(crate) fn surely_has(self, what: Supplied, name: &str) -> bool {
        self.is_known() && table::holders(what, name).includes(self.offices())
    }

    /// Those of the table, sorted.
    pub(crate) fn names(self, what: Supplied) -> impl Iterator<Item = &'static str> + use<> {
        table::names(what, self.offices())
    }

    pub(crate) fn modules(self) -> impl Iterator<Item = Module> + use<> {
        let pairs = (self.names(Supplied::Module)).filter_map(|name| name.split_once('\\'));
        pairs.map(|(identifier, folder)| Module { identifier, folder })
    }

    pub(crate) fn module(self, identifier: &str) -> Option<Module> {
        self.modules().find(|it| it.identifier == identifier)
    }

    fn offices(self) -> Offices {
        self.offices.unwrap_or_else(Offices::all)
    }
}
