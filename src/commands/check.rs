//! What the office would get wrong.

use super::pipeline::{Company, Request, Survey, on_threads};
use super::report::Report;
use crate::base::error::Result;
use crate::config::Options;
use crate::office::Office;

/// Checks extensions, and writes nothing.
pub fn check(options: &Options) -> Result<Report> {
    check_in(Company::Together, options)
}

/// Like [`check`], but judges every input as if it were the only one.
pub fn check_each(options: &Options) -> Result<Report> {
    check_in(Company::Alone, options)
}

fn check_in(company: Company, options: &Options) -> Result<Report> {
    on_threads(options, || {
        let request = Request::to_check(options)?;
        let office = options.office.as_deref().map(Office::open).transpose()?;
        let mut survey = Survey::new(&request, office.as_ref())?;
        survey.company = company;
        let plan = survey.run()?;
        if let Some(office) = &office {
            office.check_overwrites(&plan, &mut survey.findings);
        }
        Ok(survey.into_report())
    })
}
