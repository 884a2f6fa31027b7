//! Chooses the code through which the extension's own path is followed.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::base::limits;
use crate::extension::Extension;
use crate::extension::python::{COST_OF_A_TOKEN, Code, Module, Role, Trace};
use crate::source::Tree;

type Named<'a> = (&'a str, &'a Module);

/// `modules` are the components or macros, and `imported` the others, by name.
pub(super) fn trace<'a>(
    extension: &'a Extension,
    mut modules: Vec<(&'a Module, Role)>,
    imported: &[Named<'a>],
) -> Trace {
    let is_of_note = |module: &Module| module.asks_own_path || module.uses_search_path;
    if !modules.iter().any(|it| is_of_note(it.0)) && !imported.iter().any(|it| is_of_note(it.1)) {
        return Trace::default();
    }
    let has_macros = modules.iter().any(|(_, role)| *role == Role::Script);
    let (mut names, mut tokens) = (
        HashMap::new(),
        modules.iter().map(|(it, _)| it.tokens).sum::<usize>(),
    );
    let mut has_unseen_search = false;
    for (size, package) in packages(imported) {
        if tokens + size > limits::PYTHON_TRACED_TOKENS {
            has_unseen_search |= package.iter().any(|(_, module)| module.uses_search_path);
            continue;
        }
        tokens += size;
        for (name, module) in package {
            names.insert(name, modules.len());
            modules.push((module, Role::Imported));
        }
    }
    let tree = &extension.tree;
    let mut trace = match tree.budget.on("").fits(COST_OF_A_TOKEN.0 * tokens) {
        Ok(()) => Trace::of(&Code {
            tree,
            identifier: extension.identifier(),
            modules,
            names,
            offered_macros: &if has_macros {
                offered_macros(tree)
            } else {
                HashSet::new()
            },
        }),
        Err(_) => Trace::default(),
    };
    trace.searches_unknown |= has_unseen_search;
    trace
}

/// The modules below each top-level name, with their tokens. The large ones, which are other
/// people's libraries, come last.
fn packages<'a>(imported: &[Named<'a>]) -> Vec<(usize, Vec<Named<'a>>)> {
    let mut by_name = BTreeMap::<_, (usize, Vec<_>)>::new();
    for &(name, module) in imported {
        let (tokens, modules) = by_name.entry(name.split('.').next()).or_default();
        *tokens += module.tokens;
        modules.push((name, module));
    }
    let mut packages = Vec::from_iter(by_name.into_values());
    packages.sort_by_key(|(tokens, _)| *tokens);
    packages
}

/// The functions that script URLs name, in settings, dialogs and Basic.
fn offered_macros(tree: &Tree) -> HashSet<String> {
    let may_name = |path: &str| {
        [".xcu", ".xdl", ".xba"]
            .iter()
            .any(|end| path.ends_with(end))
    };
    let mut names = HashSet::new();
    for bytes in tree
        .files()
        .filter(|(path, _)| may_name(path))
        .filter_map(|(path, _)| tree.read(path))
    {
        let text = String::from_utf8_lossy(&bytes);
        let after = text.split(".py$").skip(1);
        names.extend(after.filter_map(|it| Some(it.split_once('?')?.0.to_owned())));
    }
    names
}
