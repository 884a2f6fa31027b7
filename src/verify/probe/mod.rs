//! What to ask a running office about an extension, and how to judge its answers.
//!
//! A topic is a pair of files: the `.rs` finds what an extension declares and makes a [`Step`] of
//! each, and the `.bas` has the functions that the office runs for them.

mod add_ins;
mod application;
mod commands;
mod deferred;
mod dictionaries;
mod entries;
mod filters;
pub(crate) mod health;
mod jobs;
pub(crate) mod library;
mod macros;
mod mentions;
mod options;
mod origin;
mod paths;
pub(crate) mod registration;
pub(crate) mod runtime;
mod scripts;
mod services;
mod settings;
mod shortcuts;
pub(crate) mod step;
mod subject;
mod types;

pub(crate) use step::{NOT_WORKING, Notes, Reply, Step, Tie, Topic};
pub(crate) use subject::Subject;

/// In the order in which they are tried.
const TOPICS: &[fn(&Subject) -> Vec<Step>] = &[
    registration::steps,
    types::steps,
    services::steps,
    deferred::steps,
    add_ins::steps,
    scripts::steps,
    settings::steps,
    dictionaries::steps,
    paths::steps,
    macros::steps,
    entries::steps,
    shortcuts::steps,
    commands::steps,
    jobs::steps,
    options::steps,
    filters::steps,
];

/// The probe's Basic, by module.
const MODULES: &[(&str, &str)] = &[
    ("Main", include_str!("main.bas")),
    ("Common", include_str!("common.bas")),
    ("Health", include_str!("health.bas")),
    ("Registration", include_str!("registration.bas")),
    ("Settings", include_str!("settings/settings.bas")),
    ("Dictionaries", include_str!("dictionaries.bas")),
    ("Paths", include_str!("paths.bas")),
    ("ApplicationTopic", include_str!("application.bas")),
    ("MacrosTopic", include_str!("macros.bas")),
    ("EntriesTopic", include_str!("entries.bas")),
    ("ShortcutsTopic", include_str!("shortcuts.bas")),
    ("CommandsTopic", include_str!("commands.bas")),
    ("JobsTopic", include_str!("jobs.bas")),
    ("OptionsTopic", include_str!("options.bas")),
    ("FiltersTopic", include_str!("filters.bas")),
    ("Runtimes", include_str!("runtime.bas")),
    ("UnoTypes", include_str!("types.bas")),
    ("Services", include_str!("services.bas")),
    ("Deferred", include_str!("deferred.bas")),
    ("AddIns", include_str!("add_ins.bas")),
    ("Scripts", include_str!("scripts.bas")),
];

/// The first asks whether the office lists the extension.
pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let mut steps = vec![registration::listing(subject)];
    steps.extend(TOPICS.iter().flat_map(|topic| topic(subject)));
    steps
}
