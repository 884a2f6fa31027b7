//! Removes a folder that a stranger's code has filled.

use std::path::Path;
use std::{fs, io};

/// The folders in it may be closed, or nested deeper than a path or the stack can reach. So each is
/// first moved to the top. A folder that is not there is no error.
pub(super) fn remove(top: &Path) -> io::Result<()> {
    if !top.exists() {
        return Ok(());
    }
    unlock(top)?;
    let heap = tempfile::tempdir_in(top).map(tempfile::TempDir::keep);
    // A full disk has no room for it.
    let Ok(heap) = heap else {
        return fs::remove_dir_all(top);
    };
    let (mut left, mut moved) = (vec![top.to_owned()], 0_usize);
    while let Some(folder) = left.pop() {
        for entry in fs::read_dir(&folder)? {
            let (path, kind) = entry.and_then(|it| Ok((it.path(), it.file_type()?)))?;
            if !kind.is_dir() {
                fs::remove_file(path)?;
            } else if path != heap {
                moved += 1;
                unlock(&path)?;
                fs::rename(path, left.push_mut(heap.join(moved.to_string())))?;
            }
        }
    }
    fs::remove_dir_all(top)
}

/// Gives its owner every right to a folder.
#[cfg(unix)]
pub(super) fn unlock(folder: &Path) -> io::Result<()> {
    fs::set_permissions(folder, std::os::unix::fs::PermissionsExt::from_mode(0o700))
}

#[cfg(not(unix))]
pub(super) fn unlock(_: &Path) -> io::Result<()> {
    Ok(())
}
