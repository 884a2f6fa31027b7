//! Writes each artifact of a build, and the record that lists them.

use std::io::Write;
use std::path::PathBuf;

use super::Artifact;
use super::publish::Destination;
use crate::base::error::{IoContext, Result};
use crate::base::layout::EXTENSIONS;
use crate::base::stored::Stored;
use crate::commands::pipeline::Survey;
use crate::config::Settings;
use crate::disk::output::Output;
use crate::format::compress::Compressor;
use crate::format::{deb, rpm, spec, tar, tree, wix};
use crate::options::Format;
use crate::plan::metadata::Metadata;
use crate::plan::packages::{Conventions, Package};
use crate::plan::record::{Record, RecordedArtifact};
use crate::plan::{Bundle, content_digest};

/// Returns the artifacts, and the path of the record.
pub fn write(
    survey: &Survey,
    settings: &Settings,
    signer: Option<&rpm::Signer>,
) -> Result<(Vec<Artifact>, Option<PathBuf>)> {
    let plan = &survey.plan;
    let metadata = Metadata::of(&Vec::from_iter(&plan.bundles), settings);
    let stem = format!("{}-{}", metadata.name, metadata.version);
    let destination = Destination::open(settings, plan, &stem)?;
    let payloads = [Format::Dir, Format::Tar, Format::Rpm, Format::Deb];
    let passes = settings.formats.iter().filter(|it| payloads.contains(it));
    settings
        .progress
        .expect(passes.count() as u64 * plan.bytes());
    let compressor = Compressor::new(settings, plan, &destination)?;
    let release = Release {
        tar_name: format!("{stem}.tar.{}", compressor.extension()),
        survey,
        settings,
        signer,
        metadata,
        compressor,
        destination,
    };
    let mut artifacts = Vec::new();
    for &format in &settings.formats {
        artifacts.extend(release.artifacts(format)?);
    }
    let record = release.publish(&artifacts)?;
    Ok((artifacts, Some(record)))
}

struct Release<'a> {
    survey: &'a Survey,
    settings: &'a Settings,
    signer: Option<&'a rpm::Signer>,
    metadata: Metadata,
    tar_name: String,
    compressor: Compressor,
    destination: Destination<'a>,
}

impl Release<'_> {
    fn artifacts(&self, format: Format) -> Result<Vec<Artifact>> {
        let (plan, target) = (&self.survey.plan, &self.survey.target);
        let (compressor, metadata) = (&self.compressor, &self.metadata);
        let conventions = || Conventions::new(self.settings, target, format);
        let only = match format {
            Format::Dir => self.tree()?,
            Format::Tar => self.file(format, &self.tar_name, None, |out| {
                tar::write(plan, compressor, out)
            })?,
            Format::Rpm | Format::Deb => {
                let packages = conventions()?.packages(plan);
                return packages.iter().map(|it| self.package(format, it)).collect();
            }
            Format::Spec => {
                let conventions = conventions()?;
                let whole = conventions.whole(plan);
                let name = format!("{}.spec", whole.metadata.name);
                self.file(format, &name, Some(&whole.folder), |out| {
                    spec::write(&conventions, plan, &self.tar_name, out)
                })?
            }
            Format::Wix | Format::WixProduct => {
                let is_product = format == Format::WixProduct;
                let ending = if is_product { "-product.wxs" } else { ".wxs" };
                let name = format!("{}{ending}", metadata.name);
                self.file(format, &name, Some(wix::FOLDER), |out| {
                    wix::write(plan, metadata, target, is_product, out)
                })?
            }
        };
        Ok(vec![only])
    }

    fn package(&self, format: Format, package: &Package) -> Result<Artifact> {
        let (time, folder) = (self.survey.plan.time, Some(package.folder.as_str()));
        match format {
            Format::Deb => self.file(format, &deb::file_name(package), folder, |out| {
                deb::write(package, time, &self.compressor, out)
            }),
            _ => self.file(format, &rpm::file_name(package), folder, |out| {
                rpm::write(package, time, &self.compressor, self.signer, out)
            }),
        }
    }

    fn file(
        &self,
        format: Format,
        name: &str,
        installs_to: Option<&str>,
        write: impl FnOnce(&mut Output) -> Result<()>,
    ) -> Result<Artifact> {
        let mut out = self.destination.create(name)?;
        write(&mut out)?;
        Ok(Artifact {
            format,
            sha256: out.sha256_from(0)?,
            path: out.path,
            installs_to: installs_to.map(str::to_owned),
        })
    }

    fn tree(&self) -> Result<Artifact> {
        let (plan, root) = (&self.survey.plan, self.destination.staged_tree());
        let bundles = Vec::from_iter(&plan.bundles);
        tree::write(&bundles, &root, plan.time, &self.settings.progress)?;
        let files = plan.bundles.iter().flat_map(Bundle::files);
        let mut files = Vec::from_iter(files.map(|(node, file)| (node.path.as_str(), file)));
        files.sort_by_key(|(path, _)| *path);
        Ok(Artifact {
            format: Format::Dir,
            path: self.settings.out.join(EXTENSIONS),
            sha256: content_digest(files.into_iter()),
            installs_to: None,
        })
    }

    fn publish(self, artifacts: &[Artifact]) -> Result<PathBuf> {
        let record = Record {
            name: self.metadata.name,
            version: self.metadata.version,
            release: self.metadata.release,
            extensions: self.survey.plan.bundles.iter().map(Into::into).collect(),
            artifacts: artifacts.iter().map(recorded).collect(),
        };
        let mut out = self.destination.create(&self.destination.record_name)?;
        out.put(&record.to_json())?;
        out.flush().cannot("write", &out.path)?;
        self.destination.publish(&record)
    }
}

fn recorded(artifact: &Artifact) -> RecordedArtifact {
    let name = artifact.path.file_name().unwrap_or_default();
    RecordedArtifact {
        format: artifact.format.to_string(),
        path: match artifact.format {
            Format::Dir => EXTENSIONS.to_owned(),
            _ => name.to_string_lossy().into_owned(),
        },
        sha256: artifact.sha256.clone(),
    }
}
