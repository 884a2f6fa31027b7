//! Each extension's licence.

use super::{Plan, Planned};
use crate::check::{Findings, Rule};

pub const RULES: &[&Rule] = &[];

impl Planned {
    /// As an SPDX expression. `None` if it is unknown.
    pub fn license(&self) -> Option<&str> {
        None
    }
}

impl Plan {
    /// For a build in a format that states licences.
    pub fn check_licenses(&self, _findings: &mut Findings) {}
}
