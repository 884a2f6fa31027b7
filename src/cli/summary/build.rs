//! What a build wrote.

use std::collections::BTreeSet;

use oxtpack::{Artifact, Build, Concern, Format, InstallerFeature, Report};

use super::{conclusion, judged, needs, tally};
use crate::cli::shown::Shown;
use crate::cli::text::{printable, section};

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
        + unsigned(&build.artifacts)
        + &installers(&build.artifacts)
        + &conclusion(report, "packaged")
}

/// These are notes, which would be hidden.
fn unknown_licenses(report: &Report) -> String {
    let unknown = (report.findings.iter()).filter(|finding| finding.concern == Concern::License);
    let sources = BTreeSet::from_iter(unknown.map(|finding| &finding.source));
    section(
        "Licence unknown; give it as `license` in the extension's table:",
        sources.iter().map(|source| [source.shown()]),
    )
}

fn unsigned(artifacts: &[Artifact]) -> &'static str {
    match artifacts.iter().any(|it| it.signed == Some(false)) {
        true => "Fedora refuses an RPM that is not signed. Pass --sign-key, or run `rpmsign`.\n\n",
        false => "",
    }
}

fn place(artifact: &Artifact) -> String {
    match (&artifact.installs_to, &artifact.unpack_in) {
        (Some(folder), _) => format!("installs to {folder}"),
        (_, Some(folder)) => format!("unpack in {folder}"),
        _ if artifact.format == Format::Tar => "unpack in the office's root".to_owned(),
        _ if artifact.format == Format::Oxt => "add with `unopkg add`".to_owned(),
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
            ("product code", installer.product_code.as_str()),
            ("upgrade code", &installer.upgrade_code),
            ("version", &installer.product_version),
            ("success", "status 0, or 3010 if a restart must finish it"),
        ];
        let heading = format!("Installer {}:", printable(artifact.path.shown()));
        text += &section(
            &heading,
            rows.map(|(name, value)| [name.into(), value.to_owned()]),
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
