//! Keeps other runs out of a folder. It leaves no trace, and the system lifts it if we are killed.

use std::fs::File;
use std::io;
use std::path::Path;

/// Waits for other runs. The lock lasts until the file is dropped.
#[cfg(not(windows))]
pub(crate) fn lock(folder: &Path) -> io::Result<File> {
    let file = File::open(folder)?;
    file.lock()?;
    Ok(file)
}

/// Windows cannot lock a folder. There the lock is a file that only one run can have open, and
/// that the system deletes as it is closed.
#[cfg(windows)]
pub(crate) fn lock(folder: &Path) -> io::Result<File> {
    use std::os::windows::fs::OpenOptionsExt;
    use std::time::Duration;

    const FILE_FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;
    const ERROR_SHARING_VIOLATION: i32 = 32;
    const PAUSE: Duration = Duration::from_millis(50);
    // A file that is being deleted is denied just as a protected folder is, but not for long.
    const MOST_DENIALS: u32 = 20;

    let mut options = File::options();
    options.write(true).create(true).truncate(false);
    options
        .share_mode(0)
        .custom_flags(FILE_FLAG_DELETE_ON_CLOSE);
    let mut denials = 0;
    loop {
        match options.open(folder.join(".oxtpack.lock")) {
            Err(error) if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION) => denials = 0,
            Err(error)
                if error.kind() == io::ErrorKind::PermissionDenied && denials < MOST_DENIALS =>
            {
                denials += 1;
            }
            outcome => return outcome,
        }
        std::thread::sleep(PAUSE);
    }
}
