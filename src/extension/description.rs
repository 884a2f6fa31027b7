//! `description.xml`.

use super::Located;
use super::dependency::{Dependency, Product};
use super::locale::{self, Localized};
use super::version::Version;
use crate::base::identity::{self, NAMESPACE};
use crate::base::xml::{Element, Location};
use crate::target::platform::{Platform, PlatformSet};

#[derive(Debug)]
pub struct Description {
    pub at: Location,
    /// An empty identifier or version counts as none.
    pub identifier: Option<Located<String>>,
    pub version: Option<Located<Version>>,
    /// Without the element, every platform fits.
    pub platform_tokens: Option<Located<Vec<String>>>,
    pub platforms: PlatformSet,
    pub dependencies: Vec<Located<Dependency>>,
    pub license: Option<License>,
    pub display_name: Localized,
    pub publisher: Localized,
    pub long_description: Localized,
    pub release_notes: Localized,
    pub icons: Vec<Located<Option<String>>>,
    pub update_information: Option<Location>,
}

#[derive(Debug)]
pub struct License {
    pub accept_by: Option<String>,
    pub texts: Localized,
    pub at: Location,
}

impl Description {
    pub fn read(root: &Element) -> Self {
        let named = |name| root.children_named(NAMESPACE, name);
        let below = |name| named(name).flat_map(|parent| &parent.children);
        let localized = |name| named(name).next().map(Localized::read).unwrap_or_default();
        let value = |name| identity::first_value(root, name).filter(|(text, _)| !text.is_empty());
        let tokens = value("platform").map_or("", |(text, _)| text).split(',');
        let tokens = tokens.map(str::trim).filter(|token| !token.is_empty());
        let platform = named("platform").next();
        let platform_tokens = platform.map(|it| located(tokens.map(str::to_owned).collect(), it));
        let license = below("registration").find(|it| it.name.is(NAMESPACE, "simple-license"));
        Self {
            at: root.at.clone(),
            identifier: value("identifier").map(|(text, it)| located(text.to_owned(), it)),
            version: value("version").map(|(text, it)| located(Version::new(text), it)),
            platforms: platform_set(platform_tokens.as_ref()),
            platform_tokens,
            dependencies: below("dependencies")
                .map(|it| located(Dependency::read(it), it))
                .collect(),
            license: license.map(|it| License {
                accept_by: it.attribute("accept-by").map(str::to_owned),
                texts: Localized::read(it),
                at: it.at.clone(),
            }),
            display_name: localized("display-name"),
            publisher: localized("publisher"),
            long_description: localized("extension-description"),
            release_notes: localized("release-notes"),
            icons: below("icon")
                .map(|it| located(locale::href(it), it))
                .collect(),
            update_information: below("update-information").next().map(|it| it.at.clone()),
        }
    }

    /// The highest LibreOffice version that it asks for.
    pub fn libreoffice_minimum(&self) -> Option<&Version> {
        let minimums = self.dependencies.iter().filter_map(|it| match &it.value {
            Dependency::AtLeast(Product::LibreOffice, version) => Some(version),
            _ => None,
        });
        minimums.max_by(|a, b| a.compare(b))
    }
}

fn platform_set(tokens: Option<&Located<Vec<String>>>) -> PlatformSet {
    match tokens.map(|it| &it.value) {
        Some(tokens) if !tokens.iter().any(|token| token == "all") => tokens
            .iter()
            .filter_map(|it| Platform::from_token(it))
            .collect(),
        _ => PlatformSet::ALL,
    }
}

fn located<T>(value: T, element: &Element) -> Located<T> {
    Located {
        value,
        at: element.at.clone(),
    }
}
