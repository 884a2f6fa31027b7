//! A small file that appears whole, or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Finished content under a name of its own. Dropping it removes that name.
pub(crate) struct Draft(PathBuf);

impl Draft {
    /// For a folder that other processes may be writing to.
    pub(crate) fn beside(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let name = format!(".oxtpack-draft-{}", std::process::id());
        Self::at(path.with_file_name(name), bytes)
    }

    /// Takes the place of a draft that a killed run left there.
    pub(crate) fn at(path: PathBuf, bytes: &[u8]) -> io::Result<Self> {
        let _ = fs::remove_file(&path);
        let mut file = File::create_new(&path)?;
        let draft = Self(path);
        file.write_all(bytes)?;
        file.sync_all()?;
        Ok(draft)
    }

    pub(crate) fn replace(self, path: &Path) -> io::Result<()> {
        fs::rename(&self.0, path)
    }

    /// Fails if the name is taken.
    pub(crate) fn create(self, path: &Path) -> io::Result<()> {
        match fs::hard_link(&self.0, path) {
            // Not every file system has links.
            Err(_) if path.symlink_metadata().is_err() => self.replace(path),
            linked => linked,
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}
