//! Whether a package manager would take each changed package over the previous release's.

use std::collections::{HashMap, HashSet};

use super::{Ranked, for_package, revision_after, with_epoch};
use crate::diagnostic::{Findings, Rule};
use crate::plan::packages::{Package, Packages};
use crate::plan::record::{Previous, ReleasedPackage};
use crate::plan::{Plan, Planned};
use crate::target::Family;

pub(crate) const PACKAGE_VERSION_NOT_RAISED: &Rule = &Rule {
    name: "package-version-not-raised",
    summary: "A Linux package's files or relations differ from the previous release, and its version and release do not rank higher. Or the set's version is lower.",
    effect: "machines that have the previous release never get this one",
    fix: "raise `version` or `release` in the config's `[package]`, or pass a higher --version",
    ..Rule::ERROR
};

pub(crate) const FOLDER_BECAME_FILE: &Rule = &Rule {
    name: "folder-became-file",
    summary: "An RPM has a file where the previous release had a folder.",
    effect: "rpm refuses the upgrade, for a conflict between the two",
    fix: "give the extension another `directory` in the config, so that rpm removes the old one whole",
    ..Rule::ERROR
};

impl Plan {
    pub(crate) fn check_packages_upgrade(
        &self,
        naming: &Packages,
        packages: &[Package],
        findings: &mut Findings,
    ) {
        let Some(previous) = &self.previous else {
            return;
        };
        // Another build of that release may have made them.
        let presumed = (naming.released().is_empty()).then(|| previous.presumed_packages(naming));
        let released = presumed.as_deref().unwrap_or(naming.released());
        let by_name = HashMap::<_, _>::from_iter(released.iter().map(|old| (&old.name, old)));
        let (is_kept, is_set_kept) = (previous.keeps(), previous.has_just(&self.extensions));
        for package in packages {
            let Some(old) = by_name.get(&package.metadata.name) else {
                continue;
            };
            let member = match package.extensions[..] {
                [owner, ..] if naming.is_split() => Some(owner),
                _ => None,
            };
            let is_same = match &old.digest {
                Some(digest) => *digest == package.digest(),
                None => member.map_or(is_set_kept, &is_kept),
            };
            let version = package.metadata.full_version();
            let step = Step {
                from: Ranked::parse(&old.version),
                to: Ranked::parse(&version),
                family: package.family,
            };
            let order = step.to.compare(step.from, step.family);
            match member {
                _ if order.is_gt() || (is_same && order.is_eq()) => {}
                Some(_) if is_same => {}
                Some(planned) => step.report_member(planned, previous, findings),
                None => step.report_set(previous, findings),
            }
        }
        check_folders(released, self, findings);
    }
}

fn check_folders(released: &[ReleasedPackage], plan: &Plan, findings: &mut Findings) {
    let folders = HashSet::<_>::from_iter(released.iter().flat_map(|old| &old.folders));
    for planned in &plan.extensions {
        for (node, _) in planned.files().filter(|(it, _)| folders.contains(&it.path)) {
            let path = node.inner_path();
            let message = format!("`{path}` was a folder in the previous release");
            findings
                .add(FOLDER_BECAME_FILE, &planned.source, message)
                .in_file(path);
        }
    }
}

/// From one version and release of a package to one that is no upgrade.
struct Step<'a> {
    from: Ranked<'a>,
    to: Ranked<'a>,
    family: Family,
}

impl Step<'_> {
    /// The package of the whole set or, in a split build, the meta-packages, which share its version.
    fn report_set(&self, previous: &Previous, findings: &mut Findings) {
        let raise = format!(
            "give a version above {}, with --version or in the config's `[package]`",
            with_epoch(self.from.epoch, self.from.version)
        );
        let help = match self.release_that_rises() {
            Some(release) => format!("{raise}, or set `release = \"{release}\"` there"),
            None => format!(
                "{raise}; to number it anew, give it an epoch, as in `{}:{}`",
                self.from.epoch.saturating_add(1),
                self.to.version
            ),
        };
        findings
            .add(PACKAGE_VERSION_NOT_RAISED, &previous.path, self.fault())
            .help(help);
    }

    /// The package of one extension, which has that extension's version.
    fn report_member(&self, planned: &Planned, previous: &Previous, findings: &mut Findings) {
        let earlier = previous.by_identifier();
        let old = earlier.get(planned.identifier.as_str());
        let last = old.and_then(|old| planned.revision_in(&old.version));
        let revision = last.unwrap_or(1).max(planned.revision());
        let (_, version) = &for_package(&planned.version_at(revision.saturating_add(1)));
        let message = format!("it has a package of its own, and {}", self.fault());
        let finding = findings.add(PACKAGE_VERSION_NOT_RAISED, &planned.source, message);
        if let Some(release) = self.release_that_rises() {
            finding.help(format!(
                "set `release = \"{release}\"` in the config's `[package]`"
            ));
        } else if self.rises_with(Ranked { version, ..self.to }) {
            finding.help("a revision ranks higher, so set one in oxtpack.toml:");
            finding.setting(revision_after(revision));
        } else {
            finding.help("ship a higher version, or give it another `directory`, which makes it a new package that takes the old one's place");
        }
    }

    fn rises_with(&self, to: Ranked) -> bool {
        to.compare(self.from, self.family).is_gt()
    }

    fn fault(&self) -> String {
        let Self { from, to, .. } = self;
        match from == to {
            true => format!("the package has changed, and its version is {to}, as before"),
            false => format!("the version {to} does not rank above {from} of the previous release"),
        }
    }

    /// The previous release with its first number raised, if that is enough.
    fn release_that_rises(&self) -> Option<String> {
        let rest = (self.from.release).trim_start_matches(|c: char| c.is_ascii_digit());
        let number: u64 = self.from.release.strip_suffix(rest)?.parse().ok()?;
        let release = &format!("{}{rest}", number.checked_add(1)?);
        let rises = self.rises_with(Ranked { release, ..self.to });
        rises.then(|| release.clone())
    }
}
