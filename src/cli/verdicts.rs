//! The end of a report: a count by rule, and a verdict for each extension.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use oxtpack::{Finding, Listed, Report, Severity};

use super::findings::is_clash;
use super::shown::Shown;
use super::text::{Column, count, fitted_section, for_targets};

pub fn by_rule(findings: &[Finding]) -> String {
    let mut sources: BTreeMap<_, Vec<&Path>> = BTreeMap::new();
    for finding in findings {
        let kind = (Reverse(finding.severity), finding.rule);
        sources.entry(kind).or_default().push(&finding.source);
    }
    let rows = sources.iter().map(|((Reverse(severity), rule), sources)| {
        [
            count(sources.len(), &severity.to_string()),
            rule.to_string(),
            format!("in {}", count(BTreeSet::from_iter(sources).len(), "input")),
        ]
    });
    let columns = [Column::Kept, Column::Cut, Column::Spare];
    fitted_section("Findings by rule:", columns, rows)
}

/// Those with errors come last. An input that could not be opened has a row too.
pub fn by_extension(report: &Report) -> String {
    let mut inputs: BTreeMap<&Path, Judged> = BTreeMap::new();
    for listed in &report.extensions {
        inputs
            .entry(&listed.source)
            .or_default()
            .listed
            .push(listed);
    }
    for finding in &report.findings {
        match finding.severity {
            Severity::Error if is_clash(finding) => {
                inputs.entry(&finding.source).or_default().clashes += 1;
            }
            Severity::Error => inputs.entry(&finding.source).or_default().errors += 1,
            Severity::Warning => inputs.entry(&finding.source).or_default().warnings += 1,
            Severity::Note => {}
        }
    }
    // A warning can also be about the config, or about a file in the output folder.
    inputs.retain(|_, judged| !judged.listed.is_empty() || judged.errors + judged.clashes > 0);
    let mut inputs = Vec::from_iter(inputs);
    inputs.sort_by_key(|(_, judged)| judged.rank());
    let or_none = |value: &Option<String>| value.clone().unwrap_or("-".into());
    let details = |listed: &&Listed| {
        let place = place(&listed.directory, &listed.targets, report);
        [
            or_none(&listed.identifier),
            or_none(&listed.version),
            format!("-> {place}"),
        ]
    };
    let rows = inputs.iter().flat_map(|(source, judged)| {
        let unopened = judged.listed.is_empty().then(Default::default);
        let all = judged.listed.iter().map(details).chain(unopened);
        all.map(|[identifier, version, place]| {
            [judged.verdict(), source.shown(), identifier, version, place]
        })
    });
    let columns = [
        Column::Kept,
        Column::Cut,
        Column::Spare,
        Column::Spare,
        Column::Spare,
    ];
    fitted_section("Extensions:", columns, rows)
}

/// Where an extension goes. Named targets can differ in the folder above it.
pub fn place(directory: &str, targets: &[String], report: &Report) -> String {
    match (targets, report.extensions_folder()) {
        ([], "") => directory.to_owned(),
        ([], folder) => format!("{folder}/{directory}").shown(),
        _ => directory.to_owned() + &unless_for_all(targets, report),
    }
}

/// Names the targets, unless they are all of the report's.
pub fn unless_for_all(targets: &[String], report: &Report) -> String {
    match targets == report.targets {
        true => String::new(),
        false => format!(" ({})", for_targets(targets)),
    }
}

#[derive(Default)]
struct Judged<'a> {
    /// Several, if the targets get it in different ways.
    listed: Vec<&'a Listed>,
    errors: usize,
    /// Errors that it has only in this set.
    clashes: usize,
    warnings: usize,
}

impl Judged<'_> {
    fn verdict(&self) -> String {
        match (self.errors, self.clashes, self.warnings) {
            (0, 0, 0) => "ok".into(),
            (0, 0, warnings) => count(warnings, "warning"),
            (0, _, _) => "refused: a clash".into(),
            (errors, clashes, _) => format!("refused: {}", count(errors + clashes, "error")),
        }
    }

    /// The worse the verdict, the higher.
    fn rank(&self) -> usize {
        let counts = [self.warnings, self.clashes, self.errors];
        let worst = counts.iter().rposition(|&count| count > 0);
        worst.map_or(0, |place| place + 1)
    }
}

/// For someone who checks a folder of downloads, and not a set.
pub fn advice(findings: &[Finding]) -> &'static str {
    match findings.iter().any(is_clash) {
        true => "--each judges every input alone.\n",
        false => "",
    }
}
