//! The tables of `oxtpack.toml`, and their keys.

use std::path::PathBuf;

use super::reader::Reader;
use super::values::{Line, PackageName, Paragraphs, Prefix, Release, Sha256Pin, Url};
use super::{Expression, MsiVersion, Pattern, Relations, Revision, WixVersion, Written};
use crate::base::error::{Refusal, Result};
use crate::target::requirement::Requirement;
use crate::target::{DirectoryName, OfficeVersion, Platform, Preset};

#[derive(Clone, Default)]
pub struct PackageTable {
    pub name: Option<PackageName>,
    pub version: Option<Line>,
    pub msi_version: Option<MsiVersion>,
    pub release: Option<Release>,
    pub summary: Option<Line>,
    pub description: Option<Paragraphs>,
    pub license: Option<Line>,
    pub vendor: Option<Line>,
    pub maintainer: Option<Line>,
    pub url: Option<Url>,
    pub relations: Relations,
}

impl PackageTable {
    pub(super) fn read(table: &mut Reader) -> Result<Self> {
        Ok(Self {
            name: table.value("name")?,
            version: table.version("version")?,
            msi_version: table.version("msi-version")?,
            release: table.version("release")?,
            summary: table.value("summary")?,
            description: table.value("description")?,
            license: table.value("license")?,
            vendor: table.value("vendor")?,
            maintainer: table.value("maintainer")?,
            url: table.value("url")?,
            relations: Relations::read(table)?,
        })
    }
}

#[derive(Clone, Default)]
pub struct TargetTable {
    pub preset: Option<&'static Preset>,
    pub platform: Option<Platform>,
    pub office_version: Option<OfficeVersion>,
    pub prefix: Option<Prefix>,
}

impl TargetTable {
    pub(super) fn read(table: &mut Reader) -> Result<Self> {
        let preset = table.written("preset")?;
        Ok(Self {
            preset: preset
                .map(|name| name.read_with(Preset::named))
                .transpose()?,
            platform: table.value("platform")?,
            office_version: table.version("office-version")?,
            prefix: table.value("prefix")?,
        })
    }

    pub(super) fn overlaid_with(self, later: Self) -> Self {
        Self {
            preset: later.preset.or(self.preset),
            platform: later.platform.or(self.platform),
            office_version: later.office_version.or(self.office_version),
            prefix: later.prefix.or(self.prefix),
        }
    }
}

#[derive(Clone, Default)]
pub struct CheckTable {
    pub rules: RuleNames,
    pub skip_unsupported: bool,
    pub repair: bool,
}

#[derive(Clone, Default)]
pub struct RuleNames {
    pub allow: Vec<Written>,
    pub deny: Vec<Written>,
}

impl CheckTable {
    pub(super) fn read(table: &mut Reader) -> Result<Self> {
        Ok(Self {
            rules: RuleNames {
                allow: table.written_list("allow")?,
                deny: table.written_list("deny")?,
            },
            skip_unsupported: table.boolean("skip-unsupported")?.unwrap_or(false),
            repair: table.boolean("repair")?.unwrap_or(false),
        })
    }
}

#[derive(Clone, Default)]
pub struct BuildTable {
    pub formats: Vec<Written>,
    pub out: Option<PathBuf>,
    pub split: Option<bool>,
    pub compression: Option<Written>,
    pub sign_key: Option<PathBuf>,
    pub wix_version: Option<WixVersion>,
}

impl BuildTable {
    pub(super) fn read(table: &mut Reader) -> Result<Self> {
        Ok(Self {
            formats: table.written_list("formats")?,
            out: table.path("out")?,
            split: table.boolean("split")?,
            compression: table.written("compression")?,
            sign_key: table.path("sign-key")?,
            wix_version: table.version("wix-version")?,
        })
    }

    pub fn overlaid_with(self, later: Self) -> Self {
        Self {
            formats: match later.formats[..] {
                [] => self.formats,
                _ => later.formats,
            },
            out: later.out.or(self.out),
            split: later.split.or(self.split),
            compression: later.compression.or(self.compression),
            sign_key: later.sign_key.or(self.sign_key),
            wix_version: later.wix_version.or(self.wix_version),
        }
    }
}

pub struct ExtensionTable {
    pub source: Written,
    /// Those for which it holds. With none, it holds for all.
    pub targets: Vec<Written>,
    /// It has nothing but `source` and `targets`.
    pub only_names: bool,
    pub settings: ExtensionSettings,
}

#[derive(Clone, Default)]
pub struct ExtensionSettings {
    pub group: Option<Line>,
    pub directory: Option<DirectoryName>,
    pub identifier: Option<Line>,
    pub version: Option<Line>,
    pub executables: Vec<Pattern>,
    pub exclude: Vec<Pattern>,
    pub include: Vec<Pattern>,
    pub repair: Option<bool>,
    pub sha256: Option<Sha256Pin>,
    pub default: Option<bool>,
    pub requires: Vec<Requirement>,
    pub license: Option<Expression>,
    pub revision: Option<Revision>,
    pub allow: Vec<Written>,
}

impl ExtensionTable {
    pub(super) fn read(table: &mut Reader) -> Result<Self> {
        let source = table.written("source")?;
        let (targets, keys) = (table.written_list("targets")?, table.keys());
        let settings = ExtensionSettings {
            group: table.value("group")?,
            directory: table.value("directory")?,
            identifier: table.value("identifier")?,
            version: table.version("version")?,
            executables: table.list("executables")?,
            exclude: table.list("exclude")?,
            include: table.list("include")?,
            repair: table.boolean("repair")?,
            sha256: table.value("sha256")?,
            default: table.boolean("default")?,
            requires: table.list("requires")?,
            license: table.value("license")?,
            revision: table.version("revision")?,
            allow: table.written_list("allow")?,
        };
        // A misspelt `source` is better reported as that.
        table.refuse_unknown_keys()?;
        let Some(source) = source else {
            let help = "add `source = \"…\"`, with a file, a folder or a glob";
            return Err(table.error(Refusal::new("this extension has no `source`", help)));
        };
        if targets.is_empty() && keys.iter().any(|key| key == "targets") {
            let help = "name at least one, or remove `targets` to serve them all";
            return Err(table.error(Refusal::new("this extension has an empty `targets`", help)));
        }
        Ok(Self {
            source,
            targets,
            only_names: keys.iter().all(|key| key == "source" || key == "targets"),
            settings,
        })
    }

    pub(super) fn holds_for(&self, target: Option<&str>) -> bool {
        self.targets.is_empty() || (self.targets.iter()).any(|name| Some(name.as_str()) == target)
    }
}

impl ExtensionSettings {
    pub fn repairs(&self) -> bool {
        self.repair == Some(true)
    }

    /// For an input that several tables name: the later values win, and lists add up.
    pub(super) fn overlaid_with(self, later: Self) -> Self {
        Self {
            group: later.group.or(self.group),
            directory: later.directory.or(self.directory),
            identifier: later.identifier.or(self.identifier),
            version: later.version.or(self.version),
            executables: [self.executables, later.executables].concat(),
            exclude: [self.exclude, later.exclude].concat(),
            include: [self.include, later.include].concat(),
            repair: later.repair.or(self.repair),
            sha256: later.sha256.or(self.sha256),
            default: later.default.or(self.default),
            requires: [self.requires, later.requires].concat(),
            license: later.license.or(self.license),
            revision: later.revision.or(self.revision),
            allow: [self.allow, later.allow].concat(),
        }
    }
}
