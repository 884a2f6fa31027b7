//! What is in a set of extensions.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::pipeline::{Company, Request, Survey, on_threads, survey_each};
use crate::base::error::Result;
use crate::config::Options;
use crate::diagnostic::{Finding, Outcome};
use crate::plan::Plan;
use crate::plan::Remark;
use crate::plan::audit::{Audited, audit_all};
use crate::plan::change::Change;
use crate::plan::shared::merge;

/// What is in the inputs.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Audit {
    /// Each input that could be read, with errors or without, in the order of their directories.
    pub extensions: Vec<Audited>,
    /// The inputs that could not. Nothing is known of what they hold.
    pub unread: Vec<Remark>,
    /// The inputs that `skip_unsupported` left out, each with the reason.
    pub skipped: Vec<Remark>,
    /// What differs between a source and the copy that was audited.
    pub repairs: Vec<Remark>,
    /// The extensions that differ from the `previous` release, with those that are gone.
    pub changes: Vec<Change>,
    /// What the checks find in the extensions.
    pub findings: Vec<Finding>,
}

/// Lists what security asks about extensions. It runs none of their code, and writes nothing.
pub fn audit(options: &Options) -> Result<Audit> {
    on_threads(options, || {
        let requests = Request::to_check_each(options)?;
        let mut gathered = Gathered::default();
        let gather = |plan: &Plan, survey: &mut Survey| gathered.add(plan, survey);
        let (_, report) = survey_each(&requests, options, Company::Together, gather)?;
        (gathered.extensions).sort_by_cached_key(|it| (it.directory.clone(), it.source.clone()));
        Ok(Audit {
            extensions: gathered.extensions,
            unread: gathered.unread.into_values().collect(),
            skipped: report.skipped,
            repairs: report.repairs,
            changes: report.changes,
            findings: report.findings,
        })
    })
}

/// The audits of all targets so far.
#[derive(Default)]
struct Gathered {
    extensions: Vec<Audited>,
    unread: BTreeMap<PathBuf, Remark>,
}

impl Gathered {
    fn add(&mut self, plan: &Plan, survey: &Survey) -> Result<()> {
        let target = survey.request.name();
        let mut faults = HashMap::new();
        for outcome in [Outcome::Unread, Outcome::Abandoned] {
            for (source, cause) in survey.findings.causes(outcome) {
                faults.entry(source).or_insert(cause);
            }
        }
        let mut all = audit_all(&plan.extensions, plan.previous.as_deref())?;
        for audited in &mut all {
            // Of two entries with one name, say, the office may take the one that we left out.
            audited.complete &= !faults.contains_key(audited.source.as_path());
        }
        match target {
            Some(name) => merge(&mut self.extensions, all, name),
            None => self.extensions = all,
        }
        let planned = HashSet::<&Path>::from_iter(plan.extensions.iter().map(|it| &*it.source));
        for (source, fault) in faults {
            if !planned.contains(source) {
                let remark = Remark::new(source, fault.to_owned());
                let remark = self.unread.entry(source.to_owned()).or_insert(remark);
                remark.targets.extend(target.map(str::to_owned));
            }
        }
        Ok(())
    }
}
