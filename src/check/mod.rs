//! Rules: functions from extensions and a target to findings, a file for each topic.

mod advice;
mod allowance;
pub mod basic;
mod checker;
mod components;
pub mod conduct;
mod configuration;
mod container;
mod deferred;
mod description;
pub mod dictionaries;
mod finding;
mod fit;
mod help;
mod input;
mod installing;
mod java;
mod license;
mod lookup;
mod manifest;
mod names;
mod native;
mod needs;
mod offers;
mod policy;
mod python;
pub mod references;
mod rule;
pub mod set;

use std::collections::BTreeMap;

pub use advice::{extension_table, fit_to_config};
pub use allowance::Allowance;
pub use container::report_faults;
pub use deferred::{Deferred, DoubtfulClass, OwnImport};
pub use finding::{Finding, Findings};
pub use input::{CONFLICTING_SETTINGS, Checked, UNUSED_SETTING, open};
pub use native::{add_in_fault, is_office_type};
pub use needs::{Application, Need, Prerequisite};
pub use offers::Offered;
pub use policy::{Policies, find_rule};
pub(crate) use rule::join_rules;
pub use rule::{Outcome, Rule, Severity};

use crate::extension::Extension;
use crate::extension::settings::Settings;
use crate::extension::version::Version;
use crate::target::{PlatformSet, Target};
use checker::Checker;
use conduct::Conduct;
use offers::{Expectation, Offers};
use set::Claim;

pub const RULES: &[&Rule] = join_rules![
    container::RULES,
    input::RULES,
    description::RULES,
    fit::RULES,
    license::RULES,
    manifest::RULES,
    installing::RULES,
    components::RULES,
    python::RULES,
    java::RULES,
    native::RULES,
    basic::RULES,
    configuration::RULES,
    dictionaries::RULES,
    references::RULES,
    help::RULES,
    names::RULES,
    set::RULES,
];

/// What the rules make of one extension by itself.
#[derive(Default)]
pub struct Verdict {
    pub findings: Findings,
    /// The names that must be unique across the office.
    pub claims: Vec<Claim>,
    /// The names that it supplies, and those that it needs from another extension.
    pub offers: Offers,
    pub expectations: Vec<Expectation>,
    /// What it needs to run, and on which platforms.
    pub needs: BTreeMap<Need, PlatformSet>,
    /// The oldest office that can run what it holds, whatever it declares.
    pub office_minimum: Option<Version>,
    /// Offices that are still in use would take it, and fail.
    pub relies_on_later_office: bool,
    pub has_only_dictionaries: bool,
    pub dictionaries: dictionaries::Pending,
    pub deferred: Deferred,
    pub conduct: Conduct,
}

pub fn judge(extension: &Extension, target: &Target) -> Verdict {
    judge_with_settings(extension, target).0
}

/// Also returns what the office would apply of the extension's `.xcu` files.
pub fn judge_with_settings(extension: &Extension, target: &Target) -> (Verdict, Settings) {
    let mut checker = Checker::new(extension, target);
    let mut settings = Settings::default();
    names::check(&mut checker);
    // Every other finding would follow from that one.
    if !container::check_wrapping(&mut checker) {
        description::check(&mut checker);
        license::check(&mut checker);
        fit::check(&mut checker);
        manifest::check(&mut checker);
        let code = components::check(&mut checker);
        let registered = python::check(&mut checker, &code);
        java::check(&mut checker, &code);
        basic::check(&mut checker);
        settings = configuration::check(&mut checker);
        dictionaries::check(&mut checker, &settings);
        native::check(&mut checker, &code, &settings);
        // Last, when all that the extension offers is known.
        references::check(&mut checker, &settings, &code, &registered);
        help::check(&mut checker);
        container::check_limits(&mut checker);
        checker.verdict.conduct = Conduct::of(&checker, &settings, &code);
    }
    checker.verdict.claims.shrink_to_fit();
    (checker.verdict, settings)
}
