//! What is in a set of extensions.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::mem;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::pipeline::{Company, Request, Survey, on_threads, survey_each};
use super::report::Remark;
use crate::base::error::Result;
use crate::check::{Finding, Outcome};
use crate::config::Options;
use crate::office::Office;
use crate::plan::Plan;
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

impl Audit {
    /// Whether a finding is an error.
    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(Finding::is_error)
    }
}

/// Lists what security asks about extensions. It runs none of their code, and writes nothing.
pub fn audit(options: &Options) -> Result<Audit> {
    on_threads(options, || {
        let requests = Request::to_check_each(options)?;
        let office = options.office.as_deref().map(Office::open).transpose()?;
        let mut gathered = Gathered::default();
        let gather = |plan: &Plan, survey: &mut Survey| gathered.add(plan, survey);
        let (_, report) = survey_each(&requests, office.as_ref(), Company::Together, gather)?;
        Ok(Audit {
            extensions: gathered.forms.into_values().flatten().collect(),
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
    forms: BTreeMap<(String, PathBuf), Vec<Audited>>,
    unread: BTreeMap<PathBuf, Remark>,
}

impl Gathered {
    fn add(&mut self, plan: &Plan, survey: &Survey) -> Result<()> {
        let target = survey.request.name().map(str::to_owned);
        let mut faults = HashMap::<&Path, &Finding>::new();
        for finding in survey.findings.iter() {
            if finding.causes(Outcome::Unread) || finding.causes(Outcome::Abandoned) {
                faults.entry(&finding.source).or_insert(finding);
            }
        }
        for mut audited in audit_all(&plan.extensions, survey.previous.as_ref())? {
            // Of two entries with one name, say, the office may take the one that we left out.
            audited.complete &= !faults.contains_key(audited.source.as_path());
            self.add_form(audited, target.clone());
        }
        let planned = HashSet::<&Path>::from_iter(plan.extensions.iter().map(|it| &*it.source));
        for (source, fault) in faults {
            if !planned.contains(source) {
                let remark = self.unread.entry(source.to_owned()).or_insert(Remark {
                    source: source.to_owned(),
                    message: fault.message.clone(),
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
        let twin = forms.iter_mut().position(|form| {
            let targets = mem::take(&mut form.targets);
            let is_twin = *form == audited;
            form.targets = targets;
            is_twin
        });
        let form = match twin {
            Some(place) => &mut forms[place],
            None => forms.push_mut(audited),
        };
        form.targets.extend(target);
    }
}
