//! A folder whose faults are no reason to stop.

use std::fs;
use std::path::{Path, PathBuf};

/// What can be read of it, in no order.
pub(crate) fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let readable = fs::read_dir(folder).into_iter().flatten().flatten();
    readable.map(|entry| entry.path())
}
