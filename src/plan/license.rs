//! Each extension's licence.

use super::{Plan, Planned};
use crate::check::{Findings, Rule};

pub const RULES: &[&Rule] = &[];

/// How an extension's licence is known.
#[allow(dead_code)]
pub enum Origin<'a> {
    Config,
    /// The paths inside the extension that state it.
    Files(Vec<&'a str>),
}

impl Planned {
    /// As an SPDX expression. `None` if it is unknown.
    pub fn license(&self) -> Option<&str> {
        self.about.given_license.as_deref()
    }

    /// `None` if the licence is unknown.
    #[allow(dead_code)]
    pub fn license_origin(&self) -> Option<Origin<'_>> {
        self.license().map(|_| Origin::Config)
    }
}

impl Plan {
    /// For a build in a format that states licences.
    pub fn check_licenses(&self, _findings: &mut Findings) {}
}
