//! What lies in an extension's folder on the stage, to see whether its code writes there.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use walkdir::{DirEntry, WalkDir};

pub(super) struct Footprint {
    folder: PathBuf,
    /// The size and time of each file. Those of a folder change with `__pycache__`.
    entries: BTreeMap<PathBuf, Option<(u64, SystemTime)>>,
}

impl Footprint {
    pub(super) fn of(folder: &Path) -> Self {
        // Python does without its cache where it cannot write one.
        let walk = WalkDir::new(folder)
            .into_iter()
            .filter_entry(|it| it.file_name() != "__pycache__");
        let state = |entry: DirEntry| {
            let file = entry.metadata().ok().filter(|it| !it.is_dir());
            let path = entry.path().strip_prefix(folder).ok()?.to_owned();
            Some((
                path,
                file.and_then(|it| Some((it.len(), it.modified().ok()?))),
            ))
        };
        Self {
            folder: folder.to_owned(),
            entries: walk.flatten().filter_map(state).collect(),
        }
    }

    /// What has been made, changed or removed since.
    pub(super) fn changes(&self) -> Vec<PathBuf> {
        let (before, now) = (&self.entries, Self::of(&self.folder).entries);
        let changed = now
            .iter()
            .filter(|&(path, state)| before.get(path) != Some(state));
        let removed = before.iter().filter(|(path, _)| !now.contains_key(*path));
        changed
            .chain(removed)
            .map(|(path, _)| path.clone())
            .collect()
    }
}
