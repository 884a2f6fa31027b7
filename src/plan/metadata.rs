//! What a package says about itself.

use std::collections::BTreeSet;

use serde::Serialize;

use super::about::About;
use super::text::{one_line, wrap};
use super::{Planned, versions};
use crate::config::PackageTable;
use crate::target::directory;

/// The config's values, and the extensions' own where it gives none.
#[derive(Clone, Serialize)]
pub(crate) struct Metadata {
    pub name: String,
    /// 0 is the same as none. No file's name has it.
    pub epoch: u32,
    pub version: String,
    pub release: String,
    /// One line.
    pub summary: String,
    pub description: String,
    /// A Linux package derives it, if the config gives none.
    pub license: Option<String>,
    /// One line.
    pub vendor: Option<String>,
    pub maintainer: Option<String>,
    pub url: Option<String>,
}

impl Metadata {
    pub(crate) fn of(extensions: &[&Planned], given: &PackageTable) -> Self {
        let (name, version, summary) = match extensions {
            [only] => (name(only), only.version.as_str(), summary(only)),
            _ => (
                "bundled-extensions".to_owned(),
                "1.0",
                "Bundled office extensions".to_owned(),
            ),
        };
        let common = |field: fn(&About) -> &Option<String>| {
            let values =
                BTreeSet::from_iter(extensions.iter().map(|planned| field(&planned.about)));
            values.first().filter(|_| values.len() == 1)?.as_deref()
        };
        let vendor = given.vendor.as_deref().or(common(|about| &about.publisher));
        let url = given.url.as_deref().or(common(|about| &about.url));
        let (epoch, version) = versions::for_package(given.version.as_deref().unwrap_or(version));
        Self {
            name: given.name.as_deref().map_or(name, str::to_owned),
            epoch,
            version,
            release: given.release.as_deref().unwrap_or("1").to_owned(),
            summary: given.summary.as_deref().map_or(summary, one_line),
            description: match &*given.description {
                Some(text) => wrap(text.trim()),
                None => describe(extensions),
            },
            license: given.license.as_deref().map(one_line),
            vendor: vendor.map(one_line),
            maintainer: given.maintainer.as_deref().map(one_line),
            url: url.map(str::to_owned),
        }
    }

    pub(crate) fn version_with_epoch(&self) -> String {
        versions::with_epoch(self.epoch, &self.version)
    }

    /// All that a package manager ranks, such as `4:1.2-1`.
    pub(crate) fn full_version(&self) -> String {
        format!("{}-{}", self.version_with_epoch(), self.release)
    }

    /// What the names of the archive and the record begin with.
    pub(crate) fn stem(&self) -> String {
        format!("{}-{}", self.name, self.version)
    }
}

pub(crate) fn describe(extensions: &[&Planned]) -> String {
    let (own_words, lead) = match extensions {
        [only] => (only.description(), "this extension"),
        _ => (None, "these extensions"),
    };
    let mut text = own_words
        .map(|words| wrap(&words) + "\n\n")
        .unwrap_or_default();
    text += &format!("This package installs {lead} for every user of the office:\n");
    for planned in extensions {
        let version = one_line(planned.version.as_str());
        text += &format!("\n * {} {version}", planned.about.title);
        if let Some(publisher) = &planned.about.publisher {
            text += &format!(", by {publisher}");
        }
    }
    text
}

/// After the directory or, if that has no letter or digit, after the identifier.
pub(crate) fn name(planned: &Planned) -> String {
    directory::first_reducible([&planned.directory, &planned.identifier])
}

/// A single word makes no summary.
pub(crate) fn summary(planned: &Planned) -> String {
    match &planned.about.title {
        title if title.contains(' ') => title.clone(),
        word => format!("{word} extension"),
    }
}
