//! A library's name, version and package URL.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::base::limits;
use crate::source::file_name;

/// What the specification of package URLs wants encoded.
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~')
    .remove(b':');

pub(crate) struct Identity {
    pub name: String,
    pub version: Option<String>,
    pub purl: Option<String>,
}

impl Identity {
    /// The version is dropped if it is none, such as `unknown` or `${project.version}`.
    pub(crate) fn new(name: &str, version: Option<&str>) -> Self {
        Self {
            name: name.to_owned(),
            version: version.and_then(as_version).map(str::to_owned),
            purl: None,
        }
    }

    pub(crate) fn of_file(path: &str) -> Self {
        Self::new(file_name(path), None)
    }

    pub(crate) fn maven(group: Option<&str>, artifact: &str, version: Option<&str>) -> Self {
        let mut identity = Self::new(artifact, version);
        let group = group.filter(|group| is_package_name(group) && is_package_name(artifact));
        let version = identity.version.as_deref();
        identity.purl = group.map(|group| purl(&format!("maven/{group}/{artifact}"), version));
        identity
    }

    pub(crate) fn pypi(name: &str, version: Option<&str>) -> Self {
        let mut identity = Self::new(name, version);
        let version = identity.version.as_deref().map(str::to_lowercase);
        identity.purl = is_package_name(name)
            .then(|| purl(&format!("pypi/{}", normalised(name)), version.as_deref()));
        identity
    }
}

fn purl(package: &str, version: Option<&str>) -> String {
    match version {
        Some(version) => format!("pkg:{package}@{}", utf8_percent_encode(version, ENCODED)),
        None => format!("pkg:{package}"),
    }
}

/// As PyPI compares names.
pub(crate) fn normalised(name: &str) -> String {
    let words = name.split(['-', '_', '.']).filter(|word| !word.is_empty());
    Vec::from_iter(words).join("-").to_ascii_lowercase()
}

/// Whether Maven and PyPI would take it. Such a name needs no encoding.
fn is_package_name(name: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric();
    name.len() <= limits::NAME_BYTES
        && name.starts_with(is_plain)
        && name.ends_with(is_plain)
        && name.chars().all(|c| is_plain(c) || "-_.".contains(c))
}

/// A value from metadata, unless it is empty, damaged, or a placeholder that no build filled in.
pub(crate) fn as_name(value: &str) -> Option<&str> {
    let value = value.trim().trim_matches('"');
    let is_sound = (1..=limits::NAME_BYTES).contains(&value.len())
        && !value.contains(|c: char| c.is_control() || c == char::REPLACEMENT_CHARACTER)
        && !value.contains("${")
        && !value.starts_with(['@', '%', '$'])
        && value != "UNKNOWN";
    is_sound.then_some(value)
}

/// Tools write zeros where they were given no version.
pub(crate) fn as_version(value: &str) -> Option<&str> {
    as_name(value).filter(|value| value.contains(|c| matches!(c, '1'..='9')))
}

pub(crate) fn begins_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}
