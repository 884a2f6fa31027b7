//! Starts an office on a copy of all that one user has, and finds what is to blame if it fails.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::{Bounds, Breakdown, Candidate, MACROS_OFF, NOT_TRIED, OFFICE_FAILED};
use super::{Confinement, Probed, Protection, SAME_FOR_THIS_USER, Seat, Stage, Trial, replica};
use crate::base::error::{Error, Result};
use crate::base::names::STAGING;
use crate::base::stored::lossy;
use crate::diagnostic::{Findings, Outcome};
use crate::office::deployed::{Deployed, Repository};
use crate::office::diagnosis::Diagnosis;
use crate::office::profile::Profile;
use crate::office::word;

/// Folders of a profile that can be large, and that no start reads.
const DOCUMENTS: [&str; 5] = ["backup", "crash", "gallery", "temp", "template"];

/// The parts of a profile that are given up in turn, the least missed first, each with its cost.
const SUSPECTS: [(&str, &str); 3] = [
    ("extensions", "the next start makes it anew"),
    (
        "registrymodifications.xcu",
        "the user's options go back to their defaults",
    ),
    (
        "uno_packages",
        "the user's own extensions must then be added again",
    ),
];

/// What came of starting the office on a copy of the profile.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Start {
    /// Whether it started, and did all of its own work that could be tried.
    pub works: bool,
    /// Whether the network was taken away from it.
    pub offline: bool,
    /// Whether it was kept from the files of its user.
    pub confined: bool,
    /// All that held for it.
    pub protections: Vec<Protection>,
    /// What it was seen to do of its own work.
    pub probed: Probed,
    /// The extensions in use, which were then tried in a new profile.
    pub extensions: Vec<TriedExtension>,
}

/// An installed extension that an office was asked about.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct TriedExtension {
    /// Its folder.
    #[serde(serialize_with = "lossy")]
    pub source: PathBuf,
    /// Its identifier, if it has one.
    pub identifier: Option<String>,
    /// What was tried of it.
    pub probed: Probed,
}

pub(crate) struct Rehearsal<'a> {
    pub diagnosis: &'a Diagnosis<'a>,
    /// With none, the office makes a new one.
    pub profile: Option<&'a Profile>,
    pub bounds: Bounds<'a>,
    pub confinement: &'a Confinement,
}

impl Rehearsal<'_> {
    /// Findings are parted as in a [`Diagnosis`].
    pub(crate) fn run(&self, faults: &mut Findings, hindrances: &mut Findings) -> Result<Start> {
        let office = self.diagnosis.office;
        let mut stage = Stage::new(self.confinement)?;
        self.copy(&office.folder(), &stage.extensions(), &[STAGING])?;
        if let Some(cache) = office.shared_cache() {
            self.copy(&cache, &stage.shared_cache(), &[])?;
        }
        stage.seal(&[])?;
        let mut trial = Trial::new(office, &stage, self.bounds)?;
        let breakdown = self.try_profile(&mut trial, self.profile, &[])?;
        let protections = self.confinement.protections();
        let mut start = Start {
            works: !matches!(breakdown, Some(Breakdown::Failed { .. })),
            offline: protections.contains(&Protection::Network),
            confined: protections.contains(&Protection::Files),
            protections,
            probed: trial.probed.clone(),
            extensions: Vec::new(),
        };
        let has_culprit = match self.try_extensions(&mut start.extensions, faults) {
            // It fails with no extension at all, which is told below.
            Err(Error::Usage { .. }) if breakdown.is_some() => false,
            other => other?,
        };
        match breakdown {
            Some(Breakdown::Failed { message, .. }) if !has_culprit => {
                self.blame_the_rest(&mut trial, &message, hindrances)?;
            }
            Some(Breakdown::MacrosOff) => {
                let place = self.profile.map_or(&office.root, |profile| &profile.user);
                let help =
                    "if the user needs macros, lift `DisableMacrosExecution` in the configuration";
                let message = format!("the office starts, but {MACROS_OFF}");
                hindrances.add(NOT_TRIED, place, message).help(help);
            }
            _ => {}
        }
        Ok(start)
    }

    fn copy(&self, from: &Path, to: &Path, left_out: &[&str]) -> Result<()> {
        replica::copy(from, to, left_out, self.bounds.interrupt)
    }

    fn try_profile(
        &self,
        trial: &mut Trial,
        profile: Option<&Profile>,
        without: &[&str],
    ) -> Result<Option<Breakdown>> {
        let seat = Seat::new(trial.stage, 0)?;
        if let Some(profile) = profile {
            let left_out = [&DOCUMENTS, without].concat();
            self.copy(&profile.user, &seat.profile().join("user"), &left_out)?;
        }
        trial.try_as_it_is(seat)
    }

    /// Bundles all that is in use, the user's last, so that of two that collide theirs is blamed.
    /// Returns whether the office fails on any.
    fn try_extensions(
        &self,
        tried: &mut Vec<TriedExtension>,
        faults: &mut Findings,
    ) -> Result<bool> {
        let (office, mut stage) = (self.diagnosis.office, Stage::new(self.confinement)?);
        let mut laid_out = Vec::new();
        for (extension, verdict) in self.diagnosis.in_use() {
            let source = extension.source.as_path();
            let copy = self.diagnosis.copy_at(source);
            let directory = match copy {
                Some(copy) => self.name(copy, &stage),
                None => source
                    .file_name()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into(),
            };
            self.copy(source, &stage.extensions().join(&directory), &[])?;
            laid_out.push((extension, verdict, copy, directory));
        }
        let is_users =
            |copy: Option<&Deployed>| copy.is_some_and(|copy| copy.repository == Repository::User);
        let users = laid_out.iter().filter(|(_, _, copy, _)| is_users(*copy));
        stage.seal(&Vec::from_iter(users.map(|(.., directory)| &**directory)))?;
        // Not on a pool: only this thread has the rights of the profile's owner.
        let candidates = laid_out
            .iter()
            .map(|(extension, verdict, copy, directory)| Candidate {
                is_users: is_users(*copy),
                is_misplaced: copy.is_some() && verdict.findings.has(Outcome::OnlyIfBundled),
                ..Candidate::new(
                    &extension.source,
                    directory,
                    verdict,
                    &stage,
                    &office.target,
                )
            });
        let mut candidates = Vec::from_iter(candidates);
        let has_failed = Trial::new(office, &stage, self.bounds)?.run(&mut candidates, faults)?;
        for ((extension, ..), candidate) in laid_out.iter().zip(candidates) {
            tried.push(TriedExtension {
                source: extension.source.clone(),
                identifier: extension.identifier().map(str::to_owned),
                probed: candidate.probed,
            });
        }
        Ok(has_failed)
    }

    /// A directory for a copy that says whose it is, and that the office can take.
    fn name(&self, copy: &Deployed, stage: &Stage) -> String {
        const LONGEST: usize = 80;
        let is_safe = |it: &char| it.is_ascii_alphanumeric() || "._-".contains(*it);
        let identifier = String::from_iter(copy.identifier.chars().filter(is_safe).take(LONGEST));
        let mut name = format!("{}-{identifier}", copy.repository.name());
        let target = &self.diagnosis.office.target;
        while target.directory_fault(&name).is_some() || stage.extensions().join(&name).exists() {
            name.push('_');
        }
        name
    }

    /// The extensions are sound, so the fault lies in the profile, or in the installation.
    fn blame_the_rest(&self, trial: &mut Trial, how: &str, findings: &mut Findings) -> Result<()> {
        let mut starts = |profile, without: &[&str]| -> Result<bool> {
            let breakdown = self.try_profile(trial, profile, without)?;
            Ok(!matches!(breakdown, Some(Breakdown::Failed { .. })))
        };
        let profile = match self.profile {
            Some(profile) if starts(None, &[])? => profile,
            _ => {
                let message =
                    format!("even with a new profile, {how}; no extension in use does that");
                let help = "mend what else is reported; if nothing is, install the office again, or raise --timeout";
                findings
                    .add(OFFICE_FAILED, &self.diagnosis.office.root, message)
                    .help(help);
                return Ok(());
            }
        };
        let mut blamed = (profile.user.clone(), "the office then makes a new profile");
        for (name, cost) in SUSPECTS {
            let path = profile.user.join(name);
            if path.exists() && starts(Some(profile), &[name])? {
                blamed = (path, cost);
                break;
            }
        }
        let (path, cost) = blamed;
        let message = format!("with this, {how}; without it, the office works");
        let finding = findings.add(OFFICE_FAILED, &path, message);
        finding.effect(SAME_FOR_THIS_USER);
        finding.help(format!(
            "close the office, and move {} away: {cost}",
            word(&path)
        ));
        Ok(())
    }
}
