//! Which Linux packages there are: their names, paths and dependencies.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::about::Runtime;
use super::metadata::{self, Metadata, describe, one_line};
use super::{Bundle, Plan, directory, versions};
use crate::base::error::{Error, Result};
use crate::base::layout::EXTENSIONS;
use crate::check::{Findings, Target, rules};
use crate::config::Settings;
use crate::extension::version::{OfficeVersion, Version};
use crate::options::Format;
use crate::target::platform::Platform;
use crate::target::preset::Preset;
use crate::target::requirement::Requirement;

pub struct Package<'a> {
    pub metadata: Metadata,
    pub requires: Vec<Requirement>,
    /// The absolute path of `share/extensions` once it is installed.
    pub folder: String,
    /// `None` if the package suits every processor.
    pub platform: Option<Platform>,
    /// Empty in a meta-package.
    pub bundles: Vec<&'a Bundle>,
}

/// How the packages of one format are named, and where they install.
pub struct Conventions<'a> {
    settings: &'a Settings,
    format: Format,
    platform: Platform,
    series: String,
    /// Whose package names the dependencies use.
    distribution: Option<&'static Preset>,
    pub prefix: String,
}

impl<'a> Conventions<'a> {
    pub fn new(settings: &'a Settings, target: &Target, format: Format) -> Result<Self> {
        let Some(platform) = target.platform_set().on("linux").iter().next() else {
            unreachable!("a build of Linux packages has a Linux target");
        };
        let (preset, given) = (settings.preset, settings.prefix.as_deref());
        let series = target.version.as_ref().and_then(OfficeVersion::series);
        if series.is_none() && preset.is_some_and(|it| it.office.contains("{series}")) {
            return Err(Error::usage(
                "this preset's paths and names hold the office's version",
                "pass --office-version with at least two parts, such as 24.8",
            ));
        }
        let series = series.unwrap_or_default();
        let usual = match (preset, format) {
            (Some(it), _) if !platform.is_64_bit() => it.prefix_32.as_ref().unwrap_or(&it.prefix),
            (Some(it), _) => &it.prefix,
            (None, Format::Rpm | Format::Spec) if platform.is_64_bit() => "/usr/lib64/libreoffice",
            (None, _) => "/usr/lib/libreoffice",
        };
        let prefix = given.map_or_else(|| usual.replace("{series}", &series), str::to_owned);
        let parts = prefix.split('/').filter(|part| !matches!(*part, "" | "."));
        let prefix: String = parts.flat_map(|part| ["/", part]).collect();
        if prefix.ends_with(&format!("/{EXTENSIONS}")) {
            let message = format!("the prefix {prefix} already ends in {EXTENSIONS}");
            return Err(Error::usage(
                message,
                "give the office's root, two levels above",
            ));
        }
        // A deb for the default prefix is for Debian's office. An RPM could be for several.
        let is_debians = format == Format::Deb && given.is_none();
        Ok(Self {
            settings,
            format,
            platform,
            series,
            distribution: preset.or(is_debians.then(Preset::debian)),
            prefix,
        })
    }

    /// The one package that holds everything.
    pub fn whole<'p>(&self, plan: &'p Plan) -> Package<'p> {
        let bundles: Vec<_> = plan.bundles.iter().collect();
        self.package(Metadata::of(&bundles, self.settings), bundles)
    }

    pub fn packages<'p>(&self, plan: &'p Plan) -> Vec<Package<'p>> {
        if !self.settings.split {
            return vec![self.whole(plan)];
        }
        let mut packages = Vec::new();
        let mut groups: BTreeMap<&str, Vec<(&Bundle, Requirement)>> = BTreeMap::new();
        for bundle in &plan.bundles {
            let metadata = Metadata {
                name: directory::reduce(&bundle.directory),
                version: versions::for_package(bundle.version.as_str()),
                summary: metadata::summary(bundle),
                description: describe(&[bundle]),
                ..Metadata::of(&[bundle], self.settings)
            };
            let package = self.package(metadata, vec![bundle]);
            if let Some(group) = &bundle.about.group {
                let Metadata { name, version, .. } = package.metadata.clone();
                let requirement = Requirement::at_least(name, Some(version));
                groups.entry(group).or_default().push((bundle, requirement));
            }
            packages.push(package);
        }
        let whole = Metadata::of(&Vec::from_iter(&plan.bundles), self.settings);
        for (group, members) in groups {
            let (bundles, requires): (Vec<_>, _) = members.into_iter().unzip();
            let slug = match directory::reduce(group).to_lowercase() {
                none if none.is_empty() => {
                    hex::encode(rawzip::crc32(group.as_bytes()).to_be_bytes())
                }
                slug => slug,
            };
            let metadata = Metadata {
                name: format!("{}-{slug}", whole.name),
                summary: format!("{} (metapackage)", one_line(group)),
                description: describe(&bundles),
                ..whole.clone()
            };
            packages.push(Package {
                requires,
                ..self.package(metadata, Vec::new())
            });
        }
        packages
    }

    fn package<'p>(&self, metadata: Metadata, bundles: Vec<&'p Bundle>) -> Package<'p> {
        // A path under `lib64` is right only on some processors.
        let has_native_path = self.prefix.starts_with("/usr/lib")
            && (self.format != Format::Deb || self.prefix.starts_with("/usr/lib64"));
        let is_native = bundles
            .iter()
            .any(|it| has_native_path || it.about.is_native);
        Package {
            metadata: Metadata {
                name: self.name(&metadata.name),
                ..metadata
            },
            requires: self.requires(&bundles),
            folder: format!("{}/{EXTENSIONS}", self.prefix),
            platform: is_native.then_some(self.platform),
            bundles,
        }
    }

    fn name(&self, name: &str) -> String {
        let prefix = self.settings.preset.map(|it| self.filled(&it.name_prefix));
        let prefix = prefix.filter(|it| !name.to_lowercase().starts_with(it));
        let name = prefix.unwrap_or_default() + name;
        match self.format {
            Format::Deb if name.len() < 2 => format!("{}-extension", name.to_lowercase()),
            Format::Deb => name.to_lowercase().replace('_', "-"),
            _ => name,
        }
    }

    fn filled(&self, pattern: &str) -> String {
        pattern.replace("{series}", &self.series)
    }

    fn requires(&self, bundles: &[&Bundle]) -> Vec<Requirement> {
        let mut requires = Vec::new();
        if let Some(preset) = self.distribution {
            // Bundled extensions came with this release.
            let first = Version::new("3.3");
            let minimums = bundles
                .iter()
                .filter_map(|it| it.about.office_minimum.as_ref());
            let minimum = minimums.fold(&first, |a, b| if a.is_older_than(b) { b } else { a });
            let minimum = packaged_version(preset, minimum);
            requires.push(Requirement::at_least(self.filled(&preset.office), minimum));
            let runtimes = bundles.iter().flat_map(|bundle| &bundle.about.runtimes);
            let names = runtimes.flat_map(|runtime| match runtime {
                Runtime::Python => &preset.python,
                Runtime::PythonMacros => &preset.python_macros,
                Runtime::Java => &preset.java,
            });
            let names = BTreeSet::from_iter(names).into_iter();
            requires.extend(names.filter_map(|name| self.filled(name).try_into().ok()));
        }
        for given in &self.settings.package.requires {
            if !requires.contains(given) {
                requires.push(given.clone());
            }
        }
        requires
    }
}

/// An office version as the distribution numbers it: with its epoch, and at most three parts.
fn packaged_version(preset: &Preset, version: &Version) -> Option<String> {
    let mut epochs = preset.epochs.iter();
    let epoch = epochs.rfind(|it| !version.is_older_than(&it.since))?.epoch;
    let parts = Vec::from_iter(version.as_str().trim().split('.').take(3));
    let version = versions::for_package(&parts.join("."));
    Some(if epoch == 0 {
        version
    } else {
        format!("{epoch}:{version}")
    })
}

/// A deb's name has fewer characters to choose from than a directory's, so two can coincide.
pub fn check_names(packages: &[Package], plan: &Plan, findings: &mut Findings) {
    let mut seen = HashMap::new();
    for package in packages {
        let name = &package.metadata.name;
        if let Some(other) = seen.insert(name.to_lowercase(), package) {
            let bundles = package.bundles.iter().chain(&other.bundles);
            let Some(bundle) = bundles.copied().chain(&plan.bundles).next() else {
                continue;
            };
            let message = format!("two packages would be named `{name}`");
            let finding = findings.add(rules::UNPACKAGEABLE, &bundle.source, message);
            finding.help("set another `directory` or `group` in the config");
        }
    }
}
