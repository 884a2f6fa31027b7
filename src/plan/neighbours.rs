//! The office's own extensions, which ours must neither overwrite nor double.

use crate::base::identity::identifier_or_legacy;
use crate::config::Relations;
use crate::diagnostic::{Findings, Rule};
use crate::plan::Checked;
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
    /// Ours come in a package, which can conflict with its package.
    can_be_kept_out: bool,
}

impl Neighbours {
    pub(crate) fn add(&mut self, all: Vec<Shipped>, can_be_kept_out: bool) {
        self.0.extend(all.into_iter().map(|shipped| Neighbour {
            shipped,
            can_be_kept_out,
        }));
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
            match theirs.identifier == identifier {
                true => !neighbour.can_be_kept_out,
                false => {
                    theirs.directory.eq_ignore_ascii_case(directory)
                        && !(neighbour.can_be_kept_out && excludes(given, &theirs.package))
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
            if place.eq_ignore_ascii_case(directory) {
                finding.effect(OVERWRITES);
            }
            return;
        }
        let message = format!("{maker} has another extension in the directory `{place}`");
        let mut help = "remove `directory` from the config, or give another".to_owned();
        if neighbour.can_be_kept_out {
            let package = &theirs.package;
            help += &format!(
                "; or, to take its place, name `{package}` under `conflicts` and `replaces` in `{table}`"
            );
        }
        let finding = findings.add(OFFICE_CLASH, source, message).help(help);
        finding.effect(match neighbour.can_be_kept_out {
            true => "where that one is installed, the package manager refuses this package",
            false => OVERWRITES,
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
