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
            if reply.answer.as_deref() == Ok("registered") {
notes.count = 1;
notes.untried("the office has registered its file, and shows nothing in it");
}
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
    outcome: &'a Result<String, String>,
}

fn attempts(reply: &Reply) -> impl Iterator<Item = Attempt<'_>> {
    reply.parts.chunks_exact(2).filter_map(|pair| {
        let mut names = pair[0].as_ref().ok()?.lines();
        Some(Attempt {
            implementation: names.next()?,
            services: names,
            outcome: &pair[1],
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
    notes.count = attempts(reply).count();
    for attempt in attempts(reply) {
        let words = match attempt.outcome {
            Ok(answer) if answer.is_empty() => continue,
            Err(words) if was_made(words) => continue,
            Err(words) if !words.starts_with("IllegalArgumentException") => words.as_str(),
            _ => {
                notes.spare("only the extension's code knows the arguments");
                continue;
            }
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
