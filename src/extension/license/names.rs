//! Licences as sentences name them, such as "the GNU GPL, version 2 or later".

use std::fmt;

use super::Expression;
use super::words::{after, is_in, is_number};

/// A name comes before those that it begins with.
const FAMILIES: [(&str, &str); 53] = [
    ("lesser general public license", "LGPL"),
    ("library general public license", "LGPL"),
    ("license publique générale limitée", "LGPL"),
    ("license publique générale amoindrie", "LGPL"),
    ("lesser public license", "LGPL"),
    ("lesser gpl", "LGPL"),
    ("lgpl", "LGPL"),
    ("lgplv", "LGPL"),
    ("affero general public license", "AGPL"),
    ("affero gpl", "AGPL"),
    ("agpl", "AGPL"),
    ("agplv", "AGPL"),
    ("general public license", "GPL"),
    ("gnu public license", "GPL"),
    ("licencia pública general", "GPL"),
    ("licença pública geral", "GPL"),
    ("gpl", "GPL"),
    ("gplv", "GPL"),
    ("license publique générale", "GPL"),
    ("free documentation license", "GFDL"),
    ("gfdl", "GFDL"),
    ("mozilla public license", "MPL"),
    ("mpl", "MPL"),
    ("mplv", "MPL"),
    ("eclipse public license", "EPL"),
    ("european union public license", "EUPL"),
    ("eupl", "EUPL"),
    ("common development and distribution license", "CDDL"),
    ("cddl", "CDDL"),
    ("apache", "Apache"),
    ("boost software license", "BSL"),
    ("mit no attribution", "MIT-0"),
    ("mit", "MIT"),
    ("isc", "ISC"),
    ("zlib license", "Zlib"),
    ("bsd 2 clause", "BSD-2-Clause"),
    ("2 clause bsd", "BSD-2-Clause"),
    ("bsd 3 clause", "BSD-3-Clause"),
    ("3 clause bsd", "BSD-3-Clause"),
    ("bsd zero clause", "0BSD"),
    ("bsd", "BSD"),
    (
        "creative commons attribution noncommercial sharealike",
        "CC-BY-NC-SA",
    ),
    (
        "creative commons attribution non commercial share alike",
        "CC-BY-NC-SA",
    ),
    ("creative commons attribution noncommercial", "CC-BY-NC"),
    ("creative commons attribution non commercial", "CC-BY-NC"),
    ("creative commons attribution sharealike", "CC-BY-SA"),
    ("creative commons attribution share alike", "CC-BY-SA"),
    ("creative commons attribution", "CC-BY"),
    ("cc 0", "CC0"),
    ("cc by nc sa", "CC-BY-NC-SA"),
    ("cc by nc", "CC-BY-NC"),
    ("cc by sa", "CC-BY-SA"),
    ("cc by", "CC-BY"),
];
/// What else bears the name.
const OF_APACHE: &str = "openoffice open oo ooo foundation ant maven";
const AS_PUBLISHED: &str = "as published by the free software foundation";
const BEFORE_VERSION: [&str; 11] = [
    "license",
    "software license",
    AS_PUBLISHED,
    "as published by the free software foundation inc",
    "either",
    "in",
    "gpl",
    "lgpl",
    "the license",
    "version",
    "v",
];
const OR_LATER: [&str; 12] = [
    "+",
    "or at your option any later version",
    "or any later version",
    "or later",
    "or at your choice any later version",
    "or a later version",
    "and later",
    "or greater",
    "or newer",
    "or higher",
    "or above",
    "ou supérieure",
];

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Name {
    family: &'static str,
    /// With a dot.
    version: Option<String>,
    or_later: bool,
}

impl Name {
    /// The name with which the words begin, and what follows it.
    pub(crate) fn read<'a, 'b>(words: &'a [&'b str]) -> Option<(Self, &'a [&'b str])> {
        let any = |words, phrases: &[&str]| phrases.iter().rev().find_map(|it| after(words, it));
        let skip = |mut words, phrases: &[&str]| {
            while let Some(rest) = any(words, phrases) {
                words = rest;
            }
            words
        };
        let (family, rest) =
            (FAMILIES.iter()).find_map(|(name, family)| Some((*family, after(words, name)?)))?;
        if family == "Apache" && rest.first().is_some_and(|it| is_in(OF_APACHE, it)) {
            return None;
        }
        let mut name = Self {
            family,
            version: None,
            or_later: false,
        };
        let is_version =
            |word: &str| is_number(word) && matches!(word.as_bytes(), [_] | [_, b'.', _]);
        let rest = match skip(rest, &BEFORE_VERSION) {
            [number, rest @ ..] if is_version(number) => {
                let minor = if number.contains('.') { "" } else { ".0" };
                name.version = Some(format!("{number}{minor}"));
                skip(rest, &["of the license", "license", AS_PUBLISHED])
            }
            _ => return Some((name, rest)),
        };
        let later = any(rest, &OR_LATER);
        name.or_later = later.is_some();
        Some((name, later.or(after(rest, "only")).unwrap_or(rest)))
    }

    /// `None` if it leaves open which licence is meant.
    pub(crate) fn expression(&self) -> Option<Expression> {
        let exact = self.to_string();
        let gnu = format!("{exact}-only");
        Expression::new(&exact).or_else(|| Expression::new(&gnu))
    }

    /// Whether it is a version of this licence, "or later".
    pub(crate) fn is_later_of(&self, id: &str) -> bool {
        self.or_later && self.fits(id)
    }

    pub(crate) fn is_vague(&self) -> bool {
        self.version.is_none()
    }

    /// Whether the other says the same, and a version too.
    pub(crate) fn is_vaguer_than(&self, other: &Self) -> bool {
        self.family == other.family && self.version.is_none() && other.version.is_some()
    }

    /// Whether it may mean the licence of this identifier.
    pub(crate) fn fits(&self, id: &str) -> bool {
        let fits_family = |rest: &str| match &self.version {
            Some(version) => rest.strip_prefix('-') == Some(version),
            None => rest.is_empty() || rest.strip_prefix('-').is_some_and(is_number),
        };
        id.strip_prefix(self.family).is_some_and(fits_family)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.family)?;
        if let Some(version) = &self.version {
            write!(formatter, "-{version}")?;
        }
        match self.or_later {
            true if self.family.starts_with('G') || self.family.ends_with("GPL") => {
                formatter.write_str("-or-later")
            }
            true => formatter.write_str("+"),
            false => Ok(()),
        }
    }
}
