//! The paths that a glob matches. The `glob` crate's own walk panics on a name that is not UTF-8.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use glob::{MatchOptions, Pattern, PatternError};
use walkdir::{DirEntry, WalkDir};

use crate::base::error::{IoContext, Result};

pub(crate) struct Glob(Vec<Step>);

enum Step {
    Literal(PathBuf),
    Matching(Pattern),
    /// `**`. At the end of a glob it leaves out the folder that it starts from.
    Folders {
        min_depth: usize,
    },
    /// A `/` at the end.
    OnlyFolder,
}

impl Glob {
    pub(crate) fn new(text: &str) -> Result<Self, PatternError> {
        let mut parts = Path::new(text).components().peekable();
        let mut steps = Vec::new();
        while let Some(part) = parts.next() {
            let name = part.as_os_str().to_string_lossy();
            steps.push(match part {
                _ if name == "**" => Step::Folders {
                    min_depth: usize::from(parts.peek().is_none()),
                },
                Component::Normal(_) if name.contains(['*', '?', '[']) => {
                    Step::Matching(Pattern::new(&name)?)
                }
                _ => Step::Literal(part.as_os_str().into()),
            });
        }
        steps.extend(text.ends_with('/').then_some(Step::OnlyFolder));
        Ok(Self(steps))
    }

    /// Sorted. A byte that is not UTF-8 counts as a character that only a wildcard matches.
    pub(crate) fn expand(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let mut paths = vec![folder.to_owned()];
        for step in &self.0 {
            let mut next = Vec::new();
            for path in &paths {
                next.extend(step.take(path)?);
            }
            next.sort();
            next.dedup();
            paths = next;
        }
        paths.retain(|path| path.symlink_metadata().is_ok());
        let plain = |path: &PathBuf| path.strip_prefix(".").unwrap_or(path).to_owned();
        Ok(paths.iter().map(plain).collect())
    }
}

impl Step {
    fn take(&self, from: &Path) -> Result<Vec<PathBuf>> {
        let folder = if from == "" { Path::new(".") } else { from };
        let names = match self {
            Self::Literal(name) => Ok(vec![name.clone()]),
            _ if !folder.is_dir() => Ok(Vec::new()),
            Self::Matching(pattern) => names_in(folder, pattern).cannot("read", folder),
            Self::Folders { min_depth } => folders_below(folder, *min_depth),
            Self::OnlyFolder => Ok(vec![PathBuf::new()]),
        }?;
        // Through `components`, so that an empty name leaves no `/` at the end.
        let whole = |name| PathBuf::from_iter(from.join(name).components());
        Ok(names.into_iter().map(whole).collect())
    }
}

fn names_in(folder: &Path, pattern: &Pattern) -> io::Result<Vec<PathBuf>> {
    let options = MatchOptions {
        require_literal_leading_dot: true,
        // So that `*.oxt` finds `A.OXT`, here as on Windows.
        case_sensitive: false,
        ..MatchOptions::new()
    };
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name();
        if pattern.matches_with(&name.to_string_lossy(), options) {
            names.push(name.into());
        }
    }
    Ok(names)
}

/// Relative to `folder`.
fn folders_below(folder: &Path, min_depth: usize) -> Result<Vec<PathBuf>> {
    let is_searched = |found: &DirEntry| {
        let is_hidden = found.file_name().as_encoded_bytes().starts_with(b".");
        found.depth() == 0 || (found.file_type().is_dir() && !is_hidden)
    };
    let walk = WalkDir::new(folder).follow_links(true).min_depth(min_depth);
    let mut folders = Vec::new();
    for found in walk.into_iter().filter_entry(is_searched) {
        match found {
            Ok(found) => folders.extend(found.path().strip_prefix(folder).map(Path::to_owned)),
            // A link that leads nowhere, or back up, hides nothing.
            Err(error) => {
                let path = error.path().unwrap_or(folder).to_owned();
                if let Some(cause) = error.into_io_error().filter(|_| path.is_dir()) {
                    return Err(cause).cannot("read", &path);
                }
            }
        }
    }
    Ok(folders)
}
