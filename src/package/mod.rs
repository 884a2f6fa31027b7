//! A small writer for each format, over the plan's file list.

mod compress;
mod deb;
mod output;
mod publish;
mod rpm;
mod spec;
pub mod staging;
mod tar;
pub mod template;
pub mod tree;
mod wix;

use std::io::Write;
use std::path::PathBuf;

use serde::Serialize;

use crate::check::Findings;
use crate::config::Settings;
use crate::error::{IoContext, Result};
use crate::layout::EXTENSIONS;
use crate::office::Office;
use crate::options::{BuildOptions, Format, Options};
use crate::plan::packages::{self, Conventions, Family, Metadata};
use crate::plan::record::{Record, RecordedArtifact};
use crate::plan::{Bundle, content_digest};
use crate::report::{Report, lossy};
use crate::stored::Stored;
use crate::survey::Survey;
use compress::Compressor;
use output::Output;
use publish::Destination;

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
            false => write(&survey, &settings, signer.as_ref())?,
        };
        Ok(Build {
            report,
            artifacts,
            record,
        })
    })
}

fn conventions<'a>(
    survey: &Survey,
    settings: &'a Settings,
    format: Format,
) -> Result<Conventions<'a>> {
    let family = if format == Format::Deb {
        Family::Deb
    } else {
        Family::Rpm
    };
    Conventions::new(settings, &survey.target, family)
}

fn check_formats(survey: &Survey, settings: &Settings) -> Result<Findings> {
    let (plan, mut findings) = (&survey.plan, Findings::default());
    for format in [Format::Rpm, Format::Deb, Format::Spec] {
        if settings.builds_any(&[format]) {
            let conventions = conventions(survey, settings, format)?;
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

fn write(
    survey: &Survey,
    settings: &Settings,
    signer: Option<&rpm::Signer>,
) -> Result<(Vec<Artifact>, Option<PathBuf>)> {
    let plan = &survey.plan;
    let bundles: Vec<&Bundle> = plan.bundles.iter().collect();
    let metadata = Metadata::of(&bundles, settings);
    let stem = format!("{}-{}", metadata.name, metadata.version);
    let destination = Destination::open(settings, plan, &stem)?;
    let is_payload =
        |it: &&Format| matches!(it, Format::Dir | Format::Tar | Format::Rpm | Format::Deb);
    let passes = settings.formats.iter().filter(is_payload).count();
    settings.progress.expect(passes as u64 * plan.bytes());
    let compressor = Compressor::new(settings, plan, &destination)?;
    let tar_name = format!("{stem}.tar.{}", compressor.extension());

    let mut artifacts = Vec::new();
    for &format in &settings.formats {
        let mut emit =
            |name: &str, folder: Option<&str>, write: &dyn Fn(&mut Output) -> Result<()>| {
                let mut output = destination.create(name)?;
                write(&mut output)?;
                artifacts.push(Artifact {
                    format,
                    path: settings.out.join(name),
                    sha256: output.sha256_from(0)?,
                    installs_to: folder.map(str::to_owned),
                });
                Result::<()>::Ok(())
            };
        match format {
            Format::Dir => {
                tree::write(
                    &bundles,
                    &destination.staged_tree(),
                    plan.time,
                    &settings.progress,
                )?;
                artifacts.push(Artifact {
                    format,
                    path: settings.out.join(EXTENSIONS),
                    sha256: tree_digest(&bundles),
                    installs_to: None,
                });
            }
            Format::Tar => emit(&tar_name, None, &|out| tar::write(plan, &compressor, out))?,
            Format::Rpm => {
                for it in conventions(survey, settings, format)?.packages(plan) {
                    emit(&rpm::file_name(&it), Some(&it.folder), &|out| {
                        rpm::write(&it, plan.time, &compressor, signer, out)
                    })?;
                }
            }
            Format::Deb => {
                for it in conventions(survey, settings, format)?.packages(plan) {
                    emit(&deb::file_name(&it), Some(&it.folder), &|out| {
                        deb::write(&it, plan.time, &compressor, out)
                    })?;
                }
            }
            Format::Spec => {
                let conventions = conventions(survey, settings, format)?;
                let whole = conventions.whole(plan);
                emit(
                    &format!("{}.spec", whole.metadata.name),
                    Some(&whole.folder),
                    &|out| spec::write(&conventions, plan, &tar_name, out),
                )?;
            }
            Format::Wix | Format::WixProduct => {
                let is_product = format == Format::WixProduct;
                let name = format!(
                    "{}{}.wxs",
                    metadata.name,
                    if is_product { "-product" } else { "" }
                );
                emit(&name, Some(wix::FOLDER), &|out| {
                    wix::write(plan, &metadata, &survey.target, is_product, out)
                })?;
            }
        }
    }

    let recorded = |artifact: &Artifact| RecordedArtifact {
        format: artifact.format.to_string(),
        path: match (artifact.format, artifact.path.file_name()) {
            (Format::Dir, _) | (_, None) => EXTENSIONS.to_owned(),
            (_, Some(name)) => name.to_string_lossy().into_owned(),
        },
        sha256: artifact.sha256.clone(),
    };
    let record = Record {
        name: metadata.name,
        version: metadata.version,
        release: metadata.release,
        extensions: plan.bundles.iter().map(Into::into).collect(),
        artifacts: artifacts.iter().map(recorded).collect(),
    };
    let mut output = destination.create(&destination.record_name)?;
    output.put(&record.to_json())?;
    output.flush().cannot("write", &output.path)?;
    Ok((artifacts, Some(destination.publish(&record)?)))
}

fn tree_digest(bundles: &[&Bundle]) -> String {
    let files = bundles.iter().flat_map(|bundle| bundle.files());
    let mut files = Vec::from_iter(files.map(|(node, file)| (node.path.as_str(), file)));
    files.sort_by_key(|(path, _)| *path);
    content_digest(files.into_iter())
}
