//! Jobs, and the events that start them.

use std::collections::HashSet;

use super::resolver::{Reference, Resolver, given, members, offered_as};
use super::{interfaces, modules, nearest, services};
use crate::check::offers::Expectation;
use crate::check::{Offered, Rule};
use crate::extension::settings::Node;

pub const RULES: &[&Rule] = &[IDLE_JOB];

pub const JOB: &str = "job";
pub const EVENT: &str = "event";
pub const JOBS: &str = "org.openoffice.Office.Jobs/Jobs";
pub const EVENTS: &str = "org.openoffice.Office.Jobs/Events";

/// Only the office's code has these, so no table can be made of them.
#[rustfmt::skip]
pub const OFFICE_EVENTS: &[&str] = &[
    "onFirstVisibleTask", "onFirstRunInitialization", "onDocumentOpened", "onDocumentAdded",
    "OnStartApp", "OnCloseApp", "OnCreate", "OnNew", "OnLoadFinished", "OnLoad", "OnPrepareUnload",
    "OnUnload", "OnSave", "OnSaveDone", "OnSaveFailed", "OnSaveAs", "OnSaveAsDone", "OnSaveAsFailed",
    "OnCopyTo", "OnCopyToDone", "OnCopyToFailed", "OnSaveTo", "OnSaveToDone", "OnSaveToFailed",
    "OnFocus", "OnUnfocus", "OnPrint", "OnViewCreated", "OnPrepareViewClosing", "OnViewClosed",
    "OnModifyChanged", "OnTitleChanged", "OnVisAreaChanged", "OnModeChanged", "OnStorageChanged",
    "OnPageCountChange", "OnMailMerge", "OnMailMergeFinished", "OnFieldMerge", "OnFieldMergeFinished",
    "OnLayoutFinished", "OnSubComponentOpened", "OnSubComponentClosed",
];

const IDLE_JOB: &Rule = &Rule {
    name: "idle-job",
    summary: "A job has no service or no event, its event, module or name in a `JobList` is unknown, or its time stamps switch it off.",
    effect: "the job never runs",
    fix: "list the job by its node's name under an event of the office, such as `OnNew` or `onFirstVisibleTask`",
    ..Rule::WARNING
};

pub fn offer(resolver: &mut Resolver) {
    for (noun, set) in [(JOB, JOBS), (EVENT, EVENTS)] {
        for node in resolver.settings.members(set) {
            resolver.offer_member(noun, &node.name);
        }
    }
}

pub fn check(resolver: &mut Resolver) {
    let settings = resolver.settings;
    let mut listed = HashSet::new();
    for node in settings.members(EVENTS) {
        event(resolver, node);
        listed.extend(
            members(node, "JobList")
                .iter()
                .map(|entry| entry.name.as_str()),
        );
    }
    // A name that is wrong in a list leaves its job without an event, and is reported there.
    let is_job = |name: &&str| resolver.offers(Offered::Setting, &offered_as(JOB, name));
    let is_absent_event = |expected: &Expectation| expected.name.starts_with(EVENTS);
    let are_lists_right = listed.iter().all(is_job)
        && !resolver.may_have_lost(Offered::Setting)
        && !resolver
            .checker
            .verdict
            .expectations
            .iter()
            .any(is_absent_event);
    for job in settings.members(JOBS) {
        let runs_in = modules::in_context(resolver, job.value("Context"), IDLE_JOB);
        modules::note_use(resolver, runs_in);
        let Some(service) = given(job, "Service") else {
            if job.is_replaced {
                resolver.report_lack(IDLE_JOB, job, "`Service`");
            }
            continue;
        };
        services::expect(resolver, &service.text, &service.at);
        interfaces::check(resolver, &service.text, &interfaces::JOB);
        if are_lists_right && !listed.contains(job.name.as_str()) && !is_started(resolver, JOB, job)
        {
            resolver.report_lack(IDLE_JOB, job, "event or command that starts it");
        }
    }
}

/// Whether a command or the code may start it. A name that a command gives wrongly may be this one.
fn is_started(resolver: &Resolver, noun: &str, node: &Node) -> bool {
    resolver.started.contains(&offered_as(noun, &node.name))
        || resolver.code_may_name(&node.name)
        || resolver
            .started
            .iter()
            .any(|name| !resolver.offers(Offered::Setting, name))
}

fn event(resolver: &mut Resolver, node: &Node) {
    let entries = members(node, "JobList");
    for entry in entries {
        let reference = Reference::new(&entry.name, &entry.at, IDLE_JOB);
        resolver.expect_member(JOB, None, reference);
        time_stamps(resolver, entry);
    }
    let name = node.name.as_str();
    if entries.is_empty()
        || OFFICE_EVENTS.contains(&name)
        || resolver.started.contains(&offered_as(EVENT, name))
    {
        return;
    }
    let meant = nearest(name, OFFICE_EVENTS.iter().copied(), 2);
    if meant.is_some() || !is_started(resolver, EVENT, node) {
        let message = format!("neither the office nor the extension raises the event `{name}`");
        let finding = resolver.report(IDLE_JOB, &node.at, message);
        if let Some(meant) = meant {
            finding.help(format!("did you mean `{meant}`?"));
        }
    }
}

/// The office compares the stamps as text. One that is not given has the schema's value.
fn time_stamps(resolver: &mut Resolver, entry: &Node) {
    const DEFAULT: &str = "2003-01-01T00:00:00+00:00";
    let (admin, user) = (given(entry, "AdminTime"), given(entry, "UserTime"));
    let admin_time = admin.map_or(DEFAULT, |value| &value.text);
    let user_time = user.map_or(DEFAULT, |value| &value.text);
    let is_date = |time: &str| matches!(time.as_bytes(), [_, _, _, _, b'-', _, _, b'-', _, _, ..]);
    let message = match (is_date(admin_time), is_date(user_time)) {
        (true, true) if admin_time < user_time => {
            format!(
                "`UserTime` ({user_time}) is after `AdminTime` ({admin_time}), so the job counts as done"
            )
        }
        (true, false) => format!("`{user_time}` is no date, which switches the job off"),
        (false, true) => format!("`{admin_time}` is no date, which switches the job off"),
        _ => return,
    };
    let finding = resolver.report(IDLE_JOB, &entry.at, message);
    finding.help("leave `UserTime` out, and write any `AdminTime` as `2025-01-31T00:00:00+00:00`");
}
