//! Each command's result, for people.

mod build;
mod inspection;
mod sync;
mod transaction;

use std::collections::BTreeSet;

use oxtpack::{
    Change, Finding, Listed, Prerequisite, Probed, Protection, Remark, Report, Severity,
};

pub use build::build;
pub use inspection::inspection;
pub use sync::{difference, labelled, sync};
pub use transaction::transaction;

use super::shown::Shown;
use super::text::{count, printable, section};
use super::verdicts;

fn tally(findings: &[Finding]) -> String {
    let of = |severity| {
        findings
            .iter()
            .filter(|finding| finding.severity == severity)
            .count()
    };
    let errors = count(of(Severity::Error), "error");
    let warnings = count(of(Severity::Warning), "warning");
    match of(Severity::Note) {
        0 => format!("{errors}, {warnings}"),
        notes => format!("{errors}, {warnings}, {}", count(notes, "note")),
    }
}

/// Such as `2 extensions checked: no errors, 1 warning.`
pub fn last_line(extensions: usize, verb: &str, findings: &[Finding]) -> String {
    let subject = count(extensions, "extension").replace("no ", "No ");
    format!("{subject} {verb}: {}.\n", tally(findings))
}

fn changes(heading: &str, changes: &[Change], report: &Report) -> String {
    let row = |change: &Change| {
        let versions = match (&change.from, &change.to) {
            (Some(from), Some(to)) if from != to => format!("{from} -> {to}"),
            (from, to) => to.clone().or(from.clone()).unwrap_or_default(),
        };
        [
            change.change.to_string(),
            change.identifier.clone(),
            versions,
            verdicts::place(&change.directory, &change.targets, report),
        ]
    };
    section(heading, changes.iter().map(row))
}

/// What was left out or repaired, and what changed since the previous release.
fn remarks(report: &Report) -> String {
    let row = |remark: &Remark| {
        let limit = verdicts::unless_for_all(&remark.targets, report);
        [remark.source.shown(), remark.message.clone() + &limit]
    };
    section("Left out:", report.skipped.iter().map(row))
        + &section(
            "Changed in the packaged copy:",
            report.repairs.iter().map(row),
        )
        + &section("Precautions:", report.precautions.iter().map(row))
        + &changes("Since the previous release:", &report.changes, report)
}

fn need(needed: &Prerequisite) -> String {
    const NAMED: usize = 3;
    let (text, platforms) = (&needed.text, &needed.platforms);
    match platforms.len() {
        0 => text.clone(),
        1..=NAMED => format!("{text}, on {}", platforms.join(", ")),
        many => format!("{text}, on {} and {} more", platforms[0], many - 1),
    }
}

fn needs(report: &Report) -> String {
    let rows = |listed: &Listed| {
        let row = |needed| [listed.directory.clone(), need(needed)];
        Vec::from_iter(listed.needs.iter().map(row))
    };
    section("Needed to run:", report.extensions.iter().flat_map(rows))
}

fn judged(report: &Report) -> String {
    remarks(report) + &verdicts::by_extension(report) + &verdicts::by_rule(&report.findings)
}

pub fn check(report: &Report, verb: &str) -> String {
    tried(report) + &judged(report) + &conclusion(report, verb)
}

fn conclusion(report: &Report, verb: &str) -> String {
    // An input is listed twice if two targets get it in different ways.
    let inputs = BTreeSet::from_iter(report.extensions.iter().map(|listed| &listed.source));
    let verb = match &report.targets[..] {
        [] => verb.to_owned(),
        names => format!("{verb} for {}", printable(names.join(", "))),
    };
    last_line(inputs.len(), &verb, &report.findings)
}

/// What `verify` tried, and what it could not.
fn tried(report: &Report) -> String {
    let Some(office) = &report.office else {
        return String::new();
    };
    let extensions = (report.extensions.iter())
        .filter_map(|listed| Some((listed.directory.clone(), listed.probed.as_ref()?)));
    let own = [("the office".to_owned(), &office.probed)];
    let heading = format!(
        "Tried in {} ({}), {} the network:",
        printable(office.root.shown()),
        printable(office.version.as_deref().unwrap_or("of unknown version")),
        if office.offline { "without" } else { "with" }
    );
    probed(&heading, &Vec::from_iter(own.into_iter().chain(extensions)))
        + &protections(office.confined, &office.protections)
}

pub fn protections(is_confined: bool, held: &[Protection]) -> String {
    let names = Vec::from_iter(held.iter().map(Protection::to_string)).join(", ");
    match (is_confined, held.is_empty()) {
        (true, _) => format!("The office was confined. These protections held: {names}.\n\n"),
        (false, false) => {
            format!("The office was not confined. Only these protections held: {names}.\n\n")
        }
        (false, true) => "The office was not confined, and no protection held.\n\n".into(),
    }
}

/// By the name of the office or of an extension.
pub fn probed(heading: &str, all: &[(String, &Probed)]) -> String {
    let done = (all.iter()).map(|(name, probed)| [name.to_string(), probed.to_string()]);
    let undone = all.iter().flat_map(|(name, probed)| {
        let sentences = probed.untried_by_reason().into_iter();
        sentences.map(|sentence| [name.to_string(), sentence])
    });
    section(heading, done) + &section("Not tried:", undone)
}
