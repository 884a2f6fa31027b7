//! A build for callers that use `?`, such as a `build.rs`.

use std::fmt;

use super::{Build, BuildOptions, build};
use crate::base::error::Error;
use crate::commands::report::Report;
use crate::config::Options;

/// Like [`build`], but `Ok` only if the artifacts were written.
pub fn try_build(options: &Options, what: &BuildOptions) -> Result<Build, BuildError> {
    match build(options, what) {
        Ok(refused) if refused.report.has_errors() => {
            Err(BuildError::Refused(Box::new(refused.report)))
        }
        Ok(written) => Ok(written),
        Err(error) => Err(BuildError::Failed(error)),
    }
}

/// Why [`try_build`] wrote nothing. Its text holds each cause and its fix.
#[non_exhaustive]
pub enum BuildError {
    /// The inputs have errors.
    Refused(Box<Report>),
    /// The build could not run to its end.
    Failed(Error),
}

impl fmt::Display for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Refused(report) => {
                formatter.write_str("nothing was written, because the inputs have errors")?;
                let mut errors = report.findings.iter().filter(|finding| finding.is_error());
                errors.try_for_each(|error| write!(formatter, "\n{error:#}"))
            }
            Self::Failed(error) => match error.help() {
                Some(help) => write!(formatter, "{error}\n  help: {help}"),
                None => write!(formatter, "{error}"),
            },
        }
    }
}

/// The same text, since that is what `unwrap` and a failing `main` print.
impl fmt::Debug for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for BuildError {}
