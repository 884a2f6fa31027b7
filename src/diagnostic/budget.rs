//! Bounds what one extension may cost, and remembers what was left out for that.
//!
//! Costs are counted and never timed, so every machine gives the same result.

use std::fmt::Display;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use indexmap::{IndexMap, IndexSet};

use super::{Findings, NOT_CHECKED};
use crate::base::{limits, suggest};

#[derive(Debug, Default)]
pub(crate) struct Budget(Mutex<Ledger>);

#[derive(Debug, Default)]
struct Ledger {
    work: usize,
    hint_work: usize,
    memory: usize,
    names: usize,
    findings: usize,
    /// The files that were not checked in full, by the cause.
    skipped: IndexMap<String, IndexSet<String>>,
}

/// Something was left out, and the budget will report it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Skipped;

/// Charges a budget on behalf of one file.
#[derive(Clone, Copy)]
pub(crate) struct Meter<'a> {
    budget: &'a Budget,
    path: &'a str,
}

impl Budget {
    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// An empty path is the extension itself.
    pub(crate) fn on<'a>(&'a self, path: &'a str) -> Meter<'a> {
        Meter { budget: self, path }
    }

    /// Says that all which was held has been dropped.
    pub(crate) fn release(&self) {
        self.ledger().memory = 0;
    }

    /// Pays for a mere hint. Running out loses only that, and is no finding.
    pub(crate) fn may_hint(&self, steps: usize) -> bool {
        add(&mut self.ledger().hint_work, steps) <= limits::HINT_WORK
    }

    /// As many of the known names as can be compared with this one for a mere hint.
    pub(crate) fn for_hint<'k, Known: IntoIterator<Item = &'k str>>(
        &self,
        name: &str,
        known: impl FnOnce() -> Known,
    ) -> impl Iterator<Item = &'k str> {
        let mut all = self.may_hint(0).then(|| known().into_iter());
        std::iter::from_fn(move || {
            let other = all.as_mut()?.next()?;
            self.may_hint(suggest::cost(name, other)).then_some(other)
        })
    }

    /// The known name that was probably meant, while there is work left for hints.
    pub(crate) fn meant<'k, Known: IntoIterator<Item = &'k str>>(
        &self,
        name: &str,
        known: impl FnOnce() -> Known,
    ) -> Option<&'k str> {
        suggest::nearest(name, self.for_hint(name, known))
    }

    /// Reports what was left out, and starts afresh. Returns whether all was checked.
    pub(crate) fn close(&self, source: &Path, findings: &mut Findings) -> bool {
        /// Of the files with one cause. The last finding counts the others.
        const NAMED: usize = 10;
        let skipped = std::mem::take(&mut *self.ledger()).skipped;
        for (cause, paths) in &skipped {
            for (count, path) in (1..=NAMED).zip(paths) {
                let message = match path.as_str() {
                    "" => format!("the extension is not checked in full: {cause}"),
                    _ => format!("`{path}` is not checked in full: {cause}"),
                };
                let finding = findings.add(NOT_CHECKED, source, message).in_file(path);
                if count == NAMED {
                    finding.repeats = paths.len() - NAMED;
                }
            }
        }
        skipped.is_empty()
    }
}

impl Meter<'_> {
    /// Notes that the file is past a limit. The cause names that limit.
    pub(crate) fn skip(self, cause: impl Display) -> Skipped {
        let mut ledger = self.budget.ledger();
        let paths = ledger.skipped.entry(cause.to_string()).or_default();
        paths.insert(self.path.to_owned());
        Skipped
    }

    /// For a limit on the file's own shape.
    pub(crate) fn at_most(self, count: usize, limit: usize, what: &str) -> Result<(), Skipped> {
        match count <= limit {
            true => Ok(()),
            false => Err(self.skip(format_args!("it has more than {limit} {what}"))),
        }
    }

    /// Pays in steps, each of which is about the work of unpacking two bytes.
    pub(crate) fn work(self, steps: usize) -> Result<(), Skipped> {
        let total = add(&mut self.budget.ledger().work, steps);
        self.within(total, limits::WORK, 1_000_000, "million steps of work")
    }

    /// For memory that is freed again at once.
    pub(crate) fn fits(self, bytes: usize) -> Result<(), Skipped> {
        let total = self.budget.ledger().memory.saturating_add(bytes);
        self.within(total, limits::MEMORY_BYTES, 1 << 20, "MiB of memory")
    }

    /// For memory that is in use until [`Budget::release`].
    pub(crate) fn hold(self, bytes: usize) -> Result<(), Skipped> {
        self.fits(bytes)?;
        self.budget.ledger().memory += bytes;
        Ok(())
    }

    /// For a name of so many bytes that outlasts the checks, with the record around it.
    pub(crate) fn keep(self, bytes: usize) -> Result<(), Skipped> {
        let total = add(&mut self.budget.ledger().names, bytes + 256);
        self.within(total, limits::NAMES_BYTES, 1 << 20, "MiB of names")
    }

    /// For one more finding.
    pub(crate) fn report(self) -> Result<(), Skipped> {
        // One that is made is kept, also when the work runs out over it.
        add(&mut self.budget.ledger().work, 2048);
        let total = add(&mut self.budget.ledger().findings, 1);
        self.within(total, limits::FINDINGS, 1, "findings")
    }

    fn within(self, total: usize, limit: usize, unit: usize, what: &str) -> Result<(), Skipped> {
        match total <= limit {
            true => Ok(()),
            false => Err(self.skip(format_args!(
                "the checks would take more than {} {what}",
                limit / unit
            ))),
        }
    }
}

fn add(total: &mut usize, more: usize) -> usize {
    *total = total.saturating_add(more);
    *total
}
