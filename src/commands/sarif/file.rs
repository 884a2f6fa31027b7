//! Writes to a path that may be a link, a device, or a file that is open already.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::base::draft::Draft;

/// A plain file is replaced in one step. A link stays a link.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if let Some(mut stream) = own_stream(path) {
        return stream.write_all(bytes);
    }
    match replaceable(path) {
        Some(file) => Draft::beside(&file, bytes)?.replace(&file),
        None => File::options().append(true).open(path)?.write_all(bytes),
    }
}

/// Standard output or error, if that is where the path leads. Opened anew, it would have a
/// position of its own, and what is printed later would overwrite what is written now.
#[cfg(unix)]
fn own_stream(path: &Path) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    let identity = |found: fs::Metadata| (found.dev(), found.ino());
    let wanted = identity(fs::metadata(path).ok()?);
    [io::stdout().as_fd(), io::stderr().as_fd()]
        .into_iter()
        .filter_map(|stream| stream.try_clone_to_owned().ok().map(File::from))
        .find(|stream| {
            stream
                .metadata()
                .is_ok_and(|found| identity(found) == wanted)
        })
}

#[cfg(not(unix))]
fn own_stream(_: &Path) -> Option<File> {
    None
}

/// The plain file or free name where the links end, unless they lead through a descriptor.
fn replaceable(path: &Path) -> Option<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut end = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = end.parent()?;
        let real = folder.canonicalize().unwrap_or_default();
        if real.starts_with("/proc") || real.starts_with("/dev/fd") {
            return None;
        }
        match fs::read_link(&end) {
            Ok(target) => end = folder.join(target),
            Err(_) => return (end.is_file() || !end.exists()).then_some(end),
        }
    }
    None
}
