//! `oxtpack.toml`.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::values::{Line, PackageName, Paragraphs, Pattern, Prefix, Release, Sha256Pin, Url};
use crate::base::error::{Error, IoContext, Result};
use crate::base::suggest;
use crate::check::policy::{Allow, Deny};
use crate::extension::decode_text;
use crate::extension::version::OfficeVersion;
use crate::options::{Compression, Format};
use crate::plan::DirectoryName;
use crate::target::platform::Platform;
use crate::target::preset;
use crate::target::requirement::Requirement;

const FORMAT: u64 = 1;
pub const BACKSLASH_HELP: &str = "write the path with `/`, or put it in single quotes";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ConfigFile {
    #[serde(rename = "format")]
    _format: Option<u64>,
    pub package: PackageTable,
    pub target: TargetTable,
    pub check: CheckTable,
    pub build: BuildTable,
    pub extension: Vec<Spanned<ExtensionTable>>,
    #[serde(skip)]
    path: PathBuf,
    #[serde(skip)]
    text: String,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PackageTable {
    pub name: Option<PackageName>,
    pub version: Option<Line>,
    pub release: Option<Release>,
    pub summary: Option<Line>,
    pub description: Option<Paragraphs>,
    pub license: Option<Line>,
    pub vendor: Option<Line>,
    pub maintainer: Option<Line>,
    pub url: Option<Url>,
    pub requires: Vec<Requirement>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct TargetTable {
    pub preset: Option<preset::Name>,
    pub platform: Option<Platform>,
    pub office_version: Option<OfficeVersion>,
    pub prefix: Option<Prefix>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct CheckTable {
    pub allow: Vec<Allow>,
    pub deny: Vec<Deny>,
    pub skip_unsupported: bool,
    pub repair: bool,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct BuildTable {
    pub formats: Vec<Format>,
    pub out: Option<String>,
    pub split: bool,
    pub compression: Option<Compression>,
    pub sign_key: Option<String>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ExtensionTable {
    pub source: Option<Spanned<String>>,
    pub group: Option<Line>,
    pub directory: Option<DirectoryName>,
    pub identifier: Option<Line>,
    pub version: Option<Line>,
    pub executables: Vec<Pattern>,
    pub exclude: Vec<Pattern>,
    pub repair: Option<bool>,
    pub sha256: Option<Sha256Pin>,
    pub default: Option<bool>,
    pub allow: Vec<Allow>,
}

impl ExtensionTable {
    /// For an input that several tables name: the later values win, and lists add up.
    pub fn overlaid_with(self, later: Self) -> Self {
        Self {
            source: later.source,
            group: later.group.or(self.group),
            directory: later.directory.or(self.directory),
            identifier: later.identifier.or(self.identifier),
            version: later.version.or(self.version),
            executables: [self.executables, later.executables].concat(),
            exclude: [self.exclude, later.exclude].concat(),
            repair: later.repair.or(self.repair),
            sha256: later.sha256.or(self.sha256),
            default: later.default.or(self.default),
            allow: [self.allow, later.allow].concat(),
        }
    }
}

impl ConfigFile {
    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(path, &fs::read(path).cannot("read", path)?)
    }

    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self> {
        let origin = Self {
            path: path.to_owned(),
            text: decode_text(bytes),
            ..Self::default()
        };
        let mut table =
            DeTable::parse(&origin.text).map_err(|error| origin.syntax_error(&error))?;
        let format = table.get_ref().get("format");
        let format = format.and_then(|it| it.get_ref().as_integer()?.as_str().parse().ok());
        if let Some(found) = format.filter(|&found| found > FORMAT) {
            let path = path.to_owned();
            return Err(Error::NewerFormat { path, found });
        }
        quote_versions(table.get_mut(), &origin.text);
        let parsed = Self::deserialize(toml::de::Deserializer::from(table))
            .map_err(|error| origin.value_error(&error))?;
        Ok(Self {
            path: origin.path,
            text: origin.text,
            ..parsed
        })
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// Paths are relative to the file, and may be written as on Windows.
    pub fn resolve(&self, path: &str) -> PathBuf {
        self.folder().join(path.replace('\\', "/"))
    }

    pub fn error(&self, span: Range<usize>, message: impl Into<String>, help: &str) -> Error {
        let before = self.text.bytes().take(span.start);
        Error::Config {
            path: self.path.clone(),
            line: before.filter(|&byte| byte == b'\n').count() + 1,
            message: message.into(),
            help: help.to_owned(),
        }
    }

    fn syntax_error(&self, error: &toml::de::Error) -> Error {
        let span = error.span().unwrap_or_default();
        let (before, after) = self
            .text
            .split_at(self.text.floor_char_boundary(span.start));
        let line = [before.rsplit('\n').next(), after.lines().next()];
        let line: String = line.into_iter().flatten().collect();
        let help = match line.split_once('=') {
            _ if line.starts_with("```") => "remove this line, which belongs to Markdown",
            _ if line.contains(['\u{a0}', '“', '”', '‘', '’']) => {
                "type the line again: it has a no-break space or a curly quote"
            }
            _ if error.message().contains("duplicate") => {
                "give each key once, and begin each extension with `[[extension]]`"
            }
            Some((_, value)) if value.contains('\\') => BACKSLASH_HELP,
            Some((_, value)) if !value.contains(['"', '\'']) => {
                "put the value in straight double quotes"
            }
            _ => "write each setting as `key = \"value\"`",
        };
        self.error(span, error.message(), help)
    }

    fn value_error(&self, error: &toml::de::Error) -> Error {
        let mut quoted = error.message().split('`').skip(1).step_by(2);
        let explanation = match error.message() {
            it if it.starts_with("unknown field") => {
                let key = quoted.next().unwrap_or_default();
                suggest::unknown("key", key, Vec::from_iter(quoted))
            }
            it if it.contains('\n') => it.to_owned(),
            it if it.ends_with("map, expected a sequence") => {
                "`extension` is a list of tables\nwrite `[[extension]]`, with two brackets".into()
            }
            it if it.ends_with("expected a sequence") => format!("{it}\nwrite a list: `[\"…\"]`"),
            it if it.ends_with("expected a boolean") => {
                format!("{it}\nwrite `true` or `false`, without quotes")
            }
            it => format!("{it}\nsee docs/config.md for what this key takes"),
        };
        let (message, help) = explanation.rsplit_once('\n').unwrap_or_default();
        self.error(error.span().unwrap_or_default(), message, help)
    }
}

/// Takes `version = 1.10` as the text that was typed, where TOML would make it the number 1.1.
fn quote_versions(table: &mut DeTable, text: &str) {
    for (key, value) in table.iter_mut() {
        let is_version = matches!(&**key.get_ref(), "version" | "release" | "office-version");
        let typed = text.get(value.span()).unwrap_or_default();
        match value.get_mut() {
            number @ (DeValue::Integer(_) | DeValue::Float(_) | DeValue::Datetime(_))
                if is_version =>
            {
                *number = DeValue::String(typed.to_owned().into());
            }
            DeValue::Table(inner) => quote_versions(inner, text),
            DeValue::Array(items) => {
                for item in items.iter_mut() {
                    if let DeValue::Table(inner) = item.get_mut() {
                        quote_versions(inner, text);
                    }
                }
            }
            _ => {}
        }
    }
}
