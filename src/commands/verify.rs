//! Asks a real office what it makes of the inputs.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::pipeline::{Request, Survey, on_threads};
use super::report::Report;
use crate::base::error::{Error, Result};
use crate::config::Options;
use crate::office::trial::{Patience, Trial};
use crate::office::{self, Office};

/// How [`verify`] runs the office.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// How long one start may take before it counts as a hang. The default is two minutes.
    pub timeout: Duration,
    /// Set it from a signal handler, and `verify` ends the office, cleans up and returns.
    pub interrupt: Arc<AtomicBool>,
}

impl Default for VerifyOptions {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(120),
            interrupt: Arc::default(),
        }
    }
}

/// Checks extensions, then starts `options.office`, or the office on `PATH`, with them.
///
/// The office runs the extensions' code with the caller's rights.
pub fn verify(options: &Options, how: &VerifyOptions) -> Result<Report> {
    on_threads(options, || {
        let request = Request::to_check(options)?;
        let office = Office::open(&find_office(options.office.as_deref())?)?;
        let mut survey = Survey::new(&request, Some(&office))?;
        let plan = survey.run()?;
        request.progress.expect(plan.bytes());
        let trial = Trial {
            office: &office,
            patience: Patience {
                timeout: how.timeout,
                interrupt: &how.interrupt,
            },
            progress: &request.progress,
            time: plan.time,
        };
        trial.run(&plan.all(), &mut survey.findings)?;
        Ok(survey.into_report())
    })
}

fn find_office(given: Option<&Path>) -> Result<PathBuf> {
    let found = match given {
        Some(root) => office::has_programs(root).then(|| root.to_owned()),
        None => office::find(),
    };
    found.ok_or_else(|| {
        let place = given.map_or("on PATH".into(), |root| format!("in {}", root.display()));
        Error::usage(
            format!("there is no office {place}"),
            "install LibreOffice (on Debian: libreoffice-core libreoffice-writer python3-uno), or give its root with --office",
        )
    })
}
