//! What a build wrote.

use std::collections::BTreeSet;

use oxtpack::{Artifact, Build, Concern, Format, InstallerFeature, Report};

use super::{conclusion, judged, needs, remarks, tally};
use crate::cli::findings::Detail;
use crate::cli::shown::Shown;
use crate::cli::text::{for_targets, printable, section};
use crate::cli::verdicts;

pub fn build(build: &Build, detail: Detail) -> String {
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
    verdicts::by_extension(report)
        + &verdicts::by_rule(&report.findings)
        + &details(build, detail)
        + &installers(&build.artifacts)
        + unsigned(&build.artifacts)
        + &remarks(report)
        + &section("Wrote:", build.artifacts.iter().map(row).chain(list_rows))
        + &conclusion(report, "packaged")
}

/// What stays the same from one build to the next.
fn details(build: &Build, detail: Detail) -> String {
    let parts = [
        ("what they need to run", needs(&build.report)),
        ("unknown licences", unknown_licenses(&build.report)),
        ("the features' ids", features(&build.artifacts)),
    ];
    let parts = parts.into_iter().filter(|(_, text)| !text.is_empty());
    let (names, texts): (Vec<_>, Vec<_>) = parts.unzip();
    match detail == Detail::All || names.is_empty() {
        true => texts.concat(),
        false => format!("--verbose shows: {}.\n\n", names.join(", ")),
    }
}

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
    let identity = |artifact: &Artifact| {
        let installer = artifact.installer.as_ref()?;
        let rows = [
            ("product code", installer.product_code.as_str()),
            ("upgrade code", &installer.upgrade_code),
            ("version", &installer.product_version),
            ("success", "status 0, or 3010 if a restart must finish it"),
        ];
        let heading = format!("Installer {}:", printable(artifact.path.shown()));
        Some(section(
            &heading,
            rows.map(|(name, value)| [name.into(), value.to_owned()]),
        ))
    };
    artifacts.iter().filter_map(identity).collect()
}

/// The installers of one target have the same.
fn features(artifacts: &[Artifact]) -> String {
    let row = |feature: &InstallerFeature| {
        let directory = feature.directory.as_deref().unwrap_or("(group)");
        [&feature.id, directory, &feature.title].map(str::to_owned)
    };
    let of_target = |artifacts: &[Artifact]| {
        let installer = artifacts.iter().find_map(|it| it.installer.as_ref())?;
        let heading = match &artifacts[0].targets[..] {
            [] => "Features, for ADDLOCAL and REMOVE:".to_owned(),
            names => format!(
                "Features {}, for ADDLOCAL and REMOVE:",
                printable(for_targets(names))
            ),
        };
        Some(section(&heading, installer.features.iter().map(row)))
    };
    let by_target = artifacts.chunk_by(|a, b| a.targets == b.targets);
    by_target.filter_map(of_target).collect()
}
