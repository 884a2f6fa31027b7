//! Moves a finished build into `--out`, in place of what earlier builds wrote and of nothing else.
//!
//! The release records in that folder say what is ours.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::base::error::{Error, IoContext, Result};
use crate::base::layout::EXTENSIONS;
use crate::config::Settings;
use crate::disk::output::Output;
use crate::disk::staging::{self, Lock, Staging};
use crate::options::Format;
use crate::plan::record::{Record, Released};
use crate::plan::{Plan, Receipt};
use crate::source;

pub struct Destination<'a> {
    settings: &'a Settings,
    plan: &'a Plan,
    pub record_name: String,
    /// The record that this build overwrites.
    replaced: Option<Record>,
    /// The directories in the tree that earlier builds wrote.
    ours: Vec<Released>,
    // Dropped in this order.
    staging: Staging,
    _lock: Lock,
}

impl<'a> Destination<'a> {
    pub fn open(settings: &'a Settings, plan: &'a Plan, stem: &str) -> Result<Self> {
        let out = &settings.out;
        fs::create_dir_all(out).cannot("create", out)?;
        let lock = Lock::wait_for(out)?;
        let record_name = format!("{stem}.json");
        let replaced = Record::find_at(&out.join(&record_name))?;
        let writes_tree = settings.builds_any(&[Format::Dir]);
        let records = if writes_tree {
            check_tree(plan, out)?;
            Record::all_in(out)
        } else {
            // Only what would be forgotten when this record is overwritten.
            Vec::from_iter(Record::find_at(&out.join(&record_name))?)
        };
        let mut ours = Vec::new();
        for released in records.into_iter().flat_map(|record| record.extensions) {
            let receipt = Receipt::read(&out.join(EXTENSIONS), &released.directory)?;
            if receipt.is_some_and(|it| it.digest == released.digest)
                && linked_folder(out).is_none()
            {
                ours.push(released);
            }
        }
        Ok(Self {
            settings,
            plan,
            record_name,
            replaced,
            ours,
            staging: Staging::begin(out)?,
            _lock: lock,
        })
    }

    pub fn create(&self, name: &str) -> Result<Output> {
        let path = self.settings.out.join(name);
        if path.symlink_metadata().is_ok_and(|found| found.is_dir()) {
            let message = format!("the folder {} is in the way of a file", path.display());
            return Err(Error::usage(message, "move it, or choose another --out"));
        }
        Output::create(self.staging.new_files().join(name), path)
    }

    pub fn scratch_folder(&self) -> PathBuf {
        self.staging.old_files()
    }

    pub fn staged_tree(&self) -> PathBuf {
        self.staging.new_files().join("extensions")
    }

    /// The record goes last: where it is, all that it lists is too. Returns its path.
    pub fn publish(&self, record: &Record) -> Result<PathBuf> {
        let (new, out) = (self.staging.new_files(), &self.settings.out);
        if self.settings.builds_any(&[Format::Dir]) {
            self.publish_tree()?;
        } else {
            self.discard_directories(|old| !record.extensions.contains(old))?;
        }
        self.discard_stale_files(record)?;
        let files = record.artifacts.iter().map(|artifact| &artifact.path);
        for name in files
            .filter(|it| *it != EXTENSIONS)
            .chain([&self.record_name])
        {
            staging::rename(&new.join(name), &out.join(name))?;
        }
        Ok(out.join(&self.record_name))
    }

    fn publish_tree(&self) -> Result<()> {
        let (new, out) = (self.staged_tree(), &self.settings.out);
        let tree = out.join(EXTENSIONS);
        staging::create_folders(out, "share")?;
        let directories = self.ours.iter().map(|it| &it.directory);
        let directories = directories.chain(self.plan.bundles.iter().map(|it| &it.directory));
        let replaceable: BTreeSet<PathBuf> = directories
            .flat_map(|name| [tree.join(&**name), Receipt::path(&tree, name)])
            .collect();
        if list(&tree)?.iter().all(|path| replaceable.contains(path)) {
            return self.staging.swap_in(&new, &tree);
        }
        // Others keep files here too, so each extension goes in by itself.
        let is_planned = |name: &str| self.plan.bundles.iter().any(|it| *it.directory == *name);
        self.discard_directories(|old| !is_planned(&old.directory))?;
        for name in self.plan.bundles.iter().map(|bundle| &*bundle.directory) {
            staging::rename(&Receipt::path(&new, name), &Receipt::path(&tree, name))?;
            self.staging.swap_in(&new.join(name), &tree.join(name))?;
        }
        Ok(())
    }

    fn discard_directories(&self, is_stale: impl Fn(&Released) -> bool) -> Result<()> {
        let tree = self.settings.out.join(EXTENSIONS);
        for old in self.ours.iter().filter(|old| is_stale(old)) {
            self.staging.discard(&tree.join(&*old.directory))?;
            self.staging
                .discard(&Receipt::path(&tree, &old.directory))?;
        }
        Ok(())
    }

    /// Such as the package of an extension that was dropped from this release.
    fn discard_stale_files(&self, record: &Record) -> Result<()> {
        let earlier = self.replaced.iter().flat_map(|old| &old.artifacts);
        for old in earlier.filter(|old| Path::new(&old.path).file_name() == Some(old.path.as_ref()))
        {
            let path = self.settings.out.join(&old.path);
            let is_stale = record.artifacts.iter().any(|new| new.format == old.format)
                && record.artifacts.iter().all(|new| new.path != old.path);
            if is_stale && path.is_file() && source::sha256_of(&path)? == old.sha256 {
                self.staging.discard(&path)?;
            }
        }
        Ok(())
    }
}

/// `share` or `share/extensions`, if it is a link or anything else but a folder.
fn linked_folder(out: &Path) -> Option<PathBuf> {
    let mut folders = ["share", EXTENSIONS].into_iter().map(|it| out.join(it));
    folders.find(|path| path.symlink_metadata().is_ok_and(|found| !found.is_dir()))
}

fn check_tree(plan: &Plan, out: &Path) -> Result<()> {
    const HELP: &str = "move it, or choose another --out; `oxtpack install` adds to an office";
    if let Some(path) = linked_folder(out) {
        let message = format!("{} is a link or a file, and not a folder", path.display());
        return Err(Error::usage(message, HELP));
    }
    let tree = out.join(EXTENSIONS);
    for name in plan.bundles.iter().map(|bundle| &*bundle.directory) {
        let path = tree.join(name);
        if path.symlink_metadata().is_ok() && Receipt::read(&tree, name)?.is_none() {
            let message = format!(
                "{} is in the way, and oxtpack did not write it",
                path.display()
            );
            return Err(Error::usage(message, HELP));
        }
    }
    Ok(())
}

fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let entries = fs::read_dir(folder).cannot("read", folder)?;
    entries
        .map(|entry| Ok(entry.cannot("read", folder)?.path()))
        .collect()
}
