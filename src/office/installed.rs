//! A directory among an office's bundled extensions.

use std::fs;
use std::path::{Path, PathBuf};

use super::access::{Denial, is_denied};
use crate::base::error::{IoContext, Result};
use crate::base::identity;
use crate::base::progress::Progress;
use crate::base::shown::Shown;
use crate::check::{self, Verdict};
use crate::diagnostic::{Findings, Rule};
use crate::extension::Extension;
use crate::extension::version::Version;
use crate::plan::change::{Change, Earlier};
use crate::plan::{self, Planned, Receipt};
use crate::source::{self, Digests};
use crate::target::Target;

pub(crate) struct Installed {
    pub directory: String,
    /// The office's stand-ins where the extension has none.
    pub identifier: String,
    pub version: Version,
    pub extension: Extension,
    pub receipt: Option<Receipt>,
}

impl Installed {
    pub(super) fn read(
        directory: &str,
        path: &Path,
        receipt: Option<Receipt>,
        denial: Denial,
    ) -> Result<Self> {
        denial.of(fs::read_dir(path).map(drop).cannot("read", path))?;
        let extension = read_unpacked(path);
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

    pub(crate) fn path(&self) -> &Path {
        &self.extension.source
    }

    /// The path of its receipt, if the caller may not read that.
    pub(crate) fn denied_receipt(&self) -> Option<PathBuf> {
        let path = self.path().with_file_name(Receipt::name(&self.directory));
        (self.receipt.is_none() && is_denied(&path)).then_some(path)
    }

    /// Whether its files have this digest now, or else this essence.
    pub(crate) fn has_content(&self, digest: &str, essence: Option<&str>) -> Result<bool> {
        let tree = &self.extension.tree;
        let scan = source::scan(&[tree], Digests::Sha256, &Progress::default())?.remove(0);
        let by_path = || tree.files().map(|(path, _)| &**path).zip(&scan.files);
        Ok(scan.faults.is_empty()
            && (plan::content_digest(by_path()) == digest
                || essence.is_some_and(|essence| plan::essence_digest(by_path()) == essence)))
    }

    /// Also reports what speaks against putting the planned extension in this one's place.
    pub(crate) fn change_to(&self, planned: &Planned, findings: &mut Findings) -> Change {
        self.check_receipt(&planned.source, findings);
        let receipt = self
            .receipt
            .as_ref()
            .filter(|receipt| receipt.version == self.version);
        let earlier = Earlier {
            version: &self.version,
            digest: receipt.map(|receipt| receipt.digest.as_str()),
            place: "the installed copy",
        };
        Change::between(&earlier, planned, findings)
    }

    /// The rules, and what can only be wrong with an extension once it is installed.
    pub(crate) fn judge(&self, target: &Target) -> Verdict {
        let mut verdict = check::judge(&self.extension, target);
        (verdict.dictionaries).check_now(&self.extension, &mut verdict.findings);
        self.check_directory(target, &mut verdict.findings);
        self.check_executables(&mut verdict.findings);
        verdict
    }
}

/// The extension in a folder, as an office meets it.
pub(crate) fn read_unpacked(folder: &Path) -> Extension {
    let tree = source::open_installed(folder).tree.unwrap_or_default();
    Extension::read(folder.to_owned(), tree)
}

pub(crate) const NO_RECEIPT: &Rule = &Rule {
    name: "no-receipt",
    summary: "The installed copy was not put there by oxtpack. For `install` and `remove` it is an error without --force.",
    effect: "files that another package or person owns would be replaced or removed",
    fix: "remove it with whatever installed it or, with `install` and `remove`, pass --force",
    ..Rule::WARNING
};

pub(crate) const UNSAFE_DIRECTORY: &Rule = &Rule {
    name: "unsafe-directory",
    summary: "An installed directory has a character or an ending that the office cannot take.",
    effect: "the office restarts endlessly for every user, or hides the extension",
    fix: "rename it with only `A-Z a-z 0-9 . _ + -`, and no ending such as `.py` or `.jar`",
    ..Rule::ERROR
};

pub(crate) const NOT_EXECUTABLE: &Rule = &Rule {
    name: "not-executable",
    summary: "An installed file that the manifest declares executable has no x bit.",
    effect: "the office sets none in a bundled extension, so the program cannot be started",
    fix: "install the extension again with oxtpack, or run `chmod 755` on the file",
    ..Rule::WARNING
};

impl Installed {
    /// `source` is what would replace or remove it.
    pub(crate) fn check_receipt(&self, source: &Path, findings: &mut Findings) {
        if self.receipt.is_none() {
            let message = format!(
                "`{}` has no receipt, so oxtpack did not install it",
                self.path().shown()
            );
            findings.add(NO_RECEIPT, source, message);
        }
    }

    fn check_directory(&self, target: &Target, findings: &mut Findings) {
        if let Some(fault) = target.directory_fault(&self.directory) {
            let message = format!("the directory name `{}` {fault}", self.directory);
            findings.add(UNSAFE_DIRECTORY, self.path(), message);
        }
    }

    fn check_executables(&self, findings: &mut Findings) {
        for path in self.extension.declared_executables() {
            if self
                .extension
                .tree
                .file(path)
                .is_some_and(|file| file.x_bit == Some(false))
            {
                let message = format!("`{path}` is not executable");
                findings
                    .add(NOT_EXECUTABLE, self.path(), message)
                    .in_file(path);
            }
        }
    }
}
