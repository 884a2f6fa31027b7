//! Removes extensions from an office.

use std::path::Path;

use super::install::{InstallOptions, Transaction, change, discard};
use super::report::Report;
use crate::base::error::Result;
use crate::base::suggest;
use crate::check::{Findings, Rule};
use crate::office::{Installed, Office};
use crate::plan::change::Change;

/// Removes extensions from an office, by identifier or directory name: all of them, or none.
pub fn remove(office: &Path, names: &[String], how: &InstallOptions) -> Result<Transaction> {
    let (_lock, office) = how.lock_and_open(office)?;
    let mut findings = Findings::default();
    let mut doomed = select(&office, names, &mut findings);
    let mut objections = Findings::default();
    for installed in &doomed {
        installed.check_receipt(installed.path(), &mut objections);
    }
    findings.append(how.weigh(objections));
    let report = Report {
        findings: findings.into_sorted(),
        ..Report::new(office.target.layout)
    };
    if report.has_errors() {
        doomed.clear();
    } else if !how.dry_run {
        change(&office, &doomed, |staging| {
            doomed
                .iter()
                .try_for_each(|installed| discard(installed, &office.folder(), staging))
        })?;
    }
    let removed =
        |gone: &Installed| Change::removed(&gone.identifier, &gone.directory, &gone.version);
    let actions = doomed.into_iter().map(removed).collect();
    Ok(Transaction { report, actions })
}

pub const NOT_INSTALLED: &Rule = &Rule {
    name: "not-installed",
    summary: "`remove` was given a name that no installed extension has.",
    effect: "nothing is removed",
    fix: "take an identifier or a directory name from `oxtpack status`",
    ..Rule::BINDING
};

fn select<'a>(office: &'a Office, names: &[String], findings: &mut Findings) -> Vec<&'a Installed> {
    let is_called = |installed: &Installed, name: &str| {
        installed.identifier == name || installed.directory == name.trim_end_matches('/')
    };
    for name in names {
        if !office
            .installed
            .iter()
            .any(|installed| is_called(installed, name))
        {
            let known = office
                .installed
                .iter()
                .flat_map(|installed| [&*installed.identifier, &installed.directory]);
            let message = format!("no installed extension is called `{name}`");
            let finding = findings.add(NOT_INSTALLED, &office.root, message);
            if let Some(near) = suggest::nearest(name, known) {
                finding.help(format!("did you mean `{near}`?"));
            }
        }
    }
    let is_named = |installed: &&Installed| names.iter().any(|name| is_called(installed, name));
    office.installed.iter().filter(is_named).collect()
}
