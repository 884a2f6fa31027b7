//! What security asks about an extension.

mod novelty;

use std::collections::HashMap;
use std::hash::Hash;
use std::path::PathBuf;

use rayon::prelude::*;
use serde::{Serialize, Serializer};

pub use novelty::{Marked, Novelty};

use super::facts::Origin;
use super::libraries::Library;
use super::record::{Record, Released};
use super::shared::Shared;
use super::{Planned, license};
use crate::base::error::Result;
use crate::base::stored::lossy;
use crate::check::conduct::{Autostart, SecuritySetting, SettingOperation, UpdateAddress};
use crate::extension::license::Role;
use crate::source::sha256_of;
use novelty::Before;

/// What is in one extension.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Audited {
    /// A path that opens from the working directory.
    #[serde(serialize_with = "lossy")]
    pub source: PathBuf,
    /// Of that file, to compare with a download. A folder has none.
    pub source_sha256: Option<String>,
    /// Of the paths and contents of its packaged files, as in its receipt.
    pub digest: String,
    /// Its own, or the one that the office gives an extension that has none.
    pub identifier: String,
    /// From `description.xml` or the config.
    pub version: Option<String>,
    /// Its name under `share/extensions`.
    pub directory: String,
    /// What it calls itself, or else its directory.
    pub name: String,
    /// As it says itself. Nothing proves it.
    pub publisher: Option<String>,
    /// The publisher's address.
    pub publisher_url: Option<String>,
    /// As an SPDX expression. JSON has `unknown` for `None`.
    #[serde(serialize_with = "or_unknown")]
    pub license: Option<String>,
    /// The files inside it that state that licence. Empty if it is unknown, or the config gives it.
    pub license_files: Vec<String>,
    /// Why the licence is unknown. `None` if it is known.
    pub license_reason: Option<String>,
    /// The files to look into for an unknown licence. Empty if it is known.
    pub license_leads: Vec<LicenseLead>,
    /// What differs between the source and the packaged copy.
    pub modifications: Vec<String>,
    /// The named targets that get it. Empty if the config has none.
    pub targets: Vec<String>,
    /// How it compares with the previous release, if one was given.
    pub since_previous: Option<Novelty>,
    /// Whether its publisher is another than in the previous release, if that is known.
    pub new_publisher: Option<bool>,
    /// The same of its licence.
    pub new_license: Option<bool>,
    /// The code of others, and its own compiled code.
    pub libraries: Vec<Marked<Library>>,
    /// What runs without being asked.
    pub autostarts: Vec<Marked<Autostart>>,
    /// What it changes in the office's security settings.
    pub security_settings: Vec<Marked<SecuritySetting>>,
    /// Where the office asks for a newer version of it.
    pub update_addresses: Vec<Marked<UpdateAddress>>,
    /// Whether the last three lists are whole. They are not if a descriptor or an entry cannot
    /// be read, or if it has too much to list.
    pub complete: bool,
}

/// A licence file, or a README that names a licence.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LicenseLead {
    /// Inside the extension.
    pub path: String,
    /// The licences that it holds or names.
    pub seen: Vec<String>,
}

impl Audited {
    /// For its publisher, its licence and each item of its lists, whether that is new.
    pub fn marks(&self) -> impl Iterator<Item = Option<bool>> {
        ([self.new_publisher, self.new_license].into_iter())
            .chain(self.libraries.iter().map(|it| it.new))
            .chain(self.autostarts.iter().map(|it| it.new))
            .chain(self.security_settings.iter().map(|it| it.new))
            .chain(self.update_addresses.iter().map(|it| it.new))
    }
}

impl Shared for Audited {
    /// Targets can get one extension in forms that differ in any field.
    fn key(&self) -> impl Hash + Eq {
        let targets = Vec::new();
        let form = serde_json::to_string(&Self {
            targets,
            ..self.clone()
        });
        (&self.source, form.ok())
    }

    fn targets(&mut self) -> &mut Vec<String> {
        &mut self.targets
    }
}

fn or_unknown<S: Serializer>(text: &Option<String>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(text.as_deref().unwrap_or("unknown"))
}

impl Planned {
    fn license_leads(&self) -> Vec<LicenseLead> {
        if self.license().is_some() {
            return Vec::new();
        }
        let leads = self.license_evidence().files.iter().filter_map(|file| {
            let (path, seen) = (file.path.clone(), Vec::from_iter(file.seen()));
            (file.role != Role::Remarks || !seen.is_empty()).then_some(LicenseLead { path, seen })
        });
        leads.collect()
    }

    /// It reads the source file once more.
    fn audit(&self, before: Before) -> Result<Audited> {
        let (source, conduct, origin) = (&self.source, &self.conduct, self.origin());
        let earlier_origin = before.facts.and_then(|facts| facts.origin.as_ref());
        let new_in_origin = |field: fn(&Origin) -> &Option<String>| {
            let differs = earlier_origin.map(|earlier| field(earlier) != field(&origin));
            differs.or(before.of_everything())
        };
        let mut security_settings = before.mark_conduct(conduct, |it| &it.security_settings);
        for setting in &mut security_settings {
            // No record holds the secret itself.
            if setting.item.operation == SettingOperation::SetSecret && setting.new == Some(false) {
                setting.new = before.of_everything();
            }
        }
        Ok(Audited {
            source: source.clone(),
            source_sha256: source.is_file().then(|| sha256_of(source)).transpose()?,
            digest: self.digest.clone(),
            modifications: self.about.repairs.clone(),
            identifier: self.identifier.clone(),
            version: Some(self.version.to_string()).filter(|version| !version.is_empty()),
            directory: self.directory.to_string(),
            name: self.about.title.clone(),
            publisher_url: self.about.url.clone(),
            targets: Vec::new(),
            since_previous: before.novelty,
            new_publisher: new_in_origin(|origin| &origin.publisher),
            new_license: new_in_origin(|origin| &origin.license),
            publisher: origin.publisher,
            license: origin.license,
            license_files: match self.license_origin() {
                Some(license::Origin::Files(paths)) => paths.into_iter().map(Into::into).collect(),
                Some(license::Origin::Config) | None => Vec::new(),
            },
            license_reason: self.license_doubt(),
            license_leads: self.license_leads(),
            libraries: before.mark_libraries(self.libraries()),
            autostarts: before.mark_conduct(conduct, |it| &it.autostarts),
            security_settings,
            update_addresses: before.mark_conduct(conduct, |it| &it.update_addresses),
            complete: conduct.complete,
        })
    }
}

/// In the order of the extensions.
pub(crate) fn audit_all(extensions: &[Planned], previous: Option<&Record>) -> Result<Vec<Audited>> {
    let mut released = HashMap::<&str, Vec<&Released>>::new();
    for old in previous.iter().flat_map(|record| &record.extensions) {
        released.entry(&old.identifier).or_default().push(old);
    }
    let audit = |planned: &Planned| {
        let forms = released.get(planned.identifier.as_str());
        let before = previous.map(|_| Before::of(planned, forms.map_or(&[], Vec::as_slice)));
        planned.audit(before.unwrap_or_default())
    };
    // All of them first, so that the same error is returned on any number of threads.
    let outcomes: Vec<_> = extensions.par_iter().map(audit).collect();
    outcomes.into_iter().collect()
}
