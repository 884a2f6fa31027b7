//! Asks a real office what it makes of the inputs.

use std::collections::HashMap;
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use rayon::prelude::*;

use super::pipeline::{Request, Survey, memory_cap, on_threads};
use super::report::{Report, TriedOffice};
use crate::base::error::{Error, Result};
use crate::base::shown::Shown;
use crate::check::Verdict;
use crate::config::Options;
use crate::format::dir;
use crate::office::{Office, has_programs, locate};
use crate::verify::{Bounds, Candidate, Confinement, Protection, Stage, Trial};

/// How [`verify`] runs the office.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// How long a start, or one step after it, may take before it counts as a hang. The default is two minutes.
    pub timeout: Duration,
    /// Set it from a signal handler, and `verify` ends the office, cleans up and returns.
    pub interrupt: Arc<AtomicBool>,
    /// Leaves the office its network. By default it has none, where the system allows that.
    pub allow_network: bool,
    /// Runs the office with all the caller's rights. By default it is confined, and [`verify`] refuses
    /// where the system cannot do that.
    pub unconfined: bool,
}

impl Default for VerifyOptions {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(120),
            interrupt: Arc::default(),
            allow_network: false,
            unconfined: false,
        }
    }
}

impl VerifyOptions {
    pub(super) fn bounds(&self, offices: usize) -> Bounds<'_> {
        Bounds {
            timeout: self.timeout,
            interrupt: &self.interrupt,
            offices,
            memory: memory_cap(),
        }
    }

    /// Gives the reason where the office is to be confined, and cannot be.
    pub(super) fn confinement(&self, office: &Office) -> Result<Confinement, String> {
        match self.unconfined {
            true => Ok(Confinement::none(self.allow_network)),
            false => Confinement::strict(office, self.allow_network),
        }
    }
}

/// Checks extensions, then starts `options.office`, or the office on `PATH` or in a usual place,
/// and tries in it all that they declare.
///
/// The office runs the extensions' code, and is confined unless `how` says otherwise.
pub fn verify(options: &Options, how: &VerifyOptions) -> Result<Report> {
    on_threads(options, || {
        let request = Request::to_check(options)?;
        let office = Office::open(&find_office(options.office.as_deref())?)?;
        office.check_can_be_started()?;
        let confinement = how.confinement(&office).map_err(|reason| {
            Error::usage(
                format!("the office would run the extensions' code with all your rights: {reason}"),
                "if you trust them, pass --unconfined",
            )
        })?;
        let mut survey = Survey::new(&request, Some(&office))?;
        survey.keeps_deferred = true;
        let mut checked = survey.check()?;
        let verdicts = HashMap::<_, _>::from_iter(checked.iter_mut().map(|checked| {
            let verdict = Verdict {
                needs: checked.verdict.needs.clone(),
                deferred: mem::take(&mut checked.verdict.deferred),
                ..Verdict::default()
            };
            (&checked.input.path, verdict)
        }));
        let plan = survey.plan(checked)?;
        request.progress.expect(plan.bytes());
        let mut stage = Stage::new(&confinement)?;
        dir::unpack(
            &plan.all(),
            &stage.extensions(),
            plan.time,
            &request.progress,
        )?;
        stage.seal(&[])?;
        let mut candidates = Vec::from_par_iter(plan.extensions.par_iter().map(|planned| {
            let (source, directory) = (&planned.source, &planned.directory);
            Candidate::new(source, directory, &verdicts[source], &stage, &office.target)
        }));
        let mut trial = Trial::new(&office, &stage, how.bounds(rayon::current_num_threads()))?;
        trial.run(&mut candidates, &mut survey.findings)?;

        let mut report = survey.into_report();
        let by_source = candidates.into_iter().map(|it| (it.source, it.probed));
        let mut probed = HashMap::<_, _>::from_iter(by_source);
        for listed in &mut report.extensions {
            listed.probed = probed.remove(&*listed.source);
        }
        let protections = confinement.protections();
        report.office = Some(TriedOffice {
            version: office.target.version.as_ref().map(ToString::to_string),
            offline: protections.contains(&Protection::Network),
            confined: protections.contains(&Protection::Files),
            protections,
            probed: trial.probed,
            root: office.root.clone(),
        });
        Ok(report)
    })
}

fn find_office(given: Option<&Path>) -> Result<PathBuf> {
    let found = match given {
        Some(root) => has_programs(root).then(|| root.to_owned()),
        None => locate::office(),
    };
    found.ok_or_else(|| {
        let place = given.map_or(locate::PLACES.into(), |root| format!("in {}", root.shown()));
        Error::usage(
            format!("there is no office {place}"),
            "install LibreOffice (on Debian: libreoffice-core libreoffice-writer python3-uno), or give its root with --office",
        )
    })
}
