//! What a mode allows whom. A system without modes allows everything.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use crate::office::word;

pub(crate) const READ: u32 = 4;
const WRITE: u32 = 2;
pub(crate) const ENTER: u32 = 1;

/// Who must be able to read something.
#[derive(Clone, Copy)]
pub(crate) enum Reader {
    /// One who neither owns it nor is in its group.
    Anyone,
    /// The owner of a profile.
    User { uid: u32, gid: u32 },
}

struct Ownership {
    uid: u32,
    gid: u32,
    mode: u32,
}

#[cfg(unix)]
fn ownership(path: &Path) -> Option<Ownership> {
    use std::os::unix::fs::MetadataExt;
    let found = fs::metadata(path).ok()?;
    Some(Ownership {
        uid: found.uid(),
        gid: found.gid(),
        mode: found.mode() & 0o777,
    })
}

#[cfg(not(unix))]
fn ownership(_: &Path) -> Option<Ownership> {
    None
}

pub(crate) fn is_roots(path: &Path) -> bool {
    ownership(path).is_some_and(|found| found.uid == 0)
}

/// Whether the system refuses this process to read it.
pub(crate) fn is_denied(path: &Path) -> bool {
    let attempt = fs::metadata(path).and_then(|found| match found.is_dir() {
        true => fs::read_dir(path.join(".")).map(drop),
        // To open a pipe would block.
        false if found.is_file() => fs::File::open(path).map(drop),
        false => Ok(()),
    });
    attempt.is_err_and(|error| error.kind() == ErrorKind::PermissionDenied)
}

impl Reader {
    pub(crate) fn owner_of(path: &Path) -> Self {
        ownership(path).map_or(Self::Anyone, |Ownership { uid, gid, .. }| Self::User {
            uid,
            gid,
        })
    }

    /// Its mode, if that withholds one of these rights.
    pub(super) fn lacks(self, path: &Path, needed: u32) -> Option<u32> {
        let found = ownership(path)?;
        let rights = match self {
            Self::User { uid: 0, .. } => return None,
            Self::User { uid, .. } if uid == found.uid => found.mode >> 6,
            Self::User { gid, .. } if gid == found.gid => found.mode >> 3,
            _ => found.mode,
        };
        (rights & needed != needed).then_some(found.mode)
    }

    pub(crate) fn can_write(self, path: &Path) -> bool {
        self.lacks(path, WRITE).is_none()
    }

    pub(super) fn cannot_read(self, name: &str, mode: u32) -> String {
        let who = match self {
            Self::Anyone => "ordinary users",
            Self::User { .. } => "the profile's owner",
        };
        format!("{who} cannot read `{name}`, which has mode {mode:03o}")
    }

    /// How to open a path. A folder that is only on the way keeps its other contents closed.
    pub(crate) fn cure(self, path: &Path, with_contents: bool) -> String {
        let path = word(path);
        match (self, with_contents) {
            (Self::Anyone, true) => format!("run `chmod -R a+rX {path}`"),
            (_, false) => format!("run `chmod a+x {path}`"),
            (Self::User { uid, gid }, true) => {
                format!("as root, run `chown -R {uid}:{gid} {path}`, then `chmod -R u+rwX {path}`")
            }
        }
    }
}
