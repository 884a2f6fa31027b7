//! Which package bears each of the config's relations, other than `requires`.

use super::{Package, Packages};
use crate::base::error::{Error, Refusal, Result};
use crate::config::Relations;
use crate::diagnostic::Findings;
use crate::plan::Plan;
use crate::prepare::UNUSED_SETTING;
use crate::target::Family;
use crate::target::requirement::{Alternative, Relation, Requirement, Weak};

/// Gives the relations to `packages`, so that they still install together. The last of them stands
/// for the whole set.
pub(super) fn distribute(given: &Relations, naming: &Packages, packages: &mut [Package]) {
    for package in packages.iter_mut().filter(|it| !it.extensions.is_empty()) {
        add_weak(given, package);
    }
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

/// They go where the extensions are, as `requires` does: a member can be installed by itself.
fn add_weak(given: &Relations, package: &mut Package) {
    for (weak, written) in given.weak() {
        if names_itself(written, package) {
            continue;
        }
        // Debian's policy has no alternatives in `Enhances`, where a list means the same.
        let most = match (weak, package.family) {
            (Weak::Enhances, Family::Deb) => 1,
            _ => usize::MAX,
        };
        for alternatives in written.0.chunks(most) {
            let relation = (weak, Requirement(alternatives.to_vec()));
            if !package.weak.contains(&relation) {
                package.weak.push(relation);
            }
        }
    }
}

fn names_itself(written: &Requirement, package: &Package) -> bool {
    (written.0.iter()).any(|one| one.name == package.metadata.name)
}

/// Replacing earlier versions is sound: it is how files move from one package to another.
fn names_own(relation: Relation, other: &Alternative, packages: &[Package]) -> bool {
    let is_earlier = relation == Relation::Replaces && matches!(other.bound, Some(("<", _)));
    !is_earlier && (packages.iter()).any(|it| it.metadata.name == other.name)
}

/// The rule of a format that a package's name or version breaks. `None` stands for `requires`
/// and the weak relations.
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
    let refusal = |other: &Alternative, key: &str, rule: &str| {
        Error::usage(
            format!("{what} cannot have `{other}` in `{key}`"),
            format!("correct it in `{key}`: {rule}"),
        )
    };
    for (weak, written) in plan.wishes.given.relations.weak() {
        let key = weak.key();
        if let Some((other, rule)) = written.0.iter().find_map(|it| Some((it, fault(None, it)?))) {
            return Err(refusal(other, key, rule));
        }
        let mut bearers = packages.iter().filter(|it| !it.extensions.is_empty());
        if let Some(planned) = plan.extensions.first()
            && bearers.all(|package| names_itself(written, package))
        {
            let message = format!(
                "`{key}` has `{}`, which names the package itself",
                written.for_deb()
            );
            let finding = findings.add(UNUSED_SETTING, &planned.source, message);
            finding.help("remove it, or give the package another name");
        }
    }
    for (relation, written) in plan.wishes.given.relations.others() {
        let other = relation.other(written).map_err(Refusal::into_usage)?;
        let key = relation.key();
        if let Some(rule) = fault(Some(relation), other) {
            return Err(refusal(other, key, rule));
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
