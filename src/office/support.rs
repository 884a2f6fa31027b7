//! Whether an office can run the Python and Java code of its extensions.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

use super::Office;
use super::profile::Profile;
use super::program::has_programs;
use crate::base::folder::entries;
use crate::base::shown::Shown;
use crate::base::xml::{self, Dialect, Element};
use crate::check::{Need, Verdict};
use crate::diagnostic::{Findings, Harm, Rule};
use crate::extension::{adapter, url};

pub(crate) const MISSING_SUPPORT: &Rule = &Rule {
    name: "missing-support",
    summary: "An installed extension needs Python or Java, and the office lacks its support for that, or has no Java that is new enough.",
    effect: "the office cannot run the extension's code",
    fix: "install the office's support for that language",
    allowable: false,
    ..Rule::WARNING
};

pub(crate) const JAVA_DISABLED: &Rule = &Rule {
    name: "java-disabled",
    summary: "Java is turned off in the profile, or for the whole office. If no extension needs it, it is a note.",
    effect: "the office runs no Java code",
    fix: "tick \"Use a Java runtime environment\" under Tools > Options > Advanced, and restart the office",
    allowable: false,
    ..Rule::WARNING
};

/// A part of the office that can be left out when it is installed.
struct Part {
    name: &'static str,
    files: &'static [&'static str],
    /// The implementation that the office's list of services has for it.
    implementation: Option<&'static str>,
    packages: &'static str,
}

const PYTHON: Part = Part {
    name: "Python loader",
    files: &["pythonloader.py"],
    implementation: Some("org.openoffice.comp.pyuno.Loader"),
    packages: "`python3-uno` on Debian, `libreoffice-pyuno` on Fedora and openSUSE",
};

const PYTHON_MACROS: Part = Part {
    name: "Python script provider",
    files: &["pythonscript.py"],
    implementation: None,
    packages: "`libreoffice-script-provider-python` on Debian, `libreoffice-pyuno` on Fedora and openSUSE",
};

const JAVA: Part = Part {
    name: "Java support",
    files: &["unoloader.jar", "java_uno.jar"],
    implementation: Some("com.sun.star.comp.stoc.JavaComponentLoader"),
    packages: "`libreoffice-java-common` on Debian",
};

/// From the folder of programs. The last two are those of a macOS bundle.
const PLACES: [&str; 4] = [".", "classes", "../Resources", "../Resources/java"];

pub(crate) struct Support<'a> {
    office: &'a Office,
    /// What the office brings itself.
    own: &'a Verdict,
    /// The user's first, which overrule the office's.
    java_settings: Vec<(PathBuf, Element)>,
}

impl<'a> Support<'a> {
    pub(crate) fn new(office: &'a Office, own: &'a Verdict, profile: Option<&Profile>) -> Self {
        let of_user = profile.map(|profile| profile.user.join("config"));
        let folders = (of_user.into_iter()).chain([office.folder().with_file_name("config")]);
        let read = |path: PathBuf| {
            let root = xml::parse("", &fs::read(&path).ok()?, Dialect::Description).ok()?;
            Some((path, root))
        };
        let files = folders.flat_map(|folder| entries(&folder));
        let java_settings = (files.filter(|path| is_java_settings(path, office))).filter_map(read);
        Self {
            office,
            own,
            java_settings: java_settings.collect(),
        }
    }

    /// Takes the extensions in use, each with its path.
    pub(crate) fn check(&self, extensions: &[(&Path, &Verdict)], findings: &mut Findings) {
        let platforms = self.office.target.platform_set();
        let mut on_java = Vec::new();
        for &(path, verdict) in extensions {
            let here = (verdict.needs.iter()).filter(|&(_, &on)| !(on & platforms).is_empty());
            let needs = Vec::from_iter(here.map(|(need, _)| need));
            if needs.contains(&&Need::Java) {
                on_java.push(path);
            }
            // A staging tree shows nothing of the office that it is for.
            if has_programs(&self.office.root) {
                let newest_java = needs.iter().rfind(|need| need.covers(&Need::Java));
                let plain = needs.iter().filter(|need| !need.covers(&Need::Java));
                let lacks = plain.chain(newest_java).filter_map(|need| self.lack(need));
                for (message, help) in lacks.chain(self.lack_of_hook(path)) {
                    findings.add(MISSING_SUPPORT, path, message).help(help);
                }
            }
        }
        self.check_java_is_on(&on_java, findings);
    }

    /// What is missing, and how to get it.
    fn lack(&self, need: &Need) -> Option<(String, String)> {
        match need {
            Need::Python => self.lack_of(&PYTHON),
            Need::PythonMacros => self.lack_of(&PYTHON_MACROS),
            Need::Java => self.lack_of(&JAVA).or_else(|| self.lack_of_runtime()),
            &Need::JavaAtLeast(least) => {
                let chosen = release(&self.chosen_java("version")?)?;
                let message =
                    format!("it needs {need}, and the office is set to use Java {chosen}");
                let help =
                    format!("install {need}, and choose it under Tools > Options > Advanced");
                (chosen < least).then_some((message, help))
            }
            _ => None,
        }
    }

    fn lack_of(&self, part: &Part) -> Option<(String, String)> {
        let has_file = |name: &&str| self.program_file(name).is_some();
        // Some offices keep their list of services in a form that we do not read.
        let is_listed = |name| {
            let mut names = self.own.claims.iter().map(|claim| claim.name.as_str());
            names.clone().any(|own| own == name) || !names.any(|own| own.starts_with("com.sun."))
        };
        if part.files.iter().all(has_file) && part.implementation.is_none_or(is_listed) {
            return None;
        }
        let Part { name, packages, .. } = part;
        Some((
            format!("it needs the office's {name}, which is not installed"),
            format!("install the office's {name}: {packages}, or that part of its own installer"),
        ))
    }

    fn program_file(&self, name: &str) -> Option<PathBuf> {
        let programs = self.office.target.layout.programs;
        (PLACES.iter()).find_map(|place| self.office.resolve(&format!("{programs}/{place}/{name}")))
    }

    fn lack_of_hook(&self, extension: &Path) -> Option<(String, String)> {
        extension.join(adapter::FOLDER).is_dir().then_some(())?;
        let provider = fs::read_to_string(self.program_file(PYTHON_MACROS.files[0])?).ok()?;
        (!provider.contains(&format!("def {}(", adapter::HOOK))).then(|| {
            (
                "its Python macros are adapted to a script provider that this office no longer has"
                    .into(),
                "package it again with a newer oxtpack, or install it with `unopkg add --shared`"
                    .into(),
            )
        })
    }

    /// Other systems keep their runtimes in places that only the office can tell.
    fn lack_of_runtime(&self) -> Option<(String, String)> {
        let chosen = self.chosen_java("location");
        let chosen = chosen.and_then(|url| Some(url::decode(url.strip_prefix("file://")?).into()));
        let named = chosen
            .into_iter()
            .chain(env::var_os("JAVA_HOME").map(PathBuf::from));
        // A Flatpak or a snap has its runtime beside the office.
        let root = self.office.root.canonicalize().ok()?;
        let prefixes = root.ancestors().chain([Path::new("/usr")]);
        let usual = prefixes.flat_map(|prefix| {
            let shelves =
                ["lib/jvm", "lib64/jvm", "java"].map(|shelf| entries(&prefix.join(shelf)));
            shelves.into_iter().flatten().chain([prefix.join("jre")])
        });
        let path = env::var_os("PATH").unwrap_or_default();
        let homes = named.chain(usual).map(|home| home.join("bin"));
        let mut folders = homes.chain(env::split_paths(&path));
        let is_missing =
            cfg!(target_os = "linux") && !folders.any(|bin| bin.join("java").is_file());
        is_missing.then(|| {
            let help = "install a Java runtime: `default-jre` on Debian, `java-headless` on Fedora";
            (
                "it needs Java, and this machine has no runtime".into(),
                help.into(),
            )
        })
    }

    fn chosen_java(&self, field: &str) -> Option<String> {
        let of =
            |(_, root): &(_, Element)| Some(child(child(root, "javaInfo")?, field)?.text.clone());
        self.java_settings.iter().find_map(of)
    }

    fn check_java_is_on(&self, on_java: &[&Path], findings: &mut Findings) {
        let mut switches = (self.java_settings.iter())
            .filter_map(|(path, root)| Some((path, child(root, "enabled")?.text.trim())));
        let Some((path, "false")) = switches.find(|(_, value)| !value.is_empty()) else {
            return;
        };
        for extension in on_java {
            let message = format!("it needs Java, which `{}` turns off", path.shown());
            findings.add(JAVA_DISABLED, extension, message);
        }
        if on_java.is_empty() {
            let message = "Java is turned off, and no extension needs it";
            (findings.add(JAVA_DISABLED, path, message)).harm(Harm::Nil);
        }
    }
}

/// A profile has one for each platform that it was used on: `javasettings_Linux_X86_64.xml`.
fn is_java_settings(path: &Path, office: &Office) -> bool {
    let plain = |text: &str| text.to_lowercase().replace('_', "");
    let name = plain(&path.file_name().unwrap_or_default().to_string_lossy());
    let platform = (name.strip_prefix("javasettings")).and_then(|rest| rest.strip_suffix(".xml"));
    let own = office.target.platforms.first();
    platform.is_some_and(|platform| own.is_none_or(|own| plain(&own.to_string()) == platform))
}

fn child<'e>(parent: &'e Element, name: &str) -> Option<&'e Element> {
    (parent.children.iter()).find(|child| child.name.local() == name)
}

/// 17 for `17.0.15`, and 8 for `1.8.0_402`.
fn release(version: &str) -> Option<u16> {
    let modern = version.strip_prefix("1.").unwrap_or(version);
    let digits = modern.split(|character: char| !character.is_ascii_digit());
    digits.into_iter().next()?.parse().ok()
}
