//! What is wrong, from a check that sees it to the finding that the user reads.
//!
//! A check adds an [`Observation`] to [`Findings`], and cannot read it back. The [`Policy`] makes a
//! [`Finding`] of each, once.

mod allowance;
mod budget;
mod finding;
mod observation;
mod policy;
mod rule;

pub(crate) use allowance::Allowance;
pub(crate) use budget::{Budget, Meter, Skipped};
pub use finding::Finding;
pub(crate) use observation::{Findings, Harm, Observation};
pub(crate) use policy::{Policy, Situation, Stance};
pub use rule::{Concern, Rule, Severity};
pub(crate) use rule::{LIMIT_EXCEEDED, NOT_CHECKED, Outcome};
