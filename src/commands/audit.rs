//! What is in a set of extensions.

use std::collections::HashSet;
use std::path::Path;

use serde::Serialize;

use super::pipeline::{Request, Survey, on_threads};
use super::report::Remark;
use crate::base::error::Result;
use crate::check::{Finding, Outcome};
use crate::config::Options;
use crate::office::Office;
use crate::plan::audit::{Audited, audit_all};
use crate::plan::change::Change;

/// What is in the inputs.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Audit {
    /// Each input that could be read whole, with errors or without.
    pub extensions: Vec<Audited>,
    /// The inputs that could not. Nothing is known of what they hold.
    pub unread: Vec<Remark>,
    /// The inputs that `skip_unsupported` left out, each with the reason.
    pub skipped: Vec<Remark>,
    /// What differs between a source and the copy that was audited.
    pub repairs: Vec<Remark>,
    /// The extensions that differ from the `previous` release, with those that are gone.
    pub changes: Vec<Change>,
    /// What [`check`](crate::check) finds.
    pub findings: Vec<Finding>,
}

impl Audit {
    /// Whether a finding is an error.
    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(Finding::is_error)
    }
}

/// Lists what security asks about extensions. It runs none of their code, and writes nothing.
pub fn audit(options: &Options) -> Result<Audit> {
    on_threads(options, || {
        let request = Request::to_check(options)?;
        let office = options.office.as_deref().map(Office::open).transpose()?;
        let mut survey = Survey::new(&request, office.as_ref())?;
        let plan = survey.run()?;
        let extensions = audit_all(&plan.extensions, survey.previous.as_ref())?;
        let report = survey.into_report();
        let audited = extensions.iter().map(|audited| audited.source.as_path());
        let skipped = report.skipped.iter().map(|remark| remark.source.as_path());
        let told = HashSet::<&Path>::from_iter(audited.chain(skipped));
        let inputs = request.inputs.iter().map(|input| input.path.as_path());
        let unread = (inputs.filter(|source| !told.contains(source)))
            .map(|source| why_unread(source, &report.findings))
            .collect();
        Ok(Audit {
            extensions,
            unread,
            skipped: report.skipped,
            repairs: report.repairs,
            changes: report.changes,
            findings: report.findings,
        })
    })
}

/// The findings are sorted by source.
fn why_unread(source: &Path, findings: &[Finding]) -> Remark {
    let start = findings.partition_point(|finding| *finding.source < *source);
    let mut own = (findings[start..].iter()).take_while(|finding| finding.source == source);
    let cause = own.find(|finding| finding.causes(Outcome::Abandoned));
    Remark {
        targets: Vec::new(),
        source: source.to_owned(),
        message: cause.map_or("it cannot be read".into(), |cause| cause.message.clone()),
    }
}
