//! The versions of Linux packages: how any text becomes one, and whether it will upgrade.

mod pre_release;
mod rank;
mod revision;
mod upgrade;

use std::path::Path;

use super::Plan;
use super::record::Record;
use crate::check::{Findings, Rule};

pub const RULES: &[&Rule] = &[
    upgrade::PACKAGE_VERSION_NOT_RAISED,
    pre_release::PRE_RELEASE_VERSION,
];

impl Plan {
    /// For a build of Linux packages. `previous` is this target's part of the record at that path.
    pub fn check_package_versions(
        &self,
        out: &Path,
        previous: Option<(&Record, &Path)>,
        findings: &mut Findings,
    ) {
        self.check_pre_releases(out, findings);
        if let Some((record, path)) = previous {
            self.check_packages_upgrade(record, path, findings);
        }
    }
}

/// Legal for RPM and deb alike. `4.1-beta` becomes `4.1+beta`, which both rank above `4.1`, as the
/// office does.
pub fn for_package(version: &str) -> String {
    const LONGEST: usize = 64;
    let part = |part: &str| {
        let words = part.split(|c: char| !c.is_ascii_alphanumeric() && c != '~');
        match Vec::from_iter(words.filter(|word| !word.is_empty())) {
            words if words.is_empty() => "0".to_owned(),
            words => words.join("+"),
        }
    };
    let mut legal = Vec::from_iter(version.split('.').map(part)).join(".");
    if !legal.starts_with(|c: char| c.is_ascii_digit()) {
        legal.insert_str(0, "0+");
    }
    legal.truncate(LONGEST);
    legal.trim_end_matches(['.', '+']).to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_becomes_a_package_version() {
        for (version, expected) in [
            ("1.02.3", "1.02.3"),
            ("4.1-beta", "4.1+beta"),
            ("1.0~rc1", "1.0~rc1"),
            ("v2", "0+v2"),
            ("1..2", "1.0.2"),
            (" 1.0 (final) ", "1.0+final"),
            ("版", "0"),
            ("", "0"),
        ] {
            assert_eq!(for_package(version), expected);
        }
    }
}
