//! What a caller asks of a build. Each field overrides the config file.

use std::path::PathBuf;
use std::{env, fmt};

use crate::base::error::Result;
use crate::commands::pipeline::Request;
use crate::config::{BuildTable, PackageTable, Relations, Settings, Written, flag, flags};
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
    /// A Windows installer's version, such as `27.1.0`. The default is derived from the package's.
    pub msi_version: Option<String>,
    /// The package's release. The default is `1`.
    pub release: Option<String>,
    /// One line about the package.
    pub summary: Option<String>,
    /// Some paragraphs about the package.
    pub description: Option<String>,
    /// The package's licence.
    pub license: Option<String>,
    /// Who publishes the package.
    pub vendor: Option<String>,
    /// Who looks after the package, as `Name <address>`.
    pub maintainer: Option<String>,
    /// The package's home page.
    pub url: Option<String>,
    /// Packages to depend on, such as `b >= 1.2` or `c | d`. They add to the config's.
    pub requires: Vec<String>,
    /// Packages that cannot be installed beside it. They add to the config's.
    pub conflicts: Vec<String>,
    /// Packages that it takes the place of. They add to the config's.
    pub replaces: Vec<String>,
    /// Further names that it answers to. They add to the config's.
    pub provides: Vec<String>,
    /// The office's root on the machines that install an RPM or a deb.
    pub prefix: Option<String>,
    /// Write a package for each extension, and a meta-package for each group.
    pub split: bool,
    /// How to compress a tar, an RPM or a deb.
    pub compression: Option<Compression>,
    /// Whom a WiX fragment is for: 3, which is the default, or 4 for WiX 4 and later.
    pub wix_version: Option<u8>,
    /// An armoured OpenPGP secret key that signs RPMs.
    pub sign_key: Option<PathBuf>,
    /// That key's passphrase. The default is the environment variable `OXTPACK_SIGN_PASSPHRASE`.
    pub sign_passphrase: Option<Passphrase>,
}

/// A secret, which `Debug` does not show.
#[derive(Clone)]
pub struct Passphrase(String);

impl<T: Into<String>> From<T> for Passphrase {
    fn from(secret: T) -> Self {
        Self(secret.into())
    }
}

impl fmt::Debug for Passphrase {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("Passphrase(…)")
    }
}

impl BuildOptions {
    pub(super) fn laid_over(&self, mut settings: Settings) -> Result<Settings> {
        settings.package = self.package(settings.package)?;
        settings.target.prefix = flag(&self.prefix)?.or(settings.target.prefix);
        settings.build = settings.build.overlaid_with(self.build()?);
        Ok(settings)
    }

    fn package(&self, file: PackageTable) -> Result<PackageTable> {
        Ok(PackageTable {
            name: flag(&self.name)?.or(file.name),
            version: flag(&self.version)?.or(file.version),
            msi_version: flag(&self.msi_version)?.or(file.msi_version),
            release: flag(&self.release)?.or(file.release),
            summary: flag(&self.summary)?.or(file.summary),
            description: flag(&self.description)?.or(file.description),
            license: flag(&self.license)?.or(file.license),
            vendor: flag(&self.vendor)?.or(file.vendor),
            maintainer: flag(&self.maintainer)?.or(file.maintainer),
            url: flag(&self.url)?.or(file.url),
            relations: file.relations.joined_with(Relations {
                requires: flags(&self.requires)?,
                conflicts: flags(&self.conflicts)?,
                replaces: flags(&self.replaces)?,
                provides: flags(&self.provides)?,
            }),
        })
    }

    fn build(&self) -> Result<BuildTable> {
        Ok(BuildTable {
            formats: self.formats.iter().map(Written::flag).collect(),
            out: self.out.clone(),
            split: self.split.then_some(true),
            compression: self.compression.map(Written::flag),
            sign_key: self.sign_key.clone(),
            wix_version: flag(&self.wix_version.map(|number| number.to_string()))?,
        })
    }

    pub(super) fn signer(&self, request: &Request) -> Result<Option<Signer>> {
        let signs = request.needs().any(|needs| needs.signs);
        let Some(key) = request.settings.build.sign_key.as_ref().filter(|_| signs) else {
            return Ok(None);
        };
        let (passphrase, help) = match &self.sign_passphrase {
            Some(Passphrase(secret)) => (secret.clone(), "correct `sign_passphrase`".to_owned()),
            None => (
                env::var(PASSPHRASE_VARIABLE).unwrap_or_default(),
                format!("put its passphrase in the environment variable {PASSPHRASE_VARIABLE}"),
            ),
        };
        Signer::unlock(key, &passphrase, &help).map(Some)
    }
}
