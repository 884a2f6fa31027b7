//! What an office has for a user, what is wrong with it, and what to do.

mod advice;
mod listing;
mod start;

use std::path::{Path, PathBuf};

use serde::Serialize;

pub use listing::{Condition, InstalledExtension, OtherExtension};

use super::pipeline::{on_threads, policy};
use super::verify::VerifyOptions;
use crate::base::error::{Error, Result};
use crate::base::stored::{lossy, lossy_if_any};
use crate::config::Options;
use crate::diagnostic::{Finding, Findings, Policy};
use crate::office::diagnosis::Diagnosis;
use crate::office::next_start::{self, NextStart};
use crate::office::profile::Profile;
use crate::office::{Office, locate};
use crate::verify::Start;

/// What [`status_with`] looks at.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct StatusOptions {
    /// The office's root. The default is the office on `PATH`, or in a usual place.
    pub office: Option<PathBuf>,
    /// With none, the answer is that for a new user.
    pub profile: Option<ProfileChoice>,
    /// Also start the office, on a copy of the profile. It runs the extensions' code, confined
    /// where the system allows that. Root runs it as the profile's owner.
    pub start: Option<VerifyOptions>,
    /// The rules to silence.
    pub allow: Vec<String>,
    /// The rules to make errors. `warnings` stands for every warning.
    pub deny: Vec<String>,
}

/// Whose profile [`status_with`] looks at.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ProfileChoice {
    /// The caller's or, under `sudo`, that of the user who called it.
    Own,
    /// The one in this folder, which is or holds `user`.
    At(PathBuf),
}

/// The extensions of an office.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Status {
    /// Its root, as it was given or found.
    #[serde(serialize_with = "lossy")]
    pub office: PathBuf,
    /// `None` for a tree without programs.
    pub office_version: Option<String>,
    /// `None` for a tree without programs.
    pub platform: Option<String>,
    /// As it was given or found.
    #[serde(serialize_with = "lossy_if_any")]
    pub profile: Option<PathBuf>,
    /// The bundled ones, sorted by directory.
    pub extensions: Vec<InstalledExtension>,
    /// The shared ones and then the user's, each sorted by identifier.
    pub other_extensions: Vec<OtherExtension>,
    /// What would stop the office, or hide an extension or part of one.
    pub findings: Vec<Finding>,
    /// What the profile shows, if one was given and could be read.
    pub next_start: Option<NextStart>,
    /// What came of starting the office, if that was asked for and all it needs could be read.
    pub start: Option<Start>,
    /// What to do, in sentences, the most pressing first. It is never empty.
    pub advice: Vec<String>,
}

impl Status {
    /// Whether a finding is an error.
    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(Finding::is_error)
    }
}

/// Looks at an office and, if one is given, at a user's profile. It writes nothing.
pub fn status(office: &Path, profile: Option<&Path>) -> Result<Status> {
    status_with(&StatusOptions {
        office: Some(office.to_owned()),
        profile: profile.map(|folder| ProfileChoice::At(folder.to_owned())),
        ..StatusOptions::default()
    })
}

/// The same, and can find the office and the profile, and try a copy of them. It changes neither.
pub fn status_with(options: &StatusOptions) -> Result<Status> {
    on_threads(&Options::default(), || {
        let policy = policy::of_flags(&options.allow, &options.deny)?;
        let root = (options.office.clone().or_else(locate::office)).ok_or_else(no_office)?;
        let office = Office::open_as_far_as_allowed(&root)?;
        let folder = match &options.profile {
            None => None,
            Some(ProfileChoice::Own) => Some(locate::own_profile(&root)?),
            Some(ProfileChoice::At(folder)) => Some(folder.clone()),
        };
        answer(&office, folder, options.start.as_ref(), policy)
    })
}

fn no_office() -> Error {
    let message = format!("there is no office {}", locate::PLACES);
    Error::usage(message, "give its root with --office")
}

fn answer(
    office: &Office,
    folder: Option<PathBuf>,
    how: Option<&VerifyOptions>,
    policy: Policy,
) -> Result<Status> {
    let mut of_profile = Findings::default();
    let profile = match &folder {
        Some(folder) => Profile::open(folder, &mut of_profile)?,
        None => None,
    };
    let mut diagnosis = Diagnosis::new(office, profile.as_ref(), policy);
    diagnosis.add(Findings::default(), of_profile);
    let extensions = listing::bundled(&diagnosis)?;
    let is_out_of_reach = folder.is_some() && profile.is_none();
    let start = match how.filter(|_| !is_out_of_reach) {
        Some(how) => start::run(&mut diagnosis, profile.as_ref(), how)?,
        None => None,
    };
    let mut status = Status {
        office: office.root.clone(),
        office_version: office.target.version.as_ref().map(ToString::to_string),
        platform: office.target.platforms.first().map(ToString::to_string),
        profile: folder,
        extensions,
        other_extensions: diagnosis.copies.iter().map(listing::other).collect(),
        findings: Vec::new(),
        next_start: (profile.as_ref()).map(|profile| next_start::of(profile, &diagnosis)),
        start,
        advice: Vec::new(),
    };
    status.advice = advice::steps(&status, &diagnosis);
    status.findings = [diagnosis.faults, diagnosis.hindrances].concat();
    status.findings.sort_by(Finding::by_place);
    Ok(status)
}
