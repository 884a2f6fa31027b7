//! Work is finished out of sight, and then renamed into place.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::base::error::{IoContext, Result};
use crate::base::names::STAGING;

/// Keeps other runs out of a folder until it is dropped. The system lifts it if we are killed.
pub struct Lock(#[expect(dead_code, reason = "it is held, and never read")] File);

impl Lock {
    pub fn wait_for(folder: &Path) -> Result<Self> {
        let file = match cfg!(unix) {
            true => File::open(folder),
            false => File::create(folder.join(".oxtpack.lock")),
        };
        let locked = file.and_then(|file| file.lock().map(|()| Self(file)));
        locked.cannot("lock", folder)
    }
}

/// A hidden folder on the same file system as its destination. Dropping it removes it.
pub struct Staging(PathBuf);

impl Staging {
    /// Clears what a killed run left in `parent`, whose lock the caller holds.
    pub fn begin(parent: &Path) -> Result<Self> {
        let folder = parent.join(STAGING);
        remove(&folder)?;
        fs::create_dir(&folder).cannot("write to", parent)?;
        let staging = Self(folder);
        create_folder(&staging.new_files())?;
        create_folder(&staging.old_files())?;
        Ok(staging)
    }

    /// One level down, because the office scans hidden directories too.
    pub fn new_files(&self) -> PathBuf {
        self.0.join("new")
    }

    pub fn old_files(&self) -> PathBuf {
        self.0.join("old")
    }

    /// Takes a file or folder away in one step. It is deleted with the staging folder.
    pub fn discard(&self, path: &Path) -> Result<()> {
        let aside = self.old_files().join(path.file_name().unwrap_or_default());
        remove(&aside)?;
        fs::rename(path, aside).if_exists("remove", path).map(drop)
    }

    /// Puts a folder in the place of another: in one step, where the system can.
    pub fn swap_in(&self, new: &Path, target: &Path) -> Result<()> {
        if exchange(new, target).is_ok() {
            return Ok(());
        }
        self.discard(target)?;
        rename(new, target)
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        // If this fails, the next run clears it.
        let _ = fs::remove_dir_all(&self.0);
    }
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn exchange(a: &Path, b: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, a, CWD, b, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

pub fn rename(from: &Path, to: &Path) -> Result<()> {
    fs::rename(from, to).cannot("write", to)
}

/// Never follows a link.
pub fn remove(path: &Path) -> Result<()> {
    match fs::symlink_metadata(path).if_exists("read", path)? {
        Some(found) if found.is_dir() => fs::remove_dir_all(path).cannot("remove", path),
        Some(_) => fs::remove_file(path).cannot("remove", path),
        None => Ok(()),
    }
}

/// With mode 0755, whatever the umask.
pub fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir(path).cannot("create", path)?;
    #[cfg(unix)]
    fs::set_permissions(path, permissions(0o755)).cannot("create", path)?;
    Ok(())
}

/// Creates the folders of a relative path that are missing.
pub fn create_folders(root: &Path, relative: &str) -> Result<()> {
    let mut path = root.to_owned();
    for name in relative.split('/') {
        path.push(name);
        if !path.is_dir() {
            create_folder(&path)?;
        }
    }
    Ok(())
}

/// With exactly this mode, whatever the umask.
#[cfg_attr(not(unix), expect(unused_variables))]
pub fn create_file(path: &Path, mode: u32) -> Result<File> {
    let file = File::create_new(path).cannot("create", path)?;
    #[cfg(unix)]
    file.set_permissions(permissions(mode))
        .cannot("create", path)?;
    Ok(file)
}

#[cfg(unix)]
fn permissions(mode: u32) -> fs::Permissions {
    std::os::unix::fs::PermissionsExt::from_mode(mode)
}
