//! What a user's profile makes of the bundled extensions. It is only ever read.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::pmap::{self, Record};
use super::{Installed, Office};
use crate::base::error::{IoContext, Result};
use crate::base::layout::META_INF;
use crate::base::xml::{self, Dialect};
use crate::check::{self, Review, Rule, Severity, rules};
use crate::extension::version::Version;
use crate::extension::{Extension, has_suffix};
use crate::source;
use crate::sync;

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

/// `reviews` are in the order of the office's extensions.
pub fn next_start(profile: &Path, office: &Office, reviews: &[Review]) -> Result<NextStart> {
    let user = user_folder(profile)?;
    let records = pmap::read(&user.join("extensions/bundled/extensions.pmap"))?;
    let known = BTreeSet::from_iter(records.iter().map(recorded));
    let installed = office.installed.iter().zip(reviews);
    let recordable = installed.filter(|(installed, review)| gets_a_record(installed, review));
    let present = BTreeSet::from_iter(recordable.map(|(it, _)| sync::Extension {
        directory: it.directory.clone(),
        identifier: it.identifier.clone(),
        version: it.version.to_string(),
    }));
    let rejected = records.iter().filter(|it| !it.is_usable).map(recorded);
    let copies = [user_copies(&user)?, shared_copies(&user, office)?].concat();
    let hidden = present.iter().filter_map(|bundled| {
        let (hidden_by, _, version) = copies.iter().find(|copy| copy.1 == bundled.identifier)?;
        Some(Hidden {
            extension: bundled.clone(),
            hidden_by,
            hiding_version: version.to_string(),
            hiding_copy_is_older: version.is_older_than(&Version::new(&bundled.version)),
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

fn has_error(review: &Review, rules: &[&Rule]) -> bool {
    let mut errors = review
        .findings
        .0
        .iter()
        .filter(|it| it.severity == Severity::Error);
    errors.any(|finding| rules.iter().any(|rule| rule.name == finding.rule))
}

fn gets_a_record(installed: &Installed, review: &Review) -> bool {
    let fatal = [
        rules::MALFORMED_DESCRIPTION,
        rules::DESCRIPTION_NAMESPACE,
        rules::FAULTY_LICENSE,
    ];
    installed.extension.tree.contains(META_INF)
        && !has_suffix(&installed.directory, ".jar")
        && !has_error(review, &fatal)
}

/// A repository, an identifier and a version.
type Copy = (&'static str, String, Version);

/// A copy that is disabled, or has nothing to register, hides nothing.
fn user_copies(user: &Path) -> Result<Vec<Copy>> {
    let path = user.join(USER_CACHE).join(BACKEND);
    let bytes = fs::read(&path)
        .if_exists("read", &path)?
        .unwrap_or_default();
    let registered =
        xml::parse("", &bytes, Dialect::Description).map_or(Vec::new(), |it| it.children);
    let is_active = |record: &Record| {
        let folder = format!("/{}_/", record.folder);
        let mut enabled = registered
            .iter()
            .filter(|it| it.attribute("revoked") != Some("true"));
        enabled.any(|it| it.attribute("url").is_some_and(|url| url.contains(&folder)))
    };
    let records = pmap::read(&user.join(USER_CACHE).join("uno_packages.pmap"))?.into_iter();
    let active = records.filter(|record| record.is_usable && is_active(record));
    Ok(Vec::from_iter(active.map(|it| {
        ("user", it.identifier, Version::new(it.version))
    })))
}

/// Read from the office and not the profile, which may not have seen them yet.
fn shared_copies(user: &Path, office: &Office) -> Result<Vec<Copy>> {
    let records = pmap::read(&user.join("extensions/shared/extensions.pmap"))?;
    let cache = office
        .root
        .join("share")
        .join(USER_CACHE)
        .join("uno_packages");
    let list = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
    let mut copies = Vec::new();
    for holder in list(&cache) {
        let name = holder.file_name().to_string_lossy().into_owned();
        let Some(folder) = name.strip_suffix('_') else {
            continue;
        };
        let is_refused = records
            .iter()
            .any(|it| it.folder == folder && !it.is_usable);
        if is_refused || cache.join(format!("{folder}removed")).exists() {
            continue;
        }
        for path in list(&holder.path())
            .map(|it| it.path())
            .filter(|it| it.is_dir())
        {
            let tree = source::open_installed(&path).tree.unwrap_or_default();
            let extension = Extension::read(path, tree);
            let misfits = [
                rules::PLATFORM_MISMATCH,
                rules::UNMET_DEPENDENCY,
                rules::UNKNOWN_DEPENDENCY,
            ];
            if let Some(identifier) = extension.identifier()
                && !has_error(&check::review(&extension, &office.target), &misfits)
            {
                let version = extension.version().cloned().unwrap_or_default();
                copies.push(("shared", identifier.to_owned(), version));
            }
        }
    }
    Ok(copies)
}
