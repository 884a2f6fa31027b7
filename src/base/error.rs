//! Failures that stop a command. What is wrong with an extension is a finding instead.

use std::io;
use std::path::{Path, PathBuf};

use crate::base::shown::Shown;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a command could not run to its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system refused an operation. The message ends with the system's answer.
    #[error("cannot {action} {}: {source}", path.shown())]
    Io {
        /// The operation, as a verb.
        action: &'static str,
        /// What it was applied to.
        path: PathBuf,
        /// The system's answer.
        // The raw name keeps it out of `source()`, where a chain of causes would print it again.
        r#source: io::Error,
    },
    /// The options ask for something that cannot be done.
    #[error("{message}")]
    Usage {
        /// The cause.
        message: String,
        /// The fix.
        help: String,
    },
    /// The config file is wrong.
    #[error("{}:{line}: {message}", path.shown())]
    Config {
        /// The config file.
        path: PathBuf,
        /// The line, counted from 1.
        line: usize,
        /// The cause.
        message: String,
        /// The fix.
        help: String,
    },
    /// A later release of oxtpack wrote this file. It is left as it is.
    #[error("{} has format {found}, which is newer than this oxtpack", path.shown())]
    NewerFormat {
        /// The file.
        path: PathBuf,
        /// Its format number.
        found: u64,
    },
    /// An input no longer holds what was checked.
    #[error("{} changed while it was being read", path.shown())]
    InputChanged {
        /// The input.
        path: PathBuf,
    },
    /// The caller asked to stop.
    #[error("interrupted")]
    Interrupted,
}

impl Error {
    /// How to fix it, where there is something to say.
    pub fn help(&self) -> Option<&str> {
        use io::ErrorKind as Kind;
        Some(match self {
            Self::Usage { help, .. } | Self::Config { help, .. } => help,
            Self::NewerFormat { .. } => "upgrade oxtpack",
            Self::InputChanged { .. } => "run again once nothing else writes to it",
            Self::Interrupted => return None,
            Self::Io { source, .. } => match source.kind() {
                Kind::NotFound | Kind::NotADirectory | Kind::IsADirectory => "check the path",
                Kind::PermissionDenied => "run as a user who has access, or choose another path",
                Kind::ReadOnlyFilesystem => "choose a folder that can be written to",
                Kind::StorageFull | Kind::QuotaExceeded | Kind::FileTooLarge => {
                    "free some space, or choose a folder on another disk"
                }
                _ => return None,
            },
        })
    }

    /// For what needs a feature of the crate that is off.
    #[allow(dead_code, reason = "with every feature on, nothing is left out")]
    pub(crate) fn left_out(feature: &str) -> Self {
        let help = format!("turn on the feature `{feature}` of the crate oxtpack");
        Self::usage(format!("this oxtpack was built without `{feature}`"), help)
    }

    pub(crate) fn usage(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Usage {
            message: message.into(),
            help: help.into(),
        }
    }
}

/// Why a value is not taken, wherever it was given, and what to give instead.
#[derive(Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
pub(crate) struct Refusal {
    pub cause: String,
    pub help: String,
}

impl Refusal {
    pub(crate) fn new(cause: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            help: help.into(),
        }
    }

    /// For one on a line of a file.
    pub(crate) fn at(self, path: &Path, line: usize) -> Error {
        Error::Config {
            path: path.to_owned(),
            line,
            message: self.cause,
            help: self.help,
        }
    }

    /// For a value that came from a flag.
    pub(crate) fn into_usage(self) -> Error {
        Error::usage(self.cause, self.help)
    }
}

pub(crate) trait IoContext<T> {
    /// Names the operation and the path in the error.
    fn cannot(self, action: &'static str, path: &Path) -> Result<T>;

    /// Likewise, where a path that does not exist is no error.
    fn if_exists(self, action: &'static str, path: &Path) -> Result<Option<T>>;
}

impl<T> IoContext<T> for io::Result<T> {
    fn cannot(self, action: &'static str, path: &Path) -> Result<T> {
        self.map_err(|source| Error::Io {
            action,
            path: path.to_owned(),
            source,
        })
    }

    fn if_exists(self, action: &'static str, path: &Path) -> Result<Option<T>> {
        match self {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            other => other.map(Some).cannot(action, path),
        }
    }
}
