//! An office's root or an output folder, while no other run may change it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::cramped;
use super::files::{self, is_there};
use super::journal::{Action, Journal};
use super::lock::lock;
use super::staging::Staging;
use crate::base::error::{IoContext, Result};
use crate::diagnostic::{Findings, Rule};

/// The two folders whose content a transaction changes. They can be on different file systems.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Place {
    Top,
    Extensions,
}

pub(crate) struct Site {
    top: Staging,
    extensions: Option<Staging>,
    /// Whether a change that was cut short had to be undone or completed first.
    pub was_mended: bool,
    _lock: File,
}

impl Site {
    /// Waits for other runs, and settles what a killed one began. Without `extensions`, the folder
    /// of extensions is left alone.
    pub(crate) fn lock(root: &Path, extensions: Option<PathBuf>) -> Result<Self> {
        let mut site = Self {
            _lock: lock(root).cannot("lock", root)?,
            top: Staging::inside(root.to_owned()),
            extensions: extensions.map(Staging::inside),
            was_mended: false,
        };
        site.was_mended = site.recover()?;
        Ok(site)
    }

    /// Whether a killed run left a change half made. It needs no lock, and changes nothing.
    pub(crate) fn is_half_changed(root: &Path, extensions: &Path) -> bool {
        let has_journal = |folder: &Path| is_there(&Staging::inside(folder.to_owned()).journal());
        has_journal(root) || has_journal(extensions) || cramped::is_under_way(extensions)
    }

    pub(super) fn staging(&self, place: Place) -> Option<&Staging> {
        match place {
            Place::Top => Some(&self.top),
            Place::Extensions => self.extensions.as_ref(),
        }
    }

    fn stagings(&self) -> impl Iterator<Item = &Staging> {
        [&self.top].into_iter().chain(&self.extensions)
    }

    fn recover(&self) -> Result<bool> {
        let mut was_needed = false;
        for staging in self.stagings().filter(|staging| staging.is_sound()) {
            if let Some(journal) = Journal::read(&staging.journal())? {
                self.undo(&journal, &staging.journal())?;
                was_needed = true;
            }
        }
        if let Some(extensions) = &self.extensions {
            was_needed |= cramped::settle(extensions)?;
        }
        self.sweep();
        Ok(was_needed)
    }

    /// Puts all back as it was, and then deletes the journal at this path.
    pub(super) fn undo(&self, journal: &Journal, path: &Path) -> Result<()> {
        for step in journal.steps.iter().rev() {
            let name = step.name.as_os_str();
            let is_safe = |staging: &&Staging| staging.is_sound() && staging.contains(name);
            let Some(staging) = self.staging(step.place).filter(is_safe) else {
                continue;
            };
            match step.action {
                Action::Put => staging.undo_put(name)?,
                Action::Remove => staging.undo_remove(name)?,
            }
        }
        if journal.steps.is_empty() {
            return files::delete(path);
        }
        // The old files must be back for good before the journal is gone, and that before they are
        // no longer looked for in the staging folder.
        self.flush_names()?;
        fs::remove_file(path).if_exists("delete", path)?;
        self.flush_names()
    }

    pub(super) fn flush_names(&self) -> Result<()> {
        for staging in self.stagings().filter(|staging| staging.is_sound()) {
            for folder in [
                &staging.old_files(),
                &staging.new_files(),
                staging.path(),
                &staging.parent,
            ] {
                files::flush(folder)?;
            }
        }
        Ok(())
    }

    /// Clears the staging folders, unless they hold what an undo still needs.
    pub(super) fn sweep(&self) {
        // What stays is reported at the end of the run.
        self.sweep_and_report(&mut Findings::default());
    }

    /// Reports the old files that could not be deleted, now or by an earlier run.
    pub(crate) fn sweep_and_report(&self, findings: &mut Findings) {
        if self
            .stagings()
            .any(|staging| staging.is_sound() && staging.journal().is_file())
        {
            return;
        }
        for staging in self.stagings() {
            if let Err(error) = cramped::complete(staging).and_then(|()| staging.sweep()) {
                findings.add(LEFTOVER, staging.path(), error.to_string());
            }
        }
    }
}

pub(crate) const LEFTOVER: &Rule = &Rule {
    name: "leftover",
    summary: "The change is made, and something old stays behind: a file that could not be deleted, or a package that the release record no longer lists. `--deny` does not make it an error.",
    effect: "it takes up space, and neither the office nor a later run uses it",
    fix: "delete it, as a user who may",
    allowable: false,
    ..Rule::WARNING
};
