//! Files and folders with exact modes, and their way to the disk.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use walkdir::WalkDir;

use crate::base::error::{Error, IoContext, Result};
use crate::target::windows_fault;

/// With mode 0755, whatever the umask.
pub(crate) fn create_folder(path: &Path) -> Result<()> {
    check_name(path)?;
    fs::create_dir(path).cannot("create", path)?;
    #[cfg(unix)]
    fs::set_permissions(path, permissions(0o755))
        .inspect_err(|_| drop(fs::remove_dir(path)))
        .cannot("create", path)?;
    Ok(())
}

/// With exactly this mode, whatever the umask.
pub(crate) fn create_file(path: &Path, mode: u32) -> Result<File> {
    check_name(path)?;
    with_mode(File::create_new(path).cannot("create", path)?, path, mode)
}

#[cfg_attr(not(unix), expect(unused_variables))]
pub(crate) fn with_mode(file: File, path: &Path, mode: u32) -> Result<File> {
    #[cfg(unix)]
    file.set_permissions(permissions(mode))
        .cannot("create", path)?;
    Ok(file)
}

/// Windows takes some names that it cannot hold, and writes elsewhere: `a:b` into a hidden stream of
/// `a`, `a.` to `a`, and `NUL` to a device.
fn check_name(path: &Path) -> Result<()> {
    if !cfg!(windows) {
        return Ok(());
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    windows_fault(&name).map_or(Ok(()), |cause| {
        Err(Error::usage(
            format!("cannot create `{name}` on this system: the name {cause}"),
            "rename it, leave it out with `exclude`, or build only archives, such as `--format tar`",
        ))
    })
}

#[cfg(unix)]
fn permissions(mode: u32) -> fs::Permissions {
    std::os::unix::fs::PermissionsExt::from_mode(mode)
}

/// Whether the name is taken, even by a link that leads nowhere.
pub(crate) fn is_there(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// A link to a folder is none.
pub(crate) fn is_folder(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|found| found.is_dir())
}

/// Sorted. A folder that does not exist counts as empty.
pub(crate) fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).if_exists("read", folder)?;
    let found = entries.into_iter().flatten().map(|entry| Ok(entry?.path()));
    let mut paths: Vec<_> = found.collect::<io::Result<_>>().cannot("read", folder)?;
    paths.sort();
    Ok(paths)
}

/// Deletes all that it can, and returns the first failure. It never follows a link.
pub(super) fn delete(path: &Path) -> Result<()> {
    #[cfg(windows)]
    clear_read_only(path);
    if !is_folder(path) {
        return fs::remove_file(path).if_exists("delete", path).map(drop);
    }
    if fs::remove_dir_all(path).is_ok() {
        return Ok(());
    }
    // A folder that is ours, and read-only, is no obstacle.
    #[cfg(unix)]
    let _ = fs::set_permissions(path, permissions(0o755));
    let outcomes = Vec::from_iter(list(path)?.iter().map(|inner| delete(inner)));
    outcomes.into_iter().collect::<Result<()>>()?;
    fs::remove_dir(path).cannot("delete", path)
}

/// On some file systems, Windows deletes nothing that has this mark.
#[cfg(windows)]
fn clear_read_only(path: &Path) {
    if let Ok(found) = path.symlink_metadata()
        && !found.is_symlink()
    {
        let mut permissions = found.permissions();
        #[expect(clippy::permissions_set_readonly_false, reason = "this is not Unix")]
        permissions.set_readonly(false);
        let _ = fs::set_permissions(path, permissions);
    }
}

/// Returns once a file's content, or a folder's list of names, would outlast a power cut.
pub(super) fn flush(path: &Path) -> Result<()> {
    // Windows flushes only what is open for writing, and needs no flush for names.
    if cfg!(windows) && path.is_dir() {
        return Ok(());
    }
    let file = File::options().read(true).write(cfg!(windows)).open(path);
    match file.and_then(|file| file.sync_all()) {
        // Some file systems have nothing to flush.
        Err(error)
            if matches!(
                error.kind(),
                io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported
            ) =>
        {
            Ok(())
        }
        other => other.cannot("write", path),
    }
}

/// Flushes a folder, and all that it holds.
pub(super) fn flush_all(folder: &Path) -> Result<()> {
    let found = WalkDir::new(folder)
        .into_iter()
        .map(|entry| Ok(entry?.into_path()));
    let paths: Vec<_> = found.collect::<io::Result<_>>().cannot("read", folder)?;
    paths.par_iter().try_for_each(|path| flush(path))
}
