//! Paths inside an extension.

use std::borrow::Borrow;
use std::ops::Deref;

use super::Fault;
use super::fault::UNSAFE_PATH;
use crate::base::limits;
use crate::diagnostic::LIMIT_EXCEEDED;

/// A relative path with `/` between its parts, which cannot leave the folder it is joined to.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EntryPath(Box<str>);

impl EntryPath {
    /// Reads `\` as `/`, and drops empty and `.` parts. `None` is the extension's own folder.
    pub(crate) fn parse(name: &str) -> Result<Option<Self>, Fault> {
        let is_real = |part: &&str| !matches!(*part, "" | ".");
        let parts: Vec<&str> = name.split(['/', '\\']).filter(is_real).collect();
        let Some(first) = parts.first() else {
            return Ok(None);
        };
        let path = parts.join("/");
        if path.len() > limits::PATH_BYTES || parts.iter().any(|p| p.len() > limits::NAME_BYTES) {
            let start = &path[..path.floor_char_boundary(80)];
            return Err(LIMIT_EXCEEDED.because(format!(
                "the path `{start}…` has more than {} bytes, or more than {} in one name",
                limits::PATH_BYTES,
                limits::NAME_BYTES
            )));
        }
        let cause = if name.starts_with(['/', '\\']) {
            "is an absolute path"
        } else if matches!(first.as_bytes(), [drive, b':', ..] if drive.is_ascii_alphabetic()) {
            "begins with a drive letter"
        } else if parts.contains(&"..") {
            "climbs out of its folder with `..`"
        } else if name.contains('\0') {
            "holds a NUL character"
        } else {
            return Ok(Some(Self(path.into())));
        };
        Err(UNSAFE_PATH.in_entry(name, format!("the entry `{name}` {cause}")))
    }

    /// The folders that hold this entry, from the innermost out.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = Self> {
        let ends = self.0.rmatch_indices('/');
        ends.map(|(end, _)| Self(self.0[..end].into()))
    }
}

/// The folder of a path inside an extension: empty at the top.
pub(crate) fn parent(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

/// The path of a name in a folder. It is empty if the name leads out of the extension.
pub(crate) fn inside(folder: &str, name: &str) -> String {
    super::Tree::join(folder, name).unwrap_or_default()
}

pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}

impl Deref for EntryPath {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl Borrow<str> for EntryPath {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl std::fmt::Display for EntryPath {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use std::path::{Component, Path};

    use super::*;

    #[test]
    fn spellings_of_one_path_agree() {
        for name in ["a/b", "./a/b", "a\\b", "a//b/", ".\\a/./b"] {
            assert_eq!(&*EntryPath::parse(name).unwrap().unwrap(), "a/b");
        }
        assert_eq!(EntryPath::parse("./").unwrap(), None);
    }

    #[test]
    fn an_accepted_path_stays_inside_and_is_stable() {
        let pieces = ["a", "..", ".", "/", "\\", "C:", " ", "é", "\0", "b.c"];
        let mut random = fastrand::Rng::with_seed(1);
        let mut accepted = 0;
        for _ in 0..20_000 {
            let name: String = (0..random.usize(1..7))
                .map(|_| pieces[random.usize(..pieces.len())])
                .collect();
            let Ok(Some(path)) = EntryPath::parse(&name) else {
                continue;
            };
            accepted += 1;
            let mut parts = Path::new(&*path).components();
            assert!(parts.all(|part| matches!(part, Component::Normal(_))));
            assert!(!path.contains(['\\', '\0']) && !path.starts_with("C:"));
            assert_eq!(EntryPath::parse(&path).unwrap(), Some(path));
        }
        assert!(accepted > 2_000);
    }
}
