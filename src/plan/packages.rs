//! Which Linux packages there are: their names, paths and dependencies.

use std::collections::BTreeMap;

use super::metadata::{self, Metadata, describe, one_line};
use super::needs::Vocabulary;
use super::{Node, Plan, Planned, license, relations, versions};
use crate::base::error::{Error, Result};
use crate::check::Findings;
use crate::extension::version::Version;
use crate::target::requirement::{Alternative, Relation, Requirement};
use crate::target::{Family, OfficeVersion, Platform, Preset, System, directory};

pub struct Package<'a> {
    pub metadata: Metadata,
    pub requires: Vec<Requirement>,
    pub relations: Vec<(Relation, Alternative)>,
    /// The absolute path of the folder of extensions, once it is installed.
    pub folder: String,
    /// `None` if the package suits every processor.
    pub platform: Option<Platform>,
    /// Empty in a meta-package.
    pub extensions: Vec<&'a Planned>,
}

impl<'a> Package<'a> {
    pub fn nodes(&self) -> impl Iterator<Item = &'a Node> + Clone {
        self.extensions.iter().flat_map(|planned| &planned.nodes)
    }

    pub fn related(&self, relation: Relation) -> impl Iterator<Item = &Alternative> {
        let all = self.relations.iter();
        all.filter_map(move |(kind, other)| (*kind == relation).then_some(other))
    }
}

/// The packages of one family: how they are named, and where they install.
pub struct Packages<'a> {
    plan: &'a Plan,
    vocabulary: Vocabulary,
    pub prefix: String,
}

impl Plan {
    pub fn packages(&self, family: Family) -> Result<Packages<'_>> {
        let (target, given) = (&self.target, self.wishes.prefix.as_deref());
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
        Ok(Packages {
            plan: self,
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
    pub fn folder(&self) -> String {
        format!("{}/{}", self.prefix, self.plan.target.layout.extensions)
    }

    pub fn check_needs(&self, findings: &mut Findings) {
        for package in self.list() {
            let given = self.given_requirements(&package.extensions);
            for planned in package.extensions {
                self.vocabulary.check(planned, &given, findings);
            }
        }
    }

    /// The one package that holds everything.
    pub fn whole(&self) -> Package<'a> {
        self.package(self.plan.metadata(), self.plan.all())
    }

    /// Those that are written.
    pub fn list(&self) -> Vec<Package<'a>> {
        let mut packages = match self.plan.wishes.split {
            true => self.split(),
            false => vec![self.whole()],
        };
        relations::distribute(&self.plan.wishes.package.relations, &mut packages);
        packages
    }

    /// The last one installs the whole set.
    fn split(&self) -> Vec<Package<'a>> {
        let singles = Vec::from_iter(
            self.plan
                .extensions
                .iter()
                .map(|planned| self.single(planned)),
        );
        let mut groups: BTreeMap<&str, Vec<&Package>> = BTreeMap::new();
        for (planned, package) in self.plan.extensions.iter().zip(&singles) {
            if let Some(group) = &planned.about.group {
                groups.entry(group).or_default().push(package);
            }
        }
        let whole = self.plan.metadata();
        let groups = Vec::from_iter(
            groups
                .iter()
                .map(|(title, members)| self.group(title, members, &whole)),
        );
        let set = self.set(&singles, &groups);
        let is_lone_namesake = matches!(&singles[..], [only] if only.metadata.name.eq_ignore_ascii_case(&self.name(&whole.name)));
        match is_lone_namesake {
            true => groups.into_iter().chain(singles).collect(),
            false => singles.into_iter().chain(groups).chain([set]).collect(),
        }
    }

    /// The meta-package that takes the place of the whole one, under its name if that is free.
    fn set(&self, members: &[Package], groups: &[Package]) -> Package<'a> {
        let mut metadata = self.whole().metadata;
        let is_taken = |name: &str| {
            let mut others = members.iter().chain(groups);
            others.any(|other| other.metadata.name.eq_ignore_ascii_case(name))
        };
        while is_taken(&metadata.name) {
            metadata.name += "-all";
        }
        metadata.summary += " (metapackage)";
        self.meta_package(metadata, members)
    }

    fn single(&self, planned: &'a Planned) -> Package<'a> {
        let metadata = Metadata {
            name: metadata::name(planned),
            version: versions::for_package(planned.version.as_str()),
            summary: metadata::summary(planned),
            description: describe(&[planned]),
            ..Metadata::of(&[planned], &self.plan.wishes.package)
        };
        self.package(metadata, vec![planned])
    }

    fn group(&self, title: &str, members: &[&Package], whole: &Metadata) -> Package<'a> {
        let slug = match directory::reduce(title).to_lowercase() {
            none if none.is_empty() => hex::encode(rawzip::crc32(title.as_bytes()).to_be_bytes()),
            slug => slug,
        };
        let extensions = Vec::from_iter(
            members
                .iter()
                .flat_map(|member| member.extensions.iter().copied()),
        );
        let metadata = Metadata {
            name: format!("{}-{slug}", whole.name),
            summary: format!("{} (metapackage)", one_line(title)),
            description: describe(&extensions),
            license: (whole.license.clone()).or_else(|| license::of_all(&extensions)),
            ..whole.clone()
        };
        self.meta_package(metadata, members.iter().copied())
    }

    /// It asks for this build of each member, so that they are upgraded with it.
    fn meta_package<'m>(
        &self,
        metadata: Metadata,
        members: impl IntoIterator<Item = &'m Package<'m>>,
    ) -> Package<'a> {
        let requirement = |member: &Package| {
            let Metadata {
                name,
                version,
                release,
                ..
            } = &member.metadata;
            Requirement::at_least([name.clone()], Some(format!("{version}-{release}")))
        };
        Package {
            requires: members.into_iter().map(requirement).collect(),
            ..self.package(metadata, Vec::new())
        }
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
            relations: Vec::new(),
            folder: self.folder(),
            platform: is_native.then_some(self.vocabulary.platform),
            extensions,
        }
    }

    fn name(&self, plain: &str) -> String {
        let prefix = self
            .plan
            .target
            .preset
            .map(|preset| self.vocabulary.filled(preset.name_prefix));
        let name = match prefix {
            Some(prefix) if !plain.to_lowercase().starts_with(&prefix) => prefix + plain,
            _ => plain.to_owned(),
        };
        match self.vocabulary.family {
            Family::Deb if name.len() < 2 => format!("{}-extension", name.to_lowercase()),
            Family::Deb => name.to_lowercase().replace('_', "-"),
            Family::Rpm => name,
        }
    }

    fn requires(&self, extensions: &[&Planned]) -> Vec<Requirement> {
        let distribution = self.vocabulary.distribution;
        let office = distribution.map(|preset| self.office(preset, extensions));
        let mut requires = Vec::from_iter(office);
        let derived = self.vocabulary.requirements(extensions);
        for requirement in derived
            .into_iter()
            .chain(self.given_requirements(extensions))
        {
            if !requires.contains(&requirement) {
                requires.push(requirement);
            }
        }
        requires
    }

    /// What the config asks for a package of these extensions.
    fn given_requirements(&self, extensions: &[&Planned]) -> Vec<Requirement> {
        let of_all = self.plan.wishes.package.relations.requires.iter();
        let own = extensions
            .iter()
            .flat_map(|planned| &planned.about.requires);
        of_all.chain(own).cloned().collect()
    }

    fn office(&self, preset: &Preset, extensions: &[&Planned]) -> Requirement {
        // Bundled extensions came with this release.
        let first = Version::new("3.3");
        let minimums = extensions
            .iter()
            .filter_map(|planned| planned.about.office_minimum.as_ref());
        let highest = minimums.fold(&first, |a, b| if a.is_older_than(b) { b } else { a });
        Requirement::at_least(
            preset
                .office
                .iter()
                .map(|name| self.vocabulary.filled(name)),
            packaged_version(preset, highest),
        )
    }
}

/// An office version as the distribution numbers it: with its epoch, and at most three parts.
fn packaged_version(preset: &Preset, version: &Version) -> Option<String> {
    let has_begun = |(since, _): &&(&str, u32)| !version.is_older_than(&Version::new(*since));
    let (_, epoch) = preset.epochs.iter().rfind(has_begun)?;
    let parts = Vec::from_iter(version.as_str().trim().split('.').take(3));
    let number = versions::for_package(&parts.join("."));
    Some(match epoch {
        0 => number,
        _ => format!("{epoch}:{number}"),
    })
}
