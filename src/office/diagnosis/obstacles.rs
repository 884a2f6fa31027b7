//! What stands between a change to an office and its users.

use std::collections::HashSet;
use std::path::Path;

use super::Diagnosis;
use crate::diagnostic::{Finding, Findings, Policy, Rule, Situation};
use crate::office::deployed::Deployed;
use crate::office::{Installed, Office, access, has_programs};
use crate::plan::change::Change;

pub(crate) const NO_PROGRAMS: &Rule = &Rule {
    name: "no-programs",
    summary: "`install` or `remove` has changed a tree that holds no office. It is given only among the `obstacles`.",
    effect: "no office reads the extensions there",
    fix: "copy the tree into an office, or give the root of one with --office",
    allowable: false,
    ..Rule::NOTE
};

/// The known reasons why an office may not take up changes that were just made to it.
pub(crate) fn obstacles_to(changes: &[Change], root: &Path) -> Vec<Finding> {
    let mut findings = Findings::default();
    if !has_programs(root) {
        findings.add(
            NO_PROGRAMS,
            root,
            "this tree has none of an office's programs",
        );
        return findings.settle(Situation::Usual);
    }
    // The change is made, so nothing may fail now.
    let Ok(office) = Office::open_as_far_as_allowed(root) else {
        access::report_denial(root, &mut findings);
        return findings.settle(Situation::Usual);
    };
    let diagnosis = Diagnosis::new(&office, None, Policy::default());
    let changed = HashSet::<&str>::from_iter(changes.iter().map(|change| &*change.directory));
    let bundled = (office.installed.iter()).filter(|it| !changed.contains(&*it.directory));
    let shared = diagnosis.copies.iter().filter_map(Deployed::path);
    let untouched = HashSet::<&Path>::from_iter(bundled.map(Installed::path).chain(shared));
    let hindrances = diagnosis
        .hindrances
        .iter()
        .filter(|finding| finding.is_error() || !untouched.contains(finding.source.as_path()));
    let errors = diagnosis.faults.iter().filter(|finding| finding.is_error());
    hindrances.chain(errors).cloned().collect()
}
