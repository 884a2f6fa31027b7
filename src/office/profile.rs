//! What a user's profile makes of the bundled extensions. It is only ever read.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::pmap::{self, Record};
use super::program::entries;
use super::{Installed, Office};
use crate::base::error::{IoContext, Result};
use crate::base::names::META_INF;
use crate::base::xml::{self, Dialect};
use crate::check::{self, Outcome, Verdict};
use crate::extension::version::Version;
use crate::extension::{Extension, has_suffix};
use crate::{source, sync};

const USER_CACHE: &str = "uno_packages/cache";
const BACKEND: &str =
    "registry/com.sun.star.comp.deployment.bundle.PackageRegistryBackend/backenddb.xml";

/// What the office will do when this profile's user next starts it.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct NextStart {
    /// What it will add to its database. An upgrade is one removed and one added.
    pub added: Vec<sync::Extension>,
    /// What it will remove from its database.
    pub removed: Vec<sync::Extension>,
    /// What it refused earlier, and will not look at again while the version stays the same.
    pub rejected: Vec<sync::Extension>,
    /// The bundled extensions that another copy hides.
    pub hidden: Vec<Hidden>,
}

/// A bundled extension that is not used, because the user or the machine has another copy.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Hidden {
    /// The bundled extension.
    #[serde(flatten)]
    pub extension: sync::Extension,
    /// `user` or `shared`.
    pub hidden_by: &'static str,
    /// The version of the copy that is used.
    pub hiding_version: String,
    /// Whether that copy is older than the bundled one.
    pub hiding_copy_is_older: bool,
}

/// `verdicts` are in the order of the office's extensions.
pub fn next_start(profile: &Path, office: &Office, verdicts: &[Verdict]) -> Result<NextStart> {
    let user = user_folder(profile)?;
    let records = pmap::read(&user.join("extensions/bundled/extensions.pmap"))?;
    let known = BTreeSet::from_iter(records.iter().map(recorded));
    let present: BTreeSet<_> = (office.installed.iter().zip(verdicts))
        .filter(|(installed, verdict)| gets_a_record(installed, verdict))
        .map(|(installed, _)| sync::Extension {
            directory: installed.directory.clone(),
            identifier: installed.identifier.clone(),
            version: installed.version.to_string(),
        })
        .collect();
    let rejected = records
        .iter()
        .filter(|record| !record.is_usable)
        .map(recorded);
    let copies = user_copies(&user)?.into_iter();
    let mut rivals = HashMap::new();
    for rival in copies.chain(shared_copies(&user, office)?) {
        rivals.entry(rival.identifier.clone()).or_insert(rival);
    }
    let hidden = present.iter().filter_map(|bundled| {
        let rival = rivals.get(&bundled.identifier)?;
        Some(Hidden {
            extension: bundled.clone(),
            hidden_by: rival.repository,
            hiding_version: rival.version.to_string(),
            hiding_copy_is_older: rival.version.is_older_than(&Version::new(&bundled.version)),
        })
    });
    Ok(NextStart {
        added: present.difference(&known).cloned().collect(),
        removed: known.difference(&present).cloned().collect(),
        rejected: Vec::from_iter(&BTreeSet::from_iter(rejected) & &present),
        hidden: hidden.collect(),
    })
}

/// People call both `…/libreoffice/4` and the `user` folder in it their profile.
fn user_folder(profile: &Path) -> Result<PathBuf> {
    fs::read_dir(profile).cannot("read", profile)?;
    let is_user_folder = profile.join("extensions").is_dir() && !profile.join("user").is_dir();
    Ok(if is_user_folder {
        profile.to_owned()
    } else {
        profile.join("user")
    })
}

fn recorded(record: &Record) -> sync::Extension {
    sync::Extension {
        directory: record.folder.clone(),
        identifier: record.identifier.clone(),
        version: record.version.clone(),
    }
}

fn gets_a_record(installed: &Installed, verdict: &Verdict) -> bool {
    installed.extension.tree.contains(META_INF)
        && !has_suffix(&installed.directory, ".jar")
        && verdict.findings.cause_of(Outcome::Unrecorded).is_none()
}

/// A copy that is not bundled, and is used in place of one that is.
struct Rival {
    repository: &'static str,
    identifier: String,
    version: Version,
}

/// A copy that is disabled, or has nothing to register, hides nothing.
fn user_copies(user: &Path) -> Result<Vec<Rival>> {
    let cache = user.join(USER_CACHE);
    let path = cache.join(BACKEND);
    let bytes = fs::read(&path)
        .if_exists("read", &path)?
        .unwrap_or_default();
    let registered =
        xml::parse("", &bytes, Dialect::Description).map_or(Vec::new(), |root| root.children);
    let enabled = registered
        .iter()
        .filter(|entry| entry.attribute("revoked") != Some("true"));
    let folders: HashSet<&str> = enabled
        .filter_map(|entry| entry.attribute("url"))
        .flat_map(|url| source::parent(url).split('/'))
        .filter_map(|name| name.strip_suffix('_'))
        .collect();
    let is_active = |record: &Record| record.is_usable && folders.contains(&*record.folder);
    let records = pmap::read(&cache.join("uno_packages.pmap"))?;
    let rival = |record: Record| Rival {
        repository: "user",
        identifier: record.identifier,
        version: Version::new(record.version),
    };
    Ok(records.into_iter().filter(is_active).map(rival).collect())
}

/// Read from the office and not the profile, which may not have seen them yet.
fn shared_copies(user: &Path, office: &Office) -> Result<Vec<Rival>> {
    let records = pmap::read(&user.join("extensions/shared/extensions.pmap"))?;
    let cache = office
        .root
        .join(office.target.layout.shared_cache)
        .join("uno_packages");
    let unusable = records.iter().filter(|record| !record.is_usable);
    let refused: HashSet<&str> = unusable.map(|record| &*record.folder).collect();
    let mut copies = Vec::new();
    for holder in entries(&cache) {
        let name = holder.file_name().unwrap_or_default().to_string_lossy();
        let Some(folder) = name.strip_suffix('_') else {
            continue;
        };
        if refused.contains(folder) || cache.join(format!("{folder}removed")).exists() {
            continue;
        }
        for path in entries(&holder).filter(|path| path.is_dir()) {
            let tree = source::open_installed(&path).tree.unwrap_or_default();
            let extension = Extension::read(path, tree);
            let findings = check::judge(&extension, &office.target).findings;
            if let (Some(identifier), None) =
                (extension.identifier(), findings.cause_of(Outcome::Rejected))
            {
                copies.push(Rival {
                    repository: "shared",
                    identifier: identifier.to_owned(),
                    version: extension.version().cloned().unwrap_or_default(),
                });
            }
        }
    }
    Ok(copies)
}
