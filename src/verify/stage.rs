//! The temporary folder in which offices are tried. All that they write goes there.
//!
//! An office can leave links in what it may write to. So we write only where it cannot, or into a
//! folder that no office has had yet.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::confine::{Confinement, Protection, Room, Warden};
use super::removal::remove;
use crate::base::error::{IoContext, Result};
use crate::base::folder::entries;
#[cfg(unix)]
use crate::base::{error::Error, limits, shown::Shown};
use crate::disk::files::create_folder;

pub(crate) struct Stage<'a> {
    root: PathBuf,
    pub(super) confinement: &'a Confinement,
    /// The extensions that the office may write to, as it may to a user's own.
    unsealed: Vec<PathBuf>,
    warden: Option<Warden>,
}

impl<'a> Stage<'a> {
    /// With no extension.
    pub(crate) fn new(confinement: &'a Confinement) -> Result<Self> {
        let place = confinement.temporary_folder();
        let made = place.canonicalize().and_then(|place| {
            tempfile::Builder::new()
                .prefix("oxtpack-verify-")
                .tempdir_in(place)
        });
        let mut stage = Self {
            root: made.cannot("create a folder in", &place)?.keep(),
            confinement,
            unsealed: Vec::new(),
            warden: None,
        };
        stage.warden = confinement
            .warden(&stage.root, remove)
            .cannot("start a process for", &stage.root)?;
        stage.check_space()?;
        confinement
            .admit(&stage.root)
            .cannot("write", &stage.root)?;
        stage.create(&stage.extensions())?;
        stage.create(&stage.wings())?;
        Ok(stage)
    }

    pub(super) fn root(&self) -> &Path {
        &self.root
    }

    /// What the office takes for its bundled extensions.
    pub(crate) fn extensions(&self) -> PathBuf {
        self.root.join("extensions")
    }

    /// What the office takes for its cache of shared extensions.
    pub(super) fn shared_cache(&self) -> PathBuf {
        self.root.join("shared")
    }

    /// Where extensions wait that the office is not to see.
    fn wings(&self) -> PathBuf {
        self.root.join("wings")
    }

    pub(super) fn is_confined(&self) -> bool {
        self.confinement.protections().contains(&Protection::Files)
    }

    fn create(&self, folder: &Path) -> Result<()> {
        create_folder(folder)?;
        self.confinement.admit(folder).cannot("create", folder)
    }

    /// Closes the extensions to writing, as a package does, but for the directories that are `open`.
    pub(crate) fn seal(&mut self, open: &[&str]) -> Result<()> {
        let shared = Some(self.shared_cache()).filter(|cache| cache.exists());
        for path in entries(&self.extensions()).chain(shared) {
            if open.iter().any(|name| path.ends_with(name)) {
                self.confinement.hand_over(&path).cannot("write", &path)?;
                self.unsealed.push(path);
            } else {
                self.confinement.seal(&path).cannot("write", &path)?;
            }
        }
        Ok(())
    }

    /// Shows an extension's directory to the office, or hides it.
    pub(super) fn show(&self, directory: &str, is_shown: bool) -> Result<()> {
        let (shown, hidden) = (self.extensions(), self.wings());
        let (from, to) = match is_shown {
            true => (hidden.join(directory), shown.join(directory)),
            false => (shown.join(directory), hidden.join(directory)),
        };
        // A folder that is read-only cannot be moved.
        let moved = fs::metadata(&from).and_then(|found| {
            super::removal::unlock(&from)?;
            fs::rename(&from, &to)?;
            fs::set_permissions(&to, found.permissions())
        });
        moved.if_exists("move", &from).map(drop)
    }

    /// On a full disk an office fails in ways that look like an extension's fault.
    pub(super) fn check_space(&self) -> Result<()> {
        #[cfg(unix)]
        if let Ok(disk) = rustix::fs::statvfs(&self.root)
            && disk.f_blocks > 0
            && (disk.f_bavail.saturating_mul(disk.f_frsize) < limits::OFFICE_FREE_BYTES
                || (disk.f_files > 0 && disk.f_favail < 1000))
        {
            let place = self.root.parent().unwrap_or(&self.root).shown();
            return Err(Error::usage(
                format!("the temporary folder {place} has too little room for the office"),
                "free some space there, or set TMPDIR to a folder on another disk",
            ));
        }
        Ok(())
    }
}

impl Drop for Stage<'_> {
    /// A process that was killed a moment ago can still add a file.
    fn drop(&mut self) {
        let _ = (0..10).find(|_| remove(&self.root).is_ok());
    }
}

/// The files in a seat that the probe and oxtpack share.
pub(super) const STEPS: &str = "steps";
pub(super) const REPLIES: &str = "replies";
pub(super) const LOG: &str = "log";
pub(super) const ENDED: &str = "ended";

/// The folder of one of the offices that run side by side.
pub(super) struct Seat<'a> {
    pub stage: &'a Stage<'a>,
    pub folder: PathBuf,
}

impl<'a> Seat<'a> {
    /// It replaces the last one of that number, and has no profile.
    pub(super) fn new(stage: &'a Stage, number: usize) -> Result<Self> {
        let folder = stage.root.join(format!("office-{number}"));
        remove(&folder).cannot("remove", &folder)?;
        stage.create(&folder)?;
        let seat = Self { stage, folder };
        create_folder(&seat.home())?;
        Ok(seat)
    }

    /// It is also the folder for temporary files.
    pub(super) fn home(&self) -> PathBuf {
        self.folder.join("home")
    }

    /// The folder that holds `user`.
    pub(super) fn profile(&self) -> PathBuf {
        self.home().join("profile")
    }

    /// 7.4 and 25.2 test their graphics at each start until a profile has seen their version, which
    /// takes several times as long as the rest.
    pub(super) fn with_new_profile(self) -> Result<Self> {
        const SEEN: &str = "<oor:items xmlns:oor='http://openoffice.org/2001/registry'>\
            <item oor:path='/org.openoffice.Setup/Product'>\
            <prop oor:name='ooSetupLastVersion'><value>999.9</value></prop></item></oor:items>";
        let user = self.profile().join("user");
        fs::create_dir_all(&user).cannot("create", &user)?;
        let settings = user.join("registrymodifications.xcu");
        fs::write(&settings, SEEN).cannot("write", &settings)?;
        Ok(self)
    }

    /// From here on, the home is the office's.
    pub(super) fn hand_over(&self) -> Result<()> {
        let home = self.home();
        self.stage
            .confinement
            .hand_over(&home)
            .cannot("write", &home)
    }

    /// Makes the files for one start.
    pub(super) fn prepare(&self, steps: &str) -> Result<Room> {
        let mut writable = self.stage.unsealed.clone();
        writable.push(self.home());
        for (name, text) in [(STEPS, steps), (REPLIES, ""), (LOG, ""), (ENDED, "")] {
            let path = self.folder.join(name);
            let write = || -> io::Result<()> {
                fs::write(&path, text)?;
                self.stage.confinement.hand_over(&path)
            };
            fs::remove_file(&path).if_exists("remove", &path)?;
            write().cannot("write", &path)?;
            writable.extend((name != STEPS).then_some(path));
        }
        Ok(Room {
            readable: self.stage.root.clone(),
            writable,
        })
    }
}
