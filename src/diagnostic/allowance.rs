//! Bounds the findings of all extensions together.

use rayon::prelude::*;

use super::Findings;
use crate::base::limits;

/// The bytes of findings that a run may still list in full.
pub(crate) struct Allowance(usize);

impl Default for Allowance {
    fn default() -> Self {
        Self(limits::REPORT_BYTES)
    }
}

impl Allowance {
    /// Takes the findings of one extension, and folds them if they do not fit.
    pub(crate) fn charge(&mut self, findings: &mut Findings) {
        self.fit(findings);
        self.0 = self.0.saturating_sub(findings.bytes());
    }

    fn fit(&self, findings: &mut Findings) {
        if findings.bytes() > self.0 {
            findings.fold();
        }
    }

    /// Judges on all threads, and charges in order: what is folded does not depend on the threads.
    pub(crate) fn judge_all<'a, T: Sync, R: Send>(
        &mut self,
        subjects: &'a [T],
        judge: impl Fn(&'a T) -> R + Sync,
        findings_of: impl Fn(&mut R) -> Option<&mut Findings> + Sync,
    ) -> Vec<R> {
        let mut outcomes = Vec::with_capacity(subjects.len());
        for batch in subjects.chunks(4 * rayon::current_num_threads()) {
            let judge_and_fit = |subject| {
                let mut outcome = judge(subject);
                if let Some(findings) = findings_of(&mut outcome) {
                    self.fit(findings);
                }
                outcome
            };
            let start = outcomes.len();
            outcomes.par_extend(batch.par_iter().map(judge_and_fit));
            for findings in outcomes[start..].iter_mut().filter_map(&findings_of) {
                self.charge(findings);
            }
        }
        outcomes
    }
}
