//! What the office's users cannot read. It goes by modes, so root gets the same answer as they do.

mod reader;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

pub(crate) use reader::{Reader, is_denied};

use super::program::has_programs;
use super::{Installed, Office, word};
use crate::base::error::{Error, Result};
use crate::base::folder::entries;
use crate::base::litter::is_litter;
use crate::base::names::{DESCRIPTION, MANIFEST};
use crate::base::shown::Shown;
use crate::diagnostic::{Findings, Harm, Observation, Rule};
use crate::extension::Extension;
use reader::{ENTER, READ};

pub(crate) const UNREADABLE: &Rule = &Rule {
    name: "unreadable",
    summary: "By its mode, ordinary users cannot read an installed file or a folder on the way to it; or `status` itself was denied. For a file that no descriptor names, and for an office that is private as a whole, it is a warning. `install` refuses a folder of extensions that is closed, unless it gets --force.",
    effect: "for those users the office lacks the extension or a part of it, or does not start",
    fix: "run `oxtpack status` as a user who can read it",
    allowable: false,
    ..Rule::ERROR
};

/// What comes of a path that the caller may not read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Denial {
    Fails,
    IsPassedOver,
}

impl Denial {
    pub(crate) fn of<T: Default>(self, result: Result<T>) -> Result<T> {
        match result {
            Err(Error::Io { source, .. })
                if self == Self::IsPassedOver && source.kind() == ErrorKind::PermissionDenied =>
            {
                Ok(T::default())
            }
            other => other,
        }
    }
}

/// For what has a mode that does not explain it, or is private by right.
pub(crate) fn report_denial<'f>(path: &Path, findings: &'f mut Findings) -> &'f mut Observation {
    let message = format!("you cannot read `{}`, so it is not checked", path.shown());
    findings.add(UNREADABLE, path, message)
}

/// Reports a closed folder on the way to the extensions, in an office that anyone can start. One
/// that is closed as a whole has its own users, whose rights are not known.
pub(crate) fn check_reach(office: &Office, findings: &mut Findings) {
    let programs = office.root.join(office.target.layout.programs);
    let is_open = |folder: &Path| Reader::Anyone.lacks(folder, ENTER).is_none();
    if has_programs(&office.root) && is_open(&office.root) && is_open(&programs) {
        let access = Access::new(Reader::Anyone, &office.root);
        access.check_way(&office.root, &office.folder(), findings);
    }
}

/// Looks at the modes in one office or profile.
pub(crate) struct Access {
    reader: Reader,
    /// Canonical. The way down to it is judged apart.
    root: PathBuf,
}

impl Access {
    pub(crate) fn new(reader: Reader, root: &Path) -> Self {
        let root = root.canonicalize().unwrap_or_else(|_| root.to_owned());
        Self { reader, root }
    }

    /// The office's root, and the folders that hold its extensions.
    pub(crate) fn check_office(&self, office: &Office, findings: &mut Findings) {
        self.check_root(findings);
        let packages = office
            .shared_cache()
            .map(|cache| cache.join("uno_packages"));
        let mut ways = Findings::default();
        for folder in [&office.folder()].into_iter().chain(&packages) {
            self.check_way(&office.root, folder, &mut ways);
        }
        // The two begin alike.
        ways.drop_repeats();
        findings.append(ways);
        // The office does not read receipts, so only the caller's rights count.
        for receipt in office
            .installed
            .iter()
            .filter_map(Installed::denied_receipt)
        {
            report_denial(&receipt, findings).harm(Harm::Partial);
        }
        if let Some(packages) = &packages {
            self.check_holders(packages, findings);
        }
    }

    /// The office lists the folder around each unpacked copy, and reads a file beside the copy.
    pub(crate) fn check_holders(&self, packages: &Path, findings: &mut Findings) {
        for holder in entries(packages).filter(|path| path.is_dir()) {
            if self.check(&holder, READ | ENTER, findings) {
                for file in entries(&holder).filter(|path| path.is_file()) {
                    self.check(&file, READ, findings);
                }
            }
        }
    }

    /// An office in somebody's home is theirs alone, and where a staging tree lies means nothing.
    fn check_root(&self, findings: &mut Findings) {
        let is_office = has_programs(&self.root);
        let way = (self.root.ancestors()).take(if is_office { usize::MAX } else { 1 });
        for folder in way {
            if let Some(mode) = self.reader.lacks(folder, ENTER) {
                let message = format!(
                    "ordinary users cannot reach this office: `{}` has mode {mode:03o}",
                    folder.shown()
                );
                let help = format!("if others are to use it, run `chmod a+x {}`", word(folder));
                let is_systems = is_office && folder == self.root && reader::is_roots(folder);
                let finding = findings.add(UNREADABLE, folder, message).help(help);
                if !is_systems {
                    finding.harm(Harm::Partial);
                }
            }
        }
    }

    /// Each folder from below `top` down to one that the office lists, until one is closed.
    pub(crate) fn check_way(&self, top: &Path, folder: &Path, findings: &mut Findings) {
        let is_below = |step: &&Path| *step != top && !self.root.starts_with(step);
        let way = Vec::from_iter(folder.ancestors().take_while(is_below));
        for step in way.into_iter().rev() {
            let needed = if step == folder { READ | ENTER } else { ENTER };
            if !self.check(step, needed, findings) {
                return;
            }
        }
    }

    /// Returns whether it is open.
    fn check(&self, path: &Path, needed: u32, findings: &mut Findings) -> bool {
        if let Some((closed, mode)) = self.closed(path, needed) {
            let message = self.reader.cannot_read(&closed.shown(), mode);
            let help = self
                .reader
                .cure(&closed, closed == path && needed & READ != 0);
            findings.add(UNREADABLE, path, message).help(help);
        } else if needed & READ != 0 && is_denied(path) {
            report_denial(path, findings);
        } else {
            return true;
        }
        false
    }

    /// The path itself or, for a link, the first that is closed on the way to its target.
    fn closed(&self, path: &Path, needed: u32) -> Option<(PathBuf, u32)> {
        let target = path.is_symlink().then(|| {
            // A target that the caller cannot reach has no canonical path.
            let written = || Some(path.parent()?.join(path.read_link().ok()?));
            path.canonicalize().ok().or_else(written)
        });
        let way = target
            .iter()
            .flatten()
            .flat_map(|to| to.ancestors().skip(1));
        let barrier = way
            .filter(|folder| !self.root.starts_with(folder))
            .filter_map(|folder| Some((folder.to_owned(), self.reader.lacks(folder, ENTER)?)))
            .last();
        barrier.or_else(|| Some((path.to_owned(), self.reader.lacks(path, needed)?)))
    }

    /// One finding for all that is closed in it. Returns whether the caller can read all of it.
    pub(crate) fn check_extension(&self, extension: &Extension, findings: &mut Findings) -> bool {
        let top = &extension.source;
        let (mut closed, mut denied) = (Vec::new(), None);
        let walk = WalkDir::new(top).follow_links(true).sort_by_file_name();
        let is_used = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !is_litter(&entry.file_name().to_string_lossy())
        };
        for found in walk.into_iter().filter_entry(is_used) {
            let path = match &found {
                Ok(entry) => entry.path(),
                Err(error) => error.path().unwrap_or(top),
            };
            let needed = if path.is_dir() { READ | ENTER } else { READ };
            closed.extend(self.closed(path, needed));
            if denied.is_none() && is_denied(path) {
                denied = Some(path.to_owned());
            }
        }
        closed.dedup();
        let vital = (closed.iter()).find(|(path, _)| self.is_vital(extension, path));
        if let Some((path, mode)) = vital.or(closed.first()) {
            let inner = inner_path(top, path).filter(|inner| !inner.is_empty());
            let name = inner.clone().unwrap_or(path.shown());
            let mut message = self.reader.cannot_read(&name, *mode);
            if closed.len() > 1 {
                message += &format!(", nor {} more", closed.len() - 1);
            }
            let finding = findings.add(UNREADABLE, top, message);
            finding.in_file(&inner.unwrap_or_default());
            finding.help(match path.starts_with(top) && !path.is_symlink() {
                true => self.reader.cure(top, true),
                false => self.reader.cure(path, !path.is_dir() || path.is_symlink()),
            });
            if vital.is_none() && denied.is_none() {
                finding.harm(Harm::Partial);
            }
        } else if let Some(path) = &denied {
            report_denial(path, findings);
        }
        denied.is_none()
    }

    /// Whether it is, or bars the way to, a file that the office opens to register the extension.
    fn is_vital(&self, extension: &Extension, closed: &Path) -> bool {
        let Some(inner) = inner_path(&extension.source, closed) else {
            return true;
        };
        let items = (extension.items().iter()).filter_map(|item| item.path.as_deref());
        let mut named = items.chain([DESCRIPTION, MANIFEST]);
        let only_cannot_be_listed = closed.is_dir() && self.reader.lacks(closed, ENTER).is_none();
        !only_cannot_be_listed && named.any(|file| Path::new(file).starts_with(&inner))
    }
}

fn inner_path(top: &Path, path: &Path) -> Option<String> {
    let inner = path.strip_prefix(top).ok()?;
    Some(inner.shown().replace(std::path::MAIN_SEPARATOR, "/"))
}
