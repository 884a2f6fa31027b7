//! Adds extensions to an office, or upgrades them.

use std::fs;
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use filetime::FileTime;
use serde::Serialize;

use super::pipeline::{Request, Survey, on_threads};
use super::report::Report;
use crate::base::error::{Error, IoContext, Result};
use crate::base::names::STAGING;
use crate::check::{Findings, Severity};
use crate::config::Options;
use crate::disk::staging::{self, Lock, Staging};
use crate::format::dir;
use crate::office::{Installed, Office, check_root};
use crate::plan::change::{Change, ChangeKind};
use crate::plan::{Mode, Node, Planned, Receipt};

/// How [`install`] and [`remove`](crate::remove) work.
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
    /// Each objection refuses the change, unless that is forced.
    pub(super) fn weigh(&self, mut objections: Findings) -> Findings {
        for objection in objections.iter_mut() {
            objection.severity(if self.force {
                Severity::Warning
            } else {
                Severity::Error
            });
        }
        objections
    }

    pub(super) fn lock_and_open(&self, root: &Path) -> Result<(Option<Lock>, Office)> {
        check_root(root)?;
        let lock = (!self.dry_run).then(|| Lock::wait_for(root)).transpose()?;
        Ok((lock, Office::open(root)?))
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

/// Checks extensions against `options.office` and, if none has an error, adds or upgrades them.
pub fn install(options: &Options, how: &InstallOptions) -> Result<Transaction> {
    let no_office = || Error::usage("no office is given", "pass --office with the office's root");
    let root = options.office.as_deref().ok_or_else(no_office)?;
    on_threads(options, || {
        let request = Request::to_check(options)?;
        let (_lock, office) = how.lock_and_open(root)?;
        let mut survey = Survey::new(&request, Some(&office))?;
        let plan = survey.run()?;
        let (mut actions, mut objections) = (Vec::new(), Findings::default());
        for planned in &plan.extensions {
            actions.push(action(planned, &office, &mut objections)?);
        }
        survey.findings.append(how.weigh(objections));
        let report = survey.into_report();
        if report.has_errors() {
            actions.clear();
        } else if !how.dry_run {
            let changed: Vec<_> = (plan.extensions.iter().zip(&actions))
                .filter(|(_, action)| action.change != ChangeKind::Unchanged)
                .map(|(planned, _)| planned)
                .collect();
            request
                .progress
                .expect(changed.iter().map(|planned| planned.bytes()).sum());
            change(&office, &changed, |staging| {
                let new = staging.new_files();
                dir::unpack(&changed, &new, plan.time, &request.progress)?;
                changed
                    .iter()
                    .try_for_each(|planned| place(planned, &new, &office, staging))
            })?;
        }
        Ok(Transaction { report, actions })
    })
}

fn action(planned: &Planned, office: &Office, objections: &mut Findings) -> Result<Change> {
    let copies = Vec::from_iter(office.with_identifier(&planned.identifier));
    let Some((old, surplus)) = copies.split_first() else {
        return Ok(Change::added(planned));
    };
    let mut change = old.change_to(planned, objections);
    for copy in surplus {
        copy.change_to(planned, objections);
    }
    if change.change == ChangeKind::Unchanged && !(surplus.is_empty() && is_intact(old, planned)?) {
        change.change = ChangeKind::Replaced;
    }
    Ok(change)
}

fn is_intact(installed: &Installed, planned: &Planned) -> Result<bool> {
    let has_its_mode = |node: &Node| {
        let x_bit = installed
            .extension
            .tree
            .file(node.inner_path())
            .and_then(|file| file.x_bit);
        x_bit.is_none_or(|x_bit| x_bit == (node.mode == Mode::Executable))
    };
    Ok(installed.directory == *planned.directory
        && planned.nodes.iter().all(has_its_mode)
        && installed.has_content(&planned.digest)?)
}

/// At no moment is the extension missing, half there, or in two directories. The receipt comes
/// first, so that a run which is killed leaves nothing that the next would need --force for.
fn place(planned: &Planned, new: &Path, office: &Office, staging: &Staging) -> Result<()> {
    let (folder, name) = (office.folder(), &*planned.directory);
    let mut copies = Vec::from_iter(office.with_identifier(&planned.identifier));
    copies.sort_by_key(|copy| copy.directory != name);
    let old = copies.first();
    copies
        .iter()
        .skip(1)
        .try_for_each(|surplus| discard(surplus, &folder, staging))?;

    staging::rename(&Receipt::path(new, name), &Receipt::path(&folder, name))?;
    let target = folder.join(name);
    staging.swap_in(&new.join(name), old.map_or(&target, |old| old.path()))?;
    if let Some(old) = old.filter(|old| old.directory != name) {
        staging::rename(old.path(), &target)?;
        staging.discard(&Receipt::path(&folder, &old.directory))?;
    }
    Ok(())
}

pub(super) fn discard(installed: &Installed, folder: &Path, staging: &Staging) -> Result<()> {
    staging.discard(installed.path())?;
    staging.discard(&Receipt::path(folder, &installed.directory))
}

/// Runs the work, and clears what a killed run left. With nothing to do, nothing is touched.
pub(super) fn change<T>(
    office: &Office,
    affected: &[T],
    work: impl FnOnce(&Staging) -> Result<()>,
) -> Result<()> {
    let folder = office.folder();
    if affected.is_empty()
        && office.orphans.is_empty()
        && fs::symlink_metadata(folder.join(STAGING)).is_err()
    {
        return Ok(());
    }
    staging::create_folders(&office.root, office.target.layout.extensions)?;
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
