//! Lists an unzipped extension.

use std::collections::HashMap;
use std::fs::{self, Metadata};
use std::io;
use std::path::{MAIN_SEPARATOR, Path};
use std::time::UNIX_EPOCH;

use walkdir::{DirEntry, WalkDir};

use super::file::Content;
use super::selection::Reason;
use super::tree::Builder;
use super::{Entry, Extent, Fault, File, Listing, Selected, Selection, parent};
use crate::base::error::{Error, IoContext, Result};
use crate::base::names::{DESCRIPTION, META_INF};

/// Whether a folder is meant as an extension, sound or not.
pub(crate) fn is_extension(folder: &Path) -> bool {
    let mut entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.any(|entry| {
        let name = entry.file_name();
        name.eq_ignore_ascii_case(DESCRIPTION) || name.eq_ignore_ascii_case(META_INF)
    })
}

/// What is left out is neither walked nor judged.
pub(crate) fn open(folder: &Path, selection: &Selection) -> Result<Listing> {
    let root = fs::canonicalize(folder).cannot("read", folder)?;
    let out = selection.own.out.as_deref();
    let out = out.filter(|out| out.starts_with(&root) && *out != root);
    let (mut builder, mut selected) = (Builder::default(), Selected::default());
    // Folders that are left out, and are entered for something in them that is wanted.
    let mut entered = HashMap::<String, Reason>::new();
    let walk = WalkDir::new(&root).min_depth(1).sort_by_file_name();
    let mut walk = walk.into_iter();
    while let Some(found) = walk.next() {
        let found = found.map_err(|error| walk_error(error, folder))?;
        let relative = found.path().strip_prefix(&root).unwrap_or(found.path());
        let path = relative.to_string_lossy().replace(MAIN_SEPARATOR, "/");
        let (is_folder, is_out) = (found.file_type().is_dir(), out == Some(found.path()));
        let reason = (is_out.then_some(Reason::Output))
            .or_else(|| selection.reason(&path, &found))
            .or_else(|| entered.get(parent(&path)).copied());
        if let Some(reason) = reason {
            let patterns = || selection.against(reason).filter(|_| !is_out);
            if !patterns().any(|pattern| pattern.names(&path)) {
                if is_folder && patterns().any(|pattern| pattern.leads_into(&path)) {
                    entered.insert(path, reason);
                    continue;
                }
                if is_folder {
                    walk.skip_current_dir();
                }
                selected.left_out.push((path, reason));
                continue;
            }
        }
        // Folders on the way to the output may be of our own making.
        if out.is_some_and(|out| out.starts_with(found.path())) {
            continue;
        }
        let entry = entry_of(&found, &root).cannot("read", found.path())?;
        if matches!(&entry, Some(Entry::File(file)) if selection.is_secret_key(file)) {
            selected.left_out.push((path, Reason::SecretKey));
            continue;
        }
        selected.spared.extend(reason.map(|_| path));
        if let Err(fault) = add(&mut builder, &root, &found, entry) {
            return Ok(fault.into());
        }
    }
    Ok(Listing {
        selected,
        ..builder.finish()
    })
}

/// Lists files from anywhere under other paths, with texts that are as new as the file `dated_by`.
pub(crate) fn gather<'a>(
    copied: impl Iterator<Item = (&'a str, &'a Path)>,
    written: impl Iterator<Item = (String, Vec<u8>)>,
    dated_by: &Path,
) -> Result<Listing> {
    let read = |path: &Path| {
        fs::metadata(path)
            .map(|found| file_at(path, &found))
            .cannot("read", path)
    };
    let modified = read(dated_by)?.modified;
    let copied = copied.map(|(name, path)| {
        Ok((
            name.to_owned(),
            File {
                x_bit: None,
                ..read(path)?
            },
        ))
    });
    let written = written.map(|(name, bytes)| {
        Ok((
            name,
            File {
                modified,
                ..File::in_memory(bytes)
            },
        ))
    });
    let mut builder = Builder::default();
    for entry in copied.chain(written) {
        let (name, file) = entry?;
        if let Err(fault) = builder.add(&name, Entry::File(file)) {
            return Ok(fault.into());
        }
    }
    Ok(builder.finish())
}

/// Lists an extension as the office meets it: through any link, and without what is unreadable.
pub(crate) fn open_installed(folder: &Path) -> Listing {
    let walk = WalkDir::new(folder).min_depth(1).follow_links(true);
    let mut builder = Builder::default();
    for found in walk.sort_by_file_name().into_iter().flatten() {
        if let Ok(entry) = entry_of(&found, folder)
            && let Err(fault) = add(&mut builder, folder, &found, entry)
        {
            return fault.into();
        }
    }
    builder.finish()
}

pub(crate) fn walk_error(error: walkdir::Error, root: &Path) -> Error {
    Error::Io {
        action: "read",
        path: error.path().unwrap_or(root).to_owned(),
        source: error
            .into_io_error()
            .unwrap_or_else(|| io::Error::other("its links form a loop")),
    }
}

fn add(
    builder: &mut Builder,
    root: &Path,
    found: &DirEntry,
    entry: Option<Entry>,
) -> Result<(), Fault> {
    let relative = found.path().strip_prefix(root).unwrap_or(found.path());
    let name = relative.to_string_lossy();
    match entry {
        _ if relative.to_str().is_none() => {
            builder.refuse(&name, format!("the name `{name}` is not valid UTF-8"))
        }
        None => builder.refuse(&name, format!("`{name}` is a pipe, a socket or a device")),
        Some(entry) => builder.add(&name, entry),
    }
}

fn entry_of(found: &DirEntry, root: &Path) -> io::Result<Option<Entry>> {
    let (kind, path) = (found.file_type(), found.path());
    Ok(if kind.is_dir() {
        Some(Entry::Folder)
    } else if kind.is_file() {
        Some(Entry::File(file_at(path, &fs::metadata(path)?)))
    } else if kind.is_symlink() {
        Some(match fs::canonicalize(path) {
            Ok(target) if target.starts_with(root) && target.is_file() => {
                Entry::File(file_at(&target, &fs::metadata(&target)?))
            }
            _ => Entry::Link(fs::read_link(path)?.to_string_lossy().into_owned()),
        })
    } else {
        None
    })
}

fn file_at(path: &Path, metadata: &Metadata) -> File {
    let age = |time: std::time::SystemTime| time.duration_since(UNIX_EPOCH).ok();
    let modified = metadata.modified().ok().and_then(age);
    File {
        size: metadata.len(),
        modified: modified.map_or(0, |age| age.as_secs() as i64),
        #[cfg(unix)]
        x_bit: Some(std::os::unix::fs::MetadataExt::mode(metadata) & 0o100 != 0),
        #[cfg(not(unix))]
        x_bit: None,
        crc: None,
        // Open-ended, so that a file which has grown is noticed.
        content: Content::Plain(Extent {
            path: path.into(),
            range: 0..u64::MAX,
        }),
    }
}
