//! What a caller asks for. Each field is a flag of the program, and overrides the config file.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::SystemTime;

use super::flags::options;
use crate::base::progress::Progress;

options! {
    /// Which extensions to read, and how to judge them.
    pub struct Options {
        /// `.oxt` files, unzipped extensions, or folders to search. They replace the config's sources.
        pub inputs: Vec<PathBuf>,
        /// More inputs, each with settings of its own. These are laid over the config's.
        pub extensions: Vec<ExtensionOptions>,
        /// The config file. With no inputs, the default is `./oxtpack.toml`.
        pub config: Option<PathBuf>,
        /// The root of an office, whose version, platform and extensions then count.
        pub office: Option<PathBuf>,
        /// A preset, such as `debian`.
        pub target: Option<String> => "preset",
        /// Which of the config's `[targets.*]` to serve. The default is all.
        pub only: Vec<String>,
        /// A platform token, such as `linux_x86_64`.
        pub platform: Option<String> => "platform",
        /// The office's version, such as `7.4`.
        pub office_version: Option<String> => "office-version",
        /// Rules to silence.
        pub allow: Vec<String> => "allow",
        /// Rules to make errors, or `warnings`.
        pub deny: Vec<String> => "deny",
        /// Leave out the extensions that do not fit the platform or the office version.
        pub skip_unsupported: bool => "skip-unsupported",
        /// Unwrap a top folder, leave out litter, and generate a legacy bundle's manifest.
        pub repair: bool => "repair",
        /// The record of the release before this one.
        pub previous: Option<PathBuf>,
        /// The time of every file that is written. The default is `SOURCE_DATE_EPOCH`, and else the
        /// time of the newest input file.
        pub timestamp: Option<SystemTime>,
        /// How many threads to use. The default is one for each core.
        pub jobs: Option<NonZeroUsize>,
        /// Keep a clone to watch the work from another thread.
        pub progress: Progress,
    }
}

impl Options {
    /// The defaults, for these inputs.
    pub fn new(inputs: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self {
            inputs: inputs.into_iter().map(Into::into).collect(),
            ..Self::default()
        }
    }
}

options! {
    /// An input and its settings: what an `[[extension]]` table of the config says.
    pub struct ExtensionOptions {
        /// An `.oxt` file, an unzipped extension, or a folder to search.
        pub source: PathBuf,
        /// Its directory's name, in place of the derived one.
        pub directory: Option<String> => "directory",
        /// Its feature in an installer, and its meta-package in a split build.
        pub group: Option<String> => "group",
        /// `false` leaves it unselected in an installer.
        pub default: Option<bool> => "default",
        /// Supplied if `description.xml` has none.
        pub identifier: Option<String> => "identifier",
        /// Supplied if `description.xml` has none.
        pub version: Option<String> => "version",
        /// Globs of files that get mode 0755.
        pub executables: Vec<String> => "executables",
        /// Globs of files to leave out.
        pub exclude: Vec<String> => "exclude",
        /// Globs of what is to be packaged although a folder's default is to leave it out, such as a
        /// hidden entry at its top.
        pub include: Vec<String> => "include",
        /// As [`Options::repair`], for this input.
        pub repair: Option<bool> => "repair",
        /// `false` packages its bytes as they are, even where bundling breaks its Python macros.
        pub adapt: Option<bool> => "adapt",
        /// The SHA-256 that the source file must have, in hexadecimal.
        pub sha256: Option<String> => "sha256",
        /// Packages that it needs, such as `b >= 1.2` or `c | d`.
        pub requires: Vec<String> => "requires",
        /// Its licence, as an SPDX expression, in place of the one that is recognised.
        pub license: Option<String> => "license",
        /// Which packaging of the same upstream version this is. The first is 1.
        pub revision: Option<u32> => "revision",
        /// A folder whose files replace or join its own, in the packaged copy.
        pub overlay: Option<PathBuf> => "overlay",
        /// At a user's next start, take their own older copy out, and keep a backup.
        pub supersede: Option<bool> => "supersede",
        /// Rules to silence for this input.
        pub allow: Vec<String> => "allow",
    }
}

impl ExtensionOptions {
    /// The defaults, for this input.
    pub fn new(source: impl Into<PathBuf>) -> Self {
        Self {
            source: source.into(),
            ..Default::default()
        }
    }
}
