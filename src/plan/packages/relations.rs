//! Which package bears each of the config's `conflicts`, `replaces` and `provides`.

use super::{Package, Packages};
use crate::base::error::{Error, Refusal, Result};
use crate::config::Relations;
use crate::diagnostic::Findings;
use crate::plan::Plan;
use crate::prepare::UNUSED_SETTING;
use crate::target::requirement::{Alternative, Relation};

/// Gives the relations to `packages`, so that they still install together. The last of them stands
/// for the whole set.
pub(super) fn distribute(given: &Relations, naming: &Packages, packages: &mut [Package]) {
    let last = packages.len() - 1;
    // `check` refuses the rest.
    let sound = given
        .others()
        .filter_map(|(relation, written)| Some((relation, relation.other(written).ok()?)));
    let sound = Vec::from_iter(sound);
    for &(relation, other) in &sound {
        if names_own(relation, other, packages) {
            continue;
        }
        let all = packages.iter().enumerate();
        let successors = all.filter(|(_, package)| naming.stands_in_for(package, &other.name));
        let successors = Vec::from_iter(successors.map(|(index, _)| index));
        let provider = match successors[..] {
            [only] => only,
            _ => last,
        };
        let is_provided =
            (sound.iter()).any(|(kind, one)| *kind == Relation::Provides && one.name == other.name);
        let bearers = match relation {
            Relation::Provides => vec![provider],
            // Only the provider itself is exempt from a conflict with what it provides.
            Relation::Conflicts if is_provided => vec![provider],
            _ if !successors.is_empty() => successors,
            _ => Vec::from_iter(0..=last),
        };
        for index in bearers {
            packages[index].relate(relation, other.clone());
        }
    }
}

/// Replacing earlier versions is sound: it is how files move from one package to another.
fn names_own(relation: Relation, other: &Alternative, packages: &[Package]) -> bool {
    let is_earlier = relation == Relation::Replaces && matches!(other.bound, Some(("<", _)));
    !is_earlier && (packages.iter()).any(|it| it.metadata.name == other.name)
}

/// The rule of a format that a package's name or version breaks. `None` stands for `requires`.
pub(crate) type Fault = fn(Option<Relation>, &Alternative) -> Option<&'static str>;

/// Reports each relation that is left out, and refuses one for which `fault` gives the rule that it
/// breaks in `what`, such as "a deb".
pub(crate) fn check(
    packages: &[Package],
    plan: &Plan,
    what: &str,
    fault: Fault,
    findings: &mut Findings,
) -> Result<()> {
    for (relation, written) in plan.wishes.given.relations.others() {
        let other = relation.other(written).map_err(Refusal::into_usage)?;
        let key = relation.key();
        if let Some(rule) = fault(Some(relation), other) {
            return Err(Error::usage(
                format!("{what} cannot have `{other}` in `{key}`"),
                format!("correct it in `{key}`: {rule}"),
            ));
        }
        // A finding needs an input.
        if let Some(planned) = plan.extensions.first()
            && names_own(relation, other, packages)
        {
            let message = format!("`{key}` names `{other}`, which is a package of this build");
            let finding = findings.add(UNUSED_SETTING, &planned.source, message);
            finding.help("remove it, or give that package another name");
            finding.effect("it is left out, so that the packages install together");
        }
    }
    let mut requirements = packages.iter().flat_map(|package| &package.requires);
    requirements
        .try_for_each(|requirement| requirement.check(what, |one| fault(None, one)))
        .map_err(Refusal::into_usage)
}
