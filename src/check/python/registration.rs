//! What the office's loader needs of a component.

use std::collections::BTreeSet;

use super::classes::{self, report};
use super::program::Program;
use super::types::OFFICE;
use crate::check::components::Code;
use crate::check::set::Claimed;
use crate::check::{Checker, Offered};
use crate::diagnostic::Harm;
use crate::extension::media_type::Kind;
use crate::extension::python::{HELPER, Module, Registration, Role, Value};

pub(crate) fn check(checker: &mut Checker, program: &Program, components: &[&Code]) {
    for code in components {
        let loadable = |module: &&Module| module.flaw.is_none() || !program.interpreter.is_python_3;
        match program.file(&code.path, Role::Component).filter(loadable) {
            Some(module) => component(checker, program, code, module),
            _ if code.declared.is_none() => checker.lose(Kind::PythonComponent),
            _ => {}
        }
    }
}

fn component(checker: &mut Checker, program: &Program, code: &Code, module: &Module) {
    let registrations = &module.registrations;
    if program
        .meter(module)
        .work(512 * registrations.len())
        .is_err()
    {
        return checker.lose(Kind::PythonComponent);
    }
    let is_judged = program.interpreter.is_python_3;
    let names = Vec::from_iter(
        registrations
            .iter()
            .map(|one| program.text(module, &one.name)),
    );
    let is_listed = is_judged
        && module.names.get(HELPER) == Some(&Value::Helper)
        && module.lists_all_registrations
        && names.iter().flatten().count() == module.registrations.len();
    if code.declared.is_none() {
        for (registration, name) in registrations.iter().zip(&names) {
            if let Some(name) = name {
                checker.claim(
                    Claimed::ActiveImplementation,
                    name,
                    code.live,
                    &registration.at,
                );
                checker.offer(Offered::Service, name);
            }
            services(checker, program, code, module, registration);
        }
        if !is_listed {
            checker.offer_all(Offered::Service, "");
        }
    }
    if !is_judged || module.failure.is_some() {
        return;
    }
    loader(checker, module, code);
    if is_listed {
        let listed = BTreeSet::from_iter(names.iter().flatten().map(String::as_str));
        implementations(checker, code, &listed);
    }
    for registration in registrations {
        if registration.services.is_none() {
            let path = &code.path;
            let message = format!("in `{path}`, `addImplementation` lacks its third argument");
            report(checker, message, &registration.at);
        } else if let Some((home, class)) = program.class(module, &registration.class) {
            classes::check(checker, program, home, class);
        }
    }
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

/// `names` are all that the code adds.
fn implementations(checker: &mut Checker, code: &Code, names: &BTreeSet<&str>) {
    let path = &code.path;
    let Some(component) = &code.declared else {
        if names.is_empty() {
            checker.lose(code.live.item.kind);
            let message = format!("`{path}` never calls `addImplementation`");
            report(checker, message, code.at());
        }
        return;
    };
    let judged = component.implementations.iter();
    for absent in judged.filter(|one| !names.contains(one.name.as_str())) {
        let message = format!("`{path}` adds no implementation `{}`", absent.name);
        let meant = checker
            .tree
            .budget
            .meant(&absent.name, || names.iter().copied());
        let finding = report(checker, message, &absent.at);
        if let Some(near) = meant {
            finding.help(format!("did you mean `{near}`?"));
        }
    }
}

fn services(
    checker: &mut Checker,
    program: &Program,
    code: &Code,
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
        if is_formality || program.text(module, &registration.name).as_ref() == Some(&service) {
            finding.harm(Harm::Nil);
        } else {
            checker.lose(code.live.item.kind);
            let meant = (code.path.clone(), service);
            checker.verdict.deferred.meant_services.push(meant);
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
