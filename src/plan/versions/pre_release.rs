//! A version that means "before 1.0", which package managers rank so only if it has a `~`.

use std::path::Path;

use super::{for_package, split_epoch};
use crate::diagnostic::{Findings, Rule};
use crate::plan::Plan;

pub(crate) const PRE_RELEASE_VERSION: &Rule = &Rule {
    name: "pre-release-version",
    summary: "A Linux package's version marks a pre-release, as `1.0.0-rc1` does, so it is packaged with a `~` before the mark.",
    effect: "dpkg and rpm rank it below the final version, which then upgrades it",
    fix: "nothing to do, unless it is to rank above that version: then give it one with no such mark",
    ..Rule::NOTE
};

impl Plan {
    /// No input is at fault for the version that the user gave, so its finding names `out`.
    pub(crate) fn check_pre_releases(&self, out: &Path, findings: &mut Findings) {
        let given = self.wishes.given.package.version.as_deref();
        let owners = self.owners();
        let has_own = *self.wishes.given.build.split || (given.is_none() && owners.len() == 1);
        let extensions = owners.iter().filter(|_| has_own);
        let own = extensions.map(|planned| (&*planned.source, planned.version.as_str()));
        for (source, version) in own.chain(given.map(|version| (out, version))) {
            if is_marked(version) {
                let (_, packaged) = for_package(version);
                let message = format!("the pre-release {version} is packaged as {packaged}");
                findings.add(PRE_RELEASE_VERSION, source, message);
            }
        }
    }
}

pub(crate) fn is_marked(version: &str) -> bool {
    with_tilde(split_epoch(version).1).is_some()
}

pub(crate) fn with_tilde(version: &str) -> Option<String> {
    let (last, mark) = split(version.trim())?;
    Some(format!("{last}~{mark}"))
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
        // As Python has them: `1.0b2`. A revision adds parts.
        "a" | "b" => {
            let number = after.split('.').next()?;
            version.strip_prefix(last) == Some(mark) && number.parse::<u8>().is_ok()
        }
        _ => false,
    };
    (is_mark && last.ends_with(|c: char| c.is_ascii_digit())).then_some((last, mark))
}
