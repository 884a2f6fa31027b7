//! Whether a package manager would offer each changed package over the previous release's.

use std::cmp::Ordering;
use std::path::Path;

use super::{for_package, rank};
use crate::check::{Findings, Rule};
use crate::plan::metadata::{self, Metadata};
use crate::plan::packages::deb_name;
use crate::plan::record::{Record, Released};
use crate::plan::{Plan, Planned};
use crate::target::Family;

pub const PACKAGE_VERSION_NOT_RAISED: &Rule = &Rule {
    name: "package-version-not-raised",
    summary: "A Linux package's extensions differ from the previous release, and its version and release do not rank higher.",
    effect: "the package manager does not offer it as an upgrade",
    fix: "raise `version` or `release` in the config's `[package]`, or pass a higher --version",
    ..Rule::WARNING
};

impl Plan {
    /// `previous` was read from `path`.
    pub(super) fn check_packages_upgrade(
        &self,
        previous: &Record,
        path: &Path,
        findings: &mut Findings,
    ) {
        let (whole, before) = (self.metadata(), previous.by_identifier());
        let earlier = |planned: &Planned| before.get(planned.identifier.as_str()).copied();
        let is_kept = |planned: &Planned| {
            earlier(planned).is_some_and(|old| {
                old.digest == planned.digest && old.directory == planned.directory
            })
        };
        if self.extensions.len() == before.len() && self.extensions.iter().all(is_kept) {
            return;
        }
        if self.wishes.split && may_be_split(previous) {
            for planned in self.extensions.iter().filter(|planned| !is_kept(planned)) {
                // Its package is named after the directory.
                if let Some(old) = earlier(planned).filter(|old| old.directory == planned.directory)
                {
                    check_single(planned, old, &whole, previous, findings);
                }
            }
        }
        let is_only_single = self.wishes.split
            && matches!(&self.extensions[..], [only] if metadata::name(only) == whole.name);
        if !is_only_single {
            check_whole(&whole, previous, path, findings);
        }
    }
}

/// The package of the whole set or, in a split build, the meta-packages, which share its version.
fn check_whole(whole: &Metadata, previous: &Record, path: &Path, findings: &mut Findings) {
    let mut families = families(previous);
    // Under another name it is another package, whose version may start anew.
    families.retain(|family| match family {
        Family::Deb => deb_name(&whole.name) == deb_name(&previous.name),
        Family::Rpm => whole.name == previous.name,
    });
    let step = Step {
        from: [&previous.version, &previous.release],
        to: [&whole.version, &whole.release],
        families,
    };
    let Some(fault) = step.fault() else {
        return;
    };
    let message = format!("the extensions of {} changed, and {fault}", whole.name);
    let finding = findings.add(PACKAGE_VERSION_NOT_RAISED, path, message);
    let raise = format!(
        "give a version above {}, with --version or in the config's `[package]`",
        previous.version
    );
    finding.help(match step.release_that_rises() {
        Some(release) => format!("{raise}, or set `release = \"{release}\"` there"),
        None => raise,
    });
}

/// The package of one extension, which has that extension's version.
fn check_single(
    planned: &Planned,
    old: &Released,
    whole: &Metadata,
    previous: &Record,
    findings: &mut Findings,
) {
    let [from, to] = [&old.version, &planned.version].map(|it| for_package(it.as_str()).1);
    let step = Step {
        from: [&from, &previous.release],
        to: [&to, &whole.release],
        families: families(previous),
    };
    let Some(fault) = step.fault() else {
        return;
    };
    let revision = (planned.revision_in(&old.version).unwrap_or(1)).max(planned.revision());
    let revised = for_package(&planned.version_at(revision.saturating_add(1))).1;
    let help = if step.rises_with([&revised, &whole.release]) {
        let lines = planned.lines_for_revision_after(revision);
        format!("a revision ranks higher, so set one in oxtpack.toml:\n{lines}")
    } else if let Some(release) = step.release_that_rises() {
        format!("set `release = \"{release}\"` in the config's `[package]`")
    } else {
        format!(
            "ship a version above {from}, or have each machine install this one by its version, as a downgrade"
        )
    };
    let message = format!("the extension has a package of its own, and {fault}");
    findings
        .add(PACKAGE_VERSION_NOT_RAISED, &planned.source, message)
        .help(help);
}

/// Those that the release had packages for. If its record lists none, it may have been either.
fn families(record: &Record) -> Vec<Family> {
    let has = |format: &str| record.artifacts.iter().any(|it| it.format == format);
    match (has("deb"), has("rpm") || has("spec")) {
        (true, false) => vec![Family::Deb],
        (false, true) => vec![Family::Rpm],
        _ => vec![Family::Deb, Family::Rpm],
    }
}

/// A record does not say so, but a split release has a package for each extension.
fn may_be_split(record: &Record) -> bool {
    let count = |format| {
        let artifacts = record.artifacts.iter();
        artifacts.filter(|it| it.format == format).count()
    };
    let most = count("deb").max(count("rpm"));
    most == 0 || most >= record.extensions.len()
}

/// From one version and release of a package to the next.
struct Step<'a> {
    from: [&'a str; 2],
    to: [&'a str; 2],
    families: Vec<Family>,
}

impl Step<'_> {
    fn order(&self, family: Family, [version, release]: [&str; 2]) -> Ordering {
        rank::compare(family, version, self.from[0])
            .then_with(|| rank::compare(family, release, self.from[1]))
    }

    fn rises_with(&self, to: [&str; 2]) -> bool {
        (self.families.iter()).all(|&family| self.order(family, to).is_gt())
    }

    /// Why it is no upgrade.
    fn fault(&self) -> Option<String> {
        let stuck = (self.families.iter()).filter(|&&family| self.order(family, self.to).is_le());
        let who = match Vec::from_iter(stuck)[..] {
            [] => return None,
            [Family::Deb] => "dpkg does not rank",
            [Family::Rpm] => "rpm does not rank",
            _ => "neither dpkg nor rpm ranks",
        };
        let (from, to) = (self.from.join("-"), self.to.join("-"));
        Some(match from == to {
            true => format!("its version is {to}, as in the previous release"),
            false => format!("{who} {to} above {from} of the previous release"),
        })
    }

    /// The previous release with its first number raised, if that is enough.
    fn release_that_rises(&self) -> Option<String> {
        let rest = self.from[1].trim_start_matches(|c: char| c.is_ascii_digit());
        let number: u64 = self.from[1].strip_suffix(rest)?.parse().ok()?;
        let release = format!("{}{rest}", number.checked_add(1)?);
        self.rises_with([self.to[0], &release]).then_some(release)
    }
}
