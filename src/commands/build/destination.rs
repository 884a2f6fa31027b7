//! Moves a finished build into `--out`, in place of what earlier builds wrote and of nothing else.
//!
//! The release records in that folder say what is ours.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::base::error::{Error, IoContext, Result};
use crate::commands::pipeline::Request;
use crate::disk::staging::{self, Lock, Staging};
use crate::format::Payload;
use crate::plan::record::{Record, Released};
use crate::plan::{Plan, Receipt};
use crate::source::{self, parent};

pub struct Destination<'a> {
    out: &'a Path,
    plan: &'a Plan,
    writes_tree: bool,
    pub record_name: String,
    /// The record that this build overwrites.
    replaced: Option<Record>,
    /// The directories in the tree that earlier builds wrote.
    ours: Vec<Released>,
    // Dropped in this order.
    pub staging: Staging,
    _lock: Lock,
}

impl<'a> Destination<'a> {
    pub fn open(request: &'a Request, plan: &'a Plan) -> Result<Self> {
        let out = &request.out;
        fs::create_dir_all(out).cannot("create", out)?;
        let lock = Lock::wait_for(out)?;
        let record_name = format!("{}.json", plan.metadata().stem());
        let replaced = Record::find_at(&out.join(&record_name))?;
        let writes_tree = request.needs().any(|needs| needs.payload == Payload::Tree);
        let recorded = if writes_tree {
            check_tree(plan, out)?;
            Vec::from_iter(
                Record::all_in(out)
                    .into_iter()
                    .flat_map(|record| record.extensions),
            )
        } else {
            // Only what would be forgotten when this record is overwritten.
            replaced
                .as_ref()
                .map_or(Vec::new(), |record| record.extensions.clone())
        };
        let mut ours = Vec::new();
        for released in recorded {
            let receipt = Receipt::read(
                &out.join(plan.target.layout.extensions),
                &released.directory,
            )?;
            if receipt.is_some_and(|receipt| receipt.digest == released.digest)
                && linked_folder(plan, out).is_none()
            {
                ours.push(released);
            }
        }
        Ok(Self {
            out,
            plan,
            writes_tree,
            record_name,
            replaced,
            ours,
            staging: Staging::begin(out)?,
            _lock: lock,
        })
    }

    /// The record goes last: where it is, all that it lists is too.
    pub fn publish(&self, record: &Record) -> Result<()> {
        if self.writes_tree {
            self.publish_tree()?;
        } else {
            self.discard_directories(|old| !record.extensions.contains(old))?;
        }
        self.discard_stale_files(record)?;
        let paths = record.artifacts.iter().map(|artifact| &artifact.path);
        let files = paths.filter(|path| *path != self.plan.target.layout.extensions);
        for name in files.chain([&self.record_name]) {
            staging::rename(&self.staging.new_files().join(name), &self.out.join(name))?;
        }
        Ok(())
    }

    fn publish_tree(&self) -> Result<()> {
        let folder = self.plan.target.layout.extensions;
        let (new, tree) = (self.staging.new_files().join(folder), self.out.join(folder));
        staging::create_folders(self.out, parent(folder))?;
        let planned = BTreeSet::from_iter(
            self.plan
                .extensions
                .iter()
                .map(|planned| &planned.directory),
        );
        let replaceable: BTreeSet<PathBuf> = (self.ours.iter().map(|old| &old.directory))
            .chain(planned.iter().copied())
            .flat_map(|name| [tree.join(&**name), Receipt::path(&tree, name)])
            .collect();
        if list(&tree)?.iter().all(|path| replaceable.contains(path)) {
            return self.staging.swap_in(&new, &tree);
        }
        // Others keep files here too, so each extension goes in by itself.
        self.discard_directories(|old| !planned.contains(&old.directory))?;
        for name in planned {
            staging::rename(&Receipt::path(&new, name), &Receipt::path(&tree, name))?;
            self.staging
                .swap_in(&new.join(&**name), &tree.join(&**name))?;
        }
        Ok(())
    }

    fn discard_directories(&self, is_stale: impl Fn(&Released) -> bool) -> Result<()> {
        let tree = self.out.join(self.plan.target.layout.extensions);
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
            let path = self.out.join(&old.path);
            let is_stale = record.artifacts.iter().any(|new| new.format == old.format)
                && record.artifacts.iter().all(|new| new.path != old.path);
            if is_stale && path.is_file() && source::sha256_of(&path)? == old.sha256 {
                self.staging.discard(&path)?;
            }
        }
        Ok(())
    }
}

/// The folder of extensions or one above it, if that is a link or anything else but a folder.
fn linked_folder(plan: &Plan, out: &Path) -> Option<PathBuf> {
    let folder = plan.target.layout.extensions;
    let ends = folder
        .match_indices('/')
        .map(|(end, _)| end)
        .chain([folder.len()]);
    ends.map(|end| out.join(&folder[..end]))
        .find(|path| path.symlink_metadata().is_ok_and(|found| !found.is_dir()))
}

fn check_tree(plan: &Plan, out: &Path) -> Result<()> {
    const HELP: &str = "move it, or choose another --out; `oxtpack install` adds to an office";
    if let Some(path) = linked_folder(plan, out) {
        let message = format!("{} is a link or a file, and not a folder", path.display());
        return Err(Error::usage(message, HELP));
    }
    let tree = out.join(plan.target.layout.extensions);
    for name in plan.extensions.iter().map(|planned| &*planned.directory) {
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
