//! Every rule, gathered from where each is declared. `explain`, SARIF and `docs/rules.md` all come
//! from this list.

use super::remove;
use crate::base::error::{Error, Refusal};
use crate::check::{self, Rule, join_rules};
use crate::office::{self, probe, trial};
use crate::plan::{
    change, flatpak, installer, license, naming, needs, neighbours, packages, versions,
};
use crate::{disk, format};

/// Every rule.
pub const RULES: &[&Rule] = join_rules![
    check::RULES,
    &[naming::DIRECTORY_CLASH],
    flatpak::RULES,
    format::RULES,
    installer::RULES,
    &[needs::UNSTATED_NEED],
    &[change::VERSION_NOT_BUMPED, change::DOWNGRADE],
    versions::RULES,
    &[neighbours::OFFICE_CLASH, packages::DEBIAN_CLASH],
    license::RULES,
    &[office::NO_RECEIPT, remove::NOT_INSTALLED],
    &[office::OWNED_BY_PACKAGE],
    &[disk::LEFTOVER, office::UNFINISHED_CHANGE],
    &[office::UNSAFE_DIRECTORY, office::NOT_EXECUTABLE],
    office::diagnosis::RULES,
    &[trial::OFFICE_FAILED, probe::NOT_REGISTERED],
    &[probe::NOT_WORKING, trial::NOT_TRIED],
];

impl Rule {
    /// The rule of this name.
    pub fn named(name: &str) -> Result<&'static Self, Error> {
        check::find_rule(name, RULES).map_err(Refusal::into_usage)
    }
}
