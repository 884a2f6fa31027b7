//! Whether the URL of an entry or a shortcut leads anywhere. None is dispatched.

use indexmap::IndexMap;

use super::application::{self, Offer, SOME_LACKING};
use super::{Step, Subject, Tie, Topic, entries, shortcuts};
use crate::extension::declared::command::{Command, Script, Start};
use crate::extension::settings::Node;
use crate::target::inventory::{Stock, Supplied};

const COMMANDS: Topic = Topic("command", "commands");

pub(crate) const JOB_INTERFACES: &[&str] = &["XJob", "XAsyncJob"];

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let mut commands = IndexMap::<_, Offer>::new();
    for command in entries::commands(subject).chain(shortcuts::commands(subject)) {
        commands
            .entry(&command.url.text)
            .and_modify(|first| first.applications.add(&command.applications))
            .or_insert(command);
    }
    let steps = commands
        .values()
        .filter_map(|command| step(subject, command));
    steps.collect()
}

fn step(subject: &Subject, command: &Offer) -> Option<Step> {
    let url = command.url.text.as_str();
    let resolving = |call| {
        Step::new(COMMANDS, call, format!("resolving the command `{url}`")).at(&command.url.at)
    };
    let declared = &subject.declared;
    let handler = declared.handlers.iter().find(|handler| handler.takes(url));
    let making = |service, interfaces| {
        (resolving("MakeNamedService").with([service])).with(required(subject, service, interfaces))
    };
    let in_basic = |url: &str| {
        resolving("ResolveScriptUrl")
            .with([url])
            .tied(Tie::ToItsBasic, 1)
    };
    let in_job_settings = |arguments: [&str; 3]| resolving("FindInJobSettings").with(arguments);
    let step = match Command::parse(url) {
        _ if declared.controllers.iter().any(|it| it.command == url) => return None,
        _ if handler.is_some() => dispatcher(
            resolving("FindDispatcher"),
            command,
            handler.map(|it| it.node),
        ),
        Command::Script(Script {
            name,
            location: Some("document"),
            ..
        }) => {
            return Some(in_a_document(resolving, name));
        }
        Command::Script(script) if script.language == Some("Basic") => {
            return Some(in_basic(url));
        }
        Command::Script(_) => resolving("ResolveScriptUrl").with([url]),
        Command::Macro(name) => return Some(in_basic(&macro_url(name))),
        Command::DocumentMacro(address) => {
            return Some(in_a_document(
                resolving,
                address.trim_start_matches(['/', '.']),
            ));
        }
        Command::Service(name) => making(name, &["XJobExecutor"]),
        Command::Job(Some(Start::Service(name))) => making(name, JOB_INTERFACES),
        Command::Job(Some(Start::Event(name))) => in_job_settings(["Events", "event", name]),
        Command::Job(Some(Start::Job(name))) => in_job_settings(["Jobs", "job", name]),
        Command::Job(None) => in_job_settings(["Jobs", "job", ""]),
        Command::OfTheOffice(name)
            if Stock::of(subject.target).has(Supplied::Command, &name.to_lowercase()) =>
        {
            let step = dispatcher(resolving("FindDispatcher"), command, None);
            return Some(step.when_answered(|answer, notes| {
                if !answer.is_empty() {
                    notes.untried("the office offers the command in no empty document");
                }
            }));
        }
        // Only loading it would try it.
        Command::Load => return None,
        Command::OfTheOffice(_) | Command::Other => {
            dispatcher(resolving("FindDispatcher"), command, None)
        }
    };
    Some(step.needing(subject.runtimes.iter().copied()))
}

/// Of `Library.Module.Procedure`.
pub(crate) fn macro_url(name: &str) -> String {
    format!("vnd.sun.star.script:{name}?language=Basic&location=application")
}

/// A service may do its work as it is made. So it needs an interface only if its class seems not to.
pub(crate) fn required<'a>(
    subject: &Subject,
    service: &str,
    interfaces: &[&'a str],
) -> Vec<&'a str> {
    match subject.deferred.unfit_services.contains(service) {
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

fn dispatcher(step: Step, command: &Offer, handler: Option<&Node>) -> Step {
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
