//! Each command's result, for people.

use oxtpack::sync::{Changes, Extension};
use oxtpack::{
    Build, Change, Condition, Finding, Inspection, NextStart, Remark, Report, Severity, Status,
    Transaction,
};

use super::text::{count, printable, section, table};

fn tally(findings: &[Finding]) -> String {
    let of = |severity| findings.iter().filter(|it| it.severity == severity).count();
    let mut text = format!(
        "{}, {}",
        count(of(Severity::Error), "error"),
        count(of(Severity::Warning), "warning")
    );
    if of(Severity::Note) > 0 {
        text += &format!(", {}", count(of(Severity::Note), "note"));
    }
    text
}

fn change(it: &Change) -> [String; 4] {
    let versions = match (&it.from, &it.to) {
        (Some(from), Some(to)) if from != to => format!("{from} -> {to}"),
        (from, to) => to.clone().or(from.clone()).unwrap_or_default(),
    };
    let kind = format!("{:?}", it.change).to_lowercase();
    [
        kind,
        it.identifier.clone(),
        versions,
        format!("share/extensions/{}", it.directory),
    ]
}

/// What was left out or repaired, and what changed since the previous release.
fn remarks(report: &Report) -> String {
    let remark = |it: &Remark| [it.source.display().to_string(), it.message.clone()];
    section("Left out:", report.skipped.iter().map(remark))
        + &section(
            "Repaired in the packaged copy:",
            report.repairs.iter().map(remark),
        )
        + &section(
            "Since the previous release:",
            report.changes.iter().map(change),
        )
}

fn extensions(report: &Report) -> String {
    let or_none = |value: &Option<String>| value.clone().unwrap_or("-".into());
    let rows = report.extensions.iter().map(|it| {
        let directory = format!("-> share/extensions/{}", it.directory);
        [
            it.source.display().to_string(),
            or_none(&it.identifier),
            or_none(&it.version),
            directory,
        ]
    });
    section("Extensions:", rows)
}

pub fn check(report: &Report, verb: &str) -> String {
    let (number, tally) = (
        count(report.extensions.len(), "extension"),
        tally(&report.findings),
    );
    format!(
        "{}{}{number} {verb}: {tally}.\n",
        extensions(report),
        remarks(report)
    )
}

pub fn build(build: &Build) -> String {
    let report = &build.report;
    let Some(record) = &build.record else {
        return format!(
            "{}Nothing was written: {}.\n",
            remarks(report),
            tally(&report.findings)
        );
    };
    let artifacts = build.artifacts.iter().map(|it| {
        let place = it
            .installs_to
            .as_ref()
            .map(|folder| format!("installs to {folder}"));
        [
            it.format.to_string(),
            it.path.display().to_string(),
            place.unwrap_or_default(),
        ]
    });
    let record = ["record".into(), record.display().to_string(), String::new()];
    let written = section("Wrote:", artifacts.chain([record]));
    let (number, tally) = (
        count(report.extensions.len(), "extension"),
        tally(&report.findings),
    );
    format!(
        "{}{}{written}{number} packaged: {tally}.\n",
        extensions(report),
        remarks(report)
    )
}

pub fn transaction(done: &Transaction, dry_run: bool) -> String {
    let is_idle = done
        .actions
        .iter()
        .all(|it| it.change == oxtpack::ChangeKind::Unchanged);
    let outcome = match (done.report.has_errors() || is_idle, dry_run) {
        (true, _) => "Nothing was changed",
        (false, true) => "This was a dry run, and nothing was changed",
        (false, false) => "The office takes this up at its next start",
    };
    let actions = section("Extensions:", done.actions.iter().map(change));
    format!(
        "{}{actions}{outcome}: {}.\n",
        remarks(&done.report),
        tally(&done.report.findings)
    )
}

fn difference(added: &[Extension], removed: &[Extension]) -> Vec<[String; 4]> {
    let removed = removed.iter().map(|it| labelled("removed", it));
    removed
        .chain(added.iter().map(|it| labelled("added", it)))
        .collect()
}

fn labelled(label: &str, it: &Extension) -> [String; 4] {
    [
        label.into(),
        it.directory.clone(),
        it.identifier.clone(),
        it.version.clone(),
    ]
}

pub fn sync(changes: &Changes) -> String {
    match changes.restart {
        true => table(difference(&changes.added, &changes.removed)) + "The office must restart.\n",
        false => "Nothing changed.\n".into(),
    }
}

pub fn status(status: &Status) -> String {
    let rows = status.extensions.iter().map(|it| {
        let condition = match it.condition {
            Condition::Modified => "modified since packaging",
            Condition::NoReceipt => "no receipt",
            _ => "",
        };
        [
            it.directory.clone(),
            it.identifier.clone(),
            it.version.clone(),
            condition.into(),
        ]
    });
    let known = |value: &Option<String>| value.as_ref().map_or("unknown".into(), printable);
    format!(
        "Office version {}, platform {}.\n\n{}{}{} installed: {}.\n",
        known(&status.office_version),
        known(&status.platform),
        section("Extensions:", rows),
        status
            .next_start
            .as_ref()
            .map(next_start)
            .unwrap_or_default(),
        count(status.extensions.len(), "extension"),
        tally(&status.findings)
    )
}

fn next_start(next: &NextStart) -> String {
    let changes = match difference(&next.added, &next.removed) {
        none if none.is_empty() => "The next start adds and removes nothing.\n\n".into(),
        rows => section("At the next start:", rows),
    };
    let hidden = next.hidden.iter().map(|it| {
        let age = if it.hiding_copy_is_older {
            ", which is older"
        } else {
            ""
        };
        let by = format!("by the {} copy {}{age}", it.hidden_by, it.hiding_version);
        [
            it.extension.directory.clone(),
            it.extension.version.clone(),
            by,
        ]
    });
    let rejected = next.rejected.iter().map(|it| labelled("rejected", it));
    changes
        + &section("Hidden:", hidden)
        + &section("Not used until their version changes:", rejected)
}

pub fn inspection(found: &Inspection) -> String {
    if found.platforms.is_empty() && found.identifier.is_none() && found.has_errors() {
        return String::new();
    }
    let publisher = [&found.publisher, &found.publisher_url].map(Option::as_deref);
    let fields = [
        ("identifier", found.identifier.clone()),
        ("version", found.version.clone()),
        ("name", found.name.clone()),
        (
            "publisher",
            Some(Vec::from_iter(publisher.into_iter().flatten()).join(", ")),
        ),
        ("licence", found.license.clone()),
        ("platforms", Some(found.platforms.join(", "))),
        ("dependencies", Some(found.dependencies.join(", "))),
    ];
    let fields = fields.map(|(name, value)| {
        [
            name.into(),
            value.filter(|it| !it.is_empty()).unwrap_or("-".into()),
        ]
    });
    let items = found.items.iter().map(|it| {
        let missing = (!it.exists).then(|| "missing".to_owned());
        [
            it.kind.clone(),
            it.path.clone(),
            Vec::from_iter(it.platforms.iter().cloned().chain(missing)).join(", "),
        ]
    });
    let text = section(&printable(found.source.display()), fields)
        + &section("Items:", items)
        + &section(
            "Executables:",
            found.executables.iter().map(|it| [it.clone()]),
        );
    format!("{}\n", text.trim_end())
}
