//! What a format's back end does, and what it is given to do it with.

use std::collections::HashMap;
use std::path::Path;
use std::slice;

use super::{Compressor, Format, Signer};
use crate::base::error::{Error, Refusal, Result};
use crate::base::limits;
use crate::base::progress::Progress;
use crate::base::shown::Shown;
use crate::diagnostic::{Findings, Rule};
use crate::disk::output::Output;
use crate::plan::Plan;
use crate::plan::installer::Product;
use crate::plan::packages::Package;
use crate::plan::record::ReleasedPackage;
use crate::source::{Digests, file_name};
use crate::target::{Family, System};

pub(crate) trait Backend: Sync {
    fn needs(&self) -> Needs;

    /// Reports what the format cannot hold. An error means that the options are at fault.
    fn check(&self, _plan: &Plan, _findings: &mut Findings) -> Result<()> {
        Ok(())
    }

    /// What its artifact installs, if it `is_installer`.
    fn product<'a>(&self, plan: &'a Plan) -> Product<'a> {
        plan.product()
    }

    /// Is called only if nothing was an error.
    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>>;
}

#[derive(Default)]
pub(crate) struct Needs {
    /// The one system on which the format exists. The extensions must fit it.
    pub system: Option<System>,
    /// The kind of Linux package that it is, or that is made from it.
    pub family: Option<Family>,
    /// The format whose artifact this one refers to.
    pub implies: Option<Format>,
    pub digests: Digests,
    pub payload: Payload,
    pub signs: bool,
    /// It is a whole Windows installer, with codes, a version and features of its own.
    pub is_installer: bool,
}

/// How a format holds the extensions' files.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Payload {
    /// It only names them.
    #[default]
    Absent,
    Tree,
    Compressed,
    /// In the one compression that an installer has.
    Cabinets,
    /// In a zip for each extension, which is added to an office and not bundled.
    Zips,
}

/// Where artifacts are made, and with what.
pub(crate) struct Workshop<'a> {
    /// Stands for `out` until all is finished or, for a tree, for its folder of extensions.
    pub staging: &'a Path,
    pub out: &'a Path,
    pub compressor: Compressor,
    pub signer: Option<&'a Signer>,
    pub progress: &'a Progress,
}

/// A finished artifact that is not yet in its place.
#[derive(Default)]
pub(crate) struct Staged {
    /// Relative to the output folder.
    pub path: String,
    pub sha256: String,
    pub installs_to: Option<String>,
    /// For an archive, if the target's root is known.
    pub unpack_in: Option<String>,
    /// The Linux packages that it is, or makes.
    pub packages: Vec<ReleasedPackage>,
}

impl Workshop<'_> {
    pub(crate) fn file(
        &self,
        name: &str,
        write: impl FnOnce(&mut Output) -> Result<()>,
    ) -> Result<Staged> {
        let path = self.out.join(name);
        if path.symlink_metadata().is_ok_and(|found| found.is_dir()) {
            let message = format!("the folder {} is in the way of a file", path.shown());
            return Err(Error::usage(message, "move it, or choose another --out"));
        }
        let mut output = Output::create(self.staging.join(name), path)?;
        write(&mut output)?;
        Ok(Staged {
            path: name.to_owned(),
            sha256: output.sha256()?,
            ..Staged::default()
        })
    }

    /// A file for each package.
    pub(crate) fn packages(
        &self,
        packages: &[Package],
        name: fn(&Package) -> String,
        write: impl Fn(&Package, &mut Output) -> Result<()>,
    ) -> Result<Vec<Staged>> {
        let stage = |package| {
            let staged = self.file(&name(package), |out| write(package, out))?;
            Ok(staged.making(slice::from_ref(package)))
        };
        packages.iter().map(stage).collect()
    }
}

impl Staged {
    pub(crate) fn installing_to(self, folder: &str) -> Self {
        Self {
            installs_to: Some(folder.to_owned()),
            ..self
        }
    }

    pub(crate) fn making(self, packages: &[Package]) -> Self {
        Self {
            installs_to: packages.first().map(|package| package.folder.clone()),
            packages: packages.iter().map(Package::released).collect(),
            ..self
        }
    }
}

pub(crate) const UNPACKAGEABLE: &Rule = &Rule {
    name: "unpackageable",
    summary: "A format cannot hold a file's or a package's name, or so many files; or two packages would get one name.",
    effect: "the package could not be built or installed",
    fix: "rename the file or leave it out with `exclude`, or leave out that format",
    ..Rule::BINDING
};

/// A package's name has fewer characters to choose from than a directory's, so two can coincide.
pub(crate) fn check_package_names(packages: &[Package], plan: &Plan, findings: &mut Findings) {
    let mut seen = HashMap::new();
    for package in packages {
        let name = &package.metadata.name;
        let Some(other) = seen.insert(name.to_lowercase(), package) else {
            continue;
        };
        let message = format!("two packages would be named `{name}`");
        let with_files = if package.extensions.is_empty() {
            other
        } else {
            package
        };
        let help = "set another `directory` or `group` in the config";
        report_package(with_files, plan, Refusal::new(message, help), findings);
    }
}

/// A finding needs an input: the package's first or, for a meta-package, the plan's.
pub(crate) fn report_package(
    package: &Package,
    plan: &Plan,
    refusal: Refusal,
    findings: &mut Findings,
) {
    let own = package.extensions.iter().copied();
    if let Some(planned) = own.chain(&plan.extensions).next() {
        let finding = findings.add(UNPACKAGEABLE, &planned.source, refusal.cause);
        finding.help(refusal.help);
    }
}

/// A file is unpacked under a longer name first: with `.dpkg-new`, or with `;` and eight digits.
const TEMPORARY_ENDING: usize = 9;
const LONGEST_NAME: usize = limits::NAME_BYTES - TEMPORARY_ENDING;
const LONGEST_PATH: usize = 4095 - TEMPORARY_ENDING;

/// Reports each name that would be too long while it is unpacked.
pub(crate) fn check_path_lengths(
    plan: &Plan,
    family: Family,
    findings: &mut Findings,
) -> Result<()> {
    // rpm makes a folder under its own name.
    let (manager, longest_folder) = match family {
        Family::Rpm => ("rpm", limits::NAME_BYTES),
        Family::Deb => ("dpkg", LONGEST_NAME),
    };
    let folder = plan.packages(family)?.folder();
    if folder.split('/').any(|name| name.len() > longest_folder)
        || (plan.nodes()).any(|node| folder.len() + 1 + node.path.len() > LONGEST_PATH)
    {
        return Err(Error::usage(
            format!("the prefix is too long for {manager}"),
            format!(
                "keep each name in it to {longest_folder} bytes, and whole paths to {LONGEST_PATH}"
            ),
        ));
    }
    plan.check_nodes(UNPACKAGEABLE, findings, |node| {
        let longest = node
            .content
            .as_ref()
            .map_or(longest_folder, |_| LONGEST_NAME);
        (file_name(&node.path).len() > longest).then(|| {
            let path = node.inner_path();
            format!("{manager} cannot install `{path}`, whose name has over {longest} bytes")
        })
    });
    Ok(())
}
