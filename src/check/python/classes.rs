//! The class that a component registers.

use std::collections::HashSet;

use super::failures;
use super::program::Program;
use super::types::{OFFICE, is_of_the_office};
use crate::base::limits;
use crate::base::xml::Location;
use crate::check::Checker;
use crate::diagnostic::{Observation, Rule};
use crate::extension::python::{Class, Module, Value};

pub(crate) const PYTHON_REGISTRATION: &Rule = &Rule {
    name: "python-registration",
    summary: "A Python component gives the office's loader no implementation, not the declared one, or a class that the office cannot use.",
    effect: "the office cannot create the service",
    fix: "set `g_ImplementationHelper = unohelper.ImplementationHelper()`, and call its `addImplementation(Class, name, (service,))`",
    ..Rule::WARNING
};

pub(crate) fn report<'a>(
    checker: &'a mut Checker,
    message: String,
    at: &Location,
) -> &'a mut Observation {
    checker.report(PYTHON_REGISTRATION, message).at(at)
}

/// The interfaces through which menus and events call a component: each with its method, and the
/// number of its arguments.
const CALLS: &[(&str, &str, usize)] = &[
    ("task.XJob", "execute", 1),
    ("task.XJobExecutor", "trigger", 1),
    ("frame.XDispatchProvider", "queryDispatch", 3),
    ("frame.XDispatch", "dispatch", 2),
];

/// A class, with what it inherits.
pub(crate) struct Known {
    pub name: String,
    pub at: Location,
    /// The office's, such as `task.XJob`.
    pub interfaces: Vec<String>,
    /// The other bases that are not the extension's classes, in full.
    pub foreign: Vec<String>,
    pub attributes: HashSet<String>,
    pub has_idle_constructor: bool,
}

/// A class and all its bases.
#[derive(Default)]
struct Ancestry<'a> {
    classes: Vec<&'a Class>,
    /// The office's, such as `task.XJob`.
    interfaces: Vec<String>,
    /// Other imports, in full. They may be interfaces of an extension.
    foreign: Vec<String>,
    has_helper_base: bool,
}

impl<'a> Ancestry<'a> {
    /// `None` if a base is computed, or the class makes its objects or their attributes itself.
    fn of(program: &'a Program, home: &'a Module, class: &'a Class) -> Option<Self> {
        let (mut found, mut pending) = (Self::default(), vec![(home, class)]);
        while let Some((module, next)) = pending.pop() {
            found.classes.push(next);
            program.meter(home).work(128 * next.bases.len()).ok()?;
            // Classes in several modules can name each other as bases.
            if found.classes.len() > limits::CODE_DEPTH {
                return None;
            }
            for base in &next.bases {
                match program.resolve(module, base) {
                    (other, Value::Class(place)) => pending.push((other, &other.classes[place])),
                    (_, value) => match value.as_imported()? {
                        "unohelper.Base" => found.has_helper_base = true,
                        name => match name.strip_prefix(OFFICE) {
                            Some(interface) => found.interfaces.push(interface.to_owned()),
                            None => found.foreign.push(name.to_owned()),
                        },
                    },
                }
            }
        }
        let is_dynamic = ["__new__", "__getattr__", "__getattribute__"]
            .iter()
            .any(|hook| found.defines(hook));
        (!is_dynamic).then_some(found)
    }

    fn defines(&self, method: &str) -> bool {
        self.classes
            .iter()
            .any(|class| class.attributes.contains_key(method))
    }

    fn implements(&self, interface: &str) -> bool {
        self.interfaces.iter().any(|one| one == interface)
    }
}

pub(crate) fn check(checker: &mut Checker, program: &Program, home: &Module, class: &Class) {
    for method in &class.entry_methods {
        if let Some(failure) = &method.failure {
            let subject = format!("`{}.{}`", class.name.value, method.name.value);
            failures::report(checker, program, &subject, failure);
        }
    }
    let is_plain = |ancestry: &Ancestry| ancestry.foreign.is_empty();
    if let Some(ancestry) = Ancestry::of(program, home, class).filter(is_plain) {
        construction(checker, class, &ancestry);
        if !ancestry.defines("getTypes") {
            calls(checker, class, &ancestry);
        }
    }
}

/// `None` if the class tells the office of its interfaces itself.
pub(crate) fn known(program: &Program, home: &Module, class: &Class) -> Option<Known> {
    let ancestry = Ancestry::of(program, home, class)?;
    if ancestry.defines("getTypes") || ancestry.defines("__pyunointerface__") {
        return None;
    }
    let starts_idle = |one: &&Class| {
        let mut methods = one.entry_methods.iter();
        !one.attributes.contains_key("__init__")
            || methods.any(|method| method.name.value == "__init__" && method.is_idle)
    };
    let (interfaces, added): (Vec<_>, Vec<_>) = ancestry
        .interfaces
        .into_iter()
        .partition(|name| is_of_the_office(name));
    let mut foreign = ancestry.foreign;
    foreign.extend(added.iter().map(|name| format!("{OFFICE}{name}")));
    let attributes = ancestry
        .classes
        .iter()
        .flat_map(|one| one.attributes.keys());
    let count: usize = ancestry
        .classes
        .iter()
        .map(|one| one.attributes.len())
        .sum();
    program.meter(home).work(16 * count).ok()?;
    let bytes = attributes.clone().map(|name| 48 + name.len()).sum();
    program.meter(home).keep(bytes).ok()?;
    Some(Known {
        name: class.name.value.clone(),
        at: class.name.at.clone(),
        interfaces,
        foreign,
        attributes: attributes.cloned().collect(),
        has_idle_constructor: ancestry.classes.iter().all(starts_idle),
    })
}

fn construction(checker: &mut Checker, class: &Class, ancestry: &Ancestry) {
    let (name, at) = (&class.name.value, &class.name.at);
    let mut methods = class.entry_methods.iter();
    let bare =
        methods.find(|method| method.name.value == "__init__" && *method.arguments.end() == 0);
    if !ancestry.has_helper_base && !ancestry.defines("getTypes") {
        let message = format!("the class `{name}` does not derive from `unohelper.Base`");
        report(checker, message, at).help("add `unohelper.Base` to its bases");
    } else if bare.is_some() || !ancestry.defines("__init__") {
        let message =
            format!("the class `{name}` cannot take the context that the office passes to it");
        report(checker, message, bare.map_or(at, |method| &method.name.at))
            .help("give it `def __init__(self, context, *arguments)`");
    }
}

fn calls(checker: &mut Checker, class: &Class, ancestry: &Ancestry) {
    let (name, at) = (&class.name.value, &class.name.at);
    for &(interface, called, count) in CALLS {
        let own = class
            .entry_methods
            .iter()
            .find(|method| method.name.value == called);
        match own.map(|method| (method, method.arguments.contains(&count))) {
            Some((method, false)) if ancestry.implements(interface) => {
                let message =
                    format!("`{name}.{called}` cannot take the arguments that the office passes");
                report(checker, message, &method.name.at)
                    .help(format!("give it {count} besides `self`"));
            }
            Some((_, true)) if ancestry.interfaces.is_empty() => {
                let message = format!(
                    "the class `{name}` derives from no interface, so that `{called}` is never called"
                );
                report(checker, message, at)
                    .help(format!("add `{OFFICE}{interface}` to its bases"));
                return;
            }
            // Beside another interface, one is often named and not meant.
            None if ancestry.interfaces == [interface] && !ancestry.defines(called) => {
                let message = format!(
                    "the class `{name}` lacks `{called}`, the method of its only interface"
                );
                report(checker, message, at)
                    .help(format!("define `{called}`, in that letter case"));
            }
            _ => {}
        }
    }
}
