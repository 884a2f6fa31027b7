//! `description.xml`.

use super::Located;
use super::dependency::{Dependency, Numbering};
use super::locale::{self, Localized};
use super::version::Version;
use crate::base::identity::{self, NAMESPACE};
use crate::base::xml::{Element, Location};

pub(crate) struct Description {
    pub at: Location,
    /// An empty identifier or version counts as none.
    pub identifier: Option<Located<String>>,
    pub version: Option<Located<Version>>,
    /// The tokens of `<platform>`.
    pub platforms: Option<Located<Vec<String>>>,
    pub dependencies: Vec<Located<Dependency>>,
    pub license: Option<License>,
    pub display_name: Localized,
    pub publisher: Localized,
    pub long_description: Localized,
    pub release_notes: Localized,
    pub icons: Vec<Located<Option<String>>>,
    pub update_information: Option<Location>,
    /// Where the office asks for a newer version.
    pub update_addresses: Vec<String>,
}

pub(crate) struct License {
    pub accept_by: Option<String>,
    pub texts: Localized,
    pub at: Location,
}

impl Description {
    pub(crate) fn read(root: &Element) -> Self {
        let named = |name| root.children_named(NAMESPACE, name);
        let below = |name| named(name).flat_map(|parent| &parent.children);
        let localized = |name| named(name).next().map(Localized::read).unwrap_or_default();
        let value = |name| identity::first_value(root, name).filter(|(text, _)| !text.is_empty());
        let listed = value("platform").map_or("", |(text, _)| text).split(',');
        let tokens = listed.map(str::trim).filter(|token| !token.is_empty());
        let license =
            below("registration").find(|child| child.name.is(NAMESPACE, "simple-license"));
        Self {
            at: root.at.clone(),
            identifier: value("identifier")
                .map(|(text, element)| located(text.to_owned(), element)),
            version: value("version").map(|(text, element)| located(Version::new(text), element)),
            platforms: named("platform")
                .next()
                .map(|element| located(tokens.map(str::to_owned).collect(), element)),
            dependencies: below("dependencies")
                .map(|element| located(Dependency::read(element), element))
                .collect(),
            license: license.map(|element| License {
                accept_by: element.attribute("accept-by").map(str::to_owned),
                texts: Localized::read(element),
                at: element.at.clone(),
            }),
            display_name: localized("display-name"),
            publisher: localized("publisher"),
            long_description: localized("extension-description"),
            release_notes: localized("release-notes"),
            icons: below("icon")
                .map(|icon| located(locale::href(icon), icon))
                .collect(),
            update_information: below("update-information")
                .next()
                .map(|source| source.at.clone()),
            update_addresses: below("update-information")
                .filter(|child| child.name.is(NAMESPACE, "src"))
                .filter_map(locale::href)
                .collect(),
        }
    }

    /// The highest LibreOffice version that it asks for.
    pub(crate) fn libreoffice_minimum(&self) -> Option<&Version> {
        let minimums = self
            .dependencies
            .iter()
            .filter_map(|needed| match &needed.value {
                Dependency::AtLeast(Numbering::LibreOffice, version) => Some(version),
                _ => None,
            });
        Version::highest(minimums)
    }
}

fn located<T>(value: T, element: &Element) -> Located<T> {
    Located {
        value,
        at: element.at.clone(),
    }
}
