//! One extension, as the office sees it.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::pipeline::{Request, Survey, on_threads};
use crate::base::error::{Error, Result};
use crate::base::shown::Shown;
use crate::check::Prerequisite;
use crate::config::Options;
use crate::diagnostic::{Finding, Outcome};
use crate::extension::manifest::Item;
use crate::extension::{Extension, locale, url};
use crate::plan::{Mode, Planned};

/// What an extension's descriptors say.
#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Inspection {
    /// The input.
    #[serde(serialize_with = "crate::base::stored::lossy")]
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
    /// What it needs to run, as its content shows.
    pub needs: Vec<Prerequisite>,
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
        self.findings.iter().any(Finding::is_error)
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
    let options = Options::new([input]);
    on_threads(&options, || inspection(input, &options, locale))
}

fn inspection(input: &Path, options: &Options, locale: Option<&str>) -> Result<Inspection> {
    let request = Request::to_check(options)?;
    let [only] = &request.inputs[..] else {
        let message = format!(
            "{} holds {} extensions",
            input.shown(),
            request.inputs.len()
        );
        return Err(Error::usage(message, "name one of them"));
    };
    let mut inspection = Inspection {
        source: only.path.clone(),
        ..Inspection::default()
    };
    let mut survey = Survey::new(&request, None)?;
    let checked = survey.check()?;
    if let Some(opened) = checked.first() {
        inspection.describe(
            &opened.extension,
            &locale.map_or(locale::DEFAULT.to_owned(), language_tag),
        );
    }
    let plan = survey.plan(checked)?;
    inspection.executables = plan.extensions.iter().flat_map(executables).collect();
    survey.findings = survey.findings.take(Outcome::Unread);
    let mut report = survey.into_report();
    inspection.needs = (report.extensions.pop()).map_or(Vec::new(), |listed| listed.needs);
    inspection.findings = report.findings;

    Ok(inspection)
}

fn executables(planned: &Planned) -> impl Iterator<Item = String> {
    let files = planned
        .files()
        .filter(|(node, _)| node.mode == Mode::Executable);
    files.map(|(node, _)| node.inner_path().to_owned())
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
        let inspected = |item: &Item| InspectedItem {
            kind: item.kind.name(),
            path: url::decode(&item.url),
            platforms: item.platforms.clone().unwrap_or_default(),
            exists: item
                .path
                .as_ref()
                .is_some_and(|path| extension.tree.contains(path)),
        };
        self.items = extension.items().iter().map(inspected).collect();
        let Some(description) = extension.described() else {
            return;
        };
        self.name = description.display_name.text(locale).map(str::to_owned);
        self.publisher = description.publisher.text(locale).map(str::to_owned);
        self.publisher_url = description.publisher.href(locale).map(str::to_owned);
        self.license = description
            .license
            .as_ref()
            .and_then(|license| license.texts.href(locale).map(url::decode));
        self.dependencies = Vec::from_iter(
            description
                .dependencies
                .iter()
                .map(|needed| needed.value.to_string()),
        );
        if let Some(tokens) = &description.platforms {
            self.platforms = tokens.value.clone();
        }
    }
}
