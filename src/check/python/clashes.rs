//! Names of modules. All extensions share one interpreter, which loads each name once.

use std::collections::HashSet;

use super::library;
use super::program::{Found, Program};
use crate::base::xml::Location;
use crate::check::set::Claimed;
use crate::check::{Checker, Offered, OwnImport};
use crate::diagnostic::Rule;
use crate::extension::python::{Import, Timing, is_among};
use crate::source::{file_name, inside, parent};

/// Extensions carry copies of these for offices that lack them.
const BACKPORTS: &str = "access2base argparse asyncio concurrent configparser contextvars dataclasses enum graphlib \
    importlib ipaddress pathlib scriptforge selectors sqlite3 tomllib typing uno unohelper zoneinfo";
/// The library `future` brings these.
const OF_FUTURE: &str =
    "_markupbase _thread builtins copyreg html http queue reprlib socketserver winreg xmlrpc";

pub(crate) const PYTHON_HIDDEN_MODULE: &Rule = &Rule {
    name: "python-hidden-module",
    summary: "A module in `pythonpath` has the name of one in the standard library or the office, and is imported.",
    effect: "the import gives the other module",
    fix: "rename the module, or move it into a package of its own",
    ..Rule::WARNING
};

pub(crate) fn check_hidden(checker: &mut Checker, program: &Program) {
    if program.may_reorder_search() {
        return;
    }
    let has_future = program.on_path("future").next().is_some();
    for (name, import) in first_imports(program) {
        let is_copy = is_among(BACKPORTS, name)
            || library::dropped_in(name).is_some()
            || (has_future && is_among(OF_FUTURE, name));
        if matches!(program.found[name], Found::Supplied)
            && !is_copy
            && let Some(stem) = program.module_on_path(name)
        {
            let owner = if library::is_the_offices(name) {
                "office"
            } else {
                "standard library"
            };
            let path = program.files.path_of(stem);
            let message = format!(
                "`{path}` is never loaded: the {owner} has a module `{name}`, and comes first"
            );
            checker.report(PYTHON_HIDDEN_MODULE, message).at(&import.at);
        }
    }
}

pub(crate) const DUPLICATE_PYTHON_MODULE: &Rule = &Rule {
    name: "duplicate-python-module",
    summary: "Two extensions import different Python modules of one name.",
    effect: "both get the one that was found first",
    fix: "rename one module, or ship the same version in both",
    ..Rule::WARNING
};

pub(crate) fn check_set(checker: &mut Checker, program: &Program) {
    if !program.files.may_search("") {
        return;
    }
    for stem in program
        .files
        .stems()
        .filter(|stem| program.roots.contains(parent(stem)))
    {
        checker.offer(Offered::PythonModule, file_name(stem));
    }
    for (name, import) in first_imports(program) {
        claim(checker, program, name, &import.at);
    }
}

/// Modules count as the same if their main files are, and their other source files have the same
/// names and sizes.
fn claim(checker: &mut Checker, program: &Program, name: &str, at: &Location) {
    let Found::Source { path, folder } = &program.found[name] else {
        return;
    };
    let is_on_path = program
        .roots
        .contains(parent(folder.as_ref().unwrap_or(path)));
    let Some(module) = program.module(name).filter(|_| is_on_path) else {
        return;
    };
    let others = folder.iter().flat_map(|package| {
        let sources = program
            .files
            .below(package)
            .filter(|(inner, _)| inner.ends_with(".py") && *inner != path);
        sources.map(|(inner, size)| (&inner[package.len()..], size))
    });
    let content = (module.start.file_text(), Vec::from_iter(others));
    checker.claim_content(
        Claimed::Other(DUPLICATE_PYTHON_MODULE, "Python module"),
        name,
        content,
        at,
    );
}

pub(crate) fn own_imports<'a>(program: &'a Program) -> impl Iterator<Item = OwnImport> + 'a {
    let is_in_order = !program.may_reorder_search();
    let is_certain = move |import: &Import| import.timing < Timing::Guarded && is_in_order;
    let certain = first_imports(program).filter(move |(_, import)| is_certain(import));
    certain.filter_map(|(name, import)| {
        let stem = program.module_on_path(name)?;
        let main = match program.files.is_package(stem) {
            true => inside(stem, "__init__"),
            false => stem.to_owned(),
        };
        let is_direct = import.module.as_deref() == Some(name);
        Some(OwnImport {
            module: name.to_owned(),
            path: program.files.path_of(&main).to_owned(),
            user: import.at.path().to_owned(),
            names: if is_direct {
                import.names.clone()
            } else {
                Vec::new()
            },
        })
    })
}

/// Each top-level name that is imported anywhere, with one import of it.
fn first_imports<'a>(program: &'a Program) -> impl Iterator<Item = (&'a str, &'a Import)> {
    let mut seen = HashSet::new();
    let imports = program
        .loaded
        .values()
        .flat_map(|loaded| &loaded.module.imports);
    let named =
        imports.filter_map(|import| Some((import.module.as_ref()?.split('.').next()?, import)));
    named.filter(move |(name, _)| seen.insert(*name))
}
