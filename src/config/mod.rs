//! Settings: the config file, with the caller's options laid over it. It only parses.

mod expand;
mod file;
mod inputs;
mod installer;
mod license;
mod options;
mod reader;
mod relations;
mod revision;
mod tables;
mod values;
mod wildcards;
mod written;

use std::path::{Path, PathBuf};

pub use file::{ConfigFile, quoted};
pub use inputs::{Input, source_for};
pub use installer::{MsiVersion, WixVersion};
pub use license::Expression;
pub use options::{ExtensionOptions, Options};
pub use relations::Relations;
pub use revision::Revision;
pub use tables::{BuildTable, CheckTable, ExtensionSettings, PackageTable, RuleNames, TargetTable};
pub use values::{Pattern, Prefix, Url};
pub use written::{Written, flag, flags};

use crate::base::error::{Error, Refusal, Result};
use crate::target::Preset;
use inputs::Sources;

pub const DEFAULT_FILE: &str = "oxtpack.toml";
pub const DEFAULT_OUT: &str = "dist";

pub struct Settings {
    pub package: PackageTable,
    pub target: TargetTable,
    pub check: CheckTable,
    pub build: BuildTable,
    /// `--allow` and `--deny`, which outrank the config's.
    pub flagged_rules: RuleNames,
    pub previous: Option<PathBuf>,
    sources: Sources,
}

impl Settings {
    pub fn resolve(options: &Options) -> Result<Self> {
        let file = config_file(options)?;
        let preset = options.target.as_deref().map(Preset::named).transpose();
        Ok(Self {
            package: file.package,
            target: TargetTable {
                preset: preset.map_err(Refusal::into_usage)?.or(file.target.preset),
                platform: flag(&options.platform)?.or(file.target.platform),
                office_version: flag(&options.office_version)?.or(file.target.office_version),
                ..file.target
            },
            check: CheckTable {
                skip_unsupported: options.skip_unsupported || file.check.skip_unsupported,
                repair: options.repair || file.check.repair,
                ..file.check
            },
            build: file.build,
            flagged_rules: RuleNames {
                allow: options.allow.iter().map(Written::flag).collect(),
                deny: options.deny.iter().map(Written::flag).collect(),
            },
            previous: options.previous.clone(),
            sources: Sources {
                arguments: wildcards::expand(&options.inputs)?,
                tables: file.extensions,
                given: options
                    .extensions
                    .iter()
                    .map(ExtensionOptions::parse)
                    .collect::<Result<_>>()?,
                config: file.origin,
            },
        })
    }

    /// Finds the extensions, but never in `written`, the tree that a build fills. They are sorted,
    /// so that the order in which they were named changes nothing.
    pub fn inputs(&self, written: &Path) -> Result<Vec<Input>> {
        let mut inputs = self.sources.find(written)?;
        if self.check.repair {
            inputs
                .iter_mut()
                .for_each(|input| input.settings.repair = Some(true));
        }
        Ok(inputs)
    }

    pub fn extension_settings(&self) -> impl Iterator<Item = &ExtensionSettings> {
        self.sources.tables.iter().map(|table| &table.settings)
    }
}

fn config_file(options: &Options) -> Result<ConfigFile> {
    match &options.config {
        Some(path) => ConfigFile::load(path),
        None if !options.inputs.is_empty() || !options.extensions.is_empty() => {
            Ok(ConfigFile::default())
        }
        None if Path::new(DEFAULT_FILE).exists() => ConfigFile::load(DEFAULT_FILE.as_ref()),
        None => Err(Error::usage(
            format!("no input is given, and there is no {DEFAULT_FILE} here"),
            "name `.oxt` files or a folder of them, or write a config with `oxtpack init`",
        )),
    }
}
