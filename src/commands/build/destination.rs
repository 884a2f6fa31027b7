//! What a build replaces in `--out`: what earlier builds wrote, and nothing else.
//!
//! The release records in that folder say what is ours.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::Order;
use super::earlier::{Earlier, in_the_way, is_there_as_recorded};
use crate::base::error::{Error, Result};
use crate::base::litter::{is_remnant, namesakes};
use crate::base::names::RECEIPT_SUFFIX;
use crate::base::shown::Shown;
use crate::diagnostic::Findings;
use crate::disk::files::{self, is_folder, is_there};
use crate::disk::{LEFTOVER, Place, Transaction};
use crate::extension::Extension;
use crate::format::{Format, Payload};
use crate::plan::record::{Record, RecordedArtifact, Released};
use crate::plan::{Plan, Planned, Receipt};
use crate::target::DirectoryName;

const IN_THE_WAY_HELP: &str =
    "move it, or choose another --out; `oxtpack install` adds to an office";

/// The folder of one target.
pub(crate) struct Destination<'a> {
    earlier: &'a Earlier<'a>,
    target: Option<&'a str>,
    plan: &'a Plan,
    pub folder: PathBuf,
    tree: PathBuf,
    writes_tree: bool,
    /// Its part of the record that this build overwrites.
    replaced: Option<Cow<'a, Record>>,
    /// What earlier builds wrote into the tree, and is still there.
    ours: Vec<Released>,
    /// The canonical paths of the inputs. An `.oxt` file can have the name of one.
    sources: HashSet<PathBuf>,
}

impl<'a> Destination<'a> {
    pub(crate) fn open(order: &Order<'a>, earlier: &'a Earlier) -> Result<Self> {
        let Order { request, plan, .. } = *order;
        let (folder, extensions) = (request.folder(), plan.target.layout.extensions);
        let writes_tree = request.writes_tree();
        let link = link_on_the_way(&folder, extensions);
        let own_link = request
            .name()
            .and_then(|name| link_on_the_way(&request.out, name));
        if let Some(path) = own_link.or(link.clone().filter(|_| writes_tree)) {
            let message = format!("{} is a link or a file, and not a folder", path.shown());
            return Err(Error::usage(message, IN_THE_WAY_HELP));
        }
        let mut destination = Self {
            earlier,
            target: request.name(),
            plan,
            tree: folder.join(extensions),
            folder,
            writes_tree,
            replaced: earlier.replaced(request.name()),
            ours: Vec::new(),
            sources: (request.inputs.iter())
                .flat_map(|it| it.path.canonicalize())
                .collect(),
        };
        if link.is_none() {
            destination.ours = destination.find_ours()?;
        }
        if writes_tree {
            destination.check_strangers()?;
        }
        Ok(destination)
    }

    /// Whether the site's own folder of extensions changes. A named target's tree is reached from
    /// the top, as any other path in its folder.
    pub(crate) fn changes_extensions(&self) -> bool {
        self.target.is_none() && (self.writes_tree || self.stale_directories().next().is_some())
    }

    /// Makes the folder in which a format's artifacts are staged.
    pub(crate) fn stage(&self, payload: Payload, transaction: &Transaction) -> Result<PathBuf> {
        let (place, inner) = self.locate(match payload {
            Payload::Tree => Place::Extensions,
            _ => Place::Top,
        });
        let mut path = transaction.new_files(place);
        for name in inner.split_terminator('/') {
            path.push(name);
            if !is_folder(&path) {
                files::create_folder(&path)?;
            }
        }
        Ok(path)
    }

    /// From a place of this target to a place of the site, and what is put before each name there.
    fn locate(&self, place: Place) -> (Place, String) {
        let extensions = self.plan.target.layout.extensions;
        match (self.target, place) {
            (None, place) => (place, String::new()),
            (Some(target), Place::Top) => (Place::Top, format!("{target}/")),
            (Some(target), Place::Extensions) => (Place::Top, format!("{target}/{extensions}/")),
        }
    }

    fn put(&self, place: Place, name: &str, transaction: &mut Transaction) {
        let (place, inner) = self.locate(place);
        transaction.put(place, inner + name);
    }

    fn remove(&self, place: Place, name: &str, transaction: &mut Transaction) {
        let (place, inner) = self.locate(place);
        transaction.remove(place, inner + name);
    }

    /// Adds the steps that bring the staged artifacts into place, and adds to the record what an
    /// earlier build of the same release wrote in other formats.
    pub(crate) fn arrange(
        &self,
        record: &mut Record,
        transaction: &mut Transaction,
        leftovers: &mut Findings,
    ) -> Result<()> {
        for directory in BTreeSet::from_iter(self.stale_directories()) {
            let entry = self.entry(directory);
            self.remove(Place::Extensions, &entry, transaction);
            self.remove(Place::Extensions, &Receipt::name(&entry), transaction);
        }
        let present = match self.writes_tree {
            true => files::list(&self.tree)?,
            false => Vec::new(),
        };
        let remnants = present.iter().filter(|path| is_remnant(path));
        let remnants =
            Vec::from_iter(remnants.filter_map(|path| Some(path.file_name()?.to_owned())));
        for planned in self.plan.extensions.iter().filter(|_| self.writes_tree) {
            let entry = self.entry(&planned.directory);
            for name in namesakes(&remnants, &self.tree, &entry) {
                self.remove(Place::Extensions, &name.to_string_lossy(), transaction);
            }
            self.put(Place::Extensions, &entry, transaction);
            self.put(Place::Extensions, &Receipt::name(&entry), transaction);
        }
        let kept = self.sort_out_earlier_artifacts(record, transaction, leftovers)?;
        let earlier = Vec::from_iter(self.earlier.all(self.target));
        let listed = earlier.iter().flat_map(|record| &record.artifacts);
        let listed = HashSet::<&String>::from_iter(listed.map(|old| &old.path));
        for artifact in record
            .artifacts
            .iter()
            .filter(|artifact| !self.is_the_tree(artifact))
        {
            self.check_replaceable(artifact, listed.contains(&artifact.path))?;
            self.put(Place::Top, &artifact.path, transaction);
        }
        record.artifacts.extend(kept);
        // The record is the same whichever format was built first.
        record
            .artifacts
            .sort_by_key(|artifact| Format::named(&artifact.format).ok());
        Ok(())
    }

    fn find_ours(&self) -> Result<Vec<Released>> {
        let recorded = match (self.writes_tree, &self.replaced) {
            (true, _) => {
                Vec::from_iter((self.earlier.all(self.target)).flat_map(|it| it.extensions.clone()))
            }
            // Only what would be forgotten when this record is overwritten.
            (false, Some(replaced))
                if replaced.artifacts.iter().any(|old| self.is_the_tree(old)) =>
            {
                replaced.extensions.clone()
            }
            (false, _) => Vec::new(),
        };
        let mut ours = Vec::new();
        for released in recorded {
            let receipt = Receipt::read(&self.tree, &self.entry(&released.directory))?;
            if receipt.is_some_and(|receipt| receipt.digest == released.digest) {
                ours.push(released);
            }
        }
        Ok(ours)
    }

    /// Ours that are not part of this release, and that it does not write again.
    fn stale_directories(&self) -> impl Iterator<Item = &DirectoryName> {
        let digests: HashMap<&str, &str> = (self.plan.extensions.iter())
            .map(|planned| (&*planned.directory, planned.digest.as_str()))
            .collect();
        let is_stale = move |old: &&Released| match digests.get(&*old.directory) {
            Some(digest) => !self.writes_tree && *digest != old.digest,
            None => true,
        };
        self.ours.iter().filter(is_stale).map(|old| &old.directory)
    }

    /// What else lies in the tree may share neither a name nor an identifier with what we write,
    /// unless it is the same extension in the same place.
    fn check_strangers(&self) -> Result<()> {
        let ours =
            HashSet::<String>::from_iter(self.ours.iter().map(|old| self.entry(&old.directory)));
        let planned = || self.plan.extensions.iter();
        let by_name: HashMap<String, &Planned> = planned()
            .map(|one| (self.entry(&one.directory).to_lowercase(), one))
            .collect();
        let identifiers = HashSet::<&str>::from_iter(planned().map(|one| one.identifier.as_str()));
        for path in files::list(&self.tree)? {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if ours.contains(&*name) || name.ends_with(RECEIPT_SUFFIX) || is_remnant(&path) {
                continue;
            }
            let namesake = by_name.get(&name.to_lowercase());
            let identifier = match Receipt::read(&self.tree, &name)? {
                Some(receipt) => Some(receipt.identifier),
                // Without a receipt, it is not ours to replace whatever it holds.
                None if namesake.is_some() || !is_folder(&path) => None,
                None => Extension::identifier_at(&path),
            };
            let cause = match (namesake, identifier) {
                (Some(new), Some(old))
                    if new.identifier == old && self.entry(&new.directory) == name =>
                {
                    continue;
                }
                (Some(_), None) => "oxtpack did not write it".to_owned(),
                (Some(_), Some(old)) => format!("holds `{old}`, which no build here wrote"),
                (None, Some(old)) if identifiers.contains(&*old) => format!("also holds `{old}`"),
                (None, _) => continue,
            };
            let message = format!("{} is in the way, and {cause}", path.shown());
            return Err(Error::usage(message, IN_THE_WAY_HELP));
        }
        Ok(())
    }

    /// Refuses to write over a file that no build wrote, such as an author's own `tool.spec`, or
    /// the sources in `tool-1.0.tar.gz`.
    fn check_replaceable(&self, new: &RecordedArtifact, is_listed: bool) -> Result<()> {
        let path = self.folder.join(&new.path);
        if self.is_a_source(new) {
            let message = format!("the build would write over its input {}", path.shown());
            return Err(Error::usage(message, "choose another --out"));
        }
        // A record stops listing what was changed by hand, or holds another build's content.
        let is_unlisted = || match Format::named(&new.format).map(|it| it.needs().payload) {
            Ok(Payload::Absent) => names_its_writer(&path),
            // Those of ours are always listed, and any other may be someone's only copy.
            Ok(Payload::Zips) => false,
            _ => self.earlier.has_record(),
        };
        if !path.is_file()
            || path.is_symlink()
            || is_listed
            || is_unlisted()
            || is_there_as_recorded(new, &self.folder)?
        {
            return Ok(());
        }
        Err(in_the_way(&path))
    }

    /// Removes those that this build supersedes, such as the package of an extension that was
    /// dropped. Returns those that still belong to the release.
    fn sort_out_earlier_artifacts(
        &self,
        record: &Record,
        transaction: &mut Transaction,
        leftovers: &mut Findings,
    ) -> Result<Vec<RecordedArtifact>> {
        let Some(replaced) = &self.replaced else {
            return Ok(Vec::new());
        };
        let is_same_release =
            (&replaced.release, &replaced.extensions) == (&record.release, &record.extensions);
        let formats = HashSet::<&String>::from_iter(record.artifacts.iter().map(|new| &new.format));
        let mut seen = HashSet::<&String>::from_iter(record.artifacts.iter().map(|new| &new.path));
        let mut kept = Vec::new();
        for old in &replaced.artifacts {
            if !seen.insert(&old.path) || !self.is_unchanged(old, replaced)? {
                continue;
            }
            let is_oxt = old.format == Format::Oxt.to_string();
            if self.is_the_tree(old) {
                kept.extend((replaced.extensions == record.extensions).then(|| old.clone()));
            } else if self.is_a_source(old) {
                continue;
            } else if formats.contains(&old.format) {
                self.remove(Place::Top, &old.path, transaction);
            } else if is_same_release || (is_oxt && replaced.extensions == record.extensions) {
                kept.push(old.clone());
            } else if is_oxt {
                // Once no record lists it, a search would take it for a source.
                self.remove(Place::Top, &old.path, transaction);
                let message = "the release now has other extensions than when this was written";
                (leftovers.add(LEFTOVER, &self.folder.join(&old.path), message))
                    .effect("it is removed")
                    .help("build the format `oxt` again");
            } else {
                let path = self.folder.join(&old.path);
                (self.earlier).report_unlisted(&path, "holds other extensions", leftovers);
            }
        }
        Ok(kept)
    }

    fn is_a_source(&self, artifact: &RecordedArtifact) -> bool {
        let path = self.folder.join(&artifact.path).canonicalize();
        path.is_ok_and(|path| self.sources.contains(&path))
    }

    /// What a directory is called in the tree.
    fn entry(&self, directory: &str) -> String {
        self.plan.target.layout.entry(directory)
    }

    fn is_the_tree(&self, artifact: &RecordedArtifact) -> bool {
        artifact.path == self.plan.target.layout.extensions
    }

    /// Whether it is still as its record says.
    fn is_unchanged(&self, artifact: &RecordedArtifact, record: &Record) -> Result<bool> {
        if self.is_the_tree(artifact) {
            return Ok(self.ours == record.extensions);
        }
        let lies_at_the_top = Path::new(&artifact.path).file_name() == Some(artifact.path.as_ref());
        Ok(lies_at_the_top && is_there_as_recorded(artifact, &self.folder)?)
    }
}

/// Every text format does.
fn names_its_writer(path: &Path) -> bool {
    let text = path.is_file().then(|| fs::read_to_string(path).ok());
    let marks = ["Written by oxtpack", "\"name\": \"oxtpack\""];
    (text.flatten()).is_some_and(|text| marks.iter().any(|mark| text.contains(mark)))
}

/// The folder at this relative path, or one above it, if that is a link or a file.
pub(crate) fn link_on_the_way(out: &Path, folder: &str) -> Option<PathBuf> {
    let ends = folder
        .match_indices('/')
        .map(|(end, _)| end)
        .chain([folder.len()]);
    ends.map(|end| out.join(&folder[..end]))
        .find(|path| is_there(path) && !is_folder(path))
}
