//! What a format's back end does, and what it is given to do it with.

use std::collections::HashMap;
use std::path::Path;

use super::{Compressor, Format, Signer};
use crate::base::error::{Error, Result};
use crate::base::progress::Progress;
use crate::check::{Findings, Rule};
use crate::disk::output::Output;
use crate::plan::Plan;
use crate::plan::packages::Package;
use crate::source::Digests;
use crate::target::System;

pub trait Backend: Sync {
    fn needs(&self) -> Needs;

    /// Reports what the format cannot hold. An error means that the options are at fault.
    fn check(&self, _plan: &Plan, _findings: &mut Findings) -> Result<()> {
        Ok(())
    }

    /// Is called only if nothing was an error.
    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>>;
}

#[derive(Default)]
pub struct Needs {
    /// The one system on which the format exists. The extensions must fit it.
    pub system: Option<System>,
    /// The format whose artifact this one refers to.
    pub implies: Option<Format>,
    pub digests: Digests,
    pub payload: Payload,
    pub signs: bool,
}

/// How a format holds the extensions' files.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Payload {
    /// It only names them.
    #[default]
    Absent,
    Tree,
    Compressed,
}

/// Where artifacts are made, and with what.
pub struct Workshop<'a> {
    /// Stands for `out` until all is finished.
    pub staging: &'a Path,
    pub out: &'a Path,
    pub compressor: Compressor,
    pub signer: Option<&'a Signer>,
    pub progress: &'a Progress,
}

/// A finished artifact that is not yet in its place.
pub struct Staged {
    /// Relative to the output folder.
    pub path: String,
    pub sha256: String,
    pub installs_to: Option<String>,
}

impl Workshop<'_> {
    pub fn file(
        &self,
        name: &str,
        write: impl FnOnce(&mut Output) -> Result<()>,
    ) -> Result<Staged> {
        let path = self.out.join(name);
        if path.symlink_metadata().is_ok_and(|found| found.is_dir()) {
            let message = format!("the folder {} is in the way of a file", path.display());
            return Err(Error::usage(message, "move it, or choose another --out"));
        }
        let mut output = Output::create(self.staging.join(name), path)?;
        write(&mut output)?;
        Ok(Staged {
            path: name.to_owned(),
            sha256: output.sha256_from(0)?,
            installs_to: None,
        })
    }
}

impl Staged {
    pub fn installing_to(self, folder: &str) -> Self {
        Self {
            installs_to: Some(folder.to_owned()),
            ..self
        }
    }
}

pub const UNPACKAGEABLE: &Rule = &Rule {
    name: "unpackageable",
    summary: "A format cannot hold a file name, or two packages would get one name.",
    effect: "the package could not be built or installed",
    fix: "rename the file or leave it out with `exclude`, or leave out that format",
    ..Rule::BINDING
};

/// A package's name has fewer characters to choose from than a directory's, so two can coincide.
pub fn check_package_names(packages: &[Package], plan: &Plan, findings: &mut Findings) {
    let mut seen = HashMap::new();
    for package in packages {
        let name = &package.metadata.name;
        let Some(other) = seen.insert(name.to_lowercase(), package) else {
            continue;
        };
        let involved = package.extensions.iter().chain(&other.extensions).copied();
        if let Some(planned) = involved.chain(&plan.extensions).next() {
            let message = format!("two packages would be named `{name}`");
            let finding = findings.add(UNPACKAGEABLE, &planned.source, message);
            finding.help("set another `directory` or `group` in the config");
        }
    }
}
