//! Whether the URL of an entry or a shortcut leads anywhere. None is dispatched.

use std::collections::HashMap;

use super::application::{self, Applications, SOME_LACKING};
use super::{Step, Subject, Topic, entries, shortcuts};
use crate::check::references::commands::{BUILT_IN, is_misspelt_script};
use crate::check::references::filters::matches;
use crate::check::references::interfaces::PYTHON_INTERFACE;
use crate::check::references::{given, text};
use crate::extension::settings::{Node, Value};
use crate::target::inventory::{Stock, Supplied};

const COMMANDS: Topic = Topic {
    one: "command",
    many: "commands",
};

pub const JOB_INTERFACES: &[&str] = &["XJob", "XAsyncJob"];

pub struct Command<'a> {
    pub url: &'a Value,
    pub applications: Applications,
}

pub fn steps(subject: &Subject) -> Vec<Step> {
    let (mut commands, mut places) = (Vec::<Command>::new(), HashMap::new());
    for command in entries::commands(subject).chain(shortcuts::commands(subject)) {
        match *places.entry(&command.url.text).or_insert(commands.len()) {
            place if place == commands.len() => commands.push(command),
            place => commands[place].applications.add(&command.applications),
        }
    }
    let steps = commands.iter().filter_map(|command| step(subject, command));
    steps.collect()
}

fn step(subject: &Subject, command: &Command) -> Option<Step> {
    let url = command.url.text.as_str();
    let resolving = |call| {
        Step::new(COMMANDS, call, format!("resolving the command `{url}`")).at(&command.url.at)
    };
    let handler = own_handler(subject, url);
    let step = match url.split_once(':').unwrap_or_default() {
        _ if has_own_controller(subject, url) => return None,
        _ if handler.is_some() => dispatcher(resolving("FindDispatcher"), command, handler),
        ("vnd.sun.star.script", address) if address.contains("location=document") => {
            return Some(in_a_document(resolving, address.split('?').next()?));
        }
        ("vnd.sun.star.script", address) if address.contains("language=Basic") => {
            return Some(resolving("ResolveScriptUrl").with([url]));
        }
        ("vnd.sun.star.script", _) => resolving("ResolveScriptUrl").with([url]),
        ("macro", call) => {
            let address = call.split('(').next()?.trim_end();
            return Some(match address.strip_prefix("///") {
                Some(name) => resolving("ResolveScriptUrl").with([macro_url(name)]),
                None => in_a_document(resolving, address.trim_start_matches(['/', '.'])),
            });
        }
        ("service", address) => resolving("MakeNamedService")
            .with(address.split('?').next())
            .with(required(subject, &["XJobExecutor"])),
        ("vnd.sun.star.job", parts) => job(subject, resolving, parts),
        (".uno", name) if is_of_the_office(subject, name) => {
            let step = dispatcher(resolving("FindDispatcher"), command, None);
            return Some(step.when_answered(|answer, notes| {
                if !answer.is_empty() {
                    notes.untried("the office offers the command in no empty document");
                }
            }));
        }
        // A document or a page of the web, which only loading would try.
        _ if BUILT_IN.iter().any(|start| url.starts_with(start)) && !is_misspelt_script(url) => {
            return None;
        }
        _ => dispatcher(resolving("FindDispatcher"), command, None),
    };
    Some(step.needing(subject.runtimes.iter().copied()))
}

/// Of `Library.Module.Procedure`.
pub fn macro_url(name: &str) -> String {
    format!("vnd.sun.star.script:{name}?language=Basic&location=application")
}

/// A service may do its work as it is made. So it needs an interface only if `check` saw one that does not.
pub fn required<'a>(subject: &Subject, interfaces: &[&'a str]) -> Vec<&'a str> {
    let mut suspicions = subject.suspicions.iter();
    match suspicions.any(|finding| finding.rule == PYTHON_INTERFACE.name) {
        true => interfaces.to_vec(),
        false => Vec::new(),
    }
}

/// No document is at hand. But the URL is wrong if the macro lies among the office's.
fn in_a_document(resolving: impl Fn(&'static str) -> Step, name: &str) -> Step {
    let step = resolving("ResolveScriptUrl").with([macro_url(name)]);
    step.judged_by(|reply, notes| match reply.answer {
        Ok(_) => {
            _ = notes.failed("it looks into the document, and the macro is in the application")
        }
        Err(_) => notes.untried("the macro is one of a document"),
    })
}

fn dispatcher(step: Step, command: &Command, handler: Option<&Node>) -> Step {
    let name = handler.map(|handler| handler.name.clone());
    step.with([command.applications.argument(), command.url.text.clone()])
        .with(name.clone())
        .judged_by(move |reply, notes| match &name {
            None => _ = application::judge(reply, notes, "nothing in the office takes it"),
            Some(_) if reply.answer.as_deref() == Ok(SOME_LACKING) => application::lacking(notes),
            Some(name) => {
                _ = application::judge(reply, notes, &format!("`{name}` does not take it"))
            }
        })
}

/// The office heeds the first of these keys that the URL has.
fn job(subject: &Subject, resolving: impl Fn(&'static str) -> Step, parts: &str) -> Step {
    let part = |key: &str| {
        let mut pairs = parts.split(';').filter_map(|part| part.split_once('='));
        let (_, value) = pairs.find(|(name, _)| name.eq_ignore_ascii_case(key))?;
        value.split('?').next()
    };
    match (part("event"), part("service"), part("alias")) {
        (Some(event), ..) => resolving("FindInJobSettings").with(["Events", "event", event]),
        (_, Some(service), _) => resolving("MakeNamedService")
            .with([service])
            .with(required(subject, JOB_INTERFACES)),
        (.., alias) => resolving("FindInJobSettings").with(["Jobs", "job", alias.unwrap_or("")]),
    }
}

fn own_handler<'a>(subject: &'a Subject, url: &str) -> Option<&'a Node> {
    let handlers = (subject.settings).members("org.openoffice.Office.ProtocolHandler/HandlerSet");
    handlers.iter().find(|handler| {
        let patterns = given(handler, "Protocols");
        patterns.is_some_and(|patterns| patterns.items.iter().any(|it| matches(it, url)))
    })
}

/// A controller acts for its entry, which then needs no dispatcher.
fn has_own_controller(subject: &Subject, url: &str) -> bool {
    let kinds = (subject.settings).members("org.openoffice.Office.UI.Controller/Registered");
    let mut controllers = kinds.iter().flat_map(|kind| &kind.children);
    controllers.any(|controller| text(controller, "Command") == url)
}

fn is_of_the_office(subject: &Subject, address: &str) -> bool {
    let name = address.split(['?', '.']).next().unwrap_or_default();
    Stock::of(subject.target).has(Supplied::Command, &name.to_lowercase())
}
