//! What an extension needs on the machine, beyond the office itself.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use crate::target::PlatformSet;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Need {
    /// The office's loader of Python components.
    Python,
    PythonMacros,
    /// The one Python that its native modules load in, such as `3.11`.
    PythonVersion(String),
    /// Neither the extension, the office nor the standard library has it.
    PythonModule(String),
    Java,
    /// The release that its newest class file is for, such as 17.
    JavaAtLeast(u16),
    /// By the name that the loader looks for, such as `libvoikko.so.1`.
    SystemLibrary(String),
    /// By its absolute path.
    SystemJar(String),
    Application(Application),
}

/// A part of the office that distributions package by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Application {
    Writer,
    Calc,
    Impress,
    Draw,
    Math,
    Base,
}

impl Application {
    /// As in the names of packages.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Writer => "writer",
            Self::Calc => "calc",
            Self::Impress => "impress",
            Self::Draw => "draw",
            Self::Math => "math",
            Self::Base => "base",
        }
    }
}

impl Need {
    /// Whether whoever has this has the other too.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::JavaAtLeast(_), Self::Java) => true,
            (Self::JavaAtLeast(own), Self::JavaAtLeast(other)) => own > other,
            _ => false,
        }
    }
}

impl fmt::Display for Need {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Python => write!(formatter, "the office's Python loader"),
            Self::PythonMacros => write!(formatter, "the office's Python script provider"),
            Self::PythonVersion(version) => write!(formatter, "Python {version}"),
            Self::PythonModule(name) => write!(formatter, "the Python module `{name}`"),
            Self::Java => write!(formatter, "Java"),
            Self::JavaAtLeast(release) => write!(formatter, "Java {release} or later"),
            Self::SystemLibrary(name) => write!(formatter, "the library `{name}`"),
            Self::SystemJar(path) => write!(formatter, "the jar `{path}`"),
            Self::Application(application) => write!(formatter, "{application:?}"),
        }
    }
}

/// Something that an extension needs to run, and that an office may come without.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Prerequisite {
    /// `java`, `python`, `python-macros`, `python-version`, `python-module`, `library`, `jar` or
    /// `application`. Later releases may add kinds.
    pub kind: &'static str,
    /// Of the module, library, jar or application.
    pub name: Option<String>,
    /// The least Java, or the only Python.
    pub version: Option<String>,
    /// Where it is needed. Empty means wherever the extension runs.
    pub platforms: Vec<String>,
    /// The same in words, without the platforms.
    pub text: String,
}

impl Prerequisite {
    /// For an extension that runs on these platforms.
    pub(crate) fn list(needs: &BTreeMap<Need, PlatformSet>, runs_on: PlatformSet) -> Vec<Self> {
        let is_covered = |need, platforms: PlatformSet| {
            // Only the few needs of Java cover others, and they are sorted next to each other.
            let mut java = needs.range(Need::Java..=Need::JavaAtLeast(u16::MAX));
            java.any(|(other, &its)| other.covers(need) && its & platforms == platforms)
        };
        let own = needs
            .iter()
            .filter(|&(need, &platforms)| !is_covered(need, platforms));
        own.map(|(need, &platforms)| match platforms & runs_on == runs_on {
            true => Self::new(need, PlatformSet::default()),
            false => Self::new(need, platforms),
        })
        .collect()
    }

    fn new(need: &Need, platforms: PlatformSet) -> Self {
        let (kind, name, version) = match need {
            Need::Python => ("python", None, None),
            Need::PythonMacros => ("python-macros", None, None),
            Need::PythonVersion(version) => ("python-version", None, Some(version.clone())),
            Need::PythonModule(name) => ("python-module", Some(name.as_str()), None),
            Need::Java => ("java", None, None),
            Need::JavaAtLeast(release) => ("java", None, Some(release.to_string())),
            Need::SystemLibrary(name) => ("library", Some(name.as_str()), None),
            Need::SystemJar(path) => ("jar", Some(path.as_str()), None),
            Need::Application(application) => ("application", Some(application.name()), None),
        };
        Self {
            kind,
            name: name.map(str::to_owned),
            version,
            platforms: platforms.iter().map(|one| one.to_string()).collect(),
            text: need.to_string(),
        }
    }
}
