//! What an office has, and what is wrong with it.

use std::path::Path;

use rayon::prelude::*;
use serde::Serialize;

use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::check::{self, Finding, Findings, Review, Severity, Target, rules, set};
use crate::commands::report;
use crate::office::profile::{self, NextStart};
use crate::office::{Installed, Office};
use crate::plan::{self, directory};
use crate::source::{self, Digests};

/// The bundled extensions of an office.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Status {
    /// `None` for a tree without programs.
    pub office_version: Option<String>,
    /// `None` for a tree without programs.
    pub platform: Option<String>,
    /// Sorted by directory.
    pub extensions: Vec<InstalledExtension>,
    /// What would stop the office, or hide an extension or part of one.
    pub findings: Vec<Finding>,
    /// What the profile shows, if one was given.
    pub next_start: Option<NextStart>,
}

impl Status {
    /// Whether a finding is an error.
    pub fn has_errors(&self) -> bool {
        report::has_errors(&self.findings)
    }
}

/// A directory in `share/extensions`.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct InstalledExtension {
    /// Its name.
    pub directory: String,
    /// Its identifier or, if it has none, the one that the office makes up.
    pub identifier: String,
    /// Its version, which may be empty.
    pub version: String,
    /// How it compares with its receipt.
    pub condition: Condition,
}

/// How an installed extension compares with its receipt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Condition {
    /// Its files are those that were packaged.
    Intact,
    /// A file was changed, added or removed.
    Modified,
    /// Something other than oxtpack put it there.
    NoReceipt,
}

/// Looks at an office and, if one is given, at a user's profile. It writes nothing.
pub fn status(office: &Path, profile: Option<&Path>) -> Result<Status> {
    let office = Office::open(office)?;
    let reviews: Vec<Review> = office
        .installed
        .par_iter()
        .map(|installed| review(installed, &office.target))
        .collect();
    let mut findings = Findings::default();
    set::check(
        &[office.resident(&office.own_claims())],
        &reviews,
        &mut findings,
    );
    check_case(&office, &mut findings);
    let next_start = profile.map(|profile| profile::next_start(profile, &office, &reviews));
    for review in reviews {
        findings.append(review.findings);
    }
    Ok(Status {
        office_version: office.target.version.as_ref().map(ToString::to_string),
        platform: office.target.platforms.first().map(ToString::to_string),
        extensions: office.installed.iter().map(listed).collect::<Result<_>>()?,
        findings: findings.into_sorted(),
        next_start: next_start.transpose()?,
    })
}

fn listed(installed: &Installed) -> Result<InstalledExtension> {
    Ok(InstalledExtension {
        directory: installed.directory.clone(),
        identifier: installed.identifier.clone(),
        version: installed.version.to_string(),
        condition: match &installed.receipt {
            None => Condition::NoReceipt,
            Some(it) if digest(installed)?.as_ref() == Some(&it.digest) => Condition::Intact,
            Some(_) => Condition::Modified,
        },
    })
}

pub fn digest(installed: &Installed) -> Result<Option<String>> {
    let tree = &installed.extension.tree;
    let files = source::scan(&[tree], Digests::Sha256, &Progress::default())?.pop();
    let paths = tree.files().map(|(path, _)| &**path);
    Ok(files
        .and_then(Result::ok)
        .map(|files| plan::content_digest(paths.zip(&files))))
}

fn review<'a>(installed: &'a Installed, target: &'a Target) -> Review<'a> {
    let (extension, name) = (&installed.extension, &installed.directory);
    let mut review = check::review(extension, target);
    let findings = &mut review.findings;
    for finding in &mut findings.0 {
        // It is too late to refuse these, and the office runs them.
        if [rules::MISSING_IDENTIFIER.name, rules::MISSING_VERSION.name].contains(&finding.rule) {
            finding
                .severity(Severity::Warning)
                .help("package it again with one");
        }
    }
    let library_ending = match target.platforms.first().map(|it| it.system()) {
        Some("windows") => ".dll",
        Some("macosx") => ".dylib",
        _ => ".so",
    };
    if let Some(fault) = directory::office_fault(name, library_ending) {
        let message = format!("the directory name `{name}` {fault}");
        findings.add(rules::UNSAFE_DIRECTORY, &extension.source, message);
    }
    for path in plan::declared_executables(extension) {
        if extension
            .tree
            .file(path)
            .is_some_and(|it| it.x_bit == Some(false))
        {
            let message = format!("`{path}` is not executable");
            findings
                .add(rules::NOT_EXECUTABLE, &extension.source, message)
                .in_file(path);
        }
    }
    review
}

fn check_case(office: &Office, findings: &mut Findings) {
    let mut seen = std::collections::HashMap::new();
    for it in &office.installed {
        if let Some(other) = seen.insert(it.directory.to_lowercase(), &it.directory) {
            let message = format!(
                "`{}` and `{other}` differ only in letter case",
                it.directory
            );
            let finding = findings.add(rules::DIRECTORY_CLASH, &it.extension.source, message);
            finding.effect = "the office hides the one that came later";
            finding.severity(Severity::Error).help("rename one of them");
        }
    }
}
