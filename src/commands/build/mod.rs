//! Checks extensions, and writes them in each format.

mod destination;
mod options;
mod release;
mod strict;
mod unused;

use std::path::PathBuf;

use serde::Serialize;

pub use options::{BuildOptions, Passphrase};
pub use strict::{BuildError, try_build};

use super::pipeline::{Request, Survey, on_threads};
use super::report::Report;
use crate::base::error::Result;
use crate::base::stored::{lossy, lossy_if_any};
use crate::check::Findings;
use crate::config::{Options, Settings};
use crate::format::Format;
use crate::office::Office;
use crate::plan::Plan;
use crate::plan::installer::InstallerIdentity;
use crate::plan::record::Record;

/// What a build found and wrote.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Build {
    /// What the checks found.
    #[serde(flatten)]
    pub report: Report,
    /// Empty if the report has errors.
    pub artifacts: Vec<Artifact>,
    /// The release record, if anything was written.
    #[serde(serialize_with = "lossy_if_any")]
    pub record: Option<PathBuf>,
}

/// A file or tree that a build wrote.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Artifact {
    /// Its kind.
    pub format: Format,
    /// A path that opens from the working directory.
    #[serde(serialize_with = "lossy")]
    pub path: PathBuf,
    /// Of the file or, for a tree, of the paths and contents of its files.
    pub sha256: String,
    /// Where a package puts the extensions' directories.
    pub installs_to: Option<String>,
    /// The codes, version and features of a Windows installer.
    #[serde(flatten)]
    pub installer: Option<InstallerIdentity>,
}

/// Checks extensions and, if none has an error, packages them.
///
/// Errors in the inputs are findings in an `Ok`. [`try_build`] makes them an `Err`.
pub fn build(options: &Options, what: &BuildOptions) -> Result<Build> {
    on_threads(options, || {
        let settings = Settings::resolve(options)?;
        let configured_formats = settings.build.formats.clone();
        let request = Request::to_build(what.laid_over(settings)?, options)?;
        let signer = what.signer(&request)?;
        let office = options.office.as_deref().map(Office::open).transpose()?;
        let mut survey = Survey::new(&request, office.as_ref())?;
        let plan = survey.run()?;
        if let Some(office) = &office {
            office.check_overwrites(&plan, &mut survey.findings);
        }
        let of_formats = check_formats(&request, &plan, survey.previous.as_ref())?;
        survey.findings.append(of_formats);
        survey
            .findings
            .append(unused::check(&request, options, what, &configured_formats));
        let mut build = Build {
            report: survey.into_report(),
            artifacts: Vec::new(),
            record: None,
        };
        if !build.report.has_errors() {
            release::write(&request, &plan, signer.as_ref(), &mut build)?;
        }
        Ok(build)
    })
}

fn check_formats(request: &Request, plan: &Plan, previous: Option<&Record>) -> Result<Findings> {
    let mut findings = Findings::default();
    for format in &request.formats {
        format.backend().check(plan, &mut findings)?;
        if let Some(family) = format.backend().needs().family {
            plan.packages(family)?.check_needs(&mut findings);
        }
    }
    if request.needs().any(|needs| needs.family.is_some()) {
        let previous = previous.zip(request.settings.previous.as_deref());
        plan.check_package_versions(&request.out, previous, &mut findings);
        plan.check_licenses(&mut findings);
    }
    if request.needs().any(|needs| needs.is_installer) {
        plan.check_installer(&request.out, &mut findings);
        if let Some((record, path)) = previous.zip(request.settings.previous.as_deref()) {
            plan.check_upgrade_of(record, path, &mut findings);
        }
    }
    // Related formats have the same limits.
    findings.drop_repeats();
    Ok(findings)
}
