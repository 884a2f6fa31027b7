//! Rules: functions from extensions and a target to findings, a file for each topic.

pub(crate) mod basic;
mod checker;
pub(crate) mod components;
pub(crate) mod conduct;
pub(crate) mod configuration;
pub(crate) mod container;
mod deferred;
pub(crate) mod description;
pub(crate) mod dictionaries;
pub(crate) mod fit;
pub(crate) mod help;
pub(crate) mod installing;
pub(crate) mod java;
pub(crate) mod license;
mod lookup;
pub(crate) mod manifest;
pub(crate) mod names;
pub(crate) mod native;
mod needs;
mod offers;
pub(crate) mod python;
pub(crate) mod references;
pub(crate) mod set;

use std::collections::BTreeMap;

pub(crate) use deferred::{Deferred, DoubtfulClass, OwnImport};
pub(crate) use native::{add_in_fault, is_office_type};
pub use needs::Prerequisite;
pub(crate) use needs::{Application, Need};
pub(crate) use offers::Offered;

use crate::diagnostic::Findings;
use crate::extension::Extension;
use crate::extension::declared::Declared;
use crate::extension::version::Version;
use crate::target::{PlatformSet, Target};
use checker::Checker;
use conduct::Conduct;
use offers::{Expectation, Offers};
use set::Claim;

/// What the rules make of one extension by itself.
#[derive(Default)]
pub(crate) struct Verdict {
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
    pub sought_name: Option<python::own_folder::SoughtName>,
    pub deferred: Deferred,
    pub conduct: Conduct,
}

pub(crate) fn judge(extension: &Extension, target: &Target) -> Verdict {
    let mut checker = Checker::new(extension, target);

    let budget = &extension.tree.budget;
    names::check(&mut checker);
    // Every other finding would follow from that one.
    if !container::check_wrapping(&mut checker) {
        description::check(&mut checker);
        license::check(&mut checker);
        fit::check(&mut checker);
        manifest::check(&mut checker);
        let code = components::check(&mut checker);
        let registered = python::check(&mut checker, &code);
        budget.release();
        java::check(&mut checker, &code);
        budget.release();
        basic::check(&mut checker);
        let settings = configuration::check(&mut checker);
        dictionaries::check(&mut checker, &settings);
        let declared = Declared::read(&settings);
        native::check(&mut checker, &code, &declared);
        // Last, when all that the extension offers is known.
        references::check(&mut checker, &settings, &declared, &code, &registered);
        help::check(&mut checker);

        checker.verdict.conduct = Conduct::of(&checker, &settings, &declared, &code);
        checker.verdict.deferred.settings = settings;
    }
    checker.verdict.conduct.complete &=
        budget.close(&extension.source, &mut checker.verdict.findings);
    checker.verdict.claims.shrink_to_fit();
    checker.verdict
}

impl Verdict {
    /// No longer expects another extension to have the Python modules that the machine will have.
    pub(crate) fn rely_on_modules(&mut self, is_supplied: impl Fn(&str) -> bool) {
        (self.expectations).retain(|it| it.what != Offered::PythonModule || !is_supplied(&it.name));
    }
}
