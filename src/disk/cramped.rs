//! Removes extensions, all or none, from a disk that has no room for a folder or a journal.
//!
//! The names themselves are the journal. Each gets a mark, and the change is made when one of them
//! gets the final mark. Until then, the office sees the same extensions under other names.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

use super::files::{self, is_there};
use super::staging::Staging;
use crate::base::error::{IoContext, Result};

/// Both begin with the number of this format.
const MARKED: &str = ".oxtpack-1-out.";
const FINAL: &str = ".oxtpack-1-end.";

pub(crate) fn remove(staging: &Staging, names: &[OsString]) -> Result<()> {
    let marking = mark(&staging.parent, names);
    settle(staging)?;
    marking
}

fn mark(folder: &Path, names: &[OsString]) -> Result<()> {
    let present = Vec::from_iter(names.iter().filter(|name| is_there(&folder.join(name))));
    for name in &present {
        let path = folder.join(name);
        fs::rename(&path, marked(folder, MARKED, name)).cannot("move", &path)?;
    }
    let Some(last) = present.last() else {
        return Ok(());
    };
    files::flush(folder)?;
    fs::rename(marked(folder, MARKED, last), marked(folder, FINAL, last))
        .cannot("move", &folder.join(last))
}

fn marked(folder: &Path, mark: &str, name: &OsStr) -> PathBuf {
    folder.join(OsString::from_iter([mark.as_ref(), name]))
}

/// Completes a removal that has its final mark, and undoes any other. Returns whether there was one.
pub(crate) fn settle(staging: &Staging) -> Result<bool> {
    let folder = &staging.parent;
    if !with_mark(folder, FINAL).is_empty() {
        // The change is made. What cannot be deleted is reported at the end of the run.
        let _ = complete(staging);
        return Ok(true);
    }
    let marked = with_mark(folder, MARKED);
    for (path, name) in &marked {
        fs::rename(path, folder.join(name)).cannot("restore", &folder.join(name))?;
    }
    Ok(!marked.is_empty())
}

/// Deletes what is marked, if the final mark is set, and that one last.
pub(crate) fn complete(staging: &Staging) -> Result<()> {
    let last = with_mark(&staging.parent, FINAL);
    if last.is_empty() {
        return Ok(());
    }
    let _ = files::flush(&staging.parent);
    for (path, _) in with_mark(&staging.parent, MARKED).iter().chain(&last) {
        files::delete(path).or_else(|error| staging.set_aside(path).map_err(|_| error))?;
    }
    Ok(())
}

pub(crate) fn is_under_way(folder: &Path) -> bool {
    [MARKED, FINAL]
        .iter()
        .any(|mark| !with_mark(folder, mark).is_empty())
}

/// Each path that has this mark, and its name without it.
fn with_mark(folder: &Path, mark: &str) -> Vec<(PathBuf, OsString)> {
    let unmarked = |path: PathBuf| {
        let name = without_prefix(path.file_name()?, mark)?;
        Some((path, name))
    };
    files::list(folder)
        .unwrap_or_default()
        .into_iter()
        .filter_map(unmarked)
        .collect()
}

#[cfg(unix)]
fn without_prefix(name: &OsStr, prefix: &str) -> Option<OsString> {
    use std::os::unix::ffi::OsStrExt;
    Some(OsStr::from_bytes(name.as_bytes().strip_prefix(prefix.as_bytes())?).into())
}

#[cfg(not(unix))]
fn without_prefix(name: &OsStr, prefix: &str) -> Option<OsString> {
    Some(name.to_str()?.strip_prefix(prefix)?.into())
}
