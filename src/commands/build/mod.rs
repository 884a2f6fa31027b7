//! Checks extensions, and writes them in each format.

mod destination;
mod options;
mod strict;

use std::path::PathBuf;

use serde::Serialize;

pub use options::{BuildOptions, Passphrase};
pub use strict::{BuildError, try_build};

use super::pipeline::{Request, Survey, on_threads};
use super::report::Report;
use crate::base::error::Result;
use crate::base::stored::{Stored, lossy};
use crate::check::Findings;
use crate::config::{Options, Settings};
use crate::format::{Compressor, Format, Payload, Signer, Staged, Workshop};
use crate::office::Office;
use crate::plan::Plan;
use crate::plan::record::{Record, RecordedArtifact};
use destination::Destination;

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

fn lossy_if_any<S: serde::Serializer>(path: &Option<PathBuf>, out: S) -> Result<S::Ok, S::Error> {
    path.as_deref()
        .map(|path| path.to_string_lossy())
        .serialize(out)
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
}

/// Checks extensions and, if none has an error, packages them.
///
/// Errors in the inputs are findings in an `Ok`. [`try_build`] makes them an `Err`.
pub fn build(options: &Options, what: &BuildOptions) -> Result<Build> {
    on_threads(options, || {
        let request = Request::to_build(what.laid_over(Settings::resolve(options)?)?, options)?;
        let signer = what.signer(&request)?;
        let office = options.office.as_deref().map(Office::open).transpose()?;
        let mut survey = Survey::new(&request, office.as_ref())?;
        let plan = survey.run()?;
        if let Some(office) = &office {
            office.check_overwrites(&plan, &mut survey.findings);
        }
        survey.findings.append(check_formats(&request, &plan)?);
        let mut build = Build {
            report: survey.into_report(),
            artifacts: Vec::new(),
            record: None,
        };
        if !build.report.has_errors() {
            let (artifacts, record) = write(&request, &plan, signer.as_ref())?;
            (build.artifacts, build.record) = (artifacts, Some(record));
        }
        Ok(build)
    })
}

fn check_formats(request: &Request, plan: &Plan) -> Result<Findings> {
    let mut findings = Findings::default();
    for format in &request.formats {
        format.backend().check(plan, &mut findings)?;
    }
    // Related formats have the same limits.
    findings.drop_repeats();
    Ok(findings)
}

/// Returns the artifacts, and the path of the record.
fn write(
    request: &Request,
    plan: &Plan,
    signer: Option<&Signer>,
) -> Result<(Vec<Artifact>, PathBuf)> {
    let destination = Destination::open(request, plan)?;
    let passes = request
        .needs()
        .filter(|needs| needs.payload != Payload::Absent)
        .count();
    request.progress.expect(passes as u64 * plan.bytes());
    let compresses = request
        .needs()
        .any(|needs| needs.payload == Payload::Compressed);
    let to_compress = plan
        .nodes()
        .filter(|_| compresses)
        .filter_map(|node| node.content.as_ref());
    let workshop = Workshop {
        staging: &destination.staging.new_files(),
        out: &request.out,
        compressor: Compressor::new(
            request.compression,
            to_compress,
            &destination.staging.old_files(),
            &request.progress,
        )?,
        signer,
        progress: &request.progress,
    };
    let mut staged = Vec::new();
    for &format in &request.formats {
        let written = format.backend().write(plan, &workshop)?;
        staged.extend(written.into_iter().map(|artifact| (format, artifact)));
    }
    let record = record(plan, &staged);
    workshop.file(&destination.record_name, |out| out.put(&record.to_json()))?;
    destination.publish(&record)?;

    let in_place = |(format, artifact): (Format, Staged)| Artifact {
        format,
        path: request.out.join(artifact.path),
        sha256: artifact.sha256,
        installs_to: artifact.installs_to,
    };
    Ok((
        staged.into_iter().map(in_place).collect(),
        request.out.join(&destination.record_name),
    ))
}

fn record(plan: &Plan, staged: &[(Format, Staged)]) -> Record {
    let metadata = plan.metadata();
    let recorded = |(format, artifact): &(Format, Staged)| RecordedArtifact {
        format: format.to_string(),
        path: artifact.path.clone(),
        sha256: artifact.sha256.clone(),
    };
    Record {
        name: metadata.name,
        version: metadata.version,
        release: metadata.release,
        extensions: plan.extensions.iter().map(Into::into).collect(),
        artifacts: staged.iter().map(recorded).collect(),
    }
}
