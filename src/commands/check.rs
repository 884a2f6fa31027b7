//! What the office would get wrong.

use super::build::{check_outputs, record_name};
use super::pipeline::{Company, Request, Survey, on_threads, survey_each};
use super::report::Report;
use crate::base::error::Result;
use crate::config::Options;
use crate::plan::Plan;

/// Checks extensions, and writes nothing. A named target is judged as its build would judge it.
pub fn check(options: &Options) -> Result<Report> {
    check_in(Company::Together, options)
}

/// Like [`check`], but judges every input as if it were the only one.
pub fn check_each(options: &Options) -> Result<Report> {
    check_in(Company::Alone, options)
}

fn check_in(company: Company, options: &Options) -> Result<Report> {
    on_threads(options, || {
        let mut requests = Request::to_check_each(options)?;
        if let [only] = &mut requests[..] {
            let is_compared = options.previous.is_some() || options.office.is_some();
            only.wants_plan = is_compared || only.name().is_some();
        }
        let as_a_build = |plan: &Plan, survey: &mut Survey| match (company, survey.request.name()) {
            (Company::Together, Some(_)) => check_outputs(plan, survey, &requests),
            _ => Ok(()),
        };
        let (plans, report) = survey_each(&requests, options, company, as_a_build)?;
        if plans.len() > 1 && !report.has_errors() {
            record_name(plans.iter())?;
        }
        Ok(report)
    })
}
