//! Writes each artifact of a build, and the record that lists them.

use std::path::PathBuf;

use super::Artifact;
use super::destination::Destination;
use crate::base::error::Result;
use crate::base::stored::Stored;
use crate::commands::pipeline::Request;
use crate::format::{Compressor, Format, Payload, Signer, Staged, Workshop};
use crate::plan::Plan;
use crate::plan::record::{Record, RecordedArtifact};

/// Returns the artifacts, and the path of the record.
pub fn write(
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
