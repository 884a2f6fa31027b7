//! Large files, written out as they are scanned, so that a tree need not inflate them again.
//!
//! They have no name until the tree takes them, so a build that is refused or killed leaves nothing.
//! Only Linux has such files. Where any step fails, the tree is written from the inputs.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

pub(crate) struct Spool {
    folder: PathBuf,
    opened: AtomicU64,
}

impl Spool {
    const SMALLEST: u64 = 1 << 20;

    /// Files inherit from the nearest folder that exists, as they would in the tree itself.
    pub(crate) fn for_tree(tree: &Path) -> Option<Self> {
        let tree = std::path::absolute(tree).ok()?;
        Some(Self {
            folder: tree.ancestors().find(|it| it.is_dir())?.to_owned(),
            opened: AtomicU64::new(0),
        })
    }

    pub(super) fn open(&self, size: u64) -> Option<File> {
        let earlier = (size >= Self::SMALLEST).then(|| self.opened.fetch_add(1, Ordering::Relaxed));
        system::open(&self.folder, earlier?)
    }
}

#[derive(Debug)]
pub(crate) struct Spooled(pub(super) Mutex<Option<File>>);

impl Spooled {
    /// Only the first caller gets it, so that no two trees share a file.
    pub(crate) fn name(&self, path: &Path) -> Option<File> {
        let file = self.0.lock().ok()?.take()?;
        system::link(&file, path).then_some(file)
    }
}

#[cfg(target_os = "linux")]
mod system {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat};
    use rustix::process::{Resource, getrlimit};

    use super::{File, Path};

    /// Each stays open, and most descriptors must be left for other work.
    pub(super) fn open(folder: &Path, earlier: u64) -> Option<File> {
        let most = getrlimit(Resource::Nofile).current?.min(1024) / 8;
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let opened = (earlier < most).then(|| rustix::fs::open(folder, flags, Mode::RWXU));
        Some(opened?.ok()?.into())
    }

    pub(super) fn link(file: &File, path: &Path) -> bool {
        let unnamed = format!("/proc/self/fd/{}", file.as_raw_fd());
        linkat(CWD, unnamed, CWD, path, AtFlags::SYMLINK_FOLLOW).is_ok()
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use super::{File, Path};

    pub(super) fn open(_: &Path, _: u64) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> bool {
        false
    }
}
