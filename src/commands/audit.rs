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
        let forms = gathered.forms.into_values().flatten();
        Ok(Audit {
            extensions: forms.map(Form::with_its_targets).collect(),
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
    /// By directory and source. Targets can get one extension in different forms.
    forms: BTreeMap<(String, PathBuf), Vec<Form>>,
    unread: BTreeMap<PathBuf, Remark>,
}

/// The targets are kept apart, so that the audits of two compare as equal.
struct Form {
    audited: Audited,
    targets: Vec<String>,
}

impl Form {
    fn with_its_targets(mut self) -> Audited {
        self.audited.targets = self.targets;
        self.audited
    }
}

impl Gathered {
    fn add(&mut self, plan: &Plan, survey: &Survey) -> Result<()> {
        let target = survey.request.name().map(str::to_owned);
        let mut faults = HashMap::new();
        for outcome in [Outcome::Unread, Outcome::Abandoned] {
            for (source, cause) in survey.findings.causes(outcome) {
                faults.entry(source).or_insert(cause);
            }
        }
        for mut audited in audit_all(&plan.extensions, plan.previous.as_deref())? {
            // Of two entries with one name, say, the office may take the one that we left out.
            audited.complete &= !faults.contains_key(audited.source.as_path());
            self.add_form(audited, target.clone());
        }
        let planned = HashSet::<&Path>::from_iter(plan.extensions.iter().map(|it| &*it.source));
        for (source, fault) in faults {
            if !planned.contains(source) {
                let remark = self.unread.entry(source.to_owned()).or_insert(Remark {
                    source: source.to_owned(),
                    message: fault.to_owned(),
                    targets: Vec::new(),
                });
                remark.targets.extend(target.clone());
            }
        }
        Ok(())
    }

    fn add_form(&mut self, audited: Audited, target: Option<String>) {
        let key = (audited.directory.clone(), audited.source.clone());
        let forms = self.forms.entry(key).or_default();
        match forms.iter_mut().find(|form| form.audited == audited) {
            Some(twin) => twin.targets.extend(target),
            None => forms.push(Form {
                audited,
                targets: Vec::from_iter(target),
            }),
        }
    }
}
