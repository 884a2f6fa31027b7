//! The class that a component registers.

use super::failures;
use super::program::{MOST_STEPS, Program};
use super::registration::report;
use super::types::OFFICE;
use crate::check::Checker;
use crate::extension::python::{Class, Module, Value};

/// The interfaces through which menus and events call a component: each with its method, and the
/// number of its arguments.
const CALLS: &[(&str, &str, usize)] = &[
    ("task.XJob", "execute", 1),
    ("task.XJobExecutor", "trigger", 1),
    ("frame.XDispatchProvider", "queryDispatch", 3),
    ("frame.XDispatch", "dispatch", 2),
];

/// A class and all its bases.
#[derive(Default)]
struct Ancestry<'a> {
    classes: Vec<&'a Class>,
    /// The office's, such as `task.XJob`.
    interfaces: Vec<String>,
    has_helper_base: bool,
}

impl<'a> Ancestry<'a> {
    /// `None` if a base is neither the extension's, `unohelper.Base` nor an interface of the office.
    fn of(program: &'a Program, home: &'a Module, class: &'a Class) -> Option<Self> {
        let (mut found, mut pending) = (Self::default(), vec![(home, class)]);
        while let Some((module, next)) = pending.pop() {
            found.classes.push(next);
            if found.classes.len().max(next.bases.len()) > MOST_STEPS {
                return None;
            }
            for base in &next.bases {
                match program.resolve(module, base) {
                    (other, Value::Class(place)) => pending.push((other, &other.classes[place])),
                    (_, value) => match value.as_imported()? {
                        "unohelper.Base" => found.has_helper_base = true,
                        name => found.interfaces.push(name.strip_prefix(OFFICE)?.to_owned()),
                    },
                }
            }
        }
        Some(found)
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

pub fn check(checker: &mut Checker, program: &Program, home: &Module, class: &Class) {
    for method in &class.entry_methods {
        if let Some(failure) = &method.failure {
            let subject = format!("`{}.{}`", class.name.value, method.name.value);
            failures::report(checker, program, &subject, failure);
        }
    }
    let is_plain =
        |ancestry: &Ancestry| !ancestry.defines("__new__") && !ancestry.defines("__getattr__");
    if let Some(ancestry) = Ancestry::of(program, home, class).filter(is_plain) {
        construction(checker, class, &ancestry);
        if !ancestry.defines("getTypes") {
            calls(checker, class, &ancestry);
        }
    }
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
