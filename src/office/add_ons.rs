//! The add-ons that Flatpak mounts as the office's bundled extensions.

use std::collections::BTreeMap;
use std::path::Path;

use super::access::Denial;
use super::{Installed, locate};
use crate::base::error::Result;
use crate::base::flatpak::Deployment;
use crate::base::layout::{ADD_ON_PREFIX, FLATPAK};
use crate::base::litter::holds_an_extension;
use crate::disk::files::list;
use crate::plan::Receipt;

/// Sorted by directory. An office that is not the Flatpak has none.
pub(crate) fn of(root: &Path, denial: Denial) -> Result<Vec<Installed>> {
    let Some(application) = Deployment::around(root) else {
        return Ok(Vec::new());
    };
    // Those that were unpacked, and then those from a repository.
    const KINDS: [(&str, &str); 2] = [(FLATPAK.extensions, ""), ("runtime", "active/files")];
    let installations = [locate::flatpaks(), vec![application.installation]].concat();
    let mut found = BTreeMap::new();
    for (kind, files) in KINDS {
        for folder in installations.iter().map(|top| top.join(kind)) {
            for entry in denial.of(list(&folder))? {
                let id = entry.file_name().unwrap_or_default().to_string_lossy();
                let mut path = entry.join(&application.variant);
                path.extend(Path::new(files));
                if let Some(directory) = id.strip_prefix(ADD_ON_PREFIX)
                    && !found.contains_key(directory)
                    && path.is_dir()
                    && holds_an_extension(&path)
                {
                    let receipt = denial.of(Receipt::read(&folder, &id))?;
                    let installed = Installed::read(directory, &path, receipt, denial)?;
                    found.insert(directory.to_owned(), installed);
                }
            }
        }
    }
    Ok(found.into_values().collect())
}
