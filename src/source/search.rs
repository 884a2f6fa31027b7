//! Finds the extensions that an input stands for.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::folder::{is_extension, walk_error};
use crate::base::error::{IoContext, Result};
use crate::base::names::{DESCRIPTION, MANIFEST};

/// A file or an unzipped extension stands for itself. Any other folder stands for the `.oxt` files
/// below it and the unzipped extensions directly in it. Where one extension is there in both
/// forms, which `identify` helps to tell, the `.oxt` file counts.
///
/// `written` are the canonical folders that a build fills, and the `.oxt` files that one wrote.
/// The search passes over both.
pub(crate) fn find_extensions(
    input: &Path,
    written: &[PathBuf],
    identify: fn(&Path) -> Option<String>,
) -> Result<Vec<PathBuf>> {
    if !fs::metadata(input).cannot("read", input)?.is_dir() || is_extension(input) {
        return Ok(vec![input.to_owned()]);
    }
    let (mut zipped, mut unzipped) = (Vec::new(), Vec::new());
    let is_written = |found: &DirEntry| {
        (found.file_type().is_dir() || is_oxt(found.path()))
            && !written.is_empty()
            && (found.path().canonicalize()).is_ok_and(|path| written.contains(&path))
    };
    let walk = WalkDir::new(input).min_depth(1).sort_by_file_name();
    let searched = |found: &DirEntry| !is_hidden(found) && !is_written(found);
    for found in walk.into_iter().filter_entry(searched) {
        let found = found.map_err(|error| walk_error(error, input))?;
        let path = found.path();
        if !path.is_dir() {
            if is_oxt(path) {
                zipped.push(found.into_path());
            }
        } else if found.depth() == 1 && is_extension(path) {
            unzipped.push(found.into_path());
        }
    }
    if zipped.is_empty() || unzipped.is_empty() {
        return Ok([zipped, unzipped].concat());
    }
    unzipped.retain(|folder| !is_unzipped_jar(folder));
    let read = |path: PathBuf| Found {
        // A template holds something like `@ID@`, for its build to fill in.
        identifier: identify(&path).filter(|text| !text.contains(['@', '$', '%', '{'])),
        path,
    };
    let read_all = |paths: Vec<PathBuf>| paths.into_iter().map(read).collect();
    Ok(each_once(read_all(zipped), read_all(unzipped)))
}

fn is_oxt(path: &Path) -> bool {
    (path.extension()).is_some_and(|ending| ending.eq_ignore_ascii_case("oxt"))
}

struct Found {
    path: PathBuf,
    identifier: Option<String>,
}

impl Found {
    fn is_zipped_from(&self, folder: &Self) -> bool {
        match (&self.identifier, &folder.identifier) {
            (Some(own), Some(other)) => own == other,
            _ => self.path.file_stem() == folder.path.file_name(),
        }
    }
}

fn each_once(mut zips: Vec<Found>, mut folders: Vec<Found>) -> Vec<PathBuf> {
    let by_path: HashMap<&Path, &Found> = folders
        .iter()
        .map(|folder| (&*folder.path, folder))
        .collect();
    // Any other `.oxt` file in an extension is part of its content.
    zips.retain(|zip| {
        let around = zip.path.ancestors().find_map(|path| by_path.get(path));
        around.is_none_or(|folder| zip.is_zipped_from(folder))
    });
    folders.retain(|folder| !zips.iter().any(|zip| zip.is_zipped_from(folder)));
    zips.into_iter()
        .chain(folders)
        .map(|found| found.path)
        .collect()
}

/// A Java build leaves a `META-INF` of its own beside the `.oxt` file.
fn is_unzipped_jar(folder: &Path) -> bool {
    let holds = |path| folder.join(path).exists();
    holds("META-INF/MANIFEST.MF") && !holds(MANIFEST) && !holds(DESCRIPTION)
}

/// macOS leaves a `._name.oxt` beside each file, and version control keeps copies.
fn is_hidden(found: &DirEntry) -> bool {
    let name = found.file_name();
    name.as_encoded_bytes().starts_with(b".") || name == "__MACOSX"
}
