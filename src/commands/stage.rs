//! Puts extensions into the folder from which a distribution's own tools make a package.

use std::fs;
use std::path::{Path, PathBuf};

use super::install::install_at;
use super::pipeline::{Request, Survey, on_threads};
use super::visit::{InstallOptions, Transaction, Visit};
use crate::base::error::Result;
use crate::config::Options;
use crate::disk::files::{create_folder, is_there};
use crate::target::Family;

/// Like [`install`](crate::install), for the office of `options.target` below `destdir`. It makes
/// the folders that are missing.
pub fn stage(options: &Options, destdir: &Path, how: &InstallOptions) -> Result<Transaction> {
    on_threads(options, || {
        // A vendor's office lies in one place, whichever package brings it.
        let (request, _, family) =
            Request::for_recipe(options, |it| Ok(it.family.unwrap_or(Family::Rpm)))?;
        let empty = Survey::new(&request, None)?.plan(Vec::new())?;
        let root = destdir.join(empty.packages(family)?.prefix.trim_start_matches('/'));
        let folder = root.join(empty.target.layout.extensions);
        let mut made = NewFolders::default();
        made.make(&folder)?;
        let mut done = install_at(&Visit::staging(&root, how)?, &request, how)?;
        done.staged_in = Some(folder);
        Ok(done)
    })
}

/// Those that stay empty go again, as after an error or a dry run.
#[derive(Default)]
struct NewFolders(Vec<PathBuf>);

impl NewFolders {
    fn make(&mut self, folder: &Path) -> Result<()> {
        let mut way = Vec::from_iter(folder.ancestors().filter(|it| !it.as_os_str().is_empty()));
        while let Some(step) = way.pop() {
            if !is_there(step) {
                create_folder(step)?;
                self.0.push(step.to_owned());
            }
        }
        Ok(())
    }
}

impl Drop for NewFolders {
    fn drop(&mut self) {
        for folder in self.0.iter().rev() {
            let _ = fs::remove_dir(folder);
        }
    }
}
