//! Proof that nothing has changed, from a few `stat` calls.
//!
//! Times are compared for equality, and never for order, so a clock that jumps does no harm.

use std::ffi::OsStr;
use std::fs::{self, Metadata};
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use crate::base::error::{IoContext, Result};
use crate::base::layout::is_office;
use crate::base::names::DESCRIPTION;
use crate::base::stored::Stored;

/// Longer than the step of a file system's clock, where that counts fractions of a second.
const FINE_TICK: Duration = Duration::from_millis(20);
/// The same for one that counts whole seconds, or every second one.
const COARSE_TICK: Duration = Duration::from_secs(3);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fingerprint {
    modified: (i64, i64),
    /// No program can set this time back, so it also shows a change whose mtime was restored.
    changed: (i64, i64),
    inode: u64,
    size: u64,
}

impl Fingerprint {
    /// `None` if the path cannot be reached.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        fs::metadata(path).ok().as_ref().map(Self::from)
    }

    /// Waits, if that is brief, until any further change must get another time. Without this, a
    /// change in the same tick as the last one would leave the fingerprint as it is.
    fn settle(&self) -> bool {
        let (seconds, nanoseconds) = self.changed;
        let changed = UNIX_EPOCH + Duration::new(seconds.max(0) as u64, nanoseconds as u32);
        let age = SystemTime::now().duration_since(changed);
        if age.is_ok_and(|age| age > COARSE_TICK) {
            return true;
        }
        let is_fine = nanoseconds != 0;
        if is_fine {
            std::thread::sleep(FINE_TICK);
        }
        is_fine
    }
}

impl From<&Metadata> for Fingerprint {
    #[cfg(unix)]
    fn from(metadata: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        Self {
            modified: (metadata.mtime(), metadata.mtime_nsec()),
            changed: (metadata.ctime(), metadata.ctime_nsec()),
            inode: metadata.ino(),
            size: metadata.len(),
        }
    }

    #[cfg(not(unix))]
    fn from(metadata: &Metadata) -> Self {
        let time = metadata.modified().unwrap_or(UNIX_EPOCH);
        let time = time.duration_since(UNIX_EPOCH).unwrap_or_default();
        let modified = (time.as_secs() as i64, time.subsec_nanos().into());
        Self {
            modified,
            changed: modified,
            inode: 0,
            size: metadata.len(),
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Stamp {
    folder: Option<Fingerprint>,
    /// False if the folder could still change without a trace, so that the next sync must scan.
    settled: bool,
    pub database: Option<Fingerprint>,
    /// Upgrading or mending a directory in place leaves the folder's times alone. So each one that
    /// has no receipt, or is not sound, is watched too. These are watched by their description.
    #[serde(rename = "unfinished")]
    descriptions: Vec<Watched>,
    /// These have none, and are watched themselves. A stamp from before this field has too few
    /// `descriptions`, and so proves nothing.
    directories: Option<Vec<Watched>>,
}

/// A directory's name, and what was seen there.
type Watched = (String, Option<Fingerprint>);

/// The one `stat` that would show a change in a directory.
pub(crate) enum Watch {
    Description(Watched),
    Directory(Watched),
}

impl Watch {
    pub(crate) fn take(folder: &Path, name: &OsStr) -> Self {
        let (path, name) = (folder.join(name), name.to_string_lossy().into_owned());
        match Fingerprint::of(&path.join(DESCRIPTION)) {
            None => Self::Directory((name, Fingerprint::of(&path))),
            description => Self::Description((name, description)),
        }
    }
}

impl Stored for Stamp {
    const FORMAT: u64 = 1;
}

impl Stamp {
    /// To be taken before the scan, so that a change during the scan shows next time.
    pub(crate) fn take(folder: &Path) -> Result<Self> {
        let folder = folder_fingerprint(folder)?;
        Ok(Self {
            settled: folder.as_ref().is_none_or(Fingerprint::settle),
            folder,
            database: None,
            descriptions: Vec::new(),
            directories: Some(Vec::new()),
        })
    }

    /// To be called before those directories are read. Once the newest is settled, all are.
    pub(crate) fn settle<'a>(&mut self, watches: impl Iterator<Item = &'a Watch>) {
        let seen = watches.flat_map(|(Watch::Description(it) | Watch::Directory(it))| &it.1);
        self.settled &= (seen.max_by_key(|it| it.changed)).is_none_or(Fingerprint::settle);
    }

    pub(crate) fn watch(&mut self, watch: Watch) {
        match watch {
            Watch::Description(it) => self.descriptions.push(it),
            Watch::Directory(it) => self.directories.get_or_insert_default().push(it),
        }
    }

    pub(crate) fn still_holds(
        &self,
        office: &Path,
        folder: &Path,
        database: &Path,
    ) -> Result<bool> {
        let has_same_description = |(directory, then): &Watched| {
            Fingerprint::of(&folder.join(directory).join(DESCRIPTION)) == *then
        };
        let is_same =
            |(directory, then): &Watched| Fingerprint::of(&folder.join(directory)) == *then;
        Ok(self.settled
            && folder_fingerprint(folder)? == self.folder
            // A missing folder says nothing about whether the office is still there.
            && (self.folder.is_some() || is_office(office))
            && Fingerprint::of(database) == self.database
            && self.descriptions.iter().all(has_same_description)
            && (self.directories.as_ref()).is_some_and(|all| all.iter().all(is_same)))
    }
}

fn folder_fingerprint(folder: &Path) -> Result<Option<Fingerprint>> {
    match fs::metadata(folder) {
        // A link to nowhere, as to a disk that is not mounted, does not mean "all removed".
        Err(error) if folder.is_symlink() => Err(error).cannot("read", folder),
        other => Ok(other.if_exists("read", folder)?.as_ref().map(Into::into)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn changed_at(seconds_ago: i64, nanoseconds: i64) -> Fingerprint {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap();
        let changed = (now.as_secs() as i64 - seconds_ago, nanoseconds);
        Fingerprint {
            modified: changed,
            changed,
            inode: 1,
            size: 0,
        }
    }

    #[test]
    fn whole_seconds_are_trusted_only_once_they_are_past() {
        assert!(changed_at(60, 0).settle());
        assert!(!changed_at(-60, 0).settle());
        assert!(changed_at(-60, 123_456_789).settle());
    }
}
