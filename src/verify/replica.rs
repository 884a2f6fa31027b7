//! Copies an installation's extensions and a profile onto a stage.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use walkdir::{DirEntry, WalkDir};

use crate::base::error::{Error, IoContext, Result};
use crate::base::litter::is_litter;

/// Links are followed, so that nothing in the copy leads back to the original.
/// `left_out` are names directly in `from`. What does not exist gives nothing.
pub(crate) fn copy(
    from: &Path,
    to: &Path,
    left_out: &[&str],
    interrupt: &AtomicBool,
) -> Result<()> {
    let is_wanted = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        match entry.depth() {
            0 => true,
            1 if left_out.contains(&&*name) => false,
            _ => !is_litter(&name),
        }
    };
    let walk = WalkDir::new(from).follow_links(true);
    for found in walk.into_iter().filter_entry(is_wanted) {
        if interrupt.load(Relaxed) {
            return Err(Error::Interrupted);
        }
        let entry = match found {
            Ok(entry) => entry,
            Err(error)
                if error.io_error().map(io::Error::kind) == Some(ErrorKind::PermissionDenied) =>
            {
                let path = error.path().unwrap_or(from).to_owned();
                return Err(io::Error::from(ErrorKind::PermissionDenied)).cannot("read", &path);
            }
            // The office too finds nothing behind a link that leads nowhere, or in a circle.
            Err(_) => continue,
        };
        let (path, kind) = (entry.path(), entry.file_type());
        let place = to.join(path.strip_prefix(from).unwrap_or(path));
        if kind.is_dir() {
            fs::create_dir_all(&place).cannot("create", &place)?;
        } else if kind.is_file() {
            copy_file(path, &place).cannot("copy", path)?;
        }
    }
    Ok(())
}

/// The copy is our own, so its mode must deny what the original denies us.
#[cfg(unix)]
fn copy_file(from: &Path, to: &Path) -> io::Result<()> {
    use rustix::fs::{Access, access};
    use std::os::unix::fs::PermissionsExt;
    let is_denied = |right| access(from, right) == Err(rustix::io::Errno::ACCESS);
    let mode = if is_denied(Access::READ_OK) {
        // The office passes over an empty list of services, even if it cannot open it.
        fs::write(to, "?")?;
        0
    } else {
        fs::copy(from, to)?;
        let kept = if is_denied(Access::WRITE_OK) {
            0o555
        } else {
            0o755
        };
        fs::metadata(to)?.permissions().mode() & kept
    };
    fs::set_permissions(to, fs::Permissions::from_mode(mode))
}

#[cfg(not(unix))]
fn copy_file(from: &Path, to: &Path) -> io::Result<()> {
    fs::copy(from, to).map(drop)
}
