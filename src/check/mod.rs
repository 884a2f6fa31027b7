//! Rules: functions from extensions and a target to findings, a file for each topic.

mod allowance;
mod checker;
mod code;
mod configuration;
mod container;
mod description;
mod finding;
mod fit;
mod input;
mod libraries;
mod license;
mod lookup;
mod manifest;
mod names;
mod policy;
mod rule;
pub mod set;

use std::collections::BTreeMap;

pub use allowance::Allowance;
pub use container::report_faults;
pub use finding::{Finding, Findings};
pub use input::{Checked, UNUSED_SETTING, open};
pub use policy::{Policies, find_rule};
pub(crate) use rule::join_rules;
pub use rule::{Outcome, Rule, Severity};

use crate::extension::Extension;
use crate::target::{PlatformSet, Target};
use checker::Checker;
use set::Claim;

pub const RULES: &[&Rule] = join_rules![
    container::RULES,
    input::RULES,
    description::RULES,
    fit::RULES,
    license::RULES,
    manifest::RULES,
    code::RULES,
    configuration::RULES,
    libraries::RULES,
    names::RULES,
    set::RULES,
];

/// What the rules make of one extension by itself.
#[derive(Default)]
pub struct Verdict {
    pub findings: Findings,
    /// The names that must be unique across the office.
    pub claims: Vec<Claim>,
    /// What its code runs on, and on which platforms.
    pub runtimes: BTreeMap<Runtime, PlatformSet>,
    pub has_only_dictionaries: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Runtime {
    Python,
    PythonMacros,
    Java,
}

pub fn judge(extension: &Extension, target: &Target) -> Verdict {
    let mut checker = Checker::new(extension, target);
    names::check(&mut checker);
    // Every other finding would follow from that one.
    if !container::check_wrapping(&mut checker) {
        description::check(&mut checker);
        license::check(&mut checker);
        fit::check(&mut checker);
        manifest::check(&mut checker);
        configuration::check(&mut checker);
        code::check(&mut checker);
        libraries::check(&mut checker);
        container::check_limits(&mut checker);
    }
    checker.verdict.claims.shrink_to_fit();
    checker.verdict
}
