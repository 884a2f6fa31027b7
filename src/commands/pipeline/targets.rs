//! A survey for each target, and one report of them all.

use std::hash::Hash;
use std::mem;

use super::cache::Cache;
use super::{Company, Request, Survey};
use crate::base::error::{Error, Result};
use crate::base::shown::Shown;
use crate::commands::report::{Listed, Report};
use crate::config::Options;
use crate::diagnostic::Finding;
use crate::office::Office;
use crate::plan::Plan;
use crate::plan::shared::{Shared, merge};

/// Returns a plan for each request. `then` sees each, and may add findings to its survey.
pub(crate) fn survey_each(
    requests: &[Request],
    options: &Options,
    company: Company,
    mut then: impl FnMut(&Plan, &mut Survey) -> Result<()>,
) -> Result<(Vec<Plan>, Report)> {
    let office = options.office.as_deref().map(Office::open).transpose()?;
    let (mut plans, mut whole) = (Vec::new(), Report::default());
    let mut cache = Cache::serving(requests);
    for request in requests {
        let mut survey =
            Survey::new(request, office.as_ref()).map_err(|error| request.blame(error))?;
        cache.is_wanted = plans.len() + 1 < requests.len();
        (survey.cache, survey.company) = (cache, company);
        let plan = plans.push_mut(survey.run()?);
        cache = mem::take(&mut survey.cache);
        if let Some(office) = office.as_ref().filter(|_| !request.bundles_nothing()) {
            office.check_overwrites(plan, &mut survey.findings);
        }
        then(plan, &mut survey).map_err(|error| request.blame(error))?;
        match request.name() {
            Some(name) => whole.add_target(name, survey.into_report()),
            None => whole = survey.into_report(),
        }
    }
    Ok((plans, whole))
}

impl Request {
    /// Says which of the config's targets a wrong setting belongs to.
    fn blame(&self, error: Error) -> Error {
        match (error, self.name()) {
            (Error::Usage { message, help }, Some(name)) => {
                let config = self.settings.file().document.path.shown();
                Error::usage(format!("{config}, target `{name}`: {message}"), help)
            }
            (other, _) => other,
        }
    }
}

impl Report {
    fn add_target(&mut self, name: &str, part: Self) {
        if self.targets.is_empty() {
            self.layout = part.layout;
        }
        self.targets.push(name.to_owned());
        merge(&mut self.extensions, part.extensions, name);
        merge(&mut self.findings, part.findings, name);
        merge(&mut self.skipped, part.skipped, name);
        merge(&mut self.repairs, part.repairs, name);
        merge(&mut self.precautions, part.precautions, name);
        merge(&mut self.changes, part.changes, name);
        self.extensions.sort_by(|a, b| a.source.cmp(&b.source));
        self.findings.sort_by(Finding::by_place);
    }
}

impl Shared for Listed {
    fn key(&self) -> impl Hash + Eq {
        (
            &self.source,
            &self.identifier,
            &self.version,
            &self.directory,
        )
    }

    fn targets(&mut self) -> &mut Vec<String> {
        &mut self.targets
    }

    fn absorb(&mut self, mut twin: Self) {
        twin.needs.retain(|need| !self.needs.contains(need));
        self.needs.append(&mut twin.needs);
    }
}
