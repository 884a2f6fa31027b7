//! The type of a property.

use std::fmt;

/// By its name without the prefix.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Type(&'static str);

impl Type {
    pub(crate) const ANY: Self = Self("any");
    #[rustfmt::skip]
    pub(crate) const NAMES: [&str; 15] = [
        "string", "boolean", "short", "int", "long", "double", "hexBinary", "any",
        "string-list", "boolean-list", "short-list", "int-list", "long-list", "double-list",
        "hexBinary-list",
    ];

    pub(crate) fn named(name: &str) -> Option<Self> {
        let mut names = Self::NAMES.into_iter();
        names.find(|known| *known == name).map(Self)
    }

    pub(crate) fn is_list(self) -> bool {
        self.0.ends_with("-list")
    }

    pub(super) fn prefix(self) -> &'static str {
        match self.is_list() || self == Self::ANY {
            true => "oor",
            false => "xs",
        }
    }

    pub(crate) fn of_items(self) -> &'static str {
        self.0.trim_end_matches("-list")
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}", self.prefix(), self.0)
    }
}
