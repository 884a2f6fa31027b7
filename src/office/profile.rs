//! A user's profile, and its databases. It is only ever read.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::access::{self, Access, Reader};
use super::pmap::{self, Record};
use super::word;
use crate::base::error::{Error, IoContext, Result};
use crate::base::shown::Shown;
use crate::base::xml;
use crate::diagnostic::{Findings, Harm, Rule};
use crate::extension::basic::DIALECT;

const USER: &str = "user";
const BUNDLED: &str = "extensions/bundled";
const SHARED: &str = "extensions/shared";
const DATABASE: &str = "extensions.pmap";
const CACHE: &str = "uno_packages/cache";
/// A `user` folder has one of these after the first run of the office or of `unopkg`.
const SIGNS: [&str; 4] = [BUNDLED, SHARED, CACHE, "registrymodifications.xcu"];

pub(crate) const DAMAGED_PROFILE: &Rule = &Rule {
    name: "damaged-profile",
    summary: "The owner of a profile cannot write to its databases of extensions. A damaged database or list of Basic libraries is a warning, and a user's extension whose files are gone a note.",
    effect: "for this user the office crashes, restarts endlessly, or lacks the extension",
    fix: "close the office and delete the profile's `user/extensions`, which the next start makes anew",
    allowable: false,
    ..Rule::ERROR
};

pub(crate) struct Profile {
    /// The folder `user`, which holds all of it.
    pub user: PathBuf,
    pub owner: Reader,
    /// What it has recorded of each repository.
    pub bundled: Vec<Record>,
    pub shared: Vec<Record>,
    pub own: Vec<Record>,
}

impl Profile {
    /// People call both `…/libreoffice/4` and the `user` folder in it their profile.
    /// `None`, and a finding, if the caller may not look into it.
    pub(crate) fn open(given: &Path, findings: &mut Findings) -> Result<Option<Self>> {
        let candidates = [given.join(USER), given.to_owned()];
        let is_user_folder =
            |folder: &&PathBuf| SIGNS.iter().any(|sign| folder.join(sign).exists());
        if let Some(user) = candidates.iter().find(is_user_folder) {
            return Self::read(user, findings).map(Some);
        }
        if candidates.iter().any(|folder| access::is_denied(folder)) {
            access::report_denial(given, findings);
            return Ok(None);
        }
        fs::read_dir(given).cannot("read", given)?;
        Err(Error::usage(
            format!("{} is not a profile of the office", given.shown()),
            "give the folder that holds `user`, such as ~/.config/libreoffice/4, or no folder for your own",
        ))
    }

    fn read(user: &Path, findings: &mut Findings) -> Result<Self> {
        let owner = Reader::owner_of(user);
        // What the office finds in these two, it makes from the installation.
        let remade = format!(
            "close the office, and delete {}, which the next start makes anew",
            word(user.join("extensions"))
        );
        let given_up = format!(
            "close the office, move {} away, and add the user's extensions again",
            word(user.join("uno_packages"))
        );
        let mut database =
            |folder, name, cure: &str| read_database(&user.join(folder).join(name), cure, findings);
        let profile = Self {
            user: user.to_owned(),
            owner,
            bundled: database(BUNDLED, DATABASE, &remade)?,
            shared: database(SHARED, DATABASE, &remade)?,
            own: database(CACHE, "uno_packages.pmap", &given_up)?,
        };
        profile.check_access(findings);
        profile.check_library_lists(findings);
        Ok(profile)
    }

    /// Where the user's own extensions lie.
    pub(crate) fn cache(&self) -> PathBuf {
        self.user.join(CACHE)
    }

    pub(crate) fn access(&self) -> Access {
        Access::new(self.owner, &self.user)
    }

    /// An office that was once started through `sudo` leaves folders that belong to root.
    fn check_access(&self, findings: &mut Findings) {
        let (access, packages) = (self.access(), self.cache().join("uno_packages"));
        access.check_way(&self.user, &packages, findings);
        access.check_holders(&packages, findings);
        let folders = [BUNDLED, SHARED].map(|name| self.user.join(name));
        let databases = folders.clone().map(|folder| folder.join(DATABASE));
        if let Some(path) = folders
            .iter()
            .chain(&databases)
            .find(|path| !self.owner.can_write(path))
        {
            let message = "the profile's owner cannot write to this";
            let help = self.owner.cure(&self.user, true);
            findings.add(DAMAGED_PROFILE, path, message).help(help);
        }
    }

    /// The office makes a missing list anew. With a damaged one, it loads no library of that kind.
    fn check_library_lists(&self, findings: &mut Findings) {
        for (name, effect) in [
            (
                "script.xlc",
                "for this user, no Basic macro of any extension runs",
            ),
            (
                "dialog.xlc",
                "for this user, no dialog in an extension's library opens",
            ),
        ] {
            let path = self.user.join("basic").join(name);
            let Ok(bytes) = fs::read(&path) else {
                continue;
            };
            let cause = match xml::parse(name, &bytes, DIALECT) {
                Ok(root) if root.name.local() == "libraries" => continue,
                Err(error) if error.past_limit => continue,
                _ if bytes.is_empty() => "empty",
                _ => "damaged",
            };
            let help = format!(
                "close the office, and delete {}; then import the user's own libraries again, from the folders beside it",
                word(&path)
            );
            let finding = findings.add(
                DAMAGED_PROFILE,
                &path,
                format!("this list of libraries is {cause}"),
            );
            finding.harm(Harm::Partial).effect(effect).help(help);
        }
    }

    pub(crate) fn report_lost(&self, record: &Record, findings: &mut Findings) {
        let identifier = &record.identifier;
        let message = format!("the files of the user's extension `{identifier}` are gone");
        let finding = findings.add(DAMAGED_PROFILE, &self.cache(), message);
        finding.effect("the office passes over it");
        (finding.harm(Harm::Nil)).help("nothing to do, unless the user misses it");
    }
}

/// A database is absent until the office needs it.
fn read_database(path: &Path, cure: &str, findings: &mut Findings) -> Result<Vec<Record>> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            access::report_denial(path, findings);
            None
        }
        other => other.if_exists("read", path)?,
    };
    Ok(pmap::parse(&bytes.unwrap_or_default()).unwrap_or_else(|| {
        let message = "this is not a database of extensions";
        findings
            .add(DAMAGED_PROFILE, path, message)
            .harm(Harm::Partial)
            .help(cure);
        Vec::new()
    }))
}
