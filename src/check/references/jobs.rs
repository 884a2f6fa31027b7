//! Jobs, and the events that start them.

use std::collections::HashSet;

use super::resolver::{Member, Reference, Resolver};
use super::{interfaces, modules, services};
use crate::check::Offered;
use crate::diagnostic::Rule;
use crate::extension::adapter::JOB_PREFIX;
use crate::extension::declared::jobs::{Event, JOBS, Job};
use crate::extension::settings::Node;

pub(crate) const JOB: Member = Member {
    noun: "job",
    component: JOBS,
};
pub(crate) const EVENT: Member = Member {
    noun: "event",
    ..JOB
};

pub(crate) const IDLE_JOB: &Rule = &Rule {
    name: "idle-job",
    summary: "A job has no service or no event, its event, module or name in a `JobList` is unknown, or its time stamps switch it off.",
    effect: "the job never runs",
    fix: "list the job by its node's name under an event of the office, such as `OnNew` or `onFirstVisibleTask`",
    ..Rule::WARNING
};

pub(crate) fn offer(resolver: &mut Resolver) {
    for job in &resolver.declared.jobs {
        resolver.offer_member(JOB, &job.node.name);
    }
    for event in &resolver.declared.events {
        resolver.offer_member(EVENT, &event.node.name);
    }
}

pub(crate) fn check(resolver: &mut Resolver) {
    // A name that a command gives wrongly may be that of any job or event.
    let is_offered = |name: &String| resolver.offers(Offered::Setting, name);
    let are_commands_right = resolver.started.iter().all(is_offered);
    let mut listed = HashSet::new();
    for one in &resolver.declared.events {
        event(resolver, one, are_commands_right);
        listed.extend(one.listed.iter().map(|entry| entry.name.as_str()));
    }
    // A name that is wrong in a list leaves its job without an event, and is reported there.
    let is_job = |name: &&str| resolver.offers(Offered::Setting, &JOB.offered_as(name));
    let are_lists_right = listed.iter().all(is_job) && !resolver.may_have_lost_a(EVENT);
    for &Job {
        node,
        service,
        context,
    } in &resolver.declared.jobs
    {
        let runs_in = modules::in_context(resolver, context, IDLE_JOB);
        if !node.name.starts_with(JOB_PREFIX) {
            modules::note_use(resolver, runs_in);
        }
        let Some(service) = service else {
            if node.is_replaced {
                resolver.report_lack(IDLE_JOB, node, "`Service`");
            }
            continue;
        };
        services::expect_as(resolver, &service.text, &service.at, &interfaces::JOB);
        if are_lists_right
            && are_commands_right
            && !listed.contains(&*node.name)
            && !is_started(resolver, JOB, node)
        {
            resolver.report_lack(IDLE_JOB, node, "event or command that starts it");
        }
    }
}

/// Whether a command or the code may start it.
fn is_started(resolver: &Resolver, member: Member, node: &Node) -> bool {
    resolver.started.contains(&member.offered_as(&node.name)) || resolver.code_may_name(&node.name)
}

fn event(resolver: &mut Resolver, event: &Event, are_commands_right: bool) {
    let node = event.node;
    for entry in &event.listed {
        let reference = Reference::new(&entry.name, &entry.at, IDLE_JOB);
        resolver.expect_member(JOB, None, reference);
        time_stamps(resolver, entry);
    }
    let name = node.name.as_str();
    if !event.needs_raising() || resolver.started.contains(&EVENT.offered_as(name)) {
        return;
    }
    let meant = event.meant();
    if meant.is_some() || (are_commands_right && !is_started(resolver, EVENT, node)) {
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
    let (admin, user) = (entry.given("AdminTime"), entry.given("UserTime"));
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
