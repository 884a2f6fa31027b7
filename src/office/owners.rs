//! Which of an office's extensions belong to a package of dpkg.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::{Installed, Office};
use crate::base::folder::entries;
use crate::base::names::RECEIPT_SUFFIX;
use crate::base::shown::Shown;
use crate::diagnostic::{Findings, Rule};
use crate::plan::Receipt;

pub(crate) const OWNED_BY_PACKAGE: &Rule = &Rule {
    name: "owned-by-package",
    summary: "`install` or `remove` would change an extension that a deb has installed. With --force it is a warning.",
    effect: "dpkg would list files that are not there, and its next upgrade would undo the change or mix two versions",
    fix: "upgrade or remove that package instead, or pass --force",
    ..Rule::ERROR
};

/// Each is an extension that is to change, and the source to which that is charged. One without a
/// receipt is refused for that.
pub(crate) fn check_owners(
    office: &Office,
    changing: &[(&Installed, &Path)],
    findings: &mut Findings,
) {
    let owners = match changing {
        [] => None,
        _ => owners_of_receipts(&office.folder()),
    };
    for (installed, source) in changing {
        let receipt = Receipt::name(&installed.directory);
        if let Some(package) = owners.as_ref().and_then(|owners| owners.get(&receipt)) {
            let path = installed.path().shown();
            let message = format!("`{path}` belongs to the package `{package}`");
            findings.add(OWNED_BY_PACKAGE, source, message);
        }
    }
}

/// By the receipt's name. The system may be an unpacked image, with a database of its own.
fn owners_of_receipts(folder: &Path) -> Option<HashMap<String, String>> {
    const LISTS: &str = "var/lib/dpkg/info";
    const SHELVES: [&str; 3] = ["usr", "opt", "srv"];
    let folder = folder.canonicalize().ok()?;
    let top = folder.ancestors().find(|top| top.join(LISTS).is_dir())?;
    // No package installs into a home or a temporary folder, so that is not worth the reading.
    (SHELVES.iter()).find(|shelf| folder.starts_with(top.join(shelf)))?;
    let is_list = |path: &PathBuf| path.extension() == Some("list".as_ref()) && path.is_file();
    let mut owners = HashMap::new();
    for list in entries(&top.join(LISTS)).filter(is_list) {
        let bytes = fs::read(&list).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        let receipts = text.lines().filter(|line| line.ends_with(RECEIPT_SUFFIX));
        for (place, name) in receipts.filter_map(|line| line.rsplit_once('/')) {
            let place = top.join(place.trim_start_matches('/')).canonicalize();
            if place.is_ok_and(|place| place == folder) {
                owners.insert(name.to_owned(), list.file_stem()?.to_string_lossy().into());
            }
        }
    }
    Some(owners)
}
