//! Adds extensions to an office, and removes them.

use std::fs;
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use filetime::FileTime;
use serde::Serialize;

use super::status;
use crate::base::error::{Error, IoContext, Result};
use crate::base::layout::{EXTENSIONS, STAGING};
use crate::base::suggest;
use crate::check::{Findings, Severity, rules};
use crate::commands::pipeline::Survey;
use crate::commands::report::{Change, ChangeKind, Report};
use crate::config::Settings;
use crate::disk::staging::{self, Lock, Staging};
use crate::format::tree;
use crate::office::{Installed, Office, check_root};
use crate::options::Options;
use crate::plan::{Bundle, Node, Receipt, record};

/// How [`install`] and [`remove`] work.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InstallOptions {
    /// Report what would be done, and change nothing.
    pub dry_run: bool,
    /// Allow a downgrade, new content under the same version, and touching an extension that has
    /// no receipt.
    pub force: bool,
}

impl InstallOptions {
    fn severity(&self) -> Severity {
        if self.force {
            Severity::Warning
        } else {
            Severity::Error
        }
    }
}

/// What was done to an office or, in a dry run, would be.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Transaction {
    /// What the checks found.
    #[serde(flatten)]
    pub report: Report,
    /// Empty if the report has errors.
    pub actions: Vec<Change>,
}

fn lock_and_open(root: &Path, how: &InstallOptions) -> Result<(Option<Lock>, Office)> {
    check_root(root)?;
    let lock = (!how.dry_run).then(|| Lock::wait_for(root)).transpose()?;
    Ok((lock, Office::open(root)?))
}

/// Checks extensions against `options.office` and, if none has an error, adds or upgrades them.
pub fn install(options: &Options, how: &InstallOptions) -> Result<Transaction> {
    let no_office = || Error::usage("no office is given", "pass --office with the office's root");
    let root = options.office.as_deref().ok_or_else(no_office)?;
    options.on_threads(|| {
        let settings = Settings::resolve(options, None)?;
        let (_lock, office) = lock_and_open(root, how)?;
        let mut survey = Survey::run(&settings, Some(&office))?;
        let mut actions = Vec::new();
        for bundle in &survey.plan.bundles {
            actions.push(action(bundle, &office, how, &mut survey.findings)?);
        }
        let report = survey.report(&settings);
        if report.has_errors() {
            actions.clear();
        } else if !how.dry_run {
            let bundles = survey.plan.bundles.iter().zip(&actions);
            let bundles = bundles.filter(|(_, action)| action.change != ChangeKind::Unchanged);
            let bundles = Vec::from_iter(bundles.map(|(bundle, _)| bundle));
            settings
                .progress
                .expect(bundles.iter().map(|it| it.bytes()).sum());
            change(&office, !bundles.is_empty(), |staging| {
                let new = staging.new_files().join("extensions");
                tree::write(&bundles, &new, survey.plan.time, &settings.progress)?;
                bundles
                    .iter()
                    .try_for_each(|bundle| place(bundle, &new, &office, staging))
            })?;
        }
        Ok(Transaction { report, actions })
    })
}

fn action(
    bundle: &Bundle,
    office: &Office,
    how: &InstallOptions,
    findings: &mut Findings,
) -> Result<Change> {
    let copies = Vec::from_iter(office.with_identifier(&bundle.identifier));
    let Some((old, surplus)) = copies.split_first() else {
        return Ok(record::compare(bundle, None, how.severity(), findings));
    };
    let mut objections = Findings::default();
    let mut change = old.compare(bundle, how.severity(), &mut objections);
    for copy in surplus {
        copy.compare(bundle, how.severity(), &mut objections);
    }
    for objection in &mut objections.0 {
        objection.severity(how.severity());
    }
    findings.append(objections);
    if change.change == ChangeKind::Unchanged && !(surplus.is_empty() && is_intact(old, bundle)?) {
        change.change = ChangeKind::Replaced;
    }
    Ok(change)
}

fn is_intact(installed: &Installed, bundle: &Bundle) -> Result<bool> {
    let has_its_mode = |node: &Node| {
        let file = installed.extension.tree.file(bundle.inner_path(node));
        file.and_then(|it| it.x_bit)
            .is_none_or(|x_bit| x_bit == node.is_executable())
    };
    Ok(installed.directory == *bundle.directory
        && bundle.nodes.iter().all(has_its_mode)
        && status::digest(installed)?.is_some_and(|digest| digest == bundle.digest))
}

/// At no moment is the extension missing, half there, or in two directories. The receipt comes
/// first, so that a run which is killed leaves nothing that the next would need --force for.
fn place(bundle: &Bundle, new: &Path, office: &Office, staging: &Staging) -> Result<()> {
    let (folder, name) = (office.folder(), &*bundle.directory);
    let mut copies = Vec::from_iter(office.with_identifier(&bundle.identifier));
    copies.sort_by_key(|it| it.directory != name);
    let mut copies = copies.into_iter();
    let old = copies.next();
    copies.try_for_each(|surplus| discard(surplus, &folder, staging))?;

    staging::rename(&Receipt::path(new, name), &Receipt::path(&folder, name))?;
    let target = folder.join(name);
    staging.swap_in(
        &new.join(name),
        old.map_or(&target, |it| &it.extension.source),
    )?;
    if let Some(old) = old.filter(|old| old.directory != name) {
        staging::rename(&old.extension.source, &target)?;
        staging.discard(&Receipt::path(&folder, &old.directory))?;
    }
    Ok(())
}

fn discard(installed: &Installed, folder: &Path, staging: &Staging) -> Result<()> {
    staging.discard(&installed.extension.source)?;
    staging.discard(&Receipt::path(folder, &installed.directory))
}

/// Runs the work, and clears what a killed run left. With nothing to do, nothing is touched.
fn change(
    office: &Office,
    has_work: bool,
    work: impl FnOnce(&Staging) -> Result<()>,
) -> Result<()> {
    let folder = office.folder();
    if !has_work && office.orphans.is_empty() && fs::symlink_metadata(folder.join(STAGING)).is_err()
    {
        return Ok(());
    }
    staging::create_folders(&office.root, EXTENSIONS)?;
    let staging = Staging::begin(&folder)?;
    office
        .orphans
        .iter()
        .try_for_each(|receipt| staging.discard(receipt))?;
    work(&staging)?;
    drop(staging);

    // `unopkg` looks only if this time is later, in whole seconds, than its last look.
    let now = SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default();
    let next_second = FileTime::from_unix_time(now.as_secs() as i64 + 1, 0);
    match filetime::set_file_mtime(&folder, next_second) {
        // Only its owner may set a folder's time. The renames have made it the present.
        Err(error) if error.kind() == std::io::ErrorKind::PermissionDenied => Ok(()),
        other => other.cannot("set the time of", &folder),
    }
}

/// Removes extensions from an office, by identifier or directory name: all of them, or none.
pub fn remove(office: &Path, names: &[String], how: &InstallOptions) -> Result<Transaction> {
    let (_lock, office) = lock_and_open(office, how)?;
    let mut findings = Findings::default();
    let is_called = |it: &Installed, name: &str| {
        it.identifier == name || it.directory == name.trim_end_matches('/')
    };
    for name in names {
        if !office.installed.iter().any(|it| is_called(it, name)) {
            let known = office
                .installed
                .iter()
                .flat_map(|it| [&*it.identifier, &it.directory]);
            let message = format!("no installed extension is called `{name}`");
            let finding = findings.add(rules::NOT_INSTALLED, &office.root, message);
            if let Some(near) = suggest::nearest(name, known) {
                finding.help(format!("did you mean `{near}`?"));
            }
        }
    }
    let is_named = |it: &&Installed| names.iter().any(|name| is_called(it, name));
    let mut doomed = Vec::from_iter(office.installed.iter().filter(is_named));
    for it in &doomed {
        it.check_receipt(&it.extension.source, how.severity(), &mut findings);
    }
    let report = Report {
        findings: findings.into_sorted(),
        ..Report::default()
    };
    if report.has_errors() {
        doomed.clear();
    } else if !how.dry_run {
        change(&office, !doomed.is_empty(), |staging| {
            doomed
                .iter()
                .try_for_each(|it| discard(it, &office.folder(), staging))
        })?;
    }
    let removed = |it: &Installed| Change::removed(&it.identifier, &it.directory, &it.version);
    let actions = doomed.into_iter().map(removed).collect();
    Ok(Transaction { report, actions })
}
