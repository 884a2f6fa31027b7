//! Checks extensions, and writes them in each format.

pub mod publish;
mod release;

use std::path::PathBuf;

use serde::Serialize;

use crate::base::error::Result;
use crate::check::Findings;
use crate::commands::pipeline::Survey;
use crate::commands::report::{Report, lossy};
use crate::config::Settings;
use crate::format::{deb, rpm, spec, wix};
use crate::office::Office;
use crate::options::{BuildOptions, Format, Options};
use crate::plan::packages::{self, Conventions};

/// What a build found and wrote.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Build {
    /// What the checks found.
    #[serde(flatten)]
    pub report: Report,
    /// Empty if the report has errors.
    pub artifacts: Vec<Artifact>,
    /// The release record, if anything was written.
    #[serde(serialize_with = "lossy_if_any")]
    pub record: Option<PathBuf>,
}

fn lossy_if_any<S: serde::Serializer>(path: &Option<PathBuf>, out: S) -> Result<S::Ok, S::Error> {
    path.as_deref()
        .map(|it| it.to_string_lossy())
        .serialize(out)
}

/// A file or tree that a build wrote.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Artifact {
    /// Its kind.
    pub format: Format,
    /// A path that opens from the working directory.
    #[serde(serialize_with = "lossy")]
    pub path: PathBuf,
    /// Of the file or, for a tree, of the paths and contents of its files.
    pub sha256: String,
    /// Where a package puts the extensions' directories.
    pub installs_to: Option<String>,
}

/// Checks extensions and, if none has an error, packages them.
pub fn build(options: &Options, build: &BuildOptions) -> Result<Build> {
    options.on_threads(|| {
        let settings = Settings::resolve(options, Some(build))?;
        let signer = rpm::signer(&settings)?;
        let office = options.office.as_deref().map(Office::open).transpose()?;
        let mut survey = Survey::run(&settings, office.as_ref())?;
        survey.check_overwrites(office.as_ref());
        let findings = check_formats(&survey, &settings)?;
        survey.findings.append(findings);
        let report = survey.report(&settings);
        let (artifacts, record) = match report.has_errors() {
            true => (Vec::new(), None),
            false => release::write(&survey, &settings, signer.as_ref())?,
        };
        Ok(Build {
            report,
            artifacts,
            record,
        })
    })
}

fn check_formats(survey: &Survey, settings: &Settings) -> Result<Findings> {
    let (plan, mut findings) = (&survey.plan, Findings::default());
    for format in [Format::Rpm, Format::Deb, Format::Spec] {
        if settings.builds_any(&[format]) {
            let conventions = Conventions::new(settings, &survey.target, format)?;
            let packages = conventions.packages(plan);
            packages::check_names(&packages, plan, &mut findings);
            match format {
                Format::Deb => deb::check(&packages, &mut findings)?,
                Format::Spec => spec::check(&conventions.prefix)?,
                _ => {}
            }
        }
    }
    if settings.builds_any(&[Format::Wix, Format::WixProduct]) {
        wix::check(plan, settings, &mut findings);
    }
    Ok(findings)
}
