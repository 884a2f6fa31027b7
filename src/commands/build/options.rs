//! What a caller asks of a build. Each field overrides the config file.

use std::path::PathBuf;
use std::{env, fmt};

use crate::base::error::Result;
use crate::commands::pipeline::Request;
use crate::config::{as_text, options};
use crate::diagnostic::Findings;
use crate::format::{Compression, Format, Signer};
use crate::prepare::UNUSED_SETTING;

const PASSPHRASE_VARIABLE: &str = "OXTPACK_SIGN_PASSPHRASE";

options! {
    /// What [`build`](crate::build) writes.
    pub struct BuildOptions {
        /// The default is a directory tree and a tar archive.
        pub formats: Vec<Format> => "formats",
        /// The folder to write into. The default is `dist`.
        pub out: Option<PathBuf> => "out",
        /// The package's name.
        pub name: Option<String> => "name",
        /// The package's version.
        pub version: Option<String> => "version",
        /// A Windows installer's version, such as `27.1.0`. The default is derived from the package's.
        pub msi_version: Option<String> => "msi-version",
        /// The package's release. The default is `1`.
        pub release: Option<String> => "release",
        /// One line about the package.
        pub summary: Option<String> => "summary",
        /// Some paragraphs about the package.
        pub description: Option<String> => "description",
        /// The package's licence.
        pub license: Option<String> => "license",
        /// Who publishes the package.
        pub vendor: Option<String> => "vendor",
        /// Who looks after the package, as `Name <address>`.
        pub maintainer: Option<String> => "maintainer",
        /// The package's home page.
        pub url: Option<String> => "url",
        /// Packages to depend on, such as `b >= 1.2` or `c | d`. They add to the config's.
        pub requires: Vec<String> => "requires",
        /// Packages that are installed with it unless the user declines. They add to the config's.
        pub recommends: Vec<String> => "recommends",
        /// Packages that make it more useful. They add to the config's.
        pub suggests: Vec<String> => "suggests",
        /// Packages that it makes more useful. They add to the config's.
        pub enhances: Vec<String> => "enhances",
        /// Packages that cannot be installed beside it. They add to the config's.
        pub conflicts: Vec<String> => "conflicts",
        /// Packages that it takes the place of. They add to the config's.
        pub replaces: Vec<String> => "replaces",
        /// Further names that it answers to. They add to the config's.
        pub provides: Vec<String> => "provides",
        /// The office's root on the machines that install an RPM or a deb.
        pub prefix: Option<String> => "prefix",
        /// Write a package for each extension, and a meta-package for each group.
        pub split: bool => "split",
        /// How to compress a tar, an RPM or a deb.
        pub compression: Option<Compression> => "compression",
        /// Whom a WiX fragment is for: 3, which is the default, or 4 for WiX 4 and later.
        pub wix_version: Option<u8> => "wix-version",
        /// An armoured OpenPGP secret key that signs RPMs.
        pub sign_key: Option<PathBuf> => "sign-key",
        /// That key's passphrase. The default is the environment variable `OXTPACK_SIGN_PASSPHRASE`.
        pub sign_passphrase: Option<Passphrase>,
    }
}

as_text!(Format, Compression);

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
    pub(super) fn check_passphrase(&self, requests: &[Request], findings: &mut Findings) {
        let has_key = |request: &Request| request.settings.build.sign_key.is_some();
        if self.sign_passphrase.is_some() && !requests.iter().any(has_key) {
            let message = "`sign_passphrase` is given, and no key to sign with";
            findings.add(UNUSED_SETTING, &requests[0].out, message);
        }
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
