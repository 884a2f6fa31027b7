//! What a caller asks for. Each field is a flag of the program, and overrides the config file.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::base::error::Error;
use crate::base::progress::Progress;
use crate::base::suggest;

/// Which extensions to read, and how to judge them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// `.oxt` files, unzipped extensions, or folders to search. They replace the config's sources.
    pub inputs: Vec<PathBuf>,
    /// The config file. With no inputs, the default is `./oxtpack.toml`.
    pub config: Option<PathBuf>,
    /// The root of an office, whose version, platform and extensions then count.
    pub office: Option<PathBuf>,
    /// A preset, such as `debian`.
    pub target: Option<String>,
    /// A platform token, such as `linux_x86_64`.
    pub platform: Option<String>,
    /// The office's version, such as `7.4`.
    pub office_version: Option<String>,
    /// Rules to silence.
    pub allow: Vec<String>,
    /// Rules to make errors, or `warnings`.
    pub deny: Vec<String>,
    /// Leave out the extensions that do not fit the platform or the office version.
    pub skip_unsupported: bool,
    /// Unwrap a top folder, leave out litter, and generate a legacy bundle's manifest.
    pub repair: bool,
    /// The record of the release before this one.
    pub previous: Option<PathBuf>,
    /// How many threads to use. The default is one for each core.
    pub jobs: Option<NonZeroUsize>,
    /// Keep a clone to watch the work from another thread.
    pub progress: Progress,
}

impl Options {
    /// The defaults, for these inputs.
    pub fn new(inputs: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self {
            inputs: inputs.into_iter().map(Into::into).collect(),
            ..Self::default()
        }
    }

    pub(crate) fn on_threads<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        const MOST_THREADS: usize = 256;
        let threads = self.jobs.map_or(0, |jobs| jobs.get().min(MOST_THREADS));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let no_threads =
            |error| Error::usage(format!("cannot start threads: {error}"), "lower --jobs");
        pool.map_err(no_threads)?.install(work)
    }
}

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

/// Declares an enum whose variants go by the same names in flags, the config and JSON.
macro_rules! named {
    ($(#[$doc:meta])* $what:literal $type:ident { $($(#[$each:meta])* $variant:ident $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$each])* #[serde(rename = $name)] $variant,)*
        }

        impl $type {
            /// The names that `parse` takes.
            pub const NAMES: &[&str] = &[$($name),*];

            fn from_name(name: &str) -> Result<Self, String> {
                match name {
                    $($name => Ok(Self::$variant),)*
                    _ => Err(suggest::unknown($what, name, [$($name),*])),
                }
            }
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                Self::from_name(name).map_err(Error::explained)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                Self::from_name(&String::deserialize(input)?).map_err(serde::de::Error::custom)
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.pad(Self::NAMES[*self as usize])
            }
        }
    };
}

named! {
    /// A kind of artifact.
    "format" Format {
        /// The tree `share/extensions`.
        Dir "dir",
        /// A tar archive of that tree.
        Tar "tar",
        /// An RPM package.
        Rpm "rpm",
        /// A Debian package.
        Deb "deb",
        /// A spec file for `rpmbuild`. It implies `Tar`.
        Spec "spec",
        /// A WiX fragment. It implies `Dir`.
        Wix "wix",
        /// The WiX source of a whole installer. It implies `Dir`.
        WixProduct "wix-product",
    }
}

named! {
    /// How a payload is compressed.
    "compression" Compression {
        /// The default and the fastest: it reuses the compression of the `.oxt` files.
        Gzip "gzip",
        /// Zstandard.
        Zstd "zstd",
        /// The smallest and the slowest.
        Xz "xz",
    }
}
