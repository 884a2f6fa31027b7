//! Whether jobs can be made, have an event, and get through what a start asks of them.

use std::cell::LazyCell;

use super::application::Applications;
use super::commands::{JOB_INTERFACES, required};
use super::mentions::Mentions;
use super::{Step, Subject, Topic};
use crate::extension::declared::jobs::Job;
use crate::target::inventory::Stock;

const JOB_TOPIC: Topic = Topic("job", "jobs");

/// Those that the office has raised by the time that it shows a new document, with the `EnvType` of each.
const RAISED: [(&str, &str); 5] = [
    ("OnStartApp", "DOCUMENTEVENT"),
    ("onFirstVisibleTask", "EXECUTOR"),
    ("OnCreate", "DOCUMENTEVENT"),
    ("OnNew", "DOCUMENTEVENT"),
    ("onDocumentOpened", "DOCUMENTEVENT"),
];

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let mentions = LazyCell::new(|| Mentions::of(subject));
    let mut steps = Vec::new();
    for job in &subject.declared.jobs {
        steps.extend(job_steps(subject, job));
    }
    for event in &subject.declared.events {
        let name = event.node.name.as_str();
        for entry in &event.listed {
            let doing = format!("finding the job for the event `{name}`");
            let step = Step::new(JOB_TOPIC, "FindInJobSettings", doing).counting(0);
            steps.push(step.with(["Jobs", "job", &entry.name]).at(&entry.at));
        }
        if event.needs_raising() && (event.meant().is_some() || !mentions.may_hold(name)) {
            let doing = format!("finding the event `{name}`");
            let step = Step::new(JOB_TOPIC, "FindOfficeEvent", doing).counting(0);
            steps.push(step.with([name]).at(&event.node.at));
        }
    }
    steps
}

fn job_steps(
    subject: &Subject,
    &Job {
        node: job,
        service,
        context,
    }: &Job,
) -> Vec<Step> {
    let Some(service) = service else {
        return Vec::new();
    };
    let step = |call, doing: &str| {
        Step::new(JOB_TOPIC, call, format!("{doing} the job `{}`", job.name)).at(&service.at)
    };
    let of_its_code = |call, doing| {
        let runtimes = subject.runtimes.iter().copied();
        step(call, doing).with([&service.text]).needing(runtimes)
    };
    let making = of_its_code("MakeNamedService", "making").with(required(
        subject,
        &service.text,
        JOB_INTERFACES,
    ));
    let is_listed = |(event, _): &&(&str, &str)| {
        let mut events = subject.declared.events.iter();
        events.any(|it| it.node.name == *event && it.listed.iter().any(|it| it.name == job.name))
    };
    let applications = Applications::all(Stock::of(subject.target)).within(context);
    let using = match RAISED.iter().find(is_listed) {
        _ if applications.is_empty() => {
            step("FindJobModule", "finding the application of").with(job.text("Context").split(','))
        }
        Some(&(event, kind)) => of_its_code("RepeatStartJob", "running").with([
            &job.name,
            event,
            kind,
            &applications.argument(),
        ]),
        None => return vec![making],
    };
    vec![making, using.counting(0)]
}
