//! The one pass that reads every file of every input.

use rayon::prelude::*;

use super::Survey;
use crate::base::error::Result;
use crate::check::dictionaries::{Contents, Pending};
use crate::check::{self, Checked, Findings};
use crate::plan::Planned;
use crate::source;
use crate::target::DirectoryName;

impl Survey<'_> {
    /// In batches, so that a plan can take the memory that the extensions before it gave up.
    pub(super) fn read_whole(
        &mut self,
        named: Vec<(Checked, DirectoryName)>,
    ) -> Result<Vec<Planned>> {
        const BATCH: usize = 256;
        let digests = self
            .request
            .needs()
            .map(|needs| needs.digests)
            .max()
            .unwrap_or_default();
        let trees = Vec::from_iter(named.iter().map(|(checked, _)| &checked.extension.tree));
        let pending = named
            .iter()
            .map(|(checked, _)| &checked.verdict.dictionaries);
        let mut dictionaries = Vec::from_iter(pending.map(Pending::begin));
        let watches = dictionaries.iter_mut().map(Contents::watches).collect();
        let scans = source::scan_and_watch(&trees, watches, digests, &self.request.progress)?;
        let mut planned = Vec::with_capacity(named.len());
        let mut scanned = named.into_iter().zip(scans).zip(dictionaries).peekable();
        while scanned.peek().is_some() {
            let mut sound = Vec::new();
            for (((checked, directory), scan), contents) in scanned.by_ref().take(BATCH) {
                let mut findings = Findings::default();
                match scan.faults[..] {
                    [] => {
                        contents.report(&checked.extension, &mut findings);
                        sound.push((checked, directory, scan.files));
                    }
                    _ => check::report_faults(&checked.input.path, scan.faults, &mut findings),
                }
                self.allowance.charge(&mut findings);
                self.findings.append(findings);
            }
            let plan_one = |(checked, directory, files)| Planned::new(checked, directory, files);
            planned.par_extend(sound.into_par_iter().map(plan_one));
        }
        Ok(planned)
    }
}
