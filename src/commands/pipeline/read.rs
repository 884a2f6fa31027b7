//! The one pass that reads every file of every input.

use rayon::prelude::*;

use super::Survey;
use super::cache::Dictionaries;
use crate::base::error::Result;
use crate::diagnostic::Findings;
use crate::format::Format;
use crate::plan::{Checked, Extra, Planned};
use crate::source::{self, Harvest, Spool};
use crate::target::DirectoryName;

impl Survey<'_> {
    /// In batches, so that a plan can take the memory that the extensions before it gave up.
    pub(super) fn read_whole(
        &mut self,
        named: Vec<(Checked, DirectoryName)>,
    ) -> Result<Vec<Planned>> {
        const BATCH: usize = 256;
        let trees = Vec::from_iter(named.iter().map(|(checked, _)| &checked.extension.tree));
        let mut dictionaries = Vec::from_iter(named.iter().map(|(checked, _)| {
            let mut contents = checked.verdict.dictionaries.begin();
            (Dictionaries::of(checked, &mut contents), contents)
        }));
        let cache = &self.cache;
        let watches = (dictionaries.iter_mut())
            .map(|(key, contents)| match cache.findings_in(key) {
                Some(_) => Vec::new(),
                None => contents.watches(),
            })
            .collect();
        let progress = &self.request.progress;
        let spool = self.spool();
        let harvest = cache.harvest.map(|harvest| Harvest {
            spool: spool.as_ref(),
            ..harvest
        });
        let scans = source::scan_and_watch(&trees, watches, &cache.files, harvest, progress)?;
        let mut planned = Vec::with_capacity(named.len());
        let mut scanned = named.into_iter().zip(scans).zip(dictionaries).peekable();
        while scanned.peek().is_some() {
            let mut sound = Vec::new();
            for (((checked, directory), scan), (key, contents)) in scanned.by_ref().take(BATCH) {
                let mut findings = Findings::default();
                if scan.faults.is_empty() {
                    match self.cache.findings_in(&key) {
                        Some(known) => findings = known.clone(),
                        None => contents.report(&checked.extension, &mut findings),
                    }
                    self.cache.keep(&scan.files, key, &findings);
                    if self.cache.harvest.is_some() {
                        sound.push((checked, directory, scan.files));
                    }
                } else {
                    source::report_faults(&checked.input.path, scan.faults, &mut findings);
                }
                self.allowance.charge(&mut findings);
                self.findings.append(findings);
            }
            let extra = match self.request.is_recipe {
                true => Some(Extra::Essence),
                false => (self.request.formats.contains(&Format::Oxt)).then_some(Extra::OxtFile),
            };
            let plan_one =
                |(checked, directory, files)| Planned::new(checked, directory, files, extra);
            planned.par_extend(sound.into_par_iter().map(plan_one));
        }
        Ok(planned)
    }

    fn spool(&self) -> Option<Spool> {
        let (request, extensions) = (self.request, self.target.layout.extensions);
        request
            .writes_tree()
            .then(|| Spool::for_tree(&request.folder().join(extensions)))?
    }
}
