//! Finds the extensions that an input stands for.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::folder::{is_extension, walk_error};
use crate::base::error::{IoContext, Result};

/// A file or an unzipped extension stands for itself. Any other folder stands for the `.oxt` files
/// below it or, if there are none, for the unzipped extensions directly in it.
///
/// `written` is the canonical folder that a build fills, which is never searched.
pub fn find_extensions(input: &Path, written: Option<&Path>) -> Result<Vec<PathBuf>> {
    if !fs::metadata(input).cannot("read", input)?.is_dir() || is_extension(input) {
        return Ok(vec![input.to_owned()]);
    }
    let (mut zipped, mut unzipped) = (Vec::new(), Vec::new());
    let is_written = |found: &DirEntry| {
        found.file_type().is_dir()
            && written
                .is_some_and(|written| found.path().canonicalize().is_ok_and(|p| p == written))
    };
    let walk = WalkDir::new(input).min_depth(1).sort_by_file_name();
    let searched = |found: &DirEntry| !is_hidden(found) && !is_written(found);
    for found in walk.into_iter().filter_entry(searched) {
        let found = found.map_err(|error| walk_error(error, input))?;
        let path = found.path();
        if !path.is_dir() {
            if path
                .extension()
                .is_some_and(|e| e.eq_ignore_ascii_case("oxt"))
            {
                zipped.push(found.into_path());
            }
        } else if found.depth() == 1 && is_extension(path) {
            unzipped.push(found.into_path());
        }
    }
    Ok(if zipped.is_empty() { unzipped } else { zipped })
}

/// macOS leaves a `._name.oxt` beside each file, and version control keeps copies.
fn is_hidden(found: &DirEntry) -> bool {
    let name = found.file_name();
    name.as_encoded_bytes().starts_with(b".") || name == "__MACOSX"
}
