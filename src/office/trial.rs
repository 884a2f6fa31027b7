//! Starts an office with planned extensions, and finds those that it fails on.

use std::env;
use std::path::Path;

pub use super::launch::Patience;

use super::Office;
use super::launch::{Answer, Launcher, Registered};
use crate::base::error::{Error, IoContext, Result};
use crate::base::progress::Progress;
use crate::check::{Findings, Rule, Severity};
use crate::disk::files::create_folder;
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;
use crate::format::dir;
use crate::plan::Planned;
use crate::target::PlatformSet;

pub struct Trial<'a> {
    pub office: &'a Office,
    pub patience: Patience<'a>,
    pub progress: &'a Progress,
    /// That of every file.
    pub time: u32,
}

pub const OFFICE_FAILED: &Rule = &Rule {
    name: "office-failed",
    summary: "Under `verify`, the office crashed, kept restarting or hung.",
    effect: "it would do the same for every user",
    fix: "fix the other findings; if there are none, send the office's message to the extension's author",
    ..Rule::ERROR
};

pub const NOT_REGISTERED: &Rule = &Rule {
    name: "not-registered",
    summary: "Under `verify`, the office did not list the extension, or registered none of it. One item among others is a warning.",
    effect: "users would not get it",
    fix: "fix the other findings, and check that the office has the Python or Java support that the extension needs",
    ..Rule::ERROR
};

impl Trial<'_> {
    /// If the office fails on the set, each half is tried, down to the extensions that are to blame.
    /// Returns whether it failed.
    pub fn run(&self, extensions: &[&Planned], findings: &mut Findings) -> Result<bool> {
        let Some(first) = extensions.first() else {
            return Ok(false);
        };
        let failure = match self.ask(extensions)? {
            Answer::Listed(registered) => {
                for planned in extensions {
                    self.judge(planned, &registered, findings);
                }
                return Ok(false);
            }
            Answer::Failed(how) => how,
        };
        let (left, right) = extensions.split_at(extensions.len() / 2);
        let message = if left.is_empty() {
            self.check_office_alone()?;
            failure
        } else if self.run(left, findings)? | self.run(right, findings)? {
            return Ok(true);
        } else {
            let names =
                Vec::from_iter(extensions.iter().map(|planned| &*planned.directory)).join(", ");
            format!("with {names} together, {failure}")
        };
        findings.add(OFFICE_FAILED, &first.source, message);
        Ok(true)
    }

    /// An extension is not to blame for an office that fails without it.
    fn check_office_alone(&self) -> Result<()> {
        match self.ask(&[])? {
            Answer::Listed(_) => Ok(()),
            Answer::Failed(how) => Err(Error::usage(
                format!("even with no extension, {how}"),
                "mend the installation, or raise --timeout",
            )),
        }
    }

    fn ask(&self, extensions: &[&Planned]) -> Result<Answer> {
        let temporary = tempfile::Builder::new()
            .prefix("oxtpack-verify-")
            .tempdir()
            .cannot("create a folder in", &env::temp_dir())?;
        let real = |path: &Path| path.canonicalize().cannot("read", path);
        let scratch = real(temporary.path())?;
        let launcher = Launcher {
            programs: &real(&self.office.root.join(self.office.target.layout.programs))?,
            extensions: &scratch.join("extensions"),
            scratch: &scratch,
            patience: self.patience,
        };
        create_folder(launcher.extensions)?;
        dir::unpack(extensions, launcher.extensions, self.time, self.progress)?;
        launcher.ask()
    }

    fn judge(&self, planned: &Planned, registered: &Registered, findings: &mut Findings) {
        if !registered.contains_key(&*planned.directory) {
            findings.add(
                NOT_REGISTERED,
                &planned.source,
                "the office does not list the extension",
            );
            return;
        }
        let platforms = self.office.target.platform_set();
        let is_expected = |item: &&Item| {
            item.kind != Kind::BundleDescription
                && !(PlatformSet::of_item(item) & platforms).is_empty()
        };
        let is_registered = |item: &&Item| {
            let path = item
                .path
                .as_ref()
                .map(|path| format!("{}/{path}", planned.directory));
            path.is_some_and(|path| registered.get(path.trim_end_matches('/')) == Some(&true))
        };
        let (present, missing): (Vec<_>, Vec<_>) = planned
            .items
            .iter()
            .filter(is_expected)
            .partition(is_registered);
        let severity = if present.is_empty() {
            Severity::Error
        } else {
            Severity::Warning
        };
        for item in missing {
            let message = format!("the office did not register `{}`", item.url);
            findings
                .add(NOT_REGISTERED, &planned.source, message)
                .at(&item.at)
                .severity(severity);
        }
    }
}
