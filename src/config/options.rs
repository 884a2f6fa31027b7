//! What a caller asks for. Each field is a flag of the program, and overrides the config file.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::base::progress::Progress;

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
}
