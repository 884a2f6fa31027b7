//! What lies in a folder, and is no part of the extension there.

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};

use walkdir::DirEntry;

use super::{File, Pattern};
use crate::base::names::CONFIG;

/// What the run itself reads and writes. The paths are canonical.
#[derive(Clone, Default)]
pub(crate) struct OwnFiles {
    pub out: Option<PathBuf>,
    pub config: Option<PathBuf>,
    pub sign_keys: Vec<PathBuf>,
    /// Tells a folder that another build has filled.
    pub is_output: Option<fn(&Path) -> bool>,
}

/// Why an entry is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    VersionControl,
    Hidden,
    Config,
    Output,
    SecretKey,
    OtherKind,
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::VersionControl => "version control",
            Self::Hidden => "hidden, and not in `include`",
            Self::Config => "oxtpack's config",
            Self::Output => "a build's output",
            Self::SecretKey => "a secret key",
            Self::OtherKind => "the office does not use it there",
        })
    }
}

#[derive(Default)]
pub(crate) struct Selection {
    pub own: OwnFiles,
    /// What is taken all the same.
    pub wanted: BTreeSet<Pattern>,
}

/// What came of a selection.
#[derive(Clone, Default)]
pub(crate) struct Selected {
    /// The outermost entries that were left out.
    pub left_out: Vec<(String, Reason)>,
    /// Those that were taken only because they are wanted.
    pub spared: Vec<String>,
}

impl Selection {
    /// `path` leads to it from the top of the extension.
    pub(super) fn reason(&self, path: &str, found: &DirEntry) -> Option<Reason> {
        let own = &self.own;
        if is_version_control(found) {
            Some(Reason::VersionControl)
        } else if found.depth() == 1 && path.starts_with('.') {
            Some(Reason::Hidden)
        } else if path == CONFIG || own.config.as_deref() == Some(found.path()) {
            Some(Reason::Config)
        } else {
            let is_output = |test: fn(&Path) -> bool| test(found.path());
            (found.file_type().is_dir() && own.is_output.is_some_and(is_output))
                .then_some(Reason::Output)
        }
    }

    /// The patterns that may overrule this reason. Nobody means a whole history by `.*`.
    pub(super) fn against(&self, reason: Reason) -> impl Iterator<Item = &Pattern> {
        let spells_it_out = |pattern: &Pattern| {
            (VERSION_CONTROL.iter().chain(&[CVS])).any(|name| pattern.spells_out(name))
        };
        (self.wanted.iter()).filter(move |it| reason != Reason::VersionControl || spells_it_out(it))
    }

    /// A key is also known by its start, since a build that signs nothing is not told of it.
    pub(super) fn is_secret_key(&self, file: &File) -> bool {
        const ARMOUR: &str = "-----BEGIN PGP PRIVATE KEY BLOCK-----";
        let is_armoured = |head: Vec<u8>| {
            let text = String::from_utf8_lossy(&head);
            (text.trim_start_matches(['\u{feff}', ' ', '\r', '\n'])).starts_with(ARMOUR)
        };
        self.own.sign_keys.iter().any(|key| key == file.origin())
            || file.head(2 * ARMOUR.len() as u64).is_ok_and(is_armoured)
    }
}

const VERSION_CONTROL: [&str; 7] = [".git", ".svn", ".hg", ".bzr", ".jj", ".pijul", "_darcs"];
/// An extension's own folder could have this name too.
const CVS: &str = "CVS";

/// In a worktree or a submodule, `.git` is a file.
fn is_version_control(found: &DirEntry) -> bool {
    let holds = |name: &&str| found.path().join(name).is_file();
    let name = found.file_name();
    VERSION_CONTROL.iter().any(|it| name == *it)
        || (name == CVS && ["Root", "Entries"].iter().any(holds))
}
