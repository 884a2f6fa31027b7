//! Reads an office's files, and follows no link out of the system that the office belongs to.
//!
//! In `image/usr/lib/libreoffice`, a link to `/etc/libreoffice` means `image/etc/libreoffice`.
//! Followed as it stands, it would give the facts of this machine's office.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::base::folder::entries;

/// The folders of a system in which an office's root can lie.
const PREFIXES: [&str; 6] = [
    "usr/lib",
    "usr/lib64",
    "usr/share",
    "usr/local/lib",
    "usr/local/lib64",
    "opt",
];
/// As many as Linux follows in one path.
const MOST_LINKS: u8 = 40;

/// An office in its system. The methods take paths from the office's root.
pub(crate) struct Image {
    root: PathBuf,
    /// What `/` means in a link. For an office under no known prefix, that is its root.
    top: PathBuf,
}

impl Image {
    pub(crate) fn around(root: &Path) -> Self {
        let root = root.canonicalize().unwrap_or_else(|_| root.to_owned());
        let above = |prefix: &str| {
            let parent = root.parent().filter(|parent| parent.ends_with(prefix))?;
            parent.ancestors().nth(prefix.split('/').count())
        };
        let top = PREFIXES.into_iter().find_map(above).unwrap_or(&root);
        Self {
            top: top.to_owned(),
            root,
        }
    }

    /// The top of the unpacked system that it is a part of. A home folder can have an `opt` too.
    #[cfg(target_os = "linux")]
    pub(crate) fn system(&self) -> Option<&Path> {
        self.root
            .starts_with(self.top.join("usr"))
            .then_some(&self.top)
    }

    /// Where it really lies, as a path with no links. `None` if the image does not have it.
    pub(crate) fn find(&self, path: impl AsRef<Path>) -> Option<PathBuf> {
        self.walk(self.root.clone(), path.as_ref(), &mut { MOST_LINKS })
    }

    /// The same, for a plain file. Opening a pipe would wait for ever.
    pub(crate) fn file(&self, path: impl AsRef<Path>) -> Option<PathBuf> {
        self.find(path).filter(|real| real.is_file())
    }

    pub(crate) fn read(&self, path: impl AsRef<Path>) -> Option<Vec<u8>> {
        fs::read(self.file(path)?).ok()
    }

    /// What can be read of a folder.
    pub(crate) fn names(&self, folder: impl AsRef<Path>) -> BTreeSet<OsString> {
        let paths = self.find(folder).into_iter().flat_map(|it| entries(&it));
        let name = |path: PathBuf| path.file_name().map(OsString::from);
        paths.filter_map(name).collect()
    }

    /// Where this machine takes the path, or its nearest parent, if that is outside an unpacked
    /// system. An office by itself may well keep a folder elsewhere.
    pub(crate) fn escape(&self, path: &str) -> Option<PathBuf> {
        let whole = self.root.join(path);
        let real = whole.ancestors().find_map(|it| it.canonicalize().ok())?;
        (self.top != self.root && !real.starts_with(&self.top)).then_some(real)
    }

    fn walk(&self, mut place: PathBuf, path: &Path, links_left: &mut u8) -> Option<PathBuf> {
        // An image that was made to run in place has its own path in its links.
        let inside = path.strip_prefix(&self.top).ok();
        if path.has_root() {
            place.clone_from(&self.top);
        }
        for part in inside.unwrap_or(path).components() {
            match part {
                Component::Normal(name) => {
                    let next = place.join(name);
                    place = if next.symlink_metadata().ok()?.is_symlink() {
                        *links_left = links_left.checked_sub(1)?;
                        self.walk(place, &next.read_link().ok()?, links_left)?
                    } else {
                        next
                    };
                }
                Component::ParentDir if place != self.top => {
                    place.pop();
                }
                _ => {}
            }
        }
        Some(place)
    }
}
