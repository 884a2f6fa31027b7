//! A version that means "before 1.0", and that package managers take for "after 1.0".

use std::path::Path;

use super::for_package;
use crate::check::{Findings, Rule};
use crate::plan::{Plan, Planned};

pub const PRE_RELEASE_VERSION: &Rule = &Rule {
    name: "pre-release-version",
    summary: "A Linux package's version marks a pre-release, as `1.0.0-rc1` does, and has no `~` before the mark.",
    effect: "dpkg and rpm rank it above the final version, which then does not upgrade it",
    fix: "write the version with `~`, as in `1.0.0~rc1`",
    ..Rule::WARNING
};

impl Plan {
    /// No input is at fault for the version that the user gave, so its finding names `out`.
    pub(super) fn check_pre_releases(&self, out: &Path, findings: &mut Findings) {
        let given = self.wishes.package.version.as_deref();
        if let Some(found) = given.and_then(PreRelease::of) {
            let help = format!("give the version as `{}`", found.with_tilde);
            findings
                .add(PRE_RELEASE_VERSION, out, found.message)
                .help(help);
        }
        let is_lone = given.is_none() && self.extensions.len() == 1;
        if self.wishes.split || is_lone {
            for planned in &self.extensions {
                self.check_own_version(planned, findings);
            }
        }
    }

    /// It is never turned into the `~` form unasked: that would rank below what is already out.
    fn check_own_version(&self, planned: &Planned, findings: &mut Findings) {
        let Some(PreRelease {
            message,
            with_tilde,
        }) = PreRelease::of(planned.version.as_str())
        else {
            return;
        };
        let help = match self.wishes.split {
            true => format!(
                "write `{with_tilde}` in `description.xml` if the extension is yours; or else allow this rule for it, and build the final version with --previous, which says how to make it upgrade"
            ),
            false => format!(
                "give the package a version of its own: pass --version '{0}', or set `version = \"{0}\"` in the config's `[package]`",
                for_package(&with_tilde)
            ),
        };
        findings
            .add(PRE_RELEASE_VERSION, &planned.source, message)
            .help(help);
    }
}

struct PreRelease {
    message: String,
    with_tilde: String,
}

impl PreRelease {
    fn of(version: &str) -> Option<Self> {
        let (last, mark) = split(version.trim())?;
        let (ours, finished) = (for_package(version), for_package(last));
        Some(Self {
            message: format!("the package's version {ours} ranks above {finished}"),
            with_tilde: format!("{last}~{mark}"),
        })
    }
}

/// The final version, and the rest from the mark of a pre-release on. Only a known word directly
/// after the numbers is one: `1.0-2`, `2.9.2b` and a date mean what they rank as.
fn split(version: &str) -> Option<(&str, &str)> {
    let numbers = version.strip_prefix(['v', 'V']).unwrap_or(version);
    let rest = numbers.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let last = version.strip_suffix(rest)?.trim_end_matches('.');
    let mark = rest.trim_start_matches(['-', '_', '+', ' ']);
    let after = mark.trim_start_matches(char::is_alphabetic);
    let is_mark = match &*mark.strip_suffix(after)?.to_lowercase() {
        "alpha" | "beta" | "bêta" | "rc" | "pre" | "prerelease" | "preview" => true,
        // After a `+`, these are a later state of that version.
        "dev" | "snapshot" => !rest.starts_with('+'),
        // As Python has them: `1.0b2`.
        "a" | "b" => version.strip_prefix(last) == Some(mark) && after.parse::<u8>().is_ok(),
        _ => false,
    };
    (is_mark && last.ends_with(|c: char| c.is_ascii_digit())).then_some((last, mark))
}
