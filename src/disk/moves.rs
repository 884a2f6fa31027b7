//! Renames, also where the file system will not do them in one step.

use std::io::ErrorKind::{AlreadyExists, CrossesDevices, DirectoryNotEmpty};
use std::path::Path;
use std::{fs, io};

use filetime::FileTime;

use super::files::is_folder;
use crate::base::names::META_INF;

/// Moves a file or folder. If it is cut short, each file is in one of the two places, and moving
/// the other way joins them again.
pub(crate) fn relocate(from: &Path, to: &Path) -> io::Result<()> {
    match fs::rename(from, to) {
        // An overlay renames no folder of a lower layer, only its files.
        Err(error)
            if matches!(
                error.kind(),
                CrossesDevices | DirectoryNotEmpty | AlreadyExists
            ) && is_folder(from) =>
        {
            piece_by_piece(from, to)
        }
        other => other,
    }
}

fn piece_by_piece(from: &Path, to: &Path) -> io::Result<()> {
    let original = from.symlink_metadata()?;
    if !is_folder(to) {
        fs::create_dir(to)?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, chown};
            // Only root may give a folder away.
            let _ = chown(to, Some(original.uid()), Some(original.gid()));
        }
        fs::set_permissions(to, original.permissions())?;
    }
    let mut names = fs::read_dir(from)?
        .map(|entry| Ok(entry?.file_name()))
        .collect::<io::Result<Vec<_>>>()?;
    // From the moment that this is gone, an office no longer sees an extension in the rest.
    names.sort_by_key(|name| name != META_INF);
    for name in names {
        relocate(&from.join(&name), &to.join(&name))?;
    }
    let _ = filetime::set_file_mtime(to, FileTime::from_last_modification_time(&original));
    fs::remove_dir(from)
}

/// Gives each of two names the other's file or folder, in one step.
#[cfg(any(target_os = "linux", target_os = "macos"))]
pub(crate) fn exchange(a: &Path, b: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, a, CWD, b, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
pub(crate) fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// An exchange leaves no trace of whether it took place. So the new side first gets a witness: a
/// second name for one of its files.
pub(crate) fn add_witness(new: &Path, witness: &Path) -> io::Result<()> {
    let file = files(new)
        .next()
        .filter(|_| cfg!(unix))
        .ok_or(io::ErrorKind::Unsupported)?;
    fs::hard_link(file.path(), witness)
}

#[cfg(unix)]
pub(crate) fn holds_witness(path: &Path, witness: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let Ok(wanted) = witness.symlink_metadata() else {
        return false;
    };
    let is_wanted =
        |found: fs::Metadata| (found.dev(), found.ino()) == (wanted.dev(), wanted.ino());
    files(path).any(|file| file.path().symlink_metadata().is_ok_and(is_wanted))
}

#[cfg(not(unix))]
pub(crate) fn holds_witness(_: &Path, _: &Path) -> bool {
    false
}

fn files(path: &Path) -> impl Iterator<Item = walkdir::DirEntry> {
    let walk = walkdir::WalkDir::new(path).follow_root_links(false);
    walk.into_iter()
        .flatten()
        .filter(|found| found.file_type().is_file())
}
