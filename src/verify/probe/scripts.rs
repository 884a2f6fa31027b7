//! Whether a URL reaches each macro that the manifest declares as `framework-script`. None is run.

use std::cell::LazyCell;
use std::collections::HashSet;

use super::mentions::{Mentions, UNUSED};
use super::runtime::Runtime;
use super::step::and_more;
use super::{NOT_WORKING, Step, Subject, Topic};
use crate::base::xml::Dialect;
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;
use crate::extension::python::{self, Module, Role, Source};
use crate::extension::{has_suffix, read_xml};
use crate::source::{Tree, file_name, inside};

const SCRIPTS: Topic = Topic("script", "scripts");

/// A URL may name any of these. A script works if one of them has it.
const LOCATIONS: [&str; 3] = ["share:uno_packages", "user:uno_packages", "bundled"];

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let mentions = LazyCell::new(|| Mentions::of(subject));
    let folders = subject.items().filter(|item| item.kind == Kind::Scripts);
    folders
        .filter_map(|item| step(subject, item, &mentions))
        .collect()
}

/// BeanShell and JavaScript run on Java too. `None` for a folder that has no scripts.
pub(crate) fn runtime(subject: &Subject, item: &Item) -> Option<Runtime> {
    let (tree, folder) = (&subject.extension.tree, item.path.as_deref()?);
    let has_python = || {
        tree.files_in(folder)
            .any(|(path, _)| has_suffix(path, ".py"))
    };
    match parcel(tree, folder) {
        Some(_) => Some(Runtime::Java),
        None => has_python().then_some(Runtime::PythonMacros),
    }
}

fn step(subject: &Subject, item: &Item, mentions: &Mentions) -> Option<Step> {
    let (tree, folder) = (&subject.extension.tree, item.path.as_deref()?);
    let (language, names) =
        parcel(tree, folder).unwrap_or_else(|| ("Python".into(), python_macros(subject, folder)));
    names.first()?;
    let is_leftover = |name: &String| {
        name.split_once('$')
            .and_then(|(path, _)| path.rsplit('|').next())
            .is_some_and(|file| !mentions.may_use_file(file))
    };
    let leftovers =
        HashSet::<String>::from_iter(names.iter().filter(|it| is_leftover(it)).cloned());
    let url = |name| format!("vnd.sun.star.script:{name}?language={language}&location=");
    let step = Step::new(
        SCRIPTS,
        "ResolveScripts",
        format!("resolving the scripts of `{}`", item.url),
    )
    .with([LOCATIONS.join(" ")])
    .with(names.iter().map(url))
    .counting(names.len())
    .at(&item.at)
    .needing(runtime(subject, item));
    Some(step.judged_by(move |reply, notes| {
        if let Err(words) = &reply.answer {
            notes.failed(words);
        }
        let answers = names.iter().zip(&reply.parts);
        let failures = answers.filter_map(|(name, part)| Some((name, part.as_ref().err()?)));
        let (unused, used): (Vec<_>, Vec<_>) =
            failures.partition(|(name, _)| leftovers.contains(*name));
        unused.iter().for_each(|_| notes.spare(UNUSED));
        if let [(name, words), others @ ..] = &used[..] {
            let more = and_more(others.len());
            notes.report(
                NOT_WORKING,
                format!("resolving the script `{name}`{more} failed: {words}"),
            );
        }
    }))
}

/// Its language, and its scripts as a URL names them. Python pays no heed to a parcel's list.
fn parcel(tree: &Tree, folder: &str) -> Option<(String, Vec<String>)> {
    let descriptor = inside(folder, "parcel-descriptor.xml");
    let root = read_xml(tree, &descriptor, Dialect::Description).ok()?;
    let language = root.attribute("language").filter(|it| *it != "Python")?;
    let scripts = root.attribute_of_each("functionname", "value");
    let names = scripts.map(|(script, _)| format!("{}.{script}", file_name(folder)));
    Some((language.to_owned(), names.collect()))
}

/// One function of each file, which stands for the others.
fn python_macros(subject: &Subject, folder: &str) -> Vec<String> {
    let (tree, home) = (&subject.extension.tree, &subject.extension.source);
    let directory = home.file_name().unwrap_or_default().to_string_lossy();
    let is_hidden = |part: &str| part == "pythonpath" || part.starts_with('.');
    let paths = tree.files_in(folder).map(|(path, _)| path.to_string());
    let listed = paths.filter(|path| has_suffix(path, ".py") && !path.split('/').any(is_hidden));
    let name = |path: String| {
        let function = first_function(tree, &path)?;
        Some(format!("{directory}|{}${function}", path.replace('/', "|")))
    };
    listed.filter_map(name).collect()
}

fn first_function(tree: &Tree, path: &str) -> Option<String> {
    let source = Source {
        path,
        bytes: &tree.read(path)?,
        role: Role::Script,
        package: "",
    };
    let module = Module::read(source, python::NEWEST, tree.budget.on(path)).ok()?;
    let lines = module.start.file_text().lines();
    let mut names =
        lines.filter_map(|line| Some(line.strip_prefix("def ")?.split_once('(')?.0.trim()));
    names
        .find(|name| module.names.contains_key(*name))
        .map(str::to_owned)
}
