//! Reads the identifier and version in each directory.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use super::Extension;
use super::stamp::{Stamp, Watch};
use crate::base::error::{IoContext, Result};
use crate::base::folder;
use crate::base::identity;
use crate::base::limits;
use crate::base::litter::holds_an_extension;
use crate::base::names::{DESCRIPTION, META_INF, RECEIPT_SUFFIX, STAGING};
use crate::base::shown::Shown;
use crate::base::xml::{self, Dialect, Element};

pub(crate) fn scan(
    folder: &Path,
    known: &BTreeSet<Extension>,
    stamp: &mut Stamp,
    warnings: &mut Vec<String>,
) -> Result<BTreeSet<Extension>> {
    let entries = fs::read_dir(folder).if_exists("read", folder)?;
    let names: BTreeSet<_> = entries
        .into_iter()
        .flatten()
        .map(|entry| Ok(entry?.file_name()))
        .collect::<io::Result<_>>()
        .cannot("read", folder)?;
    let mut directories = Vec::new();
    for name in names.iter().filter(|name| *name != STAGING) {
        let path = folder.join(name);
        let entry = fs::symlink_metadata(&path).if_exists("read", &path)?;
        // A link that leads nowhere is a broken extension, and no reason to stop.
        if entry.is_some() && !fs::metadata(&path).is_ok_and(|found| !found.is_dir()) {
            directories.push((name, Watch::take(folder, name)));
        }
    }
    stamp.settle(directories.iter().map(|(_, watch)| watch));

    let mut found = BTreeSet::new();
    for (name, watch) in directories {
        let (path, directory) = (folder.join(name), name.to_string_lossy());
        let root = description(&path);
        // Our own upgrades replace the receipt, which shows in the folder's times.
        let receipt = OsString::from_iter([name.as_os_str(), OsStr::new(RECEIPT_SUFFIX)]);
        if !matches!(root, Ok(Some(_))) || !names.contains(&receipt) {
            stamp.watch(watch);
        }
        match root {
            Ok(root) => {
                found.insert(identify(&directory, root.as_ref()));
            }
            Err(_) if !holds_an_extension(&path) => {
                if folder::entries(&path).next().is_none() {
                    warnings.push(format!("{} is broken: it is empty", path.shown()));
                }
            }
            // Nothing shows that it holds another extension, so it stays what it was.
            Err(cause) => {
                warnings.push(format!("{} is broken: {cause}", path.shown()));
                found.extend(
                    known
                        .iter()
                        .find(|extension| extension.directory == directory)
                        .cloned(),
                );
            }
        }
    }
    Ok(found)
}

fn identify(directory: &str, root: Option<&Element>) -> Extension {
    let value = |name| Some(identity::first_value(root?, name)?.0);
    Extension {
        directory: directory.to_owned(),
        identifier: identity::identifier_or_legacy(value("identifier"), directory),
        version: value("version").unwrap_or_default().to_owned(),
    }
}

/// `None` for an extension of the old kind, which has only a manifest.
fn description(directory: &Path) -> Result<Option<Element>, String> {
    let path = directory.join(DESCRIPTION);
    let mut bytes = Vec::new();
    // Opening a pipe would wait for ever.
    let read = fs::metadata(&path).and_then(|found| match found.is_file() {
        true => File::open(&path)?
            .take(limits::XML_BYTES + 1)
            .read_to_end(&mut bytes),
        false => Err(io::Error::other("it is not a file")),
    });
    match read {
        Err(error)
            if error.kind() == io::ErrorKind::NotFound && directory.join(META_INF).exists() =>
        {
            Ok(None)
        }
        Err(error) => Err(format!("cannot read {DESCRIPTION}: {error}")),
        Ok(_) => match xml::parse(DESCRIPTION, &bytes, Dialect::Description) {
            Ok(root) if identity::is_description(&root) => Ok(Some(root)),
            Ok(_) => Err(format!(
                "the root of {DESCRIPTION} has the wrong name or namespace"
            )),
            Err(error) => Err(format!(
                "{DESCRIPTION}:{}: {}",
                error.at.line(),
                error.message
            )),
        },
    }
}
