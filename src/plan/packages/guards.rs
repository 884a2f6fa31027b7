//! The relations that keep a package off a machine where it would stop the office.

use sha2::{Digest, Sha256};

use super::requires::packaged_version;
use super::{Package, Packages, deb_name};
use crate::diagnostic::{Findings, Rule};
use crate::plan::neighbours::OFFICE_CLASH;
use crate::plan::{Planned, Remark};
use crate::target::requirement::{Alternative, Relation};
use crate::target::shipped::Shipped;
use crate::target::{Family, directory};

pub(crate) const DEBIAN_CLASH: &Rule = &Rule {
    name: "debian-clash",
    summary: "A deb is given the name of a package in which Debian ships an extension.",
    effect: "the package manager takes the two for one package, and installs whichever has the higher version",
    fix: "give another `name` in the config's `[package]`, or with --name",
    ..Rule::ERROR
};

impl Packages<'_> {
    pub(super) fn guard(&self, package: &mut Package) {
        for planned in package.extensions.clone() {
            // A package does not conflict with what it provides itself.
            let token = Alternative::any(token(&package.folder, &planned.identifier));
            package.relate(Relation::Provides, token.clone());
            package.relate(Relation::Conflicts, token);
            for theirs in self.doubled_by(planned) {
                if theirs.package != package.metadata.name {
                    package.displace(Alternative::any(theirs.package.clone()));
                }
            }
        }
        for older in self.offices_too_old_for(&package.extensions) {
            package.relate(Relation::Conflicts, older);
        }
    }

    fn doubled_by(&self, planned: &Planned) -> impl Iterator<Item = &Shipped> {
        (self.shipped.iter()).filter(|theirs| theirs.identifier == planned.identifier)
    }

    /// Whether it has an extension in the place of one that the makers' package of this name has.
    pub(crate) fn stands_in_for(&self, package: &Package, name: &str) -> bool {
        let all = self.shipped.iter().chain(&self.of_the_system);
        all.filter(|theirs| theirs.package == name).any(|theirs| {
            package.extensions.iter().any(|planned| {
                *planned.directory == *theirs.directory || planned.identifier == theirs.identifier
            })
        })
    }

    /// A package that cannot require one office can still refuse each old one that it may meet.
    pub(super) fn offices_too_old_for(&self, extensions: &[&Planned]) -> Vec<Alternative> {
        let minimum = Planned::office_minimum(extensions);
        let Some(minimum) = minimum.filter(|_| self.vocabulary.distribution.is_none()) else {
            return Vec::new();
        };
        let prefix = self.plan.wishes.given.target.prefix.as_deref();
        let mut older = Vec::new();
        for (preset, series) in self.plan.target.linux_offices(Some(self.family()), prefix) {
            if let Some(version) = packaged_version(preset, minimum) {
                let names = preset.office.iter();
                older.extend(names.map(|name| {
                    Alternative::before(name.replace("{series}", &series), version.clone())
                }));
            }
        }
        older
    }

    /// The makers of the office who have a package of this name.
    pub(super) fn maker_of(&self, name: &str) -> Option<&'static str> {
        let mut all = self.shipped.iter().chain(&self.of_the_system);
        Some(all.find(|theirs| theirs.package == name)?.maker)
    }

    pub(super) fn check_name(&self, package: &Package, findings: &mut Findings) {
        let name = &package.metadata.name;
        let (Some(maker), Some(planned)) = (self.maker_of(name), self.plan.extensions.first())
        else {
            return;
        };
        let rule = match maker {
            "Debian" => DEBIAN_CLASH,
            _ => OFFICE_CLASH,
        };
        let message = format!("{maker} has a package of its own that is named `{name}`");
        let finding = findings.add(rule, &planned.source, message);
        finding.help(DEBIAN_CLASH.fix).effect(DEBIAN_CLASH.effect);
    }

    pub(super) fn guards_to_tell(&self) -> impl Iterator<Item = Remark> {
        let does = match self.family() {
            Family::Deb => "the deb replaces",
            Family::Rpm => "the RPM conflicts with",
        };
        self.plan.extensions.iter().flat_map(move |planned| {
            self.doubled_by(planned).map(move |theirs| {
                let (maker, package) = (theirs.maker, &theirs.package);
                let message =
                    format!("{does} {maker}'s `{package}`, which has the same identifier");
                Remark::new(&planned.source, message)
            })
        })
    }
}

/// A package's name that stands for this identifier in this office. Packages of every release of
/// oxtpack know each other by it, so it must not change.
fn token(folder: &str, identifier: &str) -> String {
    let digest = Sha256::digest(format!("{folder}\0{identifier}"));
    let readable = directory::reduce(&identifier.replace('.', "-"));
    deb_name(&format!("oxt-{readable}-{}", hex::encode(&digest[..4])))
}
