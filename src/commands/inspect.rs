//! One extension, as the office sees it.

use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::base::error::{Error, Result};
use crate::check::{self, Finding};
use crate::commands::pipeline::{self, Survey};
use crate::commands::report;
use crate::config::Settings;
use crate::extension::{Extension, locale, url};
use crate::options::Options;
use crate::plan::Bundle;

/// What an extension's descriptors say.
#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Inspection {
    /// The input.
    #[serde(serialize_with = "report::lossy")]
    pub source: PathBuf,
    /// Its identifier.
    pub identifier: Option<String>,
    /// Its version.
    pub version: Option<String>,
    /// Its display name, for the locale.
    pub name: Option<String>,
    /// Its publisher, for the locale.
    pub publisher: Option<String>,
    /// The publisher's address, for the locale.
    pub publisher_url: Option<String>,
    /// The file with its licence, for the locale.
    pub license: Option<String>,
    /// Its platform tokens.
    pub platforms: Vec<String>,
    /// Its dependencies, in words.
    pub dependencies: Vec<String>,
    /// The manifest entries that the office acts on.
    pub items: Vec<InspectedItem>,
    /// The files that would get mode 0755.
    pub executables: Vec<String>,
    /// What kept all or part of it from being read.
    pub findings: Vec<Finding>,
}

impl Inspection {
    /// Whether all or part of it could not be read.
    pub fn has_errors(&self) -> bool {
        report::has_errors(&self.findings)
    }
}

/// A manifest entry.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct InspectedItem {
    /// Its media type, after `application/vnd.sun.star.`.
    pub kind: String,
    /// What it names.
    pub path: String,
    /// Its `platform=` tokens. Empty means every platform.
    pub platforms: Vec<String>,
    /// Whether the office would find it.
    pub exists: bool,
}

/// Reads one extension. The default locale is `en-US`.
pub fn inspect(input: &Path, locale: Option<&str>) -> Result<Inspection> {
    let settings = Settings::resolve(&Options::new([input]), None)?;
    let [input] = &settings.inputs[..] else {
        let message = format!(
            "{} holds {} extensions",
            input.display(),
            settings.inputs.len()
        );
        return Err(Error::usage(message, "name one of them"));
    };
    let mut survey = Survey::run(&settings, None)?;
    let mut findings = survey.report(&settings).findings;
    findings.retain(is_about_reading);
    let executables = survey.plan.bundles.iter().flat_map(executables);
    let mut inspection = Inspection {
        source: input.path.clone(),
        executables: executables.collect(),
        findings,
        ..Inspection::default()
    };
    if let Some(extension) = pipeline::load(input, false, None)?.extension {
        let locale = locale.map_or(locale::DEFAULT.to_owned(), language_tag);
        inspection.describe(&extension, &locale);
    }
    Ok(inspection)
}

fn is_about_reading(finding: &Finding) -> bool {
    use check::rules::*;
    let rules = [
        MALFORMED_DESCRIPTION,
        DESCRIPTION_NAMESPACE,
        MALFORMED_MANIFEST,
        WRAPPED_IN_FOLDER,
    ];
    !finding.allowable || rules.iter().any(|rule| rule.name == finding.rule)
}

fn executables(bundle: &Bundle) -> impl Iterator<Item = String> {
    let files = bundle.files().filter(|(node, _)| node.is_executable());
    files.map(|(node, _)| bundle.inner_path(node).to_owned())
}

/// Takes `de_AT.UTF-8` and `de-at` for the office's `de-AT`.
fn language_tag(locale: &str) -> String {
    let parts = locale
        .split('.')
        .take(1)
        .flat_map(|tag| tag.split(['-', '_']));
    let cased = parts
        .enumerate()
        .map(|(index, part)| match (index, part.len()) {
            (0, _) => part.to_lowercase(),
            (_, 2) => part.to_uppercase(),
            _ => part.to_owned(),
        });
    Vec::from_iter(cased).join("-")
}

impl Inspection {
    fn describe(&mut self, extension: &Extension, locale: &str) {
        self.identifier = extension.identifier().map(str::to_owned);
        self.version = extension.version().map(ToString::to_string);
        self.platforms = vec!["all".to_owned()];
        self.items = Vec::from_iter(extension.items().iter().map(|item| {
            InspectedItem {
                kind: item.kind.name(),
                path: url::decode(&item.url),
                platforms: item.platform_tokens.clone().unwrap_or_default(),
                exists: item
                    .path
                    .as_ref()
                    .is_some_and(|path| extension.tree.contains(path)),
            }
        }));
        let Some(description) = extension.described() else {
            return;
        };
        self.name = description.display_name.text(locale).map(str::to_owned);
        self.publisher = description.publisher.text(locale).map(str::to_owned);
        self.publisher_url = description.publisher.href(locale).map(str::to_owned);
        self.license = description
            .license
            .as_ref()
            .and_then(|it| it.texts.href(locale).map(url::decode));
        self.dependencies = Vec::from_iter(
            description
                .dependencies
                .iter()
                .map(|it| it.value.to_string()),
        );
        if let Some(tokens) = &description.platform_tokens {
            self.platforms = tokens.value.clone();
        }
    }
}
