//! Settings: the config file, with the caller's options laid over it. It only parses.

mod expand;
mod file;
mod inputs;
mod installer;
mod options;
mod reader;
mod relations;
mod revision;
mod tables;
mod targets;
mod values;
mod wildcards;
mod written;

use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use crate::base::names::CONFIG as DEFAULT_FILE;
pub use crate::extension::license::Expression;
pub use crate::source::Pattern;
pub use file::{ConfigFile, quoted};
pub use inputs::{Input, source_for};
pub use installer::{MsiVersion, WixVersion};
pub use options::{ExtensionOptions, Options};
pub use relations::Relations;
pub use revision::Revision;
pub use tables::{BuildTable, CheckTable, ExtensionSettings, PackageTable, RuleNames, TargetTable};
pub use targets::NamedTarget;
pub use values::{Prefix, Url};
pub use written::{Written, flag, flags};

use crate::base::error::{Error, Refusal, Result};
use crate::target::Preset;
use inputs::Sources;

pub const DEFAULT_OUT: &str = "dist";

/// Of one target.
pub struct Settings {
    /// `None` if the config has no `[targets.*]`.
    pub named: Option<Arc<NamedTarget>>,
    /// All of the config's, with those that `--only` leaves out.
    pub targets: Vec<Arc<NamedTarget>>,
    pub package: PackageTable,
    pub target: TargetTable,
    pub check: CheckTable,
    pub build: BuildTable,
    /// The formats of `[build]`, before a named target or a flag replaces them.
    pub common_formats: Vec<Written>,
    /// `--allow` and `--deny`, which outrank the config's.
    pub flagged_rules: RuleNames,
    pub previous: Option<PathBuf>,
    sources: Arc<Sources>,
}

impl Settings {
    /// For a command that serves one office.
    pub fn resolve(options: &Options) -> Result<Self> {
        let mut all = Self::of_each_target(options)?;
        match all.len() {
            1 => Ok(all.remove(0)),
            _ => Err(targets::too_many(
                all.iter().filter_map(Self::name),
                "this command serves one office",
            )),
        }
    }

    /// There is at least one.
    pub fn of_each_target(options: &Options) -> Result<Vec<Self>> {
        let mut file = config_file(options)?;
        let preset = options.target.as_deref().map(Preset::named).transpose();
        let chosen = targets::choose(&file.targets, &options.only)?;
        if options.target.is_some() && chosen.len() > 1 {
            let names = chosen.iter().map(|target| target.name.as_str());
            return Err(targets::too_many(
                names,
                "--target would give one preset to all",
            ));
        }
        let flagged = TargetTable {
            preset: preset.map_err(Refusal::into_usage)?,
            platform: flag(&options.platform)?,
            office_version: flag(&options.office_version)?,
            prefix: None,
        };
        let given = options.extensions.iter().map(ExtensionOptions::parse);
        let sources = Arc::new(Sources {
            arguments: wildcards::expand(&options.inputs)?,
            tables: mem::take(&mut file.extensions),
            given: given.collect::<Result<_>>()?,
            config: Arc::clone(&file.origin),
        });
        let settings_of = |named| {
            let mut settings = Self::common(&file, options, Arc::clone(&sources));
            if let Some(named) = named {
                settings.adopt(named);
            }
            settings.target = settings.target.overlaid_with(flagged.clone());
            settings
        };
        Ok(match chosen[..] {
            [] => vec![settings_of(None)],
            _ => chosen.into_iter().map(Some).map(settings_of).collect(),
        })
    }

    fn common(file: &ConfigFile, options: &Options, sources: Arc<Sources>) -> Self {
        Self {
            named: None,
            targets: file.targets.clone(),
            package: file.package.clone(),
            target: file.target.clone(),
            check: CheckTable {
                rules: file.check.rules.clone(),
                skip_unsupported: options.skip_unsupported || file.check.skip_unsupported,
                repair: options.repair || file.check.repair,
            },
            build: file.build.clone(),
            common_formats: file.build.formats.clone(),
            flagged_rules: RuleNames {
                allow: options.allow.iter().map(Written::flag).collect(),
                deny: options.deny.iter().map(Written::flag).collect(),
            },
            previous: options.previous.clone(),
            sources,
        }
    }

    fn adopt(&mut self, named: Arc<NamedTarget>) {
        let relations = &mut self.package.relations;
        *relations = mem::take(relations).joined_with(named.relations.clone());
        self.target = mem::take(&mut self.target).overlaid_with(named.target.clone());
        self.build = mem::take(&mut self.build).overlaid_with(named.build.clone());
        self.named = Some(named);
    }

    pub fn name(&self) -> Option<&str> {
        Some(&self.named.as_ref()?.name)
    }

    pub fn config(&self) -> &Path {
        &self.sources.config.path
    }

    /// Finds the extensions, but never in `written`, the folders that a build fills. They are
    /// sorted, so that the order in which they were named changes nothing.
    ///
    /// There are none only if the arguments name just those of other targets.
    pub fn inputs(&self, written: &[PathBuf]) -> Result<Vec<Input>> {
        let mut inputs = self.sources.find(self.named.as_deref(), written)?;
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
