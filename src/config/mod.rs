//! Settings: the config file, with the caller's options laid over it.

mod file;
mod inputs;
pub mod values;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub use file::{ConfigFile, PackageTable};
pub use inputs::Input;

use crate::base::error::{Error, Result};
use crate::base::progress::Progress;
use crate::check::policy::Policy;
use crate::extension::version::OfficeVersion;
use crate::options::{BuildOptions, Compression, Format, Options};
use crate::target::platform::Platform;
use crate::target::preset::{self, Preset};
use values::Prefix;

pub const DEFAULT_FILE: &str = "oxtpack.toml";

pub struct Settings {
    /// Sorted, so that the order in which they were named changes nothing.
    pub inputs: Vec<Input>,
    pub package: PackageTable,
    pub preset: Option<&'static Preset>,
    pub platform: Option<Platform>,
    pub office_version: Option<OfficeVersion>,
    pub prefix: Option<Prefix>,
    pub flag_policy: Policy,
    pub file_policy: Policy,
    pub skip_unsupported: bool,
    pub repair: bool,
    pub previous: Option<PathBuf>,
    pub progress: Progress,
    /// With the formats that they imply. Empty unless this is a build.
    pub formats: BTreeSet<Format>,
    pub out: PathBuf,
    pub split: bool,
    pub compression: Compression,
    pub sign_key: Option<PathBuf>,
}

impl Settings {
    pub fn resolve(options: &Options, build: Option<&BuildOptions>) -> Result<Self> {
        let file = match &options.config {
            Some(path) => ConfigFile::load(path)?,
            None if !options.inputs.is_empty() => ConfigFile::default(),
            None if Path::new(DEFAULT_FILE).exists() => ConfigFile::load(DEFAULT_FILE.as_ref())?,
            None => {
                return Err(Error::usage(
                    format!("no input is given, and there is no {DEFAULT_FILE} here"),
                    "name `.oxt` files or a folder of them, or write a config with `oxtpack init`",
                ));
            }
        };
        let flags = build.cloned().unwrap_or_default();
        let in_config_folder = |path: &Option<String>| path.as_deref().map(|it| file.resolve(it));
        let out = flags
            .out
            .or(in_config_folder(&file.build.out))
            .unwrap_or("dist".into());
        let asked = if flags.formats.is_empty() {
            &file.build.formats
        } else {
            &flags.formats
        };
        Ok(Self {
            package: PackageTable {
                name: flag(&flags.name)?.or(file.package.name.clone()),
                version: flag(&flags.version)?.or(file.package.version.clone()),
                ..file.package.clone()
            },
            preset: flag(&options.target)?
                .or(file.target.preset)
                .map(preset::Name::preset),
            platform: flag(&options.platform)?.or(file.target.platform),
            office_version: flag(&options.office_version)?.or(file.target.office_version.clone()),
            prefix: flag(&flags.prefix)?.or(file.target.prefix.clone()),
            flag_policy: Policy {
                allow: flag_list(&options.allow)?,
                deny: flag_list(&options.deny)?,
            },
            file_policy: Policy {
                allow: file.check.allow.clone(),
                deny: file.check.deny.clone(),
            },
            skip_unsupported: options.skip_unsupported || file.check.skip_unsupported,
            repair: options.repair || file.check.repair,
            previous: options.previous.clone(),
            progress: options.progress.clone(),
            formats: build.map(|_| with_implied(asked)).unwrap_or_default(),
            split: flags.split || file.build.split,
            compression: flags
                .compression
                .or(file.build.compression)
                .unwrap_or(Compression::Gzip),
            sign_key: flags.sign_key.or(in_config_folder(&file.build.sign_key)),
            inputs: inputs::resolve(&options.inputs, &file, &out)?,
            out,
        })
    }

    pub fn is_build(&self) -> bool {
        !self.formats.is_empty()
    }

    pub fn builds_any(&self, formats: &[Format]) -> bool {
        formats.iter().any(|format| self.formats.contains(format))
    }
}

fn with_implied(asked: &[Format]) -> BTreeSet<Format> {
    let implied = asked.iter().filter_map(|format| match format {
        Format::Spec => Some(Format::Tar),
        Format::Wix | Format::WixProduct => Some(Format::Dir),
        _ => None,
    });
    match asked {
        [] => [Format::Dir, Format::Tar].into(),
        _ => asked.iter().copied().chain(implied).collect(),
    }
}

fn flag<T: TryFrom<String, Error = String>>(text: &Option<String>) -> Result<Option<T>> {
    Ok(flag_list(text.as_slice())?.pop())
}

fn flag_list<T: TryFrom<String, Error = String>>(texts: &[String]) -> Result<Vec<T>> {
    let parse = |text: &String| T::try_from(text.clone()).map_err(Error::explained);
    texts.iter().map(parse).collect()
}
