//! The hidden folder in which a change is prepared, and the moves between it and its parent.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

use super::files::{self, create_folder, is_folder, is_there};
use super::moves::{add_witness, exchange, holds_witness, relocate};
use crate::base::error::{IoContext, Result};
use crate::base::names::STAGING;

/// All lies one level down, because the office scans hidden directories too.
const NEW: &str = "new";
const OLD: &str = "old";
const WITNESSES: &str = "witnesses";
const JOURNAL: &str = "journal.json";
/// What could not be deleted is set aside under this name and a number.
const LEFT: &str = "left-";

/// It lies inside the folder that it serves, and so on the same file system.
pub(crate) struct Staging {
    pub parent: PathBuf,
    path: PathBuf,
}

impl Staging {
    pub(crate) fn inside(parent: PathBuf) -> Self {
        Self {
            path: parent.join(STAGING),
            parent,
        }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn new_files(&self) -> PathBuf {
        self.path.join(NEW)
    }

    pub(crate) fn old_files(&self) -> PathBuf {
        self.path.join(OLD)
    }

    pub(crate) fn journal(&self) -> PathBuf {
        self.path.join(JOURNAL)
    }

    /// Whether it is as `create` made it, and leads nowhere else.
    pub(crate) fn is_sound(&self) -> bool {
        is_folder(&self.path)
            && [NEW, OLD, WITNESSES]
                .iter()
                .all(|name| is_folder(&self.path.join(name)))
    }

    pub(crate) fn create(&self) -> Result<()> {
        self.create_top()?;
        [NEW, OLD, WITNESSES]
            .iter()
            .try_for_each(|name| create_folder(&self.path.join(name)))
    }

    fn create_top(&self) -> Result<()> {
        match is_folder(&self.path) {
            true => Ok(()),
            false => fs::create_dir(&self.path).cannot("write to", &self.parent),
        }
    }

    /// What must be moved to bring a path into place: the outermost folder above it that is not
    /// yet there, or else the path itself.
    pub(crate) fn outermost_missing(&self, name: &OsStr) -> OsString {
        let missing = folders_above(name).take_while(|folder| !is_there(&self.parent.join(folder)));
        missing.last().map_or(name, Path::as_os_str).to_owned()
    }

    /// Makes the folders that a step on this path needs.
    pub(crate) fn make_way(&self, name: &OsStr) -> Result<()> {
        let Some(folder) = folders_above(name).next() else {
            return Ok(());
        };
        [OLD, WITNESSES].iter().try_for_each(|side| {
            let path = self.path.join(side).join(folder);
            fs::create_dir_all(&path).cannot("create", &path)
        })
    }

    /// Whether no link could lead a step on this path elsewhere.
    pub(crate) fn contains(&self, name: &OsStr) -> bool {
        let sides = [self.parent.clone(), self.new_files(), self.old_files()];
        folders_above(name).all(|folder| sides.iter().all(|side| !side.join(folder).is_symlink()))
    }

    /// Lets a name be replaced in one step, where the file system can.
    pub(crate) fn prepare(&self, name: &OsStr) {
        if is_there(&self.parent.join(name)) {
            let _ = add_witness(&self.new_files().join(name), &self.witness(name));
        }
    }

    pub(crate) fn put(&self, name: &OsStr) -> Result<()> {
        let (new, target) = (self.new_files().join(name), self.parent.join(name));
        if is_there(&self.witness(name)) && exchange(&new, &target).is_ok() {
            return Ok(());
        }
        self.remove(name)?;
        fs::rename(new, &target).cannot("write", &target)
    }

    pub(crate) fn remove(&self, name: &OsStr) -> Result<()> {
        let target = self.parent.join(name);
        match is_there(&target) {
            true => relocate(&target, &self.old_files().join(name)).cannot("move", &target),
            false => Ok(()),
        }
    }

    /// From any state that `put`, or this, can be cut short in.
    pub(crate) fn undo_put(&self, name: &OsStr) -> Result<()> {
        let (new, target) = (self.new_files().join(name), self.parent.join(name));
        if is_there(&new) && holds_witness(&target, &self.witness(name)) {
            if exchange(&new, &target).is_ok() {
                return Ok(());
            }
            relocate(&new, &self.old_files().join(name)).cannot("restore", &target)?;
        }
        if !is_there(&new) && is_there(&target) {
            relocate(&target, &new).cannot("take back", &target)?;
        }
        self.undo_remove(name)
    }

    pub(crate) fn undo_remove(&self, name: &OsStr) -> Result<()> {
        let (old, target) = (self.old_files().join(name), self.parent.join(name));
        match is_there(&old) {
            true => relocate(&old, &target).cannot("restore", &target),
            false => Ok(()),
        }
    }

    /// Deletes it. What cannot be deleted is set aside, where it stops no later run.
    pub(crate) fn sweep(&self) -> Result<()> {
        if !is_there(&self.path) || files::delete(&self.path).is_ok() {
            return Ok(());
        }
        for path in [NEW, OLD, WITNESSES].map(|name| self.path.join(name)) {
            if is_folder(&self.path) && is_there(&path) {
                self.set_aside(&path)?;
            }
        }
        // Once more, so that a failure names the file where it now lies.
        files::delete(&self.path)
    }

    pub(crate) fn set_aside(&self, path: &Path) -> Result<()> {
        self.create_top()?;
        let mut names = (1..).map(|number| self.path.join(format!("{LEFT}{number}")));
        let free = names
            .find(|name| !is_there(name))
            .expect("numbers never end");
        relocate(path, &free).cannot("delete", path)
    }

    fn witness(&self, name: &OsStr) -> PathBuf {
        self.path.join(WITNESSES).join(name)
    }
}

/// Innermost first.
fn folders_above(name: &OsStr) -> impl Iterator<Item = &Path> {
    let above = Path::new(name).ancestors().skip(1);
    above.filter(|folder| *folder != "")
}
