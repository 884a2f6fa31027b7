//! The office's own extensions, which ours must neither overwrite nor double.

use crate::base::identity::identifier_or_legacy;
use crate::config::Relations;
use crate::diagnostic::{Findings, Rule};
use crate::plan::Checked;
use crate::target::DirectoryName;
use crate::target::requirement::Relation;
use crate::target::shipped::Shipped;

pub(crate) const OFFICE_CLASH: &Rule = &Rule {
    name: "office-clash",
    summary: "An extension has the identifier or the configured directory of one that the office's makers ship, and what is built can neither replace that one nor refuse to install beside it. Or a package has the name of one of theirs.",
    effect: "where both are installed, the office restarts endlessly, for every user",
    fix: "leave it out for this target, or build a deb or an RPM; allow this rule only if no machine has the other one",
    ..Rule::ERROR
};

/// For each way in which the extensions reach an office, what may be there already.
#[derive(Default)]
pub(crate) struct Neighbours(Vec<Neighbour>);

struct Neighbour {
    shipped: Shipped,
    guard: Guard,
}

/// What keeps ours off a machine that has the neighbour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Guard {
    None,
    /// Our package conflicts with its package.
    Relations,
    /// Another tool makes the package. No package manager lets two of them own one file.
    SameFiles,
}

impl Neighbours {
    pub(crate) fn add(&mut self, all: Vec<Shipped>, guard: Guard) {
        (self.0).extend(all.into_iter().map(|shipped| Neighbour { shipped, guard }));
    }

    /// That of a neighbour with this identifier, if only sharing it keeps the two apart.
    pub(crate) fn directory_to_share(&self, identifier: &str) -> Option<DirectoryName> {
        let mut all = self.0.iter().filter(|it| it.guard == Guard::SameFiles);
        let twin = all.find(|it| it.shipped.identifier == identifier)?;
        twin.shipped.directory.parse().ok()
    }

    /// Another extension that has this directory.
    pub(crate) fn owner(&self, directory: &str, identifier: &str) -> Option<&Shipped> {
        let mut all = self.0.iter().map(|neighbour| &neighbour.shipped);
        all.find(|it| it.directory.eq_ignore_ascii_case(directory) && it.identifier != identifier)
    }

    /// `table` is where the config has the target's relations.
    pub(crate) fn check(
        &self,
        checked: &Checked,
        directory: &str,
        (given, table): (&Relations, &str),
        findings: &mut Findings,
    ) {
        let source = &checked.input.path;
        let identifier = identifier_or_legacy(checked.extension.identifier(), directory);
        let clashes = |neighbour: &&Neighbour| {
            let theirs = &neighbour.shipped;
            match (theirs.identifier == identifier, neighbour.guard) {
                (true, Guard::None) => true,
                (true, Guard::Relations) => false,
                (true, Guard::SameFiles) => theirs.directory != directory,
                (false, guard) => {
                    theirs.directory.eq_ignore_ascii_case(directory)
                        && (guard == Guard::None || !excludes(given, &theirs.package))
                }
            }
        };
        let Some(neighbour) = self.0.iter().find(clashes) else {
            return;
        };
        let theirs = &neighbour.shipped;
        let (maker, place) = (theirs.maker, theirs.directory);
        if theirs.identifier == identifier {
            let message = format!("{maker}'s `{place}` has the identifier `{identifier}` too");
            let finding = findings.add(OFFICE_CLASH, source, message);
            if neighbour.guard == Guard::SameFiles {
                finding.help(format!("give it the directory `{place}`, so that the package manager takes only one of the two"));
            } else if place.eq_ignore_ascii_case(directory) {
                finding.effect(OVERWRITES);
            }
            return;
        }
        let message = format!("{maker} has another extension in the directory `{place}`");
        let mut help = "remove `directory` from the config, or give another".to_owned();
        if neighbour.guard != Guard::None {
            let package = &theirs.package;
            help += &format!(
                "; or, to take its place, name `{package}` under `conflicts` and `replaces` in `{table}`"
            );
        }
        let finding = findings.add(OFFICE_CLASH, source, message).help(help);
        finding.effect(match neighbour.guard {
            Guard::None => OVERWRITES,
            _ => "where that one is installed, the package manager refuses this package",
        });
    }
}

const OVERWRITES: &str = "it overwrites the office's own extension, which is lost with its removal";

/// A conflict with only some versions may miss the one that a machine has.
fn excludes(given: &Relations, package: &str) -> bool {
    let conflicts = given.conflicts.iter();
    let mut others = conflicts.filter_map(|written| Relation::Conflicts.other(written).ok());
    others.any(|other| other.name == package && other.bound.is_none())
}
