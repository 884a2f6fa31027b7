//! Which Linux packages there are: their names, paths and dependencies.

pub(crate) mod guards;
pub(crate) mod relations;
mod requires;
mod split;
mod succession;

use std::cell::OnceCell;

use indexmap::IndexSet;

use super::metadata::Metadata;
use super::needs::Vocabulary;
use super::record::{Former, ReleasedPackage};
use super::{Node, Plan, Planned, Remark, license};
use crate::base::error::{Error, Result};
use crate::diagnostic::Findings;
use crate::target::requirement::{Alternative, Relation, Requirement, Weak};
use crate::target::shipped::Shipped;
use crate::target::{Family, OfficeVersion, Platform, Preset, System};

pub(crate) struct Package<'a> {
    pub metadata: Metadata,
    pub requires: Vec<Requirement>,
    pub weak: Vec<(Weak, Requirement)>,
    pub relations: IndexSet<(Relation, Alternative)>,
    /// The absolute path of the folder of extensions, once it is installed.
    pub folder: String,
    /// `None` if the package suits every processor.
    pub platform: Option<Platform>,
    /// Empty in a meta-package.
    pub extensions: Vec<&'a Planned>,
    pub family: Family,
    /// It holds or requires every extension.
    pub is_set: bool,
    /// It only takes the place of a former package.
    pub is_empty: bool,
    pub former: Option<Former>,
}

impl<'a> Package<'a> {
    pub(crate) fn nodes(&self) -> impl Iterator<Item = &'a Node> + Clone {
        self.extensions.iter().flat_map(|planned| &planned.nodes)
    }

    pub(crate) fn related(&self, relation: Relation) -> impl Iterator<Item = &Alternative> {
        let all = self.relations.iter();
        all.filter_map(move |(kind, other)| (*kind == relation).then_some(other))
    }

    pub(crate) fn weakly(&self, weak: Weak) -> impl Iterator<Item = &Requirement> {
        (self.weak.iter()).filter_map(move |(kind, other)| (*kind == weak).then_some(other))
    }

    /// What it requires, and then its weak relations.
    pub(crate) fn wanted(&self) -> impl Iterator<Item = &Requirement> {
        (self.requires.iter()).chain(self.weak.iter().map(|(_, other)| other))
    }

    pub(super) fn relate(&mut self, relation: Relation, other: Alternative) {
        self.relations.insert((relation, other));
    }

    /// dpkg then removes the other one. rpm only refuses: `Obsoletes` would bring this package to
    /// every machine that has the other.
    fn displace(&mut self, other: Alternative) {
        if self.family == Family::Deb {
            self.relate(Relation::Replaces, other.clone());
        }
        self.relate(Relation::Conflicts, other);
    }
}

/// The packages of one family: how they are named, and where they install.
pub(crate) struct Packages<'a> {
    plan: &'a Plan,
    vocabulary: Vocabulary,
    pub prefix: String,
    /// What the office's makers may have put into the same folder.
    shipped: Vec<Shipped>,
    /// What the usual distribution ships, wherever it lies: its packages' names are taken.
    of_the_system: Vec<Shipped>,
    released: OnceCell<Vec<ReleasedPackage>>,
}

impl Plan {
    pub(crate) fn packages(&self, family: Family) -> Result<Packages<'_>> {
        let (target, given) = (&self.target, self.wishes.given.target.prefix.as_deref());
        let platform = target
            .platform_on(System::Linux)
            .expect("a Linux format brings its platform");
        let series = self.series()?;
        let preset = target.preset.unwrap_or(Preset::usual_for(family));
        let usual = preset.prefix_on(platform);
        let prefix = normalized(given.unwrap_or(&usual.replace("{series}", &series)));
        let extensions = target.layout.extensions;
        if prefix.ends_with(&format!("/{extensions}")) {
            let message = format!("the prefix {prefix} already ends in {extensions}");
            let help = match target.layout.has_add_ons {
                true => "give the folder of the Flatpak installation, one level above",
                false => "give the office's root, two levels above",
            };
            return Err(Error::usage(message, help));
        }
        // A deb for the default prefix is for Debian's office. An RPM could be for several.
        let is_debians = family == Family::Deb && given.is_none();
        let usual = Preset::usual_for(family).maker;
        Ok(Packages {
            plan: self,
            shipped: target.shipped(System::Linux, Some(family), given),
            of_the_system: usual.map_or(Vec::new(), |it| it.extensions("", Some(family))),
            released: OnceCell::new(),
            vocabulary: Vocabulary {
                family,
                platform,
                series,
                distribution: target.preset.or(is_debians.then_some(preset)),
            },
            prefix,
        })
    }

    fn series(&self) -> Result<String> {
        let is_needed = self
            .target
            .preset
            .is_some_and(|preset| preset.office.iter().any(|name| name.contains("{series}")));
        match self.target.version.as_ref().and_then(OfficeVersion::series) {
            None if is_needed => Err(Error::usage(
                "this preset's paths and names hold the office's version",
                "pass --office-version with at least two parts, such as 24.8",
            )),
            series => Ok(series.unwrap_or_default()),
        }
    }
}

/// With no empty or `.` parts. The root is the empty text.
fn normalized(prefix: &str) -> String {
    let parts = prefix.split('/').filter(|part| !matches!(*part, "" | "."));
    parts.flat_map(|part| ["/", part]).collect()
}

impl<'a> Packages<'a> {
    /// The absolute path of the folder of extensions, once it is installed.
    pub(crate) fn folder(&self) -> String {
        format!("{}/{}", self.prefix, self.plan.target.layout.extensions)
    }

    pub(crate) fn family(&self) -> Family {
        self.vocabulary.family
    }

    /// What follows the folder of libraries in the prefix, if the preset puts the office there.
    pub(crate) fn below_libdir(&self) -> Option<&str> {
        let preset = (self.plan.target.preset).unwrap_or(Preset::usual_for(self.family()));
        let is_given = self.plan.wishes.given.target.prefix.is_some();
        let below = preset.prefix.strip_prefix("/usr/lib64");
        below.filter(|_| preset.prefix_32.is_some() && !is_given)
    }

    pub(crate) fn platform(&self) -> Platform {
        self.vocabulary.platform
    }

    pub(crate) fn is_split(&self) -> bool {
        *self.plan.wishes.given.build.split
    }

    /// Those of the previous release.
    pub(crate) fn released(&self) -> &[ReleasedPackage] {
        let previous = self.plan.previous.as_ref();
        (self.released).get_or_init(|| previous.map_or(Vec::new(), |it| it.packages(self)))
    }

    /// Reports what holds for any format of this family, and returns what was done unasked.
    pub(crate) fn check(&self, findings: &mut Findings) -> Vec<Remark> {
        let packages = self.list();
        for package in &packages {
            self.check_name(package, findings);
            self.check_needs(package, findings);
        }
        self.plan.check_packages_upgrade(self, &packages, findings);
        let mut precautions = self.succession_to_tell(&packages);
        precautions.extend(self.guards_to_tell());
        precautions
    }

    /// The one package that holds everything.
    pub(crate) fn whole(&self) -> Package<'a> {
        self.package(self.plan.metadata(), self.plan.all())
    }

    /// Those that are written.
    pub(crate) fn list(&self) -> Vec<Package<'a>> {
        let mut packages = match *self.plan.wishes.given.build.split {
            true => self.split(),
            false => vec![self.whole()],
        };
        if let Some(last) = packages.last_mut() {
            last.is_set = true;
        }
        relations::distribute(&self.plan.wishes.given.relations, self, &mut packages);
        packages.iter_mut().for_each(|package| self.guard(package));
        self.succeed(&mut packages);
        packages
    }

    fn package(&self, metadata: Metadata, extensions: Vec<&'a Planned>) -> Package<'a> {
        // A path under `lib64` is right only on some processors.
        let has_native_path = self.prefix.starts_with(match self.vocabulary.family {
            Family::Rpm => "/usr/lib",
            Family::Deb => "/usr/lib64",
        });
        // An add-on's path names the processor.
        let has_native_path = has_native_path || self.plan.target.layout.has_add_ons;
        let is_native = extensions
            .iter()
            .any(|planned| has_native_path || planned.is_native_on(System::Linux));
        Package {
            metadata: Metadata {
                name: self.name(&metadata.name),
                license: metadata.license.or_else(|| license::of_all(&extensions)),
                ..metadata
            },
            requires: self.requires(&extensions),
            weak: Vec::new(),
            relations: IndexSet::new(),
            folder: self.folder(),
            platform: is_native.then_some(self.vocabulary.platform),
            extensions,
            family: self.family(),
            is_set: false,
            is_empty: false,
            former: None,
        }
    }

    /// A name that the user did not give is made one that every tool takes, and that is free.
    pub(crate) fn name(&self, plain: &str) -> String {
        let [_, mut name] = self.spellings(plain);
        let given = self.plan.wishes.given.package.name.as_deref();
        if given.is_some_and(|given| self.spellings(given)[1] == name) {
            return name;
        }
        while self.family() == Family::Rpm && name.contains("..") {
            name = name.replace("..", ".");
        }
        match self.maker_of(&name) {
            Some(_) => name + "-local",
            None => name,
        }
    }

    /// Without and with what the preset puts before it.
    pub(crate) fn spellings(&self, plain: &str) -> [String; 2] {
        let preset = self.plan.target.preset;
        let prefixed = match preset.map(|preset| self.vocabulary.filled(preset.name_prefix)) {
            Some(prefix) if !plain.to_lowercase().starts_with(&prefix) => prefix + plain,
            _ => plain.to_owned(),
        };
        [plain.to_owned(), prefixed].map(|name| match self.family() {
            Family::Deb if name.len() < 2 => format!("{}-extension", name.to_lowercase()),
            Family::Deb => deb_name(&name),
            Family::Rpm => name,
        })
    }
}

/// A deb's name has no capitals and no underscores.
fn deb_name(name: &str) -> String {
    name.to_lowercase().replace('_', "-")
}
