//! Settings: the config file, with the caller's options laid over it. It only parses.

mod expand;
mod extensions;
mod file;
mod flags;
mod inputs;
mod installer;
mod item;
mod layer;
mod made;
mod options;
mod origin;
mod setting;
mod targets;
mod values;
mod wildcards;

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use crate::base::names::CONFIG as DEFAULT_FILE;
pub(crate) use file::{ConfigFile, quoted};
pub(crate) use flags::{Flag, as_text, options};
pub(crate) use inputs::{Input, source_for};
pub(crate) use installer::{MsiVersion, WixVersion};
pub(crate) use item::{Content, Item};
pub(crate) use layer::{Layer, PackageTable, Relations};
pub use options::{ExtensionOptions, Options};
pub(crate) use origin::{Origin, Written};
pub(crate) use targets::NamedTarget;
pub(crate) use values::Url;

use crate::base::error::{Error, Result};
use inputs::Sources;
use item::Table;
use layer::ExtensionSettings;

pub(crate) const DEFAULT_OUT: &str = "dist";

/// Of one target.
pub(crate) struct Settings {
    /// `None` if the config has no `[targets.*]`.
    pub named: Option<Arc<NamedTarget>>,
    /// The file, under the named target, under the flags.
    pub layer: Layer,
    sources: Arc<Sources>,
}

impl Deref for Settings {
    type Target = Layer;

    fn deref(&self) -> &Layer {
        &self.layer
    }
}

impl Settings {
    /// For a command that serves one office.
    pub(crate) fn resolve(options: &Options) -> Result<Self> {
        let mut all = Self::of_each_target(options, Vec::new())?;
        match all.len() {
            1 => Ok(all.remove(0)),
            _ => Err(targets::too_many(
                all.iter().filter_map(Self::name),
                "this command serves one office",
            )),
        }
    }

    /// There is at least one. `flags` are those that only this command has.
    pub(crate) fn of_each_target(options: &Options, mut flags: Vec<Item>) -> Result<Vec<Self>> {
        let file = config_file(options)?;
        let chosen = targets::choose(&file.targets, &options.only)?;
        if options.target.is_some() && chosen.len() > 1 {
            let names = chosen.iter().map(|target| target.name.as_str());
            return Err(targets::too_many(
                names,
                "--target would give one preset to all",
            ));
        }
        flags.extend(options.flags());
        let flags = Table::new(flags).read_all(Layer::of_flags)?;
        let given = options.extensions.iter().map(|one| {
            let settings = Table::new(one.flags()).read_all(ExtensionSettings::read)?;
            Ok((one.source.clone(), settings))
        });
        let sources = Arc::new(Sources {
            arguments: wildcards::expand(&options.inputs)?,
            given: given.collect::<Result<_>>()?,
            file,
        });
        let settings_of = |named: Option<Arc<NamedTarget>>| Self {
            layer: sources.file.layer_for(named.as_deref()).under(&flags),
            named,
            sources: Arc::clone(&sources),
        };
        Ok(match chosen[..] {
            [] => vec![settings_of(None)],
            _ => chosen.into_iter().map(Some).map(settings_of).collect(),
        })
    }

    pub(crate) fn name(&self) -> Option<&str> {
        Some(&self.named.as_ref()?.name)
    }

    /// With the targets that `--only` leaves out.
    pub(crate) fn file(&self) -> &ConfigFile {
        &self.sources.file
    }

    /// Finds the extensions, but never in `written`, which is what builds wrote. They are
    /// sorted, so that the order in which they were named changes nothing.
    ///
    /// There are none only if the arguments name just those of other targets.
    pub(crate) fn inputs(&self, written: &[PathBuf]) -> Result<Vec<Input>> {
        let mut inputs = self.sources.find(self.named.as_deref(), written)?;
        for input in inputs.iter_mut().filter(|_| *self.check.repair) {
            Arc::make_mut(&mut input.settings)
                .repair
                .overlay(&self.check.repair);
        }
        Ok(inputs)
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
