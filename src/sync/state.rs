//! The state folder: a database, a stamp and a lock.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Extension;
use super::stamp::{Fingerprint, Stamp};
use crate::base::draft::Draft;
use crate::base::error::{Error, IoContext, Result};
use crate::base::shown::Shown;
use crate::base::stored::Stored;

const DATABASE: &str = "extensions.json";
const STAMP: &str = "lastsynchronized";
const LOCK: &str = "lock";

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Database {
    pub extensions: BTreeSet<Extension>,
}

impl Stored for Database {
    const FORMAT: u64 = 1;
}

enum Found<T> {
    Missing,
    Damaged,
    Sound(T),
}

fn read<T: Stored>(path: &Path) -> Result<Found<T>> {
    let Some(bytes) = fs::read(path).if_exists("read", path)? else {
        return Ok(Found::Missing);
    };
    Ok(T::from_json(&bytes, path)?.map_or(Found::Damaged, Found::Sound))
}

/// The fast path. It needs no lock, because the stamp is replaced in one step, and last.
pub(crate) fn is_current(state: &Path, office: &Path, extensions: &Path) -> Result<bool> {
    match read::<Stamp>(&state.join(STAMP))? {
        Found::Sound(stamp) => stamp.still_holds(office, extensions, &state.join(DATABASE)),
        Found::Missing | Found::Damaged => Ok(false),
    }
}

/// The extensions at the last commit.
pub(crate) fn load(state: &Path, warnings: &mut Vec<String>) -> Result<BTreeSet<Extension>> {
    let (stamp, database) = (state.join(STAMP), state.join(DATABASE));
    let mut warn = |path: &Path, consequence| {
        warnings.push(format!("{} is damaged: {consequence}", path.shown()));
    };
    match (read::<Stamp>(&stamp)?, read::<Database>(&database)?) {
        (Found::Damaged, Found::Sound(known)) => {
            warn(&stamp, "it is written again");
            Ok(known.extensions)
        }
        (_, Found::Sound(known)) => Ok(known.extensions),
        (Found::Missing, Found::Missing) => Ok(BTreeSet::new()),
        _ => {
            warn(
                &database,
                "it is rebuilt, and every extension counts as added",
            );
            Ok(BTreeSet::new())
        }
    }
}

/// The office keeps a `lastsynchronized` of its own, and scans every folder among its extensions.
pub(crate) fn check_place(state: &Path, extensions: &Path) -> Result<()> {
    const SIGNS_OF_A_PROFILE: [&str; 5] = [
        "registrymodifications.xcu",
        "user/registrymodifications.xcu",
        "extensions.pmap",
        "extensions/bundled/lastsynchronized",
        "user/extensions/bundled",
    ];
    let absolute = std::path::absolute(state).cannot("read", state)?;
    let nearest = absolute
        .ancestors()
        .find_map(|folder| folder.canonicalize().ok())
        .unwrap_or_else(|| absolute.clone());
    let is_profile = |folder: &Path| {
        SIGNS_OF_A_PROFILE
            .iter()
            .any(|sign| folder.join(sign).exists())
    };
    let place = if nearest.ancestors().any(is_profile) {
        "an office's profile"
    } else if extensions
        .canonicalize()
        .is_ok_and(|real| nearest.starts_with(real))
    {
        "the extensions folder"
    } else {
        return Ok(());
    };
    let message = format!("the state folder {} lies in {place}", state.shown());
    Err(Error::usage(message, "give the state a folder of its own"))
}

/// A state folder that no other sync is using.
#[derive(Debug)]
pub(crate) struct State {
    folder: PathBuf,
    _lock: File,
}

impl State {
    pub(crate) fn lock(folder: &Path) -> Result<Self> {
        let path = folder.join(LOCK);
        if !path.exists() {
            // A state from a later release is refused before even a lock file is added to it.
            load(folder, &mut Vec::new())?;
            fs::create_dir_all(folder).cannot("create", folder)?;
        }
        let file = File::options()
            .create(true)
            .append(true)
            .open(&path)
            .cannot("lock", &path)?;
        file.lock().cannot("lock", &path)?;
        Ok(Self {
            folder: folder.to_owned(),
            _lock: file,
        })
    }

    /// A kill between the two files leaves a stamp that does not fit the database, and so a scan.
    pub(crate) fn store(&self, database: &Database, mut stamp: Stamp) -> Result<()> {
        self.replace(DATABASE, &database.to_json())?;
        stamp.database = Fingerprint::of(&self.folder.join(DATABASE));
        self.replace(STAMP, &stamp.to_json())
    }

    fn replace(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let path = self.folder.join(name);
        Draft::at(self.folder.join("draft"), bytes)
            .and_then(|draft| draft.replace(&path))
            .cannot("write", &path)
    }
}
