//! The start-up check: which bundled extensions were added or removed since the last start.
//!
//! This module needs no feature of the crate.
//!
//! ```
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # let (office, state) = (tempfile::tempdir()?, tempfile::tempdir()?);
//! # let (office, state) = (office.path(), state.path());
//! # std::fs::create_dir_all(office.join("share").join("extensions"))?;
//! let pending = oxtpack::sync::detect(office, state, &Default::default())?;
//! for extension in &pending.changes().added {
//!     println!("new: {}", extension.identifier);
//! }
//! // Until this call, the same changes are reported again.
//! pending.commit()?;
//! # Ok(()) }
//! ```

mod scan;
mod stamp;
mod state;

use std::collections::BTreeSet;
use std::path::Path;
use std::{fs, io};

use serde::{Deserialize, Serialize};

use crate::base::error::{IoContext, Result};
use crate::base::flatpak;
use crate::base::layout::{self, Layout};
use stamp::Stamp;
use state::{Database, State};

/// How [`detect`] works.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Scan, even if nothing seems to have changed.
    pub force: bool,
    /// Store nothing, and create nothing.
    pub dry_run: bool,
}

/// A bundled extension.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Extension {
    /// Its name under `share/extensions`.
    pub directory: String,
    /// Its identifier or, if it has none, the one that the office makes up.
    pub identifier: String,
    /// Its version, which may be empty.
    pub version: String,
}

/// What changed. An upgrade is one removed and one added.
#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Changes {
    /// False if the times alone showed that nothing changed.
    pub scanned: bool,
    /// Whether the office must restart.
    pub restart: bool,
    /// Sorted by directory.
    pub added: Vec<Extension>,
    /// Sorted by directory.
    pub removed: Vec<Extension>,
    /// Extensions that could not be read, and state that had to be rebuilt.
    pub warnings: Vec<String>,
}

/// Changes that are not yet stored. Other syncs of the same state wait until this is gone.
#[must_use = "the same changes are reported again until they are committed"]
#[derive(Debug)]
pub struct Pending {
    changes: Changes,
    update: Option<(State, Database, Stamp)>,
}

impl Pending {
    /// What changed.
    pub fn changes(&self) -> &Changes {
        &self.changes
    }

    /// Stores the new state. Call it after acting on the changes, so that a crash loses none.
    pub fn commit(self) -> Result<Changes> {
        if let Some((state, database, stamp)) = self.update {
            state.store(&database, stamp)?;
        }
        Ok(self.changes)
    }
}

/// Compares the office's bundled extensions with what was last committed to the folder `state`.
///
/// They lie in `<office>/share/extensions` or, in a macOS bundle, in `Contents/Resources/extensions`.
/// A folder that is no office is an error.
pub fn detect(office: &Path, state: &Path, options: &Options) -> Result<Pending> {
    let folder = office.join(Layout::of(office).extensions);
    let mut changes = Changes::default();
    if !options.force && state::is_current(state, office, &folder)? {
        return Ok(Pending {
            changes,
            update: None,
        });
    }
    if !fs::metadata(office).cannot("read", office)?.is_dir() {
        return Err(io::Error::from(io::ErrorKind::NotADirectory)).cannot("read", office);
    }
    layout::check_office(office)?;
    flatpak::refuse(
        office,
        "run `sync` inside its sandbox, with --office /app/libreoffice",
    )?;
    state::check_place(state, &folder)?;
    let locked = (!options.dry_run).then(|| State::lock(state)).transpose()?;
    let before = state::load(state, &mut changes.warnings)?;
    let mut stamp = Stamp::take(&folder)?;
    let now = scan::scan(&folder, &before, &mut stamp, &mut changes.warnings)?;

    let difference = |a: &BTreeSet<_>, b| a.difference(b).cloned().collect();
    changes.scanned = true;
    changes.added = difference(&now, &before);
    changes.removed = difference(&before, &now);
    changes.restart = now != before;
    let update = locked.map(|state| (state, Database { extensions: now }, stamp));
    Ok(Pending { changes, update })
}
