//! How debs stand to Debian's own packages of extensions.

use super::shipped::{self, Shipped};
use crate::check::{Findings, Rule};
use crate::plan::packages::Package;
use crate::plan::{Plan, Planned};
use crate::target::requirement::Relation;

pub const DEBIAN_CLASH: &Rule = &Rule {
    name: "debian-clash",
    summary: "A deb has the name, a directory or an identifier of one of Debian's own extensions, and does not conflict with Debian's package.",
    effect: "where Debian's package is installed, dpkg refuses to unpack the deb",
    fix: "name Debian's package under `conflicts` and `replaces`, or choose another `directory` or `name`",
    ..Rule::WARNING
};

fn overlaps(planned: &Planned, theirs: Shipped) -> bool {
    *planned.directory == *theirs.directory || planned.identifier == theirs.identifier
}

/// Whether it has an extension in the place of one that Debian's package of this name has.
pub fn stands_in_for(package: &Package, name: &str) -> bool {
    let mut shipped = shipped::extensions().filter(|theirs| theirs.package == name);
    shipped.any(|theirs| (package.extensions.iter()).any(|planned| overlaps(planned, theirs)))
}

pub fn check_beside_debian(packages: &[Package], plan: &Plan, findings: &mut Findings) {
    for package in packages {
        let is_beside = package.folder == shipped::folder();
        for theirs in shipped::extensions() {
            if package.metadata.name == theirs.package {
                report_name(package, theirs, plan, findings);
            } else if is_beside && !excludes(package, theirs) {
                let own = package.extensions.iter();
                for planned in own.filter(|planned| overlaps(planned, theirs)) {
                    report_extension(planned, theirs, findings);
                }
            }
        }
    }
}

/// A conflict with only some versions may miss the one that a machine has.
fn excludes(package: &Package, theirs: Shipped) -> bool {
    let mut conflicts = package.related(Relation::Conflicts);
    conflicts.any(|other| other.name == theirs.package && other.bound.is_none())
}

fn report_extension(planned: &Planned, theirs: Shipped, findings: &mut Findings) {
    let Shipped {
        package,
        directory,
        identifier,
    } = theirs;
    let is_same_directory = *planned.directory == *directory;
    let (what, help) = match planned.identifier == identifier {
        true => ("this extension too,", taking_over(package)),
        false => (
            "an extension with another identifier",
            format!("set this in the config:\n{}", moving(planned)),
        ),
    };
    let message = format!("Debian's `{package}` has {what} in the directory `{directory}`");
    let finding = findings
        .add(DEBIAN_CLASH, &planned.source, message)
        .help(help);
    if !is_same_directory {
        finding.effect = "where both packages are installed, the office restarts endlessly";
    }
}

fn report_name(package: &Package, theirs: Shipped, plan: &Plan, findings: &mut Findings) {
    let name = theirs.package;
    let own = package.extensions.iter().copied();
    let Some(planned) = own.chain(&plan.extensions).next() else {
        return;
    };
    let is_named_after_directory = plan.wishes.split && !package.extensions.is_empty();
    let mut lines = Vec::new();
    if !is_named_after_directory {
        lines.push(format!("name = \"{name}{SUFFIX}\""));
    }
    // Under another name, the two packages could be installed together.
    let still_overlaps = match is_named_after_directory {
        true => planned.identifier == theirs.identifier,
        false => stands_in_for(package, name),
    };
    if still_overlaps && package.folder == shipped::folder() {
        lines.push(excluding(name));
    }
    if !lines.is_empty() {
        lines.insert(0, "[package]".to_owned());
    }
    if is_named_after_directory {
        lines.push(moving(planned));
    }
    let message = format!("Debian has a package of its own that is named `{name}`");
    let help = format!("set this in the config:\n{}", lines.join("\n"));
    let finding = findings
        .add(DEBIAN_CLASH, &planned.source, message)
        .help(help);
    finding.effect =
        "apt takes the two for one package, and installs whichever has the higher version";
}

/// Makes a name that Debian does not use.
const SUFFIX: &str = "-local";

fn taking_over(package: &str) -> String {
    format!(
        "to take its place, set this in the config:\n[package]\n{}",
        excluding(package)
    )
}

fn excluding(package: &str) -> String {
    format!("conflicts = [\"{package}\"]\nreplaces = [\"{package}\"]")
}

/// The source is not given: in the config it is relative to that file.
fn moving(planned: &Planned) -> String {
    format!(
        "# in its [[extension]] table\ndirectory = \"{}{SUFFIX}\"",
        planned.directory
    )
}
