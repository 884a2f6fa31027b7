//! What the office's loader needs of a component.

use super::failures;
use super::program::{MOST_STEPS, Program};
use super::types::OFFICE;
use crate::base::xml::Location;
use crate::check::components::Code;
use crate::check::set::Claimed;
use crate::check::{Checker, Finding, Offered, Rule, Severity};
use crate::extension::components::Component;
use crate::extension::python::{Class, HELPER, Module, Registration, Role, Value};

pub const RULES: &[&Rule] = &[PYTHON_REGISTRATION];

const PYTHON_REGISTRATION: &Rule = &Rule {
    name: "python-registration",
    summary: "A Python component gives the office's loader no implementation, not the declared one, or a class that the office cannot use.",
    effect: "the office cannot create the service",
    fix: "set `g_ImplementationHelper = unohelper.ImplementationHelper()`, and call its `addImplementation(Class, name, (service,))`",
    ..Rule::WARNING
};

pub fn check(checker: &mut Checker, program: &Program, code: &Code) {
    let is_judged = program.interpreter.is_python_3;
    let loadable = |module: &&Module| module.flaw.is_none() || !is_judged;
    let Some(module) = program.file(&code.path, Role::Component).filter(loadable) else {
        if code.declared.is_none() {
            checker.offer_all(Offered::Service, "");
        }
        return;
    };
    let names = Vec::from_iter(
        module
            .registrations
            .iter()
            .map(|one| program.text(module, &one.name)),
    );
    let is_listed = is_judged
        && module.names.get(HELPER) == Some(&Value::Helper)
        && module.lists_all_registrations
        && names.iter().all(Option::is_some);
    if code.declared.is_none() {
        for (registration, name) in module.registrations.iter().zip(&names) {
            if let Some(name) = name {
                checker.claim(
                    Claimed::PythonImplementation,
                    name,
                    code.live,
                    &registration.at,
                );
                checker.offer(Offered::Service, name);
            }
            services(checker, program, module, registration);
        }
        if !is_listed {
            checker.offer_all(Offered::Service, "");
        }
    }
    if !is_judged || module.failure.is_some() {
        return;
    }
    loader(checker, module, code);
    match &code.declared {
        _ if !is_listed => {}
        Some(component) => declared(
            checker,
            component,
            &code.path,
            &Vec::from_iter(names.iter().flatten().map(String::as_str)),
        ),
        None if names.is_empty() => {
            report(
                checker,
                format!("`{}` never calls `addImplementation`", code.path),
                code.at(),
            );
        }
        None => {}
    }
    for registration in module.registrations.iter().take(MOST_CLASSES) {
        if registration.services.is_none() {
            report(
                checker,
                format!(
                    "in `{}`, `addImplementation` lacks its third argument",
                    code.path
                ),
                &registration.at,
            );
        } else if let (home, Value::Class(place)) = program.resolve(module, &registration.class) {
            class(checker, program, home, &home.classes[place]);
        }
    }
}

/// Those of one component that are judged.
const MOST_CLASSES: usize = 100;

fn report<'a>(checker: &'a mut Checker, message: String, at: &Location) -> &'a mut Finding {
    checker.report(PYTHON_REGISTRATION, message).at(at)
}

fn loader(checker: &mut Checker, module: &Module, code: &Code) {
    let path = &code.path;
    let message = match module.names.get(HELPER) {
        Some(value) if value.as_imported() == Some("unohelper.ImplementationHelper") => {
            format!("in `{path}`, `unohelper.ImplementationHelper` lacks its `()`")
        }
        Some(_) => return,
        None if !module.may_define("getComponentFactory") => {
            format!("`{path}` defines no `{HELPER}`")
        }
        None if code.declared.is_none() && !module.may_define("writeRegistryInfo") => {
            format!("`{path}` defines neither `{HELPER}` nor `writeRegistryInfo`")
        }
        None => return,
    };
    let misnamed = module
        .names
        .iter()
        .filter(|(_, value)| **value == Value::Helper)
        .map(|(name, _)| name)
        .min();
    let finding = report(
        checker,
        message,
        module
            .registrations
            .first()
            .map_or(code.at(), |first| &first.at),
    );
    if let Some(name) = misnamed {
        finding.help(format!("rename `{name}` to `{HELPER}`"));
    }
}

fn declared(checker: &mut Checker, component: &Component, path: &str, names: &[&str]) {
    let judged = component.implementations.iter().take(MOST_CLASSES);
    for absent in judged.filter(|one| !names.contains(&one.name.as_str())) {
        let message = format!("`{path}` adds no implementation `{}`", absent.name);
        let finding = report(checker, message, &absent.at);
        if let Some(help) =
            super::suggestion(&absent.name, names.iter().copied().take(MOST_CLASSES))
        {
            finding.help(help);
        }
    }
}

fn services(
    checker: &mut Checker,
    program: &Program,
    module: &Module,
    registration: &Registration,
) {
    let Some(services) = &registration.services else {
        return;
    };
    if let Some(service) = program
        .text(module, services)
        .filter(|text| !text.is_empty())
    {
        let message = format!(
            "the services are the string `{service}`, so that each letter is registered as one"
        );
        let finding = report(checker, message, &registration.at)
            .help(format!("write a tuple: `(\"{service}\",)`"));
        // Such a component is made by the name of its implementation, which still works.
        let is_formality = ["task.", "frame.", "awt."]
            .iter()
            .any(|area| service.starts_with(&format!("{OFFICE}{area}")));
        if is_formality || program.text(module, &registration.name) == Some(service) {
            finding.severity(Severity::Note);
        }
        return;
    }
    let (home, Value::List(items)) = program.resolve(module, services) else {
        return checker.offer_all(Offered::Service, "");
    };
    for item in items.iter() {
        match program.text(home, item) {
            Some(service) => checker.offer(Offered::Service, &service),
            None => checker.offer_all(Offered::Service, ""),
        }
    }
}

/// A class and those of its bases that the extension defines.
struct Ancestry<'a> {
    classes: Vec<&'a Class>,
    has_helper_base: bool,
}

/// `None` if a base is neither the extension's, `unohelper.Base` nor an interface of the office.
fn ancestry<'a>(program: &'a Program, home: &'a Module, class: &'a Class) -> Option<Ancestry<'a>> {
    let mut found = Ancestry {
        classes: Vec::new(),
        has_helper_base: false,
    };
    let mut pending = vec![(home, class)];
    while let Some((module, next)) = pending.pop() {
        found.classes.push(next);
        if found.classes.len().max(next.bases.len()) > MOST_STEPS {
            return None;
        }
        for base in &next.bases {
            match program.resolve(module, base) {
                (other, Value::Class(place)) => pending.push((other, &other.classes[place])),
                (_, Value::Imported(name)) if &*name == "unohelper.Base" => {
                    found.has_helper_base = true
                }
                (_, Value::Imported(name)) if name.starts_with(OFFICE) => {}
                _ => return None,
            }
        }
    }
    Some(found)
}

fn class(checker: &mut Checker, program: &Program, home: &Module, class: &Class) {
    let name = &class.name.value;
    if let Some((method, failure)) = class.failures.first() {
        failures::report(checker, program, &format!("`{name}.{method}`"), failure);
    }
    let Some(Ancestry {
        classes,
        has_helper_base,
    }) = ancestry(program, home, class)
    else {
        return;
    };
    let defines = |method: &str| {
        classes
            .iter()
            .any(|one| one.attributes.contains_key(method))
    };
    if defines("__new__") || defines("__getattr__") {
        return;
    }
    if !has_helper_base && !defines("getTypes") {
        report(
            checker,
            format!("the class `{name}` does not derive from `unohelper.Base`"),
            &class.name.at,
        )
        .help("add `unohelper.Base` to its bases");
    } else if class.bare_constructor.is_some() || !defines("__init__") {
        let message =
            format!("the class `{name}` cannot take the context that the office passes to it");
        report(
            checker,
            message,
            class.bare_constructor.as_ref().unwrap_or(&class.name.at),
        )
        .help("give it `def __init__(self, context, *arguments)`");
    }
}
