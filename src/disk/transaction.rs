//! Changes a site wholly, or not at all.
//!
//! New files are finished in a staging folder. Then a journal lists the steps, and each is a rename
//! that keeps what it displaces. Deleting the journal is what makes the change. Until then, a
//! failure is undone at once, and a kill by the next run.

use std::ffi::OsString;
use std::path::PathBuf;
use std::{fs, io, mem};

use super::files::{self, create_folder};
use super::journal::{Action, Journal, Name, Step};
use super::staging::Staging;
use super::{Place, Site, cramped};
use crate::base::error::{Error, IoContext, Result};

/// Whether a change must outlast a power cut.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Durability {
    Flushed,
    /// Only if it takes something away. Else a power cut can cost nothing that was there before.
    FlushedIfReplacing,
}

/// Dropping it before `commit` changes nothing.
pub(crate) struct Transaction<'a> {
    site: &'a Site,
    durability: Durability,
    /// The first holds the journal.
    stagings: Vec<&'a Staging>,
    /// Folders that did not exist before, outermost first.
    created: Vec<PathBuf>,
    journal: Journal,
}

impl<'a> Transaction<'a> {
    pub(crate) fn begin(site: &'a Site, places: &[Place], durability: Durability) -> Result<Self> {
        let mut transaction = Self {
            site,
            durability,
            stagings: places
                .iter()
                .filter_map(|&place| site.staging(place))
                .collect(),
            created: Vec::new(),
            journal: Journal::default(),
        };
        for staging in &transaction.stagings {
            let missing = staging
                .parent
                .ancestors()
                .take_while(|folder| !folder.is_dir());
            for folder in Vec::from_iter(missing).into_iter().rev() {
                create_folder(folder)?;
                transaction.created.push(folder.to_owned());
            }
            staging.create()?;
        }
        Ok(transaction)
    }

    /// Removes these names from the folder of extensions, also on a disk with no room for a journal.
    pub(crate) fn remove_all(site: &Site, names: &[OsString]) -> Result<()> {
        let with_a_journal = || {
            let mut transaction =
                Transaction::begin(site, &[Place::Extensions], Durability::Flushed)?;
            for name in names {
                transaction.remove(Place::Extensions, name);
            }
            transaction.commit()
        };
        match (with_a_journal(), site.staging(Place::Extensions)) {
            (Err(error), Some(staging)) if is_for_lack_of_space(&error) => {
                cramped::remove(staging, names)
            }
            (outcome, _) => outcome,
        }
    }

    /// Where to write what `put` will name.
    pub(crate) fn new_files(&self, place: Place) -> PathBuf {
        self.staging(place).new_files()
    }

    /// A folder for files that are not kept.
    pub(crate) fn scratch(&self) -> PathBuf {
        self.stagings[0].path().to_owned()
    }

    /// `name` may be a path. Those that lie in one new folder must be put one after the other.
    pub(crate) fn put(&mut self, place: Place, name: impl Into<OsString>) {
        let moved = self.staging(place).outermost_missing(&name.into());
        self.add(Action::Put, place, moved);
    }

    pub(crate) fn remove(&mut self, place: Place, name: impl Into<OsString>) {
        self.add(Action::Remove, place, name.into());
    }

    /// Takes the steps in the order in which they were added.
    pub(crate) fn commit(mut self) -> Result<()> {
        let displaces = |step: &Step| {
            files::is_there(&self.staging(step.place).parent.join(step.name.as_os_str()))
        };
        if self.journal.steps.iter().any(displaces) {
            self.durability = Durability::Flushed;
        }
        let path = self.stagings[0].journal();
        if let Err(error) = self.write_journal() {
            let _ = fs::remove_file(&path);
            return Err(error);
        }
        let Err(failure) = self.take_steps() else {
            self.created.clear();
            return Ok(());
        };
        match self.site.undo(&self.journal, &path) {
            Err(second) if path.exists() => Err(Error::usage(
                format!("{failure}, and the change is half made: {second}"),
                "mend the cause and run oxtpack again, which first puts the old files back",
            )),
            _ => Err(failure),
        }
    }

    fn add(&mut self, action: Action, place: Place, name: OsString) {
        let name = Name::new(name);
        let step = Step {
            action,
            place,
            name,
        };
        if self.journal.steps.last() != Some(&step) {
            self.journal.steps.push(step);
        }
    }

    fn staging(&self, place: Place) -> &'a Staging {
        self.site
            .staging(place)
            .expect("only places of the site are named")
    }

    fn write_journal(&self) -> Result<()> {
        for step in &self.journal.steps {
            let (staging, name) = (self.staging(step.place), step.name.as_os_str());
            staging.make_way(name)?;
            if step.action == Action::Put {
                staging.prepare(name);
            }
        }
        // A journal must never tell of files that a power cut can still take away.
        self.if_durable(|| {
            self.stagings
                .iter()
                .try_for_each(|staging| files::flush_all(staging.path()))
        })?;
        let path = self.stagings[0].journal();
        self.journal.write(&path)?;
        self.if_durable(|| {
            files::flush(&path)?;
            self.created
                .iter()
                .filter_map(|folder| folder.parent())
                .try_for_each(files::flush)?;
            self.site.flush_names()
        })
    }

    fn take_steps(&self) -> Result<()> {
        for step in &self.journal.steps {
            let (staging, name) = (self.staging(step.place), step.name.as_os_str());
            match step.action {
                Action::Put => staging.put(name)?,
                Action::Remove => staging.remove(name)?,
            }
        }
        self.if_durable(|| self.site.flush_names())?;
        let path = self.stagings[0].journal();
        fs::remove_file(&path).cannot("delete", &path)?;
        // The change is made, whether or not this can be flushed.
        let _ = self.if_durable(|| files::flush(self.stagings[0].path()));
        Ok(())
    }

    fn if_durable(&self, flush: impl FnOnce() -> Result<()>) -> Result<()> {
        match self.durability {
            Durability::Flushed => flush(),
            Durability::FlushedIfReplacing => Ok(()),
        }
    }
}

impl Drop for Transaction<'_> {
    fn drop(&mut self) {
        self.site.sweep();
        for folder in mem::take(&mut self.created).iter().rev() {
            let _ = fs::remove_dir(folder);
        }
    }
}

fn is_for_lack_of_space(error: &Error) -> bool {
    use io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
    matches!(error, Error::Io { source, .. } if matches!(source.kind(), StorageFull | QuotaExceeded | FileTooLarge))
}
