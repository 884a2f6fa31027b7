//! Checks extensions, and writes them in each format.

mod destination;
mod earlier;
mod options;
mod release;
mod strict;
mod unused;

use std::path::PathBuf;

use serde::Serialize;

pub use options::{BuildOptions, Passphrase};
pub(super) use release::record_name;
pub use strict::{BuildError, try_build};

use super::pipeline::{Company, Request, Survey, on_threads, survey_each};
use super::report::Report;
use crate::base::error::Result;
use crate::base::stored::{lossy, lossy_if_any};
use crate::config::{Options, Settings};
use crate::diagnostic::Findings;
use crate::format::{Format, Signer};
use crate::plan::installer::InstallerIdentity;
use crate::plan::{Plan, Remark};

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
    /// `SHA256SUMS`, which a config with `[targets.*]` gets.
    #[serde(
        serialize_with = "lossy_if_any",
        skip_serializing_if = "Option::is_none"
    )]
    pub checksums: Option<PathBuf>,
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
    /// Where to unpack an archive, if the target's preset or prefix says so.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unpack_in: Option<String>,
    /// For an RPM, whether it has a signature.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub signed: Option<bool>,
    /// Those of the config's `[targets.*]` that it is for. Empty if the config has none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub targets: Vec<String>,
    /// The codes, version and features of a Windows installer.
    #[serde(flatten)]
    pub installer: Option<InstallerIdentity>,
}

/// Checks extensions and, if none has an error, packages them.
///
/// Errors in the inputs are findings in an `Ok`. [`try_build`] makes them an `Err`.
pub fn build(options: &Options, what: &BuildOptions) -> Result<Build> {
    on_threads(options, || {
        let settings = Settings::of_each_target(options, what.flags())?;
        let requests = Request::to_build_each(settings, options)?;
        let signers = requests.iter().map(|request| what.signer(request));
        let signers: Vec<_> = signers.collect::<Result<_>>()?;
        let check = |plan: &Plan, survey: &mut Survey| {
            what.check_passphrase(&requests, &mut survey.findings);
            check_outputs(plan, survey, &requests)
        };
        let (plans, report) = survey_each(&requests, options, Company::Together, check)?;
        let mut build = Build {
            report,
            artifacts: Vec::new(),
            record: None,
            checksums: None,
        };
        if !build.report.has_errors() {
            let orders = (0..requests.len()).map(|index| Order {
                request: &requests[index],
                plan: &plans[index],
                signer: signers[index].as_ref(),
            });
            release::write(&Vec::from_iter(orders), &mut build)?;
        }
        Ok(build)
    })
}

/// What is to be written for one target.
struct Order<'a> {
    request: &'a Request,
    plan: &'a Plan,
    signer: Option<&'a Signer>,
}

/// Adds what the formats cannot hold, and the options that they do not use. `requests` are those of
/// all targets.
pub(super) fn check_outputs(plan: &Plan, survey: &mut Survey, requests: &[Request]) -> Result<()> {
    let of_formats = check_formats(survey.request, plan, &mut survey.report.precautions)?;
    survey.findings.append(of_formats);
    unused::check(survey.request, requests, &mut survey.findings);
    Ok(())
}

fn check_formats(
    request: &Request,
    plan: &Plan,
    precautions: &mut Vec<Remark>,
) -> Result<Findings> {
    let mut findings = Findings::default();
    for format in &request.formats {
        format.backend().check(plan, &mut findings)?;
    }
    let mut families = Vec::from_iter(request.needs().filter_map(|needs| needs.family));
    families.sort();
    families.dedup();
    for &family in &families {
        for remark in plan.packages(family)?.check(&mut findings) {
            if precautions
                .iter()
                .all(|told| told.message != remark.message)
            {
                precautions.push(remark);
            }
        }
    }
    if !families.is_empty() {
        plan.check_pre_releases(&request.out, &mut findings);
        plan.check_licenses(&mut findings);
    }
    if request.needs().any(|needs| needs.is_installer) {
        plan.check_windows_paths(&mut findings);
        if let Some(previous) = &plan.previous {
            plan.check_upgrade_of(previous, &mut findings);
        }
    }
    if !request.bundles_nothing() {
        plan.check_add_ons(&request.out, &mut findings);
    }
    precautions.extend(plan.unbundled_to_tell());
    // Related formats have the same limits.
    findings.drop_repeats();
    Ok(findings)
}
