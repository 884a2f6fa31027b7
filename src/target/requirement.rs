//! A package's dependency on another, in a form that serves both RPM and deb.

use std::fmt;
use std::str::FromStr;

use crate::base::error::Refusal;

/// Met by any one of its alternatives.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Requirement(pub Vec<Alternative>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Alternative {
    pub name: String,
    /// One of `<`, `<=`, `=`, `>=` and `>`, and a version.
    pub bound: Option<(&'static str, String)>,
}

/// How a package stands to another that it does not require.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Conflicts,
    Replaces,
    Provides,
}

/// A relation that keeps no package from being installed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Weak {
    Recommends,
    Suggests,
    Enhances,
}

impl Weak {
    /// In the config.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Recommends => "recommends",
            Self::Suggests => "suggests",
            Self::Enhances => "enhances",
        }
    }
}

impl Relation {
    /// In the config.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Conflicts => "conflicts",
            Self::Replaces => "replaces",
            Self::Provides => "provides",
        }
    }

    /// The one package that `written` names, if this relation can be had to it.
    pub(crate) fn other(self, written: &Requirement) -> Result<&Alternative, Refusal> {
        let [only] = &written.0[..] else {
            let all = Vec::from_iter(written.0.iter().map(Alternative::to_string));
            return Err(Refusal::new(
                format!(
                    "`{}` has `{}`, and takes no alternatives",
                    self.key(),
                    all.join(" | ")
                ),
                "give each package by itself",
            ));
        };
        match &only.bound {
            Some((sign, version)) if self == Self::Provides && *sign != "=" => Err(Refusal::new(
                format!("`provides` has `{only}`, and a package provides one version"),
                format!("write `{0} = {version}`, or only `{0}`", only.name),
            )),
            _ => Ok(only),
        }
    }
}

impl Requirement {
    /// Met by any one of these packages.
    pub(crate) fn at_least(
        names: impl IntoIterator<Item = String>,
        version: Option<String>,
    ) -> Self {
        let bound = version.map(|version| (">=", version));
        let alternative = |name| Alternative {
            name,
            bound: bound.clone(),
        };
        Self(names.into_iter().map(alternative).collect())
    }

    /// Refuses it if `fault` gives a cause for any alternative. Each package manager has a grammar
    /// of its own, so this waits until the format is known.
    pub(crate) fn check(
        &self,
        what: &str,
        fault: impl Fn(&Alternative) -> Option<&'static str>,
    ) -> Result<(), Refusal> {
        let mut alternatives = self.0.iter();
        match alternatives.find_map(|one| Some((one, fault(one)?))) {
            Some((one, rule)) => Err(Refusal::new(
                format!("{what} cannot require `{one}`"),
                format!("correct it in `requires`: {rule}"),
            )),
            None => Ok(()),
        }
    }

    pub(crate) fn for_rpm(&self) -> String {
        let alternatives = Vec::from_iter(self.0.iter().map(Alternative::to_string));
        match &alternatives[..] {
            [only] => only.clone(),
            several => format!("({})", several.join(" or ")),
        }
    }

    pub(crate) fn for_pacman(&self) -> Result<String, Refusal> {
        match &self.0[..] {
            [only] => Ok(only.to_string().replace(' ', "")),
            _ => Err(Refusal::new(
                format!(
                    "`requires` has `{}`, and pacman knows no alternatives",
                    self.for_deb()
                ),
                "name one package, or a name that all of them provide",
            )),
        }
    }

    pub(crate) fn for_deb(&self) -> String {
        Vec::from_iter(self.0.iter().map(Alternative::for_deb)).join(" | ")
    }
}

impl FromStr for Requirement {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let alternatives: Option<_> = text.split('|').map(Alternative::parse).collect();
        alternatives.map(Self).ok_or_else(|| {
            let help = "write `name`, `name >= 1.2` or `one | other`, each as an item of the list";
            Refusal::new(
                format!("`{}` is not a requirement", text.escape_debug()),
                help,
            )
        })
    }
}

impl fmt::Display for Alternative {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.bound {
            Some((relation, version)) => write!(formatter, "{} {relation} {version}", self.name),
            None => formatter.write_str(&self.name),
        }
    }
}

impl Alternative {
    /// In any version.
    pub(crate) fn any(name: String) -> Self {
        Self { name, bound: None }
    }

    pub(crate) fn before(name: String, version: String) -> Self {
        let bound = Some(("<", version));
        Self { name, bound }
    }

    pub(crate) fn version(&self) -> Option<&str> {
        self.bound.as_ref().map(|(_, version)| version.as_str())
    }

    pub(crate) fn for_deb(&self) -> String {
        let name = &self.name;
        match &self.bound {
            Some((strict @ ("<" | ">"), version)) => format!("{name} ({strict}{strict} {version})"),
            Some((relation, version)) => format!("{name} ({relation} {version})"),
            None => name.clone(),
        }
    }

    /// Takes `name >= 1` and `name (>= 1)` alike.
    fn parse(text: &str) -> Option<Self> {
        let (name, rest) = text.split_at(text.find(['<', '=', '>']).unwrap_or(text.len()));
        let name = name.trim().trim_end_matches(['(', ' ']);
        let version = rest.trim_start_matches(['<', '=', '>']);
        let relation = match &rest[..rest.len() - version.len()] {
            "" => None,
            "<" | "<<" => Some("<"),
            "<=" => Some("<="),
            "=" | "==" => Some("="),
            ">=" => Some(">="),
            ">" | ">>" => Some(">"),
            _ => return None,
        };
        let version = version.trim().trim_end_matches(')').trim();
        let is_sound =
            has_only(name, "+-._/():") && (relation.is_none() || has_only(version, "+-.:~^_"));
        is_sound.then(|| Self {
            name: name.to_owned(),
            bound: relation.map(|relation| (relation, version.to_owned())),
        })
    }
}

/// Whether it is some letters, digits and this punctuation.
pub(crate) fn has_only(text: &str, punctuation: &str) -> bool {
    let is_legal = |c: char| c.is_ascii_alphanumeric() || punctuation.contains(c);
    !text.is_empty() && text.chars().all(is_legal)
}
