//! Reads an installation and a user's profile.

pub(crate) mod access;
mod add_ons;
pub(crate) mod defaults;
pub(crate) mod deployed;
pub(crate) mod diagnosis;
pub(crate) mod image;
pub(crate) mod installed;
mod inventory;
pub(crate) mod locate;
pub(crate) mod modifications;
pub(crate) mod next_start;
pub(crate) mod owners;
pub(crate) mod pmap;

pub(crate) mod profile;
pub(crate) mod program;
mod python;
mod registry;
pub(crate) mod rights;
mod shell;
mod startable;
pub(crate) mod support;
pub(crate) mod thread;
pub(crate) mod written;

use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

pub(crate) use installed::Installed;
pub(crate) use owners::check_owners;
pub(crate) use program::has_programs;
pub(crate) use shell::word;

use access::Denial;

use crate::base::error::{Error, Result};
use crate::base::layout::{self, Layout};
use crate::base::litter::{holds_an_extension, is_remnant};
use crate::base::names::{RECEIPT_SUFFIX, STAGING};
use crate::base::shown::Shown;
use crate::check::set::DUPLICATE_IDENTIFIER;
use crate::check::{self, Verdict};
use crate::diagnostic::{Findings, Rule};
use crate::disk::Site;
use crate::disk::files::list;
use crate::plan::naming::Occupant;
use crate::plan::{Plan, Receipt};
use crate::target::Target;

pub(crate) struct Office {
    pub root: PathBuf,
    /// As far as the installation shows it. A staging tree with no programs shows nothing.
    pub target: Target,
    /// Sorted by directory.
    pub installed: Vec<Installed>,
    /// Places in `installed`. Those with a receipt come first.
    by_identifier: HashMap<String, Vec<usize>>,
    /// What else lies among the extensions, and has taken a name.
    others: Vec<PathBuf>,
    /// The names of receipts whose directory is gone.
    pub orphans: Vec<OsString>,
    /// The names of folders that removed extensions left behind.
    pub remnants: Vec<OsString>,
    /// Whether it is the Flatpak, and `installed` are its add-ons.
    pub has_add_ons: bool,
}

impl Office {
    pub(crate) fn open(root: &Path) -> Result<Self> {
        Self::read(root, Denial::Fails)
    }

    /// What the caller may not read is taken as empty, and is left for [`access`] to report.
    pub(crate) fn open_as_far_as_allowed(root: &Path) -> Result<Self> {
        Self::read(root, Denial::IsPassedOver)
    }

    fn read(root: &Path, denial: Denial) -> Result<Self> {
        check_root(root)?;
        let mut office = Self {
            root: root.to_owned(),
            target: program::target(root),
            installed: Vec::new(),
            by_identifier: HashMap::new(),
            others: Vec::new(),
            orphans: Vec::new(),
            remnants: Vec::new(),
            has_add_ons: false,
        };
        let add_ons = add_ons::of(root, denial)?;
        // With any add-on, Flatpak puts an empty folder over the application's own.
        match add_ons.is_empty() {
            true => office.read_folder(denial)?,
            false => (office.installed, office.has_add_ons) = (add_ons, true),
        }
        let mut places = Vec::from_iter(office.installed.iter().enumerate());
        places.sort_by_key(|(_, installed)| installed.receipt.is_none());
        for (place, installed) in places {
            office
                .by_identifier
                .entry(installed.identifier.clone())
                .or_default()
                .push(place);
        }
        Ok(office)
    }

    fn read_folder(&mut self, denial: Denial) -> Result<()> {
        let folder = self.folder();
        let is_gone = |directory: &Path| !directory.exists() || is_remnant(directory);
        for path in denial.of(list(&folder))? {
            let own_name = path.file_name().unwrap_or_default();
            let name = own_name.to_string_lossy();
            match name.strip_suffix(RECEIPT_SUFFIX) {
                _ if name == STAGING => {}
                _ if path.is_dir() && holds_an_extension(&path) => {
                    let receipt = denial.of(Receipt::read(&folder, &name))?;
                    (self.installed).push(Installed::read(&name, &path, receipt, denial)?);
                }
                _ if is_remnant(&path) => self.remnants.push(own_name.into()),
                Some(directory) if !path.is_dir() && is_gone(&folder.join(directory)) => {
                    self.orphans.push(own_name.into());
                }
                _ => self.others.push(path),
            }
        }
        Ok(())
    }

    /// Where its bundled extensions lie.
    pub(crate) fn folder(&self) -> PathBuf {
        self.root.join(self.target.layout.extensions)
    }

    /// Where `unopkg add --shared` puts what it installs, if that is there.
    pub(crate) fn shared_cache(&self) -> Option<PathBuf> {
        self.resolve(self.target.layout.shared_cache)
    }

    /// A path from the root, if it is there. In an unpacked image, it never leads to this machine.
    fn resolve(&self, inner: &str) -> Option<PathBuf> {
        let (image, plain) = (image::Image::around(&self.root), self.root.join(inner));
        let may_be_there = !matches!(plain.try_exists(), Ok(false));
        match may_be_there && image.escape(inner).is_none() {
            true => Some(plain),
            false => image.find(inner),
        }
    }

    /// Those with a receipt come first.
    pub(crate) fn with_identifier(
        &self,
        identifier: &str,
    ) -> impl Iterator<Item = &Installed> + use<'_> {
        let places = self.by_identifier.get(identifier).into_iter().flatten();
        places.map(|&place| &self.installed[place])
    }

    pub(crate) fn occupants(&self) -> Vec<Occupant<'_>> {
        let extensions = self.installed.iter().map(|installed| Occupant {
            path: installed.path(),
            identifier: Some(&installed.identifier),
        });
        let files = self.others.iter().map(|path| Occupant {
            path,
            identifier: None,
        });
        extensions.chain(files).collect()
    }

    /// The implementations and libraries that the office brings itself.
    pub(crate) fn own_verdict(&self) -> Verdict {
        Verdict {
            claims: inventory::claims(&self.root, self.target.layout),
            ..Verdict::default()
        }
    }

    /// What stays in the office when these identifiers arrive, each part with its path. An upgrade
    /// does not collide with the copy that it replaces.
    pub(crate) fn verdicts_beside(
        &self,
        arriving: &HashSet<String>,
        target: &Target,
    ) -> Vec<(&Path, Verdict)> {
        let names_of = |installed: &Installed| {
            let Verdict { claims, offers, .. } = check::judge(&installed.extension, target);
            Verdict {
                claims,
                offers,
                ..Verdict::default()
            }
        };
        let mut verdicts: Vec<_> = self
            .installed
            .par_iter()
            .filter(|installed| !arriving.contains(&installed.identifier))
            .map(|staying| (staying.path(), names_of(staying)))
            .collect();
        verdicts.push((&self.root, self.own_verdict()));
        verdicts
    }

    /// Reports what installing a package of this plan would do to the copies that the office has.
    pub(crate) fn check_overwrites(&self, plan: &Plan, findings: &mut Findings) {
        for planned in &plan.extensions {
            for installed in self.with_identifier(&planned.identifier) {
                if installed.directory == *planned.directory {
                    installed.change_to(planned, findings);
                    continue;
                }
                let (other, name) = (installed.path().shown(), &planned.identifier);
                let message = format!("`{other}` also has the identifier `{name}`");
                findings
                    .add(DUPLICATE_IDENTIFIER, &planned.source, message)
                    .help("remove that directory, or give this extension the same `directory`");
            }
        }
    }
}

pub(crate) const UNFINISHED_CHANGE: &Rule = &Rule {
    name: "unfinished-change",
    summary: "`status` or a dry run met a change that another run has begun and not finished.",
    effect: "until it is settled, the office has some of the old extensions and some of the new",
    fix: "if that run was killed, run `install` or `remove` again, which first settles it",
    allowable: false,
    ..Rule::WARNING
};

impl Office {
    pub(crate) fn check_unfinished(&self, findings: &mut Findings) {
        if Site::is_half_changed(&self.root, &self.folder()) {
            findings.add(
                UNFINISHED_CHANGE,
                &self.folder(),
                "a change to the extensions is half made",
            );
        }
    }
}

/// Refuses a folder inside an office, and an image whose extensions would be this machine's.
pub(crate) fn check_root(root: &Path) -> Result<()> {
    layout::check_root(root)?;
    let extensions = Layout::of(root).extensions;
    match image::Image::around(root).escape(extensions) {
        None => Ok(()),
        Some(outside) => Err(Error::usage(
            format!(
                "{} leads out of its image, to {}",
                root.join(extensions).shown(),
                outside.shown()
            ),
            "make that link relative, or run oxtpack inside the image",
        )),
    }
}
