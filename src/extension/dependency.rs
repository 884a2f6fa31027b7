//! What an extension asks of the office.

use serde::Deserialize;

use super::version::{OfficeVersion, Version};
use crate::base::identity::NAMESPACE;
use crate::base::xml::Element;

const LIBREOFFICE: &str = "http://libreoffice.org/extensions/description/2011";
const OPENOFFICE_MINIMUM: &str = "OpenOffice.org-minimal-version";
/// Every LibreOffice, and the current Apache OpenOffice, answers to this version.
const OPENOFFICE_VERSION: &str = "4.1";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Product {
    #[default]
    LibreOffice,
    OpenOffice,
}

#[derive(Debug, PartialEq)]
pub enum Dependency {
    AtLeast(Product, Version),
    AtMost(Product, Version),
    /// An element that the office does not know, with the `OpenOffice.org-minimal-version`
    /// attribute that stands in for it, if it has one.
    Other(String, Option<Version>),
}

pub enum Verdict {
    Met,
    /// With the office that was compared.
    Unmet(String),
    Unknown,
    /// It depends on an office version that was not given.
    Open,
}

impl Dependency {
    pub fn read(element: &Element) -> Self {
        let value = Version::new(element.attribute("value").unwrap_or_default());
        match (element.name.namespace.as_deref(), element.name.local()) {
            (Some(NAMESPACE), OPENOFFICE_MINIMUM) => Self::AtLeast(Product::OpenOffice, value),
            (Some(NAMESPACE), "OpenOffice.org-maximal-version") => {
                Self::AtMost(Product::OpenOffice, value)
            }
            (Some(LIBREOFFICE), "LibreOffice-minimal-version") => {
                Self::AtLeast(Product::LibreOffice, value)
            }
            (Some(LIBREOFFICE), "LibreOffice-maximal-version") => {
                Self::AtMost(Product::LibreOffice, value)
            }
            _ => Self::Other(
                element.name.written.to_string(),
                element
                    .attribute_in(NAMESPACE, OPENOFFICE_MINIMUM)
                    .map(Version::new),
            ),
        }
    }

    /// `waived`: a LibreOffice minimum stands beside it, which cancels the OpenOffice.org bounds.
    pub fn verdict(
        &self,
        office: Product,
        version: Option<&OfficeVersion>,
        waived: bool,
    ) -> Verdict {
        let (product, bound) = match self {
            Self::AtLeast(product, bound) | Self::AtMost(product, bound) => (*product, bound),
            Self::Other(_, Some(bound)) => (Product::OpenOffice, bound),
            Self::Other(_, None) => return Verdict::Unknown,
        };
        let (actual, name) = match (product, office, version) {
            (Product::OpenOffice, Product::LibreOffice, _)
                if waived && !matches!(self, Self::Other(..)) =>
            {
                return Verdict::Met;
            }
            (Product::OpenOffice, ..) => (
                Version::new(OPENOFFICE_VERSION),
                format!("the office counts as OpenOffice.org {OPENOFFICE_VERSION}"),
            ),
            (Product::LibreOffice, Product::OpenOffice, _) => {
                return Verdict::Unmet("the office is Apache OpenOffice".into());
            }
            (Product::LibreOffice, _, None) => return Verdict::Open,
            (Product::LibreOffice, _, Some(version)) => {
                (version.last_release(), format!("the office is {version}"))
            }
        };
        let is_met = match self {
            Self::AtMost(..) => !bound.is_older_than(&actual),
            _ => !actual.is_older_than(bound),
        };
        if is_met {
            Verdict::Met
        } else {
            Verdict::Unmet(name)
        }
    }
}

impl std::fmt::Display for Dependency {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (product, version, side) = match self {
            Self::AtLeast(product, version) => (*product, version, "later"),
            Self::AtMost(product, version) => (*product, version, "earlier"),
            Self::Other(_, Some(version)) => (Product::OpenOffice, version, "later"),
            Self::Other(name, None) => return write!(formatter, "<{name}>"),
        };
        let product = match product {
            Product::LibreOffice => "LibreOffice",
            Product::OpenOffice => "OpenOffice.org",
        };
        let version = Some(version.as_str()).filter(|text| !text.is_empty());
        write!(formatter, "{product} {} or {side}", version.unwrap_or("0"))
    }
}
