//! Each command's result, for people.

use std::collections::BTreeSet;

use oxtpack::sync::{Changes, Extension};
use oxtpack::{
    Artifact, Build, Change, ChangeKind, Finding, InspectedItem, Inspection, InstallOptions,
    InstallerFeature, Listed, Prerequisite, Probed, Remark, Report, Severity, Transaction,
};

use super::shown::Shown;
use super::text::{count, printable, section, table};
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
    format!(
        "{} {verb}: {}.\n",
        count(extensions, "extension"),
        tally(findings)
    )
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
        let limit = verdicts::limit(&remark.targets, report);
        [remark.source.shown(), remark.message.clone() + &limit]
    };
    section("Left out:", report.skipped.iter().map(row))
        + &section(
            "Repaired in the packaged copy:",
            report.repairs.iter().map(row),
        )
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

/// These are notes, which would be hidden.
fn unknown_licenses(report: &Report) -> String {
    let unknown = (report.findings.iter()).filter(|finding| finding.rule == "unknown-license");
    let sources = BTreeSet::from_iter(unknown.map(|finding| &finding.source));
    section(
        "Licence unknown; give it as `license` in the extension's table:",
        sources.iter().map(|source| [source.shown()]),
    )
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

pub fn build(build: &Build) -> String {
    let report = &build.report;
    let Some(record) = &build.record else {
        return format!(
            "{}Nothing was written: {}.\n",
            judged(report),
            tally(&report.findings)
        );
    };
    let row = |artifact: &Artifact| {
        [
            artifact.format.to_string(),
            artifact.path.shown(),
            place(artifact),
        ]
    };
    let lists = [("record", Some(record)), ("sums", build.checksums.as_ref())];
    let list_rows = (lists.into_iter())
        .filter_map(|(kind, path)| Some([kind.into(), path?.shown(), String::new()]));
    judged(report)
        + &needs(report)
        + &unknown_licenses(report)
        + &section("Wrote:", build.artifacts.iter().map(row).chain(list_rows))
        + &installers(&build.artifacts)
        + &conclusion(report, "packaged")
}

fn place(artifact: &Artifact) -> String {
    match (&artifact.installs_to, &artifact.unpack_in) {
        (Some(folder), _) => format!("installs to {folder}"),
        (_, Some(folder)) => format!("unpack in {folder}"),
        _ if artifact.format == oxtpack::Format::Tar => "unpack in the office's root".to_owned(),
        _ => String::new(),
    }
}

/// What deployment tools ask for.
fn installers(artifacts: &[Artifact]) -> String {
    let by_target = artifacts.chunk_by(|a, b| a.targets == b.targets);
    by_target.map(installers_of_one_target).collect()
}

/// They have the same features.
fn installers_of_one_target(artifacts: &[Artifact]) -> String {
    let (mut text, mut features) = (String::new(), &[][..]);
    for artifact in artifacts {
        let Some(installer) = &artifact.installer else {
            continue;
        };
        let rows = [
            ("product code", &installer.product_code),
            ("upgrade code", &installer.upgrade_code),
            ("version", &installer.product_version),
        ];
        let heading = format!("Installer {}:", printable(artifact.path.shown()));
        text += &section(
            &heading,
            rows.map(|(name, value)| [name.into(), value.clone()]),
        );
        features = &installer.features;
    }
    let row = |feature: &InstallerFeature| {
        let directory = feature.directory.as_deref().unwrap_or("(group)");
        [&feature.id, directory, &feature.title].map(str::to_owned)
    };
    text + &section(
        "Features, for ADDLOCAL and REMOVE:",
        features.iter().map(row),
    )
}

pub fn transaction(done: &Transaction, how: &InstallOptions) -> String {
    let report = &done.report;
    let is_idle = done
        .actions
        .iter()
        .all(|action| action.change == ChangeKind::Unchanged);
    let outcome = if report.has_errors() || is_idle {
        "Nothing was changed"
    } else if how.dry_run {
        "This was a dry run, and nothing was changed"
    } else if done.obstacles.is_empty() {
        "The office takes this up at its next start"
    } else {
        "The files are changed"
    };
    remarks(report)
        + &changes("Extensions:", &done.actions, report)
        + &needs(report)
        + &format!("{outcome}: {}.\n", tally(&report.findings))
        + &obstacles(&done.obstacles)
}

fn obstacles(findings: &[Finding]) -> String {
    const NAMED: usize = 5;
    let lines = |finding: &Finding| {
        let help = finding.help.replace('\n', " ");
        [[finding.to_string()], [format!("  help: {help}")]]
    };
    let unnamed = findings.len().saturating_sub(NAMED);
    let rest = (unnamed > 0).then(|| [format!("and {unnamed} more, which `oxtpack status` shows")]);
    match table(findings.iter().take(NAMED).flat_map(lines).chain(rest)) {
        rows if rows.is_empty() => rows,
        rows => format!("\nUsers may not get this yet:\n{rows}"),
    }
}

pub fn labelled(label: &str, extensions: &[Extension]) -> Vec<[String; 4]> {
    let row = |extension: &Extension| {
        [
            label,
            &extension.directory,
            &extension.identifier,
            &extension.version,
        ]
        .map(str::to_owned)
    };
    extensions.iter().map(row).collect()
}

pub fn difference(added: &[Extension], removed: &[Extension]) -> Vec<[String; 4]> {
    [labelled("removed", removed), labelled("added", added)].concat()
}

pub fn sync(changes: &Changes) -> String {
    match changes.restart {
        true => table(difference(&changes.added, &changes.removed)) + "The office must restart.\n",
        false => "Nothing changed.\n".into(),
    }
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
    let field_row = |(name, value): (&str, Option<String>)| {
        [
            name.into(),
            value.filter(|text| !text.is_empty()).unwrap_or("-".into()),
        ]
    };
    let item_row = |item: &InspectedItem| {
        let missing = (!item.exists).then(|| "missing".to_owned());
        let remarks = Vec::from_iter(item.platforms.iter().cloned().chain(missing));
        [item.kind.clone(), item.path.clone(), remarks.join(", ")]
    };
    let text = section(&printable(found.source.shown()), fields.map(field_row))
        + &section(
            "Needed to run:",
            found.needs.iter().map(|needed| [need(needed)]),
        )
        + &section("Items:", found.items.iter().map(item_row))
        + &section(
            "Executables:",
            found.executables.iter().map(|path| [path.clone()]),
        );
    format!("{}\n", text.trim_end())
}
