//! What extensions need to run, as the dependencies of a Linux package.

use std::collections::BTreeSet;

use super::Planned;
use crate::check::Need;
use crate::diagnostic::{Findings, Rule};
use crate::source::file_name;
use crate::target::requirement::{Alternative, Requirement, has_only};
use crate::target::{Family, Platform, Preset};

pub(crate) const UNSTATED_NEED: &Rule = &Rule {
    name: "unstated-need",
    summary: "An extension needs something to run, and its RPM or deb cannot depend on that: there is no preset, or the preset knows no package for it. It is an error if the need is a later office, without which the extension does harm.",
    effect: "the package installs on a machine where the extension does not work",
    fix: "name the package that has it under `requires` in the config: in the target's table, if it has several",
    ..Rule::WARNING
};

/// What one family of packages can say, for one distribution if that is known.
pub(crate) struct Vocabulary {
    pub family: Family,
    pub platform: Platform,
    pub distribution: Option<&'static Preset>,
    /// The first two parts of the office's version.
    pub series: String,
}

impl Vocabulary {
    pub(crate) fn filled(&self, pattern: &str) -> String {
        pattern.replace("{series}", &self.series)
    }

    /// In the order of the preset, which guides apt's choice.
    pub(crate) fn requirements(&self, extensions: &[&Planned]) -> Vec<Requirement> {
        if self.is_for_the_flatpak() {
            return Vec::new();
        }
        let needs = self.needs(extensions);
        let texts = needs.into_iter().flat_map(|need| self.texts(need));
        texts.filter_map(|text| text.parse().ok()).collect()
    }

    /// Reports each need that neither the preset nor the `given` requirements speak of.
    pub(crate) fn check(
        &self,
        planned: &Planned,
        given: &[Requirement],
        table: &str,
        findings: &mut Findings,
    ) {
        let mut unstated = self.needs(&[planned]);
        if self.is_for_the_flatpak() {
            return check_for_the_flatpak(planned, unstated, findings);
        }
        unstated.retain(|need| self.texts(need).is_empty() && !is_named(need, given));
        if unstated.is_empty() {
            return;
        }
        let listed = Vec::from_iter(unstated.iter().map(ToString::to_string)).join(", ");
        let package = match self.family {
            _ if self.distribution.is_some_and(|preset| preset.uses_pacman) => "package",
            Family::Rpm => "RPM",
            Family::Deb => "deb",
        };
        let message = format!("the {package} does not depend on what it needs: {listed}");
        let is_in_presets =
            |need: &&Need| !patterns(need, Preset::usual_for(self.family)).is_empty();
        let mut help =
            format!("name the package that has it under `requires` in the config's `{table}`");
        if self.distribution.is_none() && unstated.iter().any(is_in_presets) {
            help.insert_str(0, "give the distribution as --target or `preset`, or ");
        }
        findings
            .add(UNSTATED_NEED, &planned.source, message)
            .help(help);
    }

    fn is_for_the_flatpak(&self) -> bool {
        (self.distribution).is_some_and(|preset| preset.layout.has_add_ons)
    }

    fn needs<'a>(&self, extensions: &[&'a Planned]) -> Vec<&'a Need> {
        let of_one = |planned: &&'a Planned| planned.about.needs_on(self.platform);
        let mut all = BTreeSet::from_iter(extensions.iter().flat_map(of_one));
        if let Some(&newest_java) = all.iter().rfind(|need| need.covers(&Need::Java)) {
            all.retain(|need| !newest_java.covers(need));
        }
        all.into_iter().collect()
    }

    /// Empty where it cannot be said.
    fn texts(&self, need: &Need) -> Vec<String> {
        match (need, self.distribution) {
            (Need::SystemLibrary(name), _) => Vec::from_iter(self.library(name)),
            (_, Some(preset)) => {
                Vec::from_iter((patterns(need, preset).iter()).map(|pattern| self.filled(pattern)))
            }
            (_, None) => Vec::new(),
        }
    }

    /// Every RPM provides its libraries under their own names. A deb does not.
    fn library(&self, name: &str) -> Option<String> {
        let is_plain = name.starts_with("lib") && name.contains(".so") && has_only(name, "+-._");
        let mark = if self.platform.is_64_bit() {
            "()(64bit)"
        } else {
            ""
        };
        (self.family == Family::Rpm && is_plain).then(|| format!("{name}{mark}"))
    }
}

fn patterns(need: &Need, preset: &Preset) -> Vec<String> {
    /// Distributions ship nothing older, and number it `1.8`.
    const OLDEST_JAVA: u16 = 8;
    const LONG_TERM_JAVA: [u16; 4] = [11, 17, 21, 25];
    let owned = |patterns: &[&str]| Vec::from_iter(patterns.iter().map(|&text| text.to_owned()));
    let java = |patterns: &[&str], least: u16| {
        let releases = LONG_TERM_JAVA.iter().filter(|&&release| release >= least);
        let other = |release: &u16| {
            Some(
                preset
                    .other_java?
                    .replace("{release}", &release.to_string()),
            )
        };
        let others = String::from_iter(releases.filter_map(other).map(|name| format!(" | {name}")));
        let fill = |text: &&str| text.replace("{least}", &least.to_string()) + &others;
        patterns.iter().map(fill).collect()
    };
    match need {
        Need::Python => owned(preset.python),
        Need::PythonMacros => owned(preset.python_macros),
        Need::Java | Need::JavaAtLeast(..=OLDEST_JAVA) => java(preset.java, OLDEST_JAVA),
        Need::JavaAtLeast(least) => java(preset.java_from, *least),
        Need::PythonVersion(least) => {
            let fill = |text: &&str| {
                let next = next_release(least)?;
                Some(text.replace("{least}", least).replace("{next}", &next))
            };
            preset.python_of.iter().filter_map(fill).collect()
        }
        Need::Application(application) => {
            let fill = |text: &&str| text.replace("{application}", application.name());
            preset.application.iter().map(fill).collect()
        }
        Need::PythonModule(_) | Need::SystemLibrary(_) | Need::SystemJar(_) => Vec::new(),
    }
}

fn next_release(python: &str) -> Option<String> {
    let (major, minor) = python.split_once('.')?;
    let (major, minor) = (major.parse::<u8>().ok()?, minor.parse::<u8>().ok()?);
    Some(format!("{major}.{}", u16::from(minor) + 1))
}

/// Package names differ, so it is enough that one has the word in it.
fn is_named(need: &Need, given: &[Requirement]) -> bool {
    let words = match need {
        Need::Python => vec!["pyuno", "python3-uno"],
        Need::PythonMacros => vec!["pyuno", "script-provider"],
        Need::PythonVersion(_) => vec!["python"],
        Need::Java | Need::JavaAtLeast(_) => vec!["java", "jre", "jdk"],
        Need::PythonModule(name) => return supplies_module(given, name),
        Need::SystemLibrary(name) | Need::SystemJar(name) => {
            Vec::from_iter(file_name(name).split(['.', '-']).next())
        }
        Need::Application(application) => vec![application.name()],
    };

    let mut names = given.iter().flat_map(|requirement| &requirement.0);
    names.any(|one| (words.iter()).any(|word| plain(&one.name).contains(&plain(word))))
}

/// Whether a package is named after the module, as `python3-yaml` and `python3dist(pyyaml)` are.
pub(crate) fn supplies_module(given: &[Requirement], module: &str) -> bool {
    /// Where a well-known project has another name than its module.
    const PROJECTS: [(&str, &str); 10] = [
        ("bs4", "beautifulsoup"),
        ("crypto", "pycryptodome"),
        ("cv2", "opencv"),
        ("fitz", "mupdf"),
        ("gi", "gobject"),
        ("pil", "pillow"),
        ("pkg-resources", "setuptools"),
        ("skimage", "scikit-image"),
        ("sklearn", "scikit-learn"),
        ("tkinter", "tk"),
    ];
    let module = plain(module.split('.').next().unwrap_or_default());
    let project = PROJECTS.iter().find(|(name, _)| *name == module);
    let words = Vec::from_iter(
        project
            .map(|(_, project)| *project)
            .into_iter()
            .chain([&*module]),
    );
    let is_named_after = |one: &Alternative| {
        let name = plain(&one.name);
        let parts = name.split(['-', '(', ')']);
        let has = |word: &&str| match word.len() {
            // So short a word is part of many others.
            ..4 => parts
                .clone()
                .any(|part| part.strip_prefix("py").unwrap_or(part) == *word),
            _ => name.contains(word),
        };
        // `libyaml` is the library for C.
        words.iter().any(has) && (!name.starts_with("lib") || name.contains("py"))
    };
    given
        .iter()
        .flat_map(|requirement| &requirement.0)
        .any(is_named_after)
}

fn plain(name: &str) -> String {
    name.to_lowercase().replace('_', "-")
}

/// Reports the needs that a package would state for another office. The sandbox sees no package of
/// the host.
fn check_for_the_flatpak(planned: &Planned, mut needs: Vec<&Need>, findings: &mut Findings) {
    needs.retain(|need| !is_in_the_flatpak(need));
    if needs.is_empty() {
        return;
    }
    let listed = Vec::from_iter(needs.iter().map(ToString::to_string)).join(", ");
    let message = format!("no package can give the Flatpak what the extension needs: {listed}");
    findings
        .add(UNSTATED_NEED, &planned.source, message)
        .help("put it into the extension or, if the Flatpak has it, allow this rule");
}

/// Whether Flathub's build is known to have it.
fn is_in_the_flatpak(need: &Need) -> bool {
    const JAVA: u16 = 21;
    matches!(
        need,
        Need::Python
            | Need::PythonMacros
            | Need::Java
            | Need::JavaAtLeast(..=JAVA)
            | Need::Application(_)
    )
}
