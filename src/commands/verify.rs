//! Asks a real office what it makes of the inputs.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::base::error::{Error, IoContext, Result};
use crate::check::{Findings, Severity, rules};
use crate::commands::pipeline::Survey;
use crate::commands::report::Report;
use crate::config::Settings;
use crate::extension::media_type::Kind;
use crate::format::tree;
use crate::office::Office;
use crate::office::launch::{Launcher, Registered};
use crate::options::Options;
use crate::plan::Bundle;

/// How [`verify`] runs the office.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// How long one start may take before it counts as a hang. The default is two minutes.
    pub timeout: Duration,
    /// Set it from a signal handler, and `verify` ends the office, cleans up and returns.
    pub interrupt: Arc<AtomicBool>,
}

impl Default for VerifyOptions {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(120),
            interrupt: Arc::default(),
        }
    }
}

/// Checks extensions, then starts `options.office`, or the office on `PATH`, with them.
///
/// The office runs the extensions' code with the caller's rights.
pub fn verify(options: &Options, how: &VerifyOptions) -> Result<Report> {
    options.on_threads(|| {
        let settings = Settings::resolve(options, None)?;
        let office = Office::open(&find_office(options.office.as_deref())?)?;
        let mut survey = Survey::run(&settings, Some(&office))?;
        settings.progress.expect(survey.plan.bytes());
        let trial = Trial {
            office: &office,
            settings: &settings,
            how,
            time: survey.plan.time,
        };
        trial.run(&Vec::from_iter(&survey.plan.bundles), &mut survey.findings)?;
        Ok(survey.report(&settings))
    })
}

fn find_office(given: Option<&Path>) -> Result<PathBuf> {
    let has_programs = |root: &PathBuf| root.join("program/soffice.bin").is_file();
    let on_path = || {
        let names = ["soffice", "libreoffice", "soffice.exe"];
        let folders = Vec::from_iter(env::split_paths(&env::var_os("PATH")?));
        let programs = folders
            .iter()
            .flat_map(|it| names.map(|name| it.join(name)));
        let mut roots =
            programs.filter_map(|it| Some(it.canonicalize().ok()?.ancestors().nth(2)?.to_owned()));
        roots.find(has_programs)
    };
    let found = given.map_or_else(on_path, |root| Some(root.to_owned()).filter(has_programs));
    found.ok_or_else(|| {
        let place = given.map_or("on PATH".into(), |root| format!("in {}", root.display()));
        Error::usage(
            format!("there is no office {place}"),
            "install LibreOffice (on Debian: libreoffice-core libreoffice-writer python3-uno), or give its root with --office",
        )
    })
}

struct Trial<'a> {
    office: &'a Office,
    settings: &'a Settings,
    how: &'a VerifyOptions,
    time: u32,
}

impl Trial<'_> {
    /// If the office fails on the set, each half is tried, down to the extensions that are to blame.
    /// Returns whether it failed.
    fn run(&self, bundles: &[&Bundle], findings: &mut Findings) -> Result<bool> {
        let Some(first) = bundles.first() else {
            return Ok(false);
        };
        let failure = match self.ask(bundles)? {
            Ok(registered) => {
                for bundle in bundles {
                    self.judge(bundle, &registered, findings);
                }
                return Ok(false);
            }
            Err(failure) => failure,
        };
        let (left, right) = bundles.split_at(bundles.len() / 2);
        let message = if left.is_empty() {
            self.check_office_alone()?;
            failure
        } else if self.run(left, findings)? | self.run(right, findings)? {
            return Ok(true);
        } else {
            let names = Vec::from_iter(bundles.iter().map(|it| &*it.directory)).join(", ");
            format!("with {names} together, {failure}")
        };
        findings.add(rules::OFFICE_FAILED, &first.source, message);
        Ok(true)
    }

    /// An extension is not to blame for an office that fails without it.
    fn check_office_alone(&self) -> Result<()> {
        self.ask(&[])?.map(drop).map_err(|failure| {
            let help = "mend the installation, or raise --timeout";
            Error::usage(format!("even with no extension, {failure}"), help)
        })
    }

    fn ask(&self, bundles: &[&Bundle]) -> Result<Result<Registered, String>> {
        let scratch = tempfile::Builder::new().prefix("oxtpack-verify-").tempdir();
        let scratch = scratch.cannot("create a folder in", &env::temp_dir())?;
        let real = |path: &Path| path.canonicalize().cannot("read", path);
        let folder = real(scratch.path())?;
        let launcher = Launcher {
            program: &real(&self.office.root.join("program"))?,
            extensions: &folder.join("extensions"),
            scratch: &folder,
            options: self.how,
        };
        tree::write(
            bundles,
            launcher.extensions,
            self.time,
            &self.settings.progress,
        )?;
        launcher.registered()
    }

    fn judge(&self, bundle: &Bundle, registered: &Registered, findings: &mut Findings) {
        if !registered.contains_key(&*bundle.directory) {
            findings.add(
                rules::NOT_REGISTERED,
                &bundle.source,
                "the office does not list the extension",
            );
            return;
        }
        let platforms = self.office.target.platform_set();
        let expected = Vec::from_iter(bundle.items.iter().filter(|item| {
            item.kind != Kind::BundleDescription && !(item.platforms & platforms).is_empty()
        }));
        let missing = Vec::from_iter(expected.iter().filter(|item| {
            let path = item
                .path
                .as_ref()
                .map(|path| format!("{}/{path}", bundle.directory));
            path.is_none_or(|path| registered.get(path.trim_end_matches('/')) != Some(&true))
        }));
        let severity = if missing.len() == expected.len() {
            Severity::Error
        } else {
            Severity::Warning
        };
        for item in missing {
            let message = format!("the office did not register `{}`", item.url);
            let finding = findings.add(rules::NOT_REGISTERED, &bundle.source, message);
            finding.at(&item.at).severity(severity);
        }
    }
}
