//! What a package of the extensions depends on, for a recipe that makes it with other tools.

use serde::Serialize;

use super::pipeline::{Request, Survey, on_threads};
use crate::base::error::{Error, Refusal, Result};
use crate::config::Options;
use crate::diagnostic::{Finding, Findings, Situation};
use crate::format::Format;
use crate::office::Office;
use crate::target::requirement::Requirement;
use crate::target::{Family, Preset};

/// The result of [`depends`].
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Dependencies {
    /// All of them, in the package manager's syntax. `None` if a finding is an error.
    pub line: Option<String>,
    /// The extensions' errors, and the needs for which no package is known.
    pub findings: Vec<Finding>,
}

/// Names the packages that the extensions need, in the distribution of `options.target`. `format`
/// chooses between deb and RPM, for a preset that has both.
pub fn depends(options: &Options, format: Option<Format>) -> Result<Dependencies> {
    on_threads(options, || {
        let (request, preset, family) = Request::for_recipe(options, |it| family_of(it, format))?;
        let office = options.office.as_deref().map(Office::open).transpose()?;
        let mut survey = Survey::new(&request, office.as_ref())?;
        let plan = survey.run()?;
        let mut findings = survey.into_report().findings;
        findings.retain(Finding::is_error);
        if !findings.is_empty() {
            return Ok(Dependencies {
                line: None,
                findings,
            });
        }
        let packages = plan.packages(family)?;
        let (package, mut unstated) = (packages.whole(), Findings::default());
        packages.check_needs(&package, &mut unstated);
        let findings = request.policy.settle(unstated, Situation::Usual);
        let line = line(&package.requires, preset, family).map_err(Refusal::into_usage)?;
        Ok(Dependencies {
            line: (!findings.iter().any(Finding::is_error)).then_some(line),
            findings,
        })
    })
}

fn family_of(preset: &Preset, format: Option<Format>) -> Result<Family> {
    let name = preset.name;
    let Some(format) = format else {
        let message = format!("the preset `{name}` has both debs and RPMs");
        return (preset.family)
            .ok_or_else(|| Error::usage(message, "pass --format deb or --format rpm"));
    };
    let fits =
        |asked: &Family| !preset.uses_pacman && preset.family.is_none_or(|own| own == *asked);
    format.needs().family.filter(fits).ok_or_else(|| {
        let message = format!("the format `{format}` is no package of the preset `{name}`");
        Error::usage(message, "leave out --format, or give another --target")
    })
}

fn line(requires: &[Requirement], preset: &Preset, family: Family) -> Result<String, Refusal> {
    let all = requires.iter();
    Ok(match family {
        _ if preset.uses_pacman => (all.map(Requirement::for_pacman))
            .collect::<Result<Vec<_>, _>>()?
            .join(" "),
        Family::Deb => Vec::from_iter(all.map(Requirement::for_deb)).join(", "),
        Family::Rpm => Vec::from_iter(all.map(Requirement::for_rpm)).join(", "),
    })
}
