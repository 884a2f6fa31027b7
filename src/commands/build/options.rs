//! What a caller asks of a build. Each field overrides the config file.

use std::env;
use std::path::PathBuf;

use crate::base::error::Result;
use crate::commands::pipeline::Request;
use crate::config::{BuildTable, PackageTable, Settings, Written, flag};
use crate::format::{Compression, Format, Signer};

const PASSPHRASE_VARIABLE: &str = "OXTPACK_SIGN_PASSPHRASE";

/// What [`build`](crate::build) writes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BuildOptions {
    /// The default is a directory tree and a tar archive.
    pub formats: Vec<Format>,
    /// The folder to write into. The default is `dist`.
    pub out: Option<PathBuf>,
    /// The package's name.
    pub name: Option<String>,
    /// The package's version.
    pub version: Option<String>,
    /// The office's root on the machines that install an RPM or a deb.
    pub prefix: Option<String>,
    /// Write a package for each extension, and a meta-package for each group.
    pub split: bool,
    /// How to compress a tar, an RPM or a deb.
    pub compression: Option<Compression>,
    /// An armoured OpenPGP secret key that signs RPMs. Its passphrase is read from the
    /// environment variable `OXTPACK_SIGN_PASSPHRASE`.
    pub sign_key: Option<PathBuf>,
}

impl BuildOptions {
    pub(super) fn laid_over(&self, mut settings: Settings) -> Result<Settings> {
        settings.package = self.package(settings.package)?;
        settings.target.prefix = flag(&self.prefix)?.or(settings.target.prefix);
        settings.build = self.build(settings.build);
        Ok(settings)
    }

    fn package(&self, file: PackageTable) -> Result<PackageTable> {
        Ok(PackageTable {
            name: flag(&self.name)?.or(file.name),
            version: flag(&self.version)?.or(file.version),
            ..file
        })
    }

    fn build(&self, file: BuildTable) -> BuildTable {
        BuildTable {
            formats: match self.formats[..] {
                [] => file.formats,
                _ => self.formats.iter().map(Written::flag).collect(),
            },
            out: self.out.clone().or(file.out),
            split: self.split || file.split,
            compression: self.compression.map(Written::flag).or(file.compression),
            sign_key: self.sign_key.clone().or(file.sign_key),
        }
    }

    pub(super) fn signer(&self, request: &Request) -> Result<Option<Signer>> {
        let signs = request.needs().any(|needs| needs.signs);
        let Some(key) = request.settings.build.sign_key.as_ref().filter(|_| signs) else {
            return Ok(None);
        };
        let help = format!("put its passphrase in the environment variable {PASSPHRASE_VARIABLE}");
        Signer::unlock(
            key,
            &env::var(PASSPHRASE_VARIABLE).unwrap_or_default(),
            &help,
        )
        .map(Some)
    }
}
