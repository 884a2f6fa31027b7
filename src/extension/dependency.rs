//! What an extension asks of the office.

use super::version::Version;
use crate::base::identity::NAMESPACE;
use crate::base::xml::Element;

pub(crate) const LIBREOFFICE: &str = "http://libreoffice.org/extensions/description/2011";
const OPENOFFICE_MINIMUM: &str = "OpenOffice.org-minimal-version";

/// Whose version numbers a bound is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Numbering {
    LibreOffice,
    OpenOffice,
}

#[derive(PartialEq)]
pub(crate) enum Dependency {
    AtLeast(Numbering, Version),
    AtMost(Numbering, Version),
    /// An element that the office does not know, with the `OpenOffice.org-minimal-version`
    /// attribute that stands in for it, if it has one.
    Other(String, Option<Version>),
}

impl Dependency {
    pub(crate) fn read(element: &Element) -> Self {
        let value = Version::new(element.attribute("value").unwrap_or_default());
        match (element.name.namespace.as_deref(), element.name.local()) {
            (Some(NAMESPACE), OPENOFFICE_MINIMUM) => Self::AtLeast(Numbering::OpenOffice, value),
            (Some(NAMESPACE), "OpenOffice.org-maximal-version") => {
                Self::AtMost(Numbering::OpenOffice, value)
            }
            (Some(LIBREOFFICE), "LibreOffice-minimal-version") => {
                Self::AtLeast(Numbering::LibreOffice, value)
            }
            (Some(LIBREOFFICE), "LibreOffice-maximal-version") => {
                Self::AtMost(Numbering::LibreOffice, value)
            }
            _ => Self::Other(
                element.name.written.to_string(),
                element
                    .attribute_in(NAMESPACE, OPENOFFICE_MINIMUM)
                    .map(Version::new),
            ),
        }
    }

    /// The version that it names, if any.
    pub(crate) fn bound(&self) -> Option<(Numbering, &Version)> {
        match self {
            Self::AtLeast(numbering, version) | Self::AtMost(numbering, version) => {
                Some((*numbering, version))
            }
            Self::Other(_, stand_in) => Some((Numbering::OpenOffice, stand_in.as_ref()?)),
        }
    }
}

impl std::fmt::Display for Dependency {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (numbering, version, side) = match self {
            Self::AtLeast(numbering, version) => (*numbering, version, "later"),
            Self::AtMost(numbering, version) => (*numbering, version, "earlier"),
            Self::Other(_, Some(version)) => (Numbering::OpenOffice, version, "later"),
            Self::Other(name, None) => return write!(formatter, "<{name}>"),
        };
        let product = match numbering {
            Numbering::LibreOffice => "LibreOffice",
            Numbering::OpenOffice => "OpenOffice.org",
        };
        let number = Some(version.as_str()).filter(|text| !text.is_empty());
        write!(formatter, "{product} {} or {side}", number.unwrap_or("0"))
    }
}
