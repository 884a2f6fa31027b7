//! The class behind each name, for the rules that know what the office asks of it.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::classes::{self, Known};
use super::program::Program;
use super::types::OFFICE;
use crate::check::components::Code;
use crate::extension::python::{Module, Registration, Role, Value};

/// By the names of implementations and services.
#[derive(Default)]
pub(crate) struct Registered {
    /// `None` where the class is in doubt, or the name has several.
    classes: HashMap<String, Option<Rc<Known>>>,
}

impl Registered {
    pub(crate) fn class(&self, name: &str) -> Option<&Known> {
        // The office, or any extension, may supply one of the office's names.
        let is_sure = !name.starts_with(OFFICE);
        self.classes.get(name).filter(|_| is_sure)?.as_deref()
    }

    pub(super) fn add(&mut self, program: &Program, code: &Code) {
        let Some(module) = program.file(&code.path, Role::Component) else {
            return;
        };
        let declared = code.declared.iter().flat_map(|it| &it.implementations);
        let cost = 16 + declared.map(|it| 4 + 32 * it.services.len()).sum::<usize>();
        for registration in &module.registrations {
            if program.meter(module).work(cost).is_err() {
                return self.classes.clear();
            }
            let known = (program.class(module, &registration.class))
                .filter(|_| module.lists_all_registrations)
                .and_then(|(home, class)| classes::known(program, home, class))
                .map(Rc::new);
            for name in names(program, code, module, registration) {
                self.classes
                    .entry(name)
                    .and_modify(|earlier| *earlier = None)
                    .or_insert(known.clone());
            }
        }
    }
}

fn names(
    program: &Program,
    code: &Code,
    module: &Module,
    registration: &Registration,
) -> BTreeSet<String> {
    let Some(name) = program.text(module, &registration.name) else {
        return BTreeSet::new();
    };
    let listed = registration
        .services
        .as_ref()
        .map(|services| program.resolve(module, services));
    let mut found = match (&code.declared, listed) {
        (Some(component), _) => match component
            .implementations
            .iter()
            .find(|one| one.name == name)
        {
            Some(declared) => declared.services.iter().cloned().collect(),
            None => return BTreeSet::new(),
        },
        (None, Some((home, Value::List(items)))) => items
            .iter()
            .filter_map(|item| program.text(home, item))
            .collect(),
        _ => BTreeSet::new(),
    };
    found.insert(name);
    found
}
