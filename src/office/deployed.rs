//! The extensions that `unopkg` or the Extension Manager added: the shared ones, and a user's.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::Office;
use super::access::is_denied;
use super::installed::read_unpacked;
use super::profile::Profile;
use super::shell::literal;
use crate::base::folder::entries;
use crate::base::identity;
use crate::base::names::META_INF;
use crate::base::xml::{self, Dialect};
use crate::check::{self, Verdict};
use crate::diagnostic::{Findings, Outcome};
use crate::extension::Extension;
use crate::extension::version::Version;
use crate::source;
use crate::target::Target;

const BACKEND: &str =
    "registry/com.sun.star.comp.deployment.bundle.PackageRegistryBackend/backenddb.xml";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Repository {
    Shared,
    User,
}

impl Repository {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Shared => "shared",
            Self::User => "user",
        }
    }
}

/// Whether the office uses a user's or a shared extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Standing {
    /// It does, in place of any bundled copy.
    Active,
    /// The user has disabled it.
    Disabled,
    /// It is shared, and the user has a copy too.
    Hidden,
    /// The office refused it for its platform, dependencies or licence.
    Rejected,
    /// The office has registered nothing of it.
    Unregistered,
}

pub(crate) struct Deployed {
    pub repository: Repository,
    pub identifier: String,
    pub version: Version,
    pub standing: Standing,
    /// `None` for a lone file, and where the files are gone or out of the caller's reach.
    pub extension: Option<Extension>,
}

impl Deployed {
    pub(crate) fn path(&self) -> Option<&Path> {
        Some(&self.extension.as_ref()?.source)
    }

    pub(crate) fn judge(&self, target: &Target) -> Verdict {
        // `unopkg` also takes a zip of the old kind, which has no manifest for the rules to follow.
        let has_manifest = |extension: &&Extension| extension.tree.contains(META_INF);
        let Some(extension) = self.extension.as_ref().filter(has_manifest) else {
            return Verdict::default();
        };
        let mut verdict = check::judge(extension, target);
        (verdict.dictionaries).check_now(extension, &mut verdict.findings);
        verdict
    }

    /// The rules know what the office will make of it before any profile does.
    pub(crate) fn heed(&mut self, verdict: &Verdict) {
        let is_rejected = verdict.findings.has(Outcome::Rejected);
        if is_rejected && self.repository == Repository::Shared {
            self.standing = Standing::Rejected;
        }
    }

    /// How to remove it.
    pub(crate) fn removal(&self) -> String {
        let identifier = literal(&self.identifier);
        match self.repository {
            Repository::Shared => format!("as root, run `unopkg remove --shared {identifier}`"),
            Repository::User => format!("as that user, run `unopkg remove {identifier}`"),
        }
    }
}

/// Read from the office and not the profile, which may not have seen them yet.
pub(crate) fn shared(office: &Office, profile: Option<&Profile>) -> Vec<Deployed> {
    let Some(cache) = office.shared_cache() else {
        return Vec::new();
    };
    let is_refused = |folder: &str| {
        let mut records = profile.iter().flat_map(|profile| &profile.shared);
        records.any(|record| record.folder == folder && !record.is_usable)
    };
    let is_removed = |folder: &str| cache.join(format!("uno_packages/{folder}removed")).exists();
    let copy = |(folder, path): (String, PathBuf)| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let extension = read_unpacked(&path);
        Deployed {
            repository: Repository::Shared,
            identifier: identity::identifier_or_legacy(extension.identifier(), &name),
            version: extension.version().cloned().unwrap_or_default(),
            standing: match is_refused(&folder) {
                true => Standing::Rejected,
                false => Standing::Active,
            },
            extension: Some(extension),
        }
    };
    let present = unpacked(&cache).into_iter();
    let kept = present.filter(|(folder, _)| !is_removed(folder));
    by_identifier(kept.map(copy))
}

pub(crate) fn of_user(profile: &Profile, findings: &mut Findings) -> Vec<Deployed> {
    let cache = profile.cache();
    let packages = cache.join("uno_packages");
    let (unpacked, registered) = (unpacked(&cache), registered(&cache));
    by_identifier(profile.own.iter().map(|record| {
        let path = unpacked.get(&record.folder);
        let holder = packages.join(format!("{}_", record.folder));
        // Without that whole folder, the databases are all that there is to go by.
        let is_lost =
            path.is_none() && record.is_bundle && packages.exists() && !is_denied(&holder);
        if is_lost {
            profile.report_lost(record, findings);
        }
        Deployed {
            repository: Repository::User,
            identifier: record.identifier.clone(),
            version: Version::new(&record.version),
            standing: match registered.get(&record.folder) {
                _ if !record.is_usable => Standing::Rejected,
                _ if is_lost => Standing::Unregistered,
                Some(&standing) => standing,
                None if record.is_bundle => Standing::Unregistered,
                None => Standing::Active,
            },
            extension: path.map(|path| read_unpacked(path)),
        }
    }))
}

fn by_identifier(copies: impl Iterator<Item = Deployed>) -> Vec<Deployed> {
    let mut copies = Vec::from_iter(copies);
    copies.sort_by(|a, b| a.identifier.cmp(&b.identifier));
    copies
}

/// Each copy lies in `uno_packages/<folder>_/<name>`. By `<folder>`, as the databases give it.
fn unpacked(cache: &Path) -> BTreeMap<String, PathBuf> {
    let copy_in = |holder: PathBuf| {
        let folder = holder.file_name()?.to_str()?.strip_suffix('_')?.to_owned();
        Some((folder, entries(&holder).find(|path| path.is_dir())?))
    };
    (entries(&cache.join("uno_packages")).filter_map(copy_in)).collect()
}

/// By `<folder>`. A copy that has nothing to register is not among them.
fn registered(cache: &Path) -> HashMap<String, Standing> {
    let bytes = fs::read(cache.join(BACKEND)).unwrap_or_default();
    let root = xml::parse("", &bytes, Dialect::Description);
    let entry = |entry: &xml::Element| {
        let holder = source::file_name(source::parent(entry.attribute("url")?));
        let standing = match entry.attribute("revoked") {
            Some("true") => Standing::Disabled,
            _ => Standing::Active,
        };
        Some((holder.strip_suffix('_')?.to_owned(), standing))
    };
    (root
        .iter()
        .flat_map(|root| &root.children)
        .filter_map(entry))
    .collect()
}
