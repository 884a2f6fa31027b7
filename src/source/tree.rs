//! The files and folders of one extension.

use std::collections::{BTreeMap, HashMap};
use std::ops::Bound;
use std::sync::OnceLock;

use super::fault::UNSAFE_PATH;
use super::scanned::sha256_if_sound;
use super::{EntryPath, Fault, File, Listing, Selected, parent};
use crate::base::limits;
use crate::diagnostic::{Budget, LIMIT_EXCEEDED};

#[derive(Clone, Debug)]
pub(crate) enum Entry {
    Folder,
    File(File),
    /// A symbolic link and its target, until `copy_links` has run.
    Link(String),
}

/// Every entry's folders are entries too.
#[derive(Debug, Default)]
pub(crate) struct Tree {
    entries: BTreeMap<EntryPath, Entry>,
    by_lowercase: OnceLock<HashMap<String, EntryPath>>,
    pub budget: Budget,
}

/// The copy has a budget of its own.
impl Clone for Tree {
    fn clone(&self) -> Self {
        Self {
            entries: self.entries.clone(),
            ..Self::default()
        }
    }
}

impl Tree {
    /// Steps of work for each byte of XML.
    pub(crate) const COST_OF_PARSING: usize = 4;

    pub(crate) fn entries(&self) -> impl Iterator<Item = (&EntryPath, &Entry)> {
        self.entries.iter()
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = (&EntryPath, &File)> {
        self.files_in("")
    }

    /// All entries below a folder, at any depth.
    pub(crate) fn entries_in(
        &self,
        folder: &str,
    ) -> impl Iterator<Item = (&EntryPath, &Entry)> + use<'_> {
        let prefix = match folder {
            "" => String::new(),
            _ => format!("{folder}/"),
        };
        self.entries
            .range::<str, _>((Bound::Included(prefix.as_str()), Bound::Unbounded))
            .take_while(move |(path, _)| path.starts_with(&prefix))
    }

    pub(crate) fn files_in(
        &self,
        folder: &str,
    ) -> impl Iterator<Item = (&EntryPath, &File)> + use<'_> {
        self.entries_in(folder)
            .filter_map(|(path, entry)| match entry {
                Entry::File(file) => Some((path, file)),
                _ => None,
            })
    }

    pub(crate) fn file(&self, path: &str) -> Option<&File> {
        match self.entries.get(path)? {
            Entry::File(file) => Some(file),
            _ => None,
        }
    }

    /// `None` if it is missing or damaged, or past the budget. Each of those has its own finding.
    pub(crate) fn read(&self, path: &str) -> Option<Vec<u8>> {
        const COST_OF_OPENING: usize = 2048;
        let (file, meter) = (self.file(path)?, self.budget.on(path));
        meter.fits(file.size as usize).ok()?;
        // A deflate stream can be padded to any length, and takes time by that length.
        let unpacking = file.size.max(file.deflated_size()) as usize / 2;
        meter.work(COST_OF_OPENING + unpacking).ok()?;
        // Only a read that meets the end checks the CRC.
        file.head(file.size + 1).ok()
    }

    /// The same, for XML or another text of which each byte is parsed.
    pub(crate) fn read_to_parse(&self, path: &str) -> Option<Vec<u8>> {
        let (size, meter) = (self.file(path)?.size, self.budget.on(path));
        if size > limits::XML_BYTES {
            meter.skip(format_args!(
                "it is larger than {} MiB",
                limits::XML_BYTES >> 20
            ));
            return None;
        }
        meter.work(size as usize * Self::COST_OF_PARSING).ok()?;
        self.read(path)
    }

    pub(crate) fn contains(&self, path: &str) -> bool {
        path.is_empty() || self.entries.contains_key(path)
    }

    /// The first entry whose path is this one but for letter case.
    pub(crate) fn find_ignoring_case(&self, path: &str) -> Option<&EntryPath> {
        let index = self.by_lowercase.get_or_init(|| {
            let paths = self.entries.keys().rev();
            paths.map(|p| (p.to_lowercase(), p.clone())).collect()
        });
        index.get(&path.to_lowercase())
    }

    /// Frees what `find_ignoring_case` has built.
    pub(crate) fn drop_index(&mut self) {
        self.by_lowercase.take();
    }

    /// An input with the x bit on every file, as zips from Windows have, says nothing by it.
    pub(crate) fn forget_meaningless_x_bits(&mut self) {
        if self.files().any(|(_, file)| file.x_bit == Some(false)) {
            return;
        }
        for entry in self.entries.values_mut() {
            if let Entry::File(file) = entry {
                file.x_bit = None;
            }
        }
    }

    /// Adds or replaces a file that oxtpack wrote.
    pub(crate) fn put(&mut self, path: &str, content: Vec<u8>) {
        self.put_file(path, File::in_memory(content));
    }

    pub(crate) fn put_file(&mut self, path: &str, file: File) {
        if let Ok(Some(path)) = EntryPath::parse(path) {
            if let Some(Entry::File(_)) = self.entries.get(&path) {
                self.entries.remove(&path);
            }
            // Where something else is in the way, the checks report the file as missing.
            let _ = self.insert(path, Entry::File(file));
        }
    }

    /// Removes the entries that match, with all they hold, and returns the outermost ones.
    pub(crate) fn remove(&mut self, matches: impl Fn(&EntryPath) -> bool) -> Vec<EntryPath> {
        let mut removed = Vec::new();
        for (path, entry) in std::mem::take(self).entries {
            if !self.contains(parent(&path)) {
                continue;
            }
            if matches(&path) {
                removed.push(path);
            } else {
                self.entries.insert(path, entry);
            }
        }
        removed
    }

    /// What a folder holds, as a tree of its own.
    pub(crate) fn subtree(&self, folder: &str) -> Listing {
        let mut builder = Builder::default();
        for (path, entry) in self.entries_in(folder) {
            if let Err(fault) = builder.add(&path[folder.len() + 1..], entry.clone()) {
                return fault.into();
            }
        }
        builder.finish()
    }

    /// Turns each link to a file of this tree into a copy of it, and drops the other links.
    pub(crate) fn copy_links(&mut self) -> Vec<Fault> {
        let links = self.entries().filter_map(|(path, entry)| match entry {
            Entry::Link(target) => Some((path.clone(), target.clone(), self.follow(path).cloned())),
            _ => None,
        });
        let mut faults = Vec::new();
        for (path, target, file) in links.collect::<Vec<_>>() {
            if let Some(file) = file {
                self.entries.insert(path, Entry::File(file));
            } else {
                let message =
                    format!("`{path}` links to `{target}`, which is not a file of this extension");
                faults.push(UNSAFE_PATH.in_entry(&path, message));
                self.entries.remove(&path);
            }
        }
        self.drop_index();
        if self.files().map(|(_, file)| file.size).sum::<u64>() > limits::UNPACKED_BYTES {
            faults.push(too_large());
        }
        faults
    }

    fn follow(&self, link: &str) -> Option<&File> {
        const MOST_HOPS: usize = 8;
        let mut path = link.to_owned();
        for _ in 0..=MOST_HOPS {
            match self.entries.get(path.as_str())? {
                Entry::File(file) => return Some(file),
                Entry::Link(target) if !target.starts_with('/') => {
                    path = Self::join(parent(&path), target)?;
                }
                _ => return None,
            }
        }
        None
    }

    /// Where a relative path leads from a folder. `None` if it leaves the tree.
    pub(crate) fn join(folder: &str, relative: &str) -> Option<String> {
        let mut parts = Vec::new();
        for part in folder.split('/').chain(relative.split('/')) {
            match part {
                "" | "." => {}
                ".." => {
                    parts.pop()?;
                }
                _ => parts.push(part),
            }
        }
        Some(parts.join("/"))
    }

    fn insert(&mut self, path: EntryPath, entry: Entry) -> Result<(), String> {
        match (self.entries.get(&path), &entry) {
            (None, _) => {}
            (Some(Entry::Folder), Entry::Folder) => return Ok(()),
            (Some(Entry::Link(first)), Entry::Link(second)) if first == second => return Ok(()),
            (Some(_), _) => return Err(named_twice(&path)),
        }
        let mut missing = Vec::new();
        for folder in path.ancestors() {
            match self.entries.get(&folder) {
                None => missing.push((folder, Entry::Folder)),
                Some(Entry::Folder) => break,
                Some(_) => return Err(format!("`{path}` lies in `{folder}`, which is no folder")),
            }
        }
        self.entries.extend(missing);
        self.entries.insert(path, entry);
        self.drop_index();
        Ok(())
    }
}

/// Collects untrusted entries into a tree.
#[derive(Default)]
pub(super) struct Builder {
    tree: Tree,
    faults: Vec<Fault>,
    /// Later files under a path that a file has already.
    repeats: BTreeMap<EntryPath, Vec<File>>,
    offered: usize,
    bytes: u64,
}

impl Builder {
    /// Notes a bad entry and goes on. An error means that the input is past a limit.
    pub(crate) fn add(&mut self, name: &str, entry: Entry) -> Result<(), Fault> {
        let path = match EntryPath::parse(name) {
            Ok(Some(path)) => path,
            Ok(None) if matches!(entry, Entry::Folder) => return self.count(),
            Ok(None) => return self.refuse(name, "a file has no name".into()),
            Err(fault) if fault.rule == LIMIT_EXCEEDED => return Err(fault),
            Err(fault) => return self.refuse(name, fault.message),
        };
        if let Entry::File(file) = &entry {
            self.bytes = self.bytes.saturating_add(file.size);
            if self.tree.file(&path).is_some() {
                self.repeats.entry(path).or_default().push(file.clone());
                return self.count();
            }
        }
        match self.tree.insert(path, entry) {
            Ok(()) => self.count(),
            Err(message) => self.refuse(name, message),
        }
    }

    pub(crate) fn refuse(&mut self, name: &str, message: String) -> Result<(), Fault> {
        let fault = UNSAFE_PATH.in_entry(name, message);
        self.faults.push(fault);
        self.count()
    }

    fn count(&mut self) -> Result<(), Fault> {
        self.offered += 1;
        if self.offered.max(self.tree.entries.len()) > limits::ENTRIES {
            let message = format!("there are more than {} files and folders", limits::ENTRIES);
            Err(LIMIT_EXCEEDED.because(message))
        } else if self.bytes > limits::UNPACKED_BYTES {
            Err(too_large())
        } else {
            Ok(())
        }
    }

    /// Repeated files are compared only now, when they are known to be within the limits and not
    /// to overlap, and each is read once.
    pub(crate) fn finish(mut self) -> Listing {
        for (path, repeats) in &self.repeats {
            let first = self.tree.file(path).and_then(sha256_if_sound);
            if first.is_none() || repeats.iter().any(|file| sha256_if_sound(file) != first) {
                let fault = UNSAFE_PATH.in_entry(path, named_twice(path));
                self.faults.push(fault);
            }
        }
        Listing {
            tree: Some(self.tree),
            faults: self.faults,
            quirks: Vec::new(),
            selected: Selected::default(),
        }
    }
}

fn named_twice(path: &str) -> String {
    format!("two entries are named `{path}`")
}

fn too_large() -> Fault {
    let gibibytes = limits::UNPACKED_BYTES >> 30;
    LIMIT_EXCEEDED.because(format!("it unpacks to more than {gibibytes} GiB"))
}
