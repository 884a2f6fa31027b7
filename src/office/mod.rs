//! An installed office: install, remove, status and verify.

pub mod launch;
pub mod pmap;
pub mod profile;
mod program;

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::base::error::{Error, IoContext, Result};
use crate::base::identity;
use crate::base::layout::{EXTENSIONS, RECEIPT_SUFFIX, STAGING};
use crate::check::set::{Claim, Resident};
use crate::check::{Findings, Severity, Target, rules};
use crate::commands::report::Change;
use crate::extension::Extension;
use crate::extension::version::Version;
use crate::plan::naming::Occupant;
use crate::plan::record::{self, Earlier};
use crate::plan::{Bundle, Receipt};
use crate::source;

pub struct Office {
    pub root: PathBuf,
    /// As far as the installation shows it. A staging tree with no programs shows nothing.
    pub target: Target,
    /// Sorted by directory.
    pub installed: Vec<Installed>,
    /// Other files in `share/extensions`, whose names are taken too.
    plain_files: Vec<PathBuf>,
    /// Receipts whose directory is gone.
    pub orphans: Vec<PathBuf>,
}

/// A directory in `share/extensions`.
pub struct Installed {
    pub directory: String,
    /// The office's stand-ins where the extension has none.
    pub identifier: String,
    pub version: Version,
    pub extension: Extension,
    pub receipt: Option<Receipt>,
}

impl Office {
    pub fn open(root: &Path) -> Result<Self> {
        check_root(root)?;
        let mut office = Self {
            root: root.to_owned(),
            target: program::target(root),
            installed: Vec::new(),
            plain_files: Vec::new(),
            orphans: Vec::new(),
        };
        let folder = office.folder();
        let entries = fs::read_dir(&folder).if_exists("read", &folder)?;
        let paths = entries.into_iter().flatten().map(|entry| Ok(entry?.path()));
        let mut paths: Vec<_> = paths.collect::<io::Result<_>>().cannot("read", &folder)?;
        paths.sort();
        for path in paths.into_iter().filter(|path| !path.ends_with(STAGING)) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            match name.strip_suffix(RECEIPT_SUFFIX) {
                _ if path.is_dir() => office
                    .installed
                    .push(Installed::read(&folder, &name, &path)?),
                Some(directory) if !folder.join(directory).exists() => office.orphans.push(path),
                _ => office.plain_files.push(path),
            }
        }
        Ok(office)
    }

    pub fn folder(&self) -> PathBuf {
        self.root.join(EXTENSIONS)
    }

    /// Those with a receipt come first.
    pub fn with_identifier(&self, identifier: &str) -> impl Iterator<Item = &Installed> + use<'_> {
        let installed = self.installed.iter();
        let mut found = Vec::from_iter(installed.filter(|it| it.identifier == identifier));
        found.sort_by_key(|it| it.receipt.is_none());
        found.into_iter()
    }

    pub fn occupants(&self) -> Vec<Occupant<'_>> {
        let installed = self.installed.iter();
        let installed = installed.map(|it| (&it.extension.source, Some(it.identifier.as_str())));
        let all = installed.chain(self.plain_files.iter().map(|path| (path, None)));
        Vec::from_iter(all.map(|(path, identifier)| Occupant { path, identifier }))
    }

    /// The implementations and libraries that the office brings itself.
    pub fn own_claims(&self) -> Vec<Claim> {
        program::claims(&self.root)
    }

    pub fn resident<'a>(&'a self, claims: &'a [Claim]) -> Resident<'a> {
        Resident {
            source: &self.root,
            claims,
        }
    }
}

/// Catches the usual slip of naming a folder inside the office.
pub fn check_root(root: &Path) -> Result<()> {
    let real = root.canonicalize().cannot("read", root)?;
    let is_inside = real.ends_with(EXTENSIONS) || real.join("soffice.bin").exists();
    if real.is_dir() && !is_inside {
        return Ok(());
    }
    Err(Error::usage(
        format!("{} is not the root of an office", root.display()),
        format!("give the folder that holds {EXTENSIONS}, such as /usr/lib/libreoffice"),
    ))
}

impl Installed {
    fn read(folder: &Path, directory: &str, path: &Path) -> Result<Self> {
        fs::read_dir(path).cannot("read", path)?;
        let tree = source::open_installed(path).tree.unwrap_or_default();
        let extension = Extension::read(path.to_owned(), tree);
        let receipt = Receipt::read(folder, directory)?;
        // Where the description is broken, the receipt still says what this is.
        let (identifier, version) = match (&receipt, &extension.description) {
            (Some(receipt), Err(_)) => (receipt.identifier.clone(), receipt.version.clone()),
            _ => (
                identity::identifier_or_legacy(extension.identifier(), directory),
                extension.version().cloned().unwrap_or_default(),
            ),
        };
        Ok(Self {
            directory: directory.to_owned(),
            receipt: receipt.filter(|receipt| receipt.identifier == identifier),
            identifier,
            version,
            extension,
        })
    }

    /// Reports what speaks against putting the bundle in this one's place.
    pub fn compare(&self, bundle: &Bundle, severity: Severity, findings: &mut Findings) -> Change {
        self.check_receipt(&bundle.source, severity, findings);
        let receipt = self
            .receipt
            .as_ref()
            .filter(|it| it.version == self.version);
        let earlier = Earlier {
            version: &self.version,
            digest: receipt.map(|receipt| receipt.digest.as_str()),
            place: "the installed copy",
        };
        record::compare(bundle, Some(earlier), severity, findings)
    }

    pub fn check_receipt(&self, source: &Path, severity: Severity, findings: &mut Findings) {
        if self.receipt.is_none() {
            let path = self.extension.source.display();
            let message = format!("`{path}` has no receipt, so oxtpack did not install it");
            findings
                .add(rules::NO_RECEIPT, source, message)
                .severity(severity);
        }
    }
}
