//! Turns a zip or a folder into entries with validated paths, within limits.
//! This is the only code that trusts nothing.

mod cuts;
pub(crate) mod fault;
mod file;
mod folder;
mod inflate;
mod path;
mod pattern;
mod quirks;
mod read_ahead;
mod reused;
mod scan;
mod scanned;
mod search;
mod selection;
mod sha256;
mod sniff;
mod spool;
mod tree;
mod watch;
mod zip;

use std::fs;
use std::path::Path;

pub(crate) use cuts::{Cuts, PART_BYTES, Part};
pub(crate) use file::{Extent, File, Reader};
pub(crate) use folder::{gather, open_installed};
pub(crate) use path::{EntryPath, file_name, inside, parent};
pub(crate) use pattern::{Pattern, not_a_glob};
pub(crate) use quirks::{Quirk, office_refuses_in_zip};
pub(crate) use reused::inflating;
pub(crate) use scan::{Known, scan, scan_and_watch};
pub(crate) use scanned::{Digests, Harvest, Scanned, Splice, sha256_if_sound, sha256_of};
pub(crate) use search::find_extensions;
pub(crate) use selection::{OwnFiles, Reason, Selected, Selection};
pub(crate) use sha256::Sha256;
pub(crate) use spool::Spool;
pub(crate) use tree::{Entry, Tree};
pub(crate) use watch::{Watch, Watcher};

use crate::base::error::{IoContext, Result};
use fault::{CHECKSUM_MISMATCH, NOT_AN_EXTENSION};
pub(crate) use fault::{Fault, report_faults};

/// What was listed of an input.
#[derive(Clone)]
pub(crate) struct Listing {
    /// The sound entries. `None` if a fault makes the whole input unreadable.
    pub tree: Option<Tree>,
    pub faults: Vec<Fault>,
    pub quirks: Vec<Quirk>,
    /// Of a folder. A zip is taken whole.
    pub selected: Selected,
}

impl From<Tree> for Listing {
    fn from(tree: Tree) -> Self {
        Self {
            tree: Some(tree),
            faults: Vec::new(),
            quirks: Vec::new(),
            selected: Selected::default(),
        }
    }
}

impl From<Fault> for Listing {
    fn from(fault: Fault) -> Self {
        Self {
            tree: None,
            faults: vec![fault],
            quirks: Vec::new(),
            selected: Selected::default(),
        }
    }
}

/// Compares an input with a SHA-256 in hexadecimal.
pub(crate) fn check_pin(path: &Path, pin: &str) -> Result<Option<Fault>> {
    let message = match path.is_file().then(|| sha256_of(path)).transpose()? {
        Some(actual) if actual.eq_ignore_ascii_case(pin) => return Ok(None),
        Some(actual) => format!("its SHA-256 is {actual}, and the config pins {pin}"),
        None => "`sha256` pins a file, and this is a folder".to_owned(),
    };
    Ok(Some(CHECKSUM_MISMATCH.because(message)))
}

/// Lists a zip, or that part of a folder which the selection, or else the default one, takes.
pub(crate) fn open(path: &Path, selection: Option<&Selection>) -> Result<Listing> {
    let metadata = fs::metadata(path).cannot("read", path)?;
    if metadata.is_dir() {
        folder::open(path, selection.unwrap_or(&Selection::default()))
    } else if metadata.is_file() {
        zip::open(path)
    } else {
        let message = "this is a pipe or a device, and not a file";
        Ok(NOT_AN_EXTENSION.because(message).into())
    }
}
