//! Makes each implementation that a component has, and so each of its services and singletons.

use super::registration::loader;
use super::runtime::Runtime;
use super::step::{and_more, was_made};
use super::{NOT_WORKING, Notes, Reply, Step, Subject, Topic};
use crate::base::xml::Dialect;
use crate::extension::components::{self, Component};
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;
use crate::extension::read_xml;

const SERVICES: Topic = Topic("service", "services");

/// Of the office's services, only these are sought by name. Settings name the others' implementations.
const SOUGHT_BY_NAME: &str = "com.sun.star.linguistic2.";

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let lists = subject.items().filter(|item| item.kind == Kind::Components);
    let read = |path| {
        let root = read_xml(&subject.extension.tree, path, Dialect::Registry).ok()?;
        components::read(&root).ok()
    };
    let listed = lists.filter_map(|item| read(item.path.as_deref()?));
    let active = subject.items().filter_map(|item| active(subject, item));
    listed.flatten().map(declared).chain(active).collect()
}

fn doing(file: &str) -> String {
    format!("making the services of `{file}`")
}

fn declared(component: Component) -> Step {
    let names = component.implementations.iter().map(|it| &it.name);
    Step::new(SERVICES, "MakeImplementations", doing(&component.uri))
        .counting(names.len())
        .with(names)
        .at(&component.at)
        .needing(Runtime::of_loader(&component.loader))
        .judged_by(judge)
}

/// Only the reply tells how many it has. It has none if it did not register.
fn active(subject: &Subject, item: &Item) -> Option<Step> {
    let (loader, file) = (loader(item)?, item.path.as_deref()?);
    let is_sought =
        |name: &str| !name.starts_with("com.sun.star.") || name.starts_with(SOUGHT_BY_NAME);
    let meant = (subject.deferred.meant_services.iter())
        .filter(|(path, service)| path == file && is_sought(service));
    let meant = Vec::from_iter(meant.map(|(_, service)| service.clone()));
    let step = Step::new(SERVICES, "MakeRegistered", doing(&item.url))
        .counting(0)
        .with([&subject.home, &subject.url_of(file), loader])
        .at(&item.at)
        .needing(Runtime::of_item(item.kind))
        .judged_by(move |reply, notes| {
            judge(reply, notes);
            let registered = Vec::from_iter(attempts(reply).flat_map(|it| it.services));
            for service in meant.iter().filter(|_| !reply.parts.is_empty()) {
                if !registered.contains(&service.as_str()) {
                    notes
                        .failed(&format!("the office has each letter of `{service}` as a service, and not that name"))
                        .help(format!("write a tuple: `(\"{service}\",)`"));
                }
            }
        });
    Some(step)
}

struct Attempt<'a> {
    implementation: &'a str,
    /// What an active component registers it as.
    services: std::str::Lines<'a>,
    error: Option<&'a str>,
}

fn attempts(reply: &Reply) -> impl Iterator<Item = Attempt<'_>> {
    reply.parts.chunks_exact(2).filter_map(|pair| {
        let mut names = pair[0].as_ref().ok()?.lines();
        Some(Attempt {
            implementation: names.next()?,
            services: names,
            error: pair[1].as_ref().err().map(String::as_str),
        })
    })
}

/// A file that does not load fails all its implementations alike, which is one finding.
fn judge(reply: &Reply, notes: &mut Notes) {
    if let Err(words) = &reply.answer {
        notes.failed(words);
        return;
    }
    let mut failures: Vec<(&str, Vec<&str>)> = Vec::new();
    notes.count = 0;
    for attempt in attempts(reply).filter(|it| !it.error.is_some_and(wants_arguments)) {
        notes.count += 1;
        let Some(words) = attempt.error.filter(|it| !was_made(it)) else {
            continue;
        };
        match failures.iter_mut().find(|(earlier, _)| *earlier == words) {
            Some((_, names)) => names.push(attempt.implementation),
            None => failures.push((words, vec![attempt.implementation])),
        }
    }
    for (words, names) in failures {
        let more = and_more(names.len() - 1);
        let mut message = format!("making the service `{}`{more} failed: {words}", names[0]);
        // A factory may print its exception, and return nothing.
        if !reply.log.is_empty() {
            message += &format!("; the office printed: {}", reply.log);
        }
        notes.report(NOT_WORKING, message);
    }
}

/// Whether a constructor was reached, and failed as one does that is given no arguments.
fn wants_arguments(words: &str) -> bool {
    let reason = words.split(", traceback").next().unwrap_or_default();
    // Those of the office's own Python are already taken out.
    let frames = Vec::from_iter(words.split("File \"").skip(1));
    match frames[..] {
        [] => {
            reason.starts_with("IllegalArgumentException")
                || reason.contains("required positional argument")
                || reason.contains("Index 0 out of bounds for length 0")
        }
        [only] => {
            only.contains(", in __init__")
                && (reason.contains("tuple index out of range")
                    || reason.contains("to unpack") && reason.contains("got 0)"))
        }
        _ => false,
    }
}
