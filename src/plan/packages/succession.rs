//! What becomes of an earlier release's package once another has its extensions, or none has.
//!
//! It goes on as an empty package. A conflict alone would not do: `apt upgrade` removes nothing, and
//! an RPM that obsoletes a member would bring the whole set to a machine that had only that one.

use std::collections::{BTreeSet, HashMap};

use super::{Package, Packages};
use crate::plan::Remark;
use crate::plan::metadata::Metadata;
use crate::plan::record::{Former, ReleasedPackage};
use crate::plan::versions::{Ranked, with_epoch};
use crate::target::requirement::{Alternative, Relation};
use crate::target::{Family, Preset};

impl<'a> Packages<'a> {
    /// The last of `packages` stands for the whole set.
    pub(super) fn succeed(&self, packages: &mut Vec<Package<'a>>) {
        let (mut holders, mut places) = (HashMap::new(), HashMap::new());
        for (index, package) in packages.iter().enumerate() {
            places.insert(package.metadata.name.clone(), index);
            let extensions = package.extensions.iter();
            holders.extend(extensions.map(|planned| (planned.identifier.as_str(), index)));
        }
        let set = packages.len() - 1;
        for old in self.released().iter().filter(|old| self.is_ours(&old.name)) {
            let place = places.get(&old.name).copied();
            let mut former = as_former(old, place.map(|index| &packages[index]), &holders, place);
            let holder = |identifier: &String| holders.get(identifier.as_str()).copied();
            let heirs = BTreeSet::from_iter(former.extensions.iter().filter_map(holder));
            let is_left_alone = match place {
                Some(_) => heirs.is_empty(),
                // A group's meta-package holds nothing, and its members go on in some form.
                None => (former.extensions.is_empty() && !former.is_set) || self.is_removed(old),
            };
            if is_left_alone {
                continue;
            }
            let older = Alternative::before(old.name.clone(), former.before.clone());
            for &heir in &heirs {
                packages[heir].displace(older.clone());
            }
            if let Some(index) = place {
                former.extensions.retain(|it| holder(it).is_some());
                packages[index].former = Some(former);
                continue;
            }
            if heirs.is_empty() {
                packages[set].displace(older);
            }
            let successors = match former.is_set {
                true => vec![&packages[set]],
                false => Vec::from_iter(heirs.iter().map(|&heir| &packages[heir])),
            };
            let empty = self.empty_package(old, former, &successors);
            packages.push(empty);
        }
    }

    fn empty_package(
        &self,
        old: &ReleasedPackage,
        former: Former,
        successors: &[&Package],
    ) -> Package<'a> {
        let full_version = version_when_empty(old);
        let Ranked {
            epoch,
            version,
            release,
        } = Ranked::parse(&full_version);
        let metadata = Metadata {
            epoch,
            version: version.to_owned(),
            release: release.to_owned(),
            summary: "Transitional package, which holds no extension".to_owned(),
            description: "Its extensions were withdrawn, or are now in the packages that it\nrequires. It can be removed.".to_owned(),
            ..self.whole().metadata
        };
        let mut package = self.meta_package(metadata, successors.iter().copied());
        (package.metadata.name, package.former) = (old.name.clone(), Some(former));
        package.is_empty = true;
        package
    }

    /// Whether the config has it taken off the machines, so that an empty one could not stay.
    fn is_removed(&self, old: &ReleasedPackage) -> bool {
        let removes = |relation| match self.family() {
            Family::Deb => relation == Relation::Conflicts,
            Family::Rpm => relation != Relation::Provides,
        };
        let mut others = self.plan.wishes.given.relations.others();
        others.any(|(relation, other)| removes(relation) && other.0[0].name == old.name)
    }

    /// The record of another office's packages can be given too, and those stay as they are.
    fn is_ours(&self, name: &str) -> bool {
        let preset = self.plan.target.preset;
        let is_for_this_office = match preset.filter(|preset| preset.family.is_none()) {
            Some(vendor) => name.starts_with(&self.vocabulary.filled(vendor.name_prefix)),
            None => !Preset::is_a_vendors_name(name),
        };
        is_for_this_office && self.maker_of(name).is_none()
    }

    pub(super) fn succession_to_tell(&self, packages: &[Package]) -> Vec<Remark> {
        let Some(previous) = &self.plan.previous else {
            return Vec::new();
        };
        let tell = |package: &Package| {
            let name = &package.metadata.name;
            let successors = package.requires.iter().map(|it| &*it.0[0].name);
            let message = match Vec::from_iter(successors).join("`, `") {
                none if none.is_empty() => {
                    format!(
                        "`{name}` is now an empty package, so the upgrade removes its extension"
                    )
                }
                names => format!("`{name}` is now an empty package, which brings `{names}`"),
            };
            Remark::new(&previous.path, message)
        };
        let emptied = packages.iter().filter(|it| it.is_empty).map(tell);
        let renamed = self.new_series().map(|it| Remark::new(&previous.path, it));
        emptied.chain(renamed).collect()
    }

    /// Where the packages' names hold the office's series, and the previous release's had another.
    fn new_series(&self) -> Option<String> {
        let prefix = self.plan.target.preset?.name_prefix;
        let ((start, _), own) = (
            prefix.split_once("{series}")?,
            self.vocabulary.filled(prefix),
        );
        let names = || self.released().iter().map(|old| &old.name);
        let old = names().rfind(|name| name.starts_with(start))?;
        names().all(|name| !name.starts_with(&own)).then(|| {
            format!(
                "the names now begin with `{own}`, for the office in {}, so nothing upgrades `{old}`: install the new packages with that office, and remove the old ones with theirs",
                self.prefix
            )
        })
    }
}

/// Above each release of its last version, and below the next version or revision.
fn version_when_empty(old: &ReleasedPackage) -> String {
    let last = Ranked::parse(&old.version);
    // What an empty package requires moves on with each release.
    let rest = match last.release.parse::<u32>() {
        Ok(release) if old.is_empty => format!("{}-{}", last.version, release.saturating_add(1)),
        _ => format!("{}+empty-1", last.version),
    };
    with_epoch(last.epoch, &rest)
}

/// What machines may have under this name, with only the extensions that `namesake` has lost.
fn as_former(
    old: &ReleasedPackage,
    namesake: Option<&Package>,
    holders: &HashMap<&str, usize>,
    place: Option<usize>,
) -> Former {
    let is_lost = |it: &&String| match (place, holders.get(it.as_str())) {
        (Some(own), holder) => holder.is_some_and(|&holder| holder != own),
        (None, _) => true,
    };
    let earlier = old.former.as_ref();
    let newly = Vec::from_iter(old.extensions.iter().filter(is_lost));
    let before = match (earlier, namesake) {
        (Some(former), _) if newly.is_empty() => former.before.clone(),
        (_, Some(package)) => package.metadata.full_version(),
        (_, None) => version_when_empty(old),
    };
    let carried = earlier.iter().flat_map(|former| &former.extensions);
    Former {
        before,
        extensions: carried.filter(is_lost).chain(newly).cloned().collect(),
        is_set: old.is_set || earlier.is_some_and(|former| former.is_set),
    }
}
