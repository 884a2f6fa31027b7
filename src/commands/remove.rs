//! Removes extensions from an office.

use std::collections::HashSet;
use std::path::Path;

use super::report::Report;
use super::visit::{InstallOptions, Transaction, Visit, names_of};
use crate::base::error::Result;
use crate::base::{flatpak, suggest};
use crate::diagnostic::{Finding, Findings, Rule, Situation};
use crate::disk;
use crate::extension::companion;
use crate::office::{Installed, Office, check_owners};
use crate::plan::change::Change;

/// Removes extensions from an office, by identifier or directory name: all of them, or none.
pub fn remove(office: &Path, names: &[String], how: &InstallOptions) -> Result<Transaction> {
    let help = "remove the add-on's package, or build its tree again without it";
    flatpak::refuse(office, help)?;
    let visit = Visit::begin(office, how)?;
    let mut findings = Findings::default();
    let doomed = select(&visit.office, names, &mut findings);
    let mut objections = Findings::default();
    for installed in &doomed {
        installed.check_receipt(installed.path(), &mut objections);
    }
    let changing = Vec::from_iter(doomed.iter().map(|&it| (it, it.path())));
    check_owners(&visit.office, &changing, &mut objections);
    let mut report = Report::new(visit.office.target.layout);
    report.findings = [
        findings.settle(Situation::Usual),
        objections.settle(how.of_objections()),
    ]
    .concat();
    report.findings.sort_by(Finding::by_place);
    let removed =
        |gone: &&Installed| Change::removed(&gone.identifier, &gone.directory, &gone.version);
    visit.finish(report, doomed.iter().map(removed).collect(), |site| {
        let names = doomed.iter().copied().flat_map(names_of);
        let entries = names.chain(visit.office.orphans.iter().cloned());
        disk::Transaction::remove_all(site, &Vec::from_iter(entries))
    })
}

pub(crate) const NOT_INSTALLED: &Rule = &Rule {
    name: "not-installed",
    summary: "`remove` was given a name that no installed extension has.",
    effect: "nothing is removed",
    fix: "take an identifier or a directory name from `oxtpack status`",
    ..Rule::BINDING
};

fn select<'a, 'n>(
    office: &'a Office,
    names: &'n [String],
    findings: &mut Findings,
) -> Vec<&'a Installed> {
    // Each suggestion compares with every name.
    const MOST_SUGGESTIONS: usize = 20;
    let known = || {
        office
            .installed
            .iter()
            .flat_map(|installed| [&*installed.identifier, &installed.directory])
    };
    // A shell completes a directory's name with a slash.
    let spellings = |name: &'n String| [name.as_str(), name.trim_end_matches('/')];
    let all_known = HashSet::<&str>::from_iter(known());
    let is_unknown = |name: &&'n String| {
        !spellings(name)
            .iter()
            .any(|spelling| all_known.contains(spelling))
    };
    for (index, name) in names.iter().filter(is_unknown).enumerate() {
        let message = format!("no installed extension is called `{name}`");
        let finding = findings.add(NOT_INSTALLED, &office.root, message);
        if index < MOST_SUGGESTIONS
            && let Some(near) = suggest::nearest(name, known())
        {
            finding.help(format!("did you mean `{near}`?"));
        }
    }
    let named = HashSet::<&str>::from_iter(names.iter().flat_map(spellings));
    let is_named = |installed: &&Installed| {
        named.contains(&*installed.identifier) || named.contains(&*installed.directory)
    };
    let owners = office.installed.iter().filter(is_named);
    let companions =
        HashSet::<_>::from_iter(owners.map(|it| companion::identifier_for(&it.identifier)));
    let goes =
        |installed: &&Installed| is_named(installed) || companions.contains(&installed.identifier);
    office.installed.iter().filter(goes).collect()
}
