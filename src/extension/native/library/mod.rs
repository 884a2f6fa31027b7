//! What a shared library exports and needs, as the system's loader sees it.

mod elf;
mod foreign;

use std::collections::BTreeSet;

use crate::diagnostic::{Budget, Meter, Skipped};
use crate::extension::binary::ELF;
use crate::source::Tree;
pub(crate) use elf::soname;

/// Of a PE or Mach-O file, only the exports are read.
#[derive(Default)]
pub(crate) struct Library {
    pub exports: BTreeSet<String>,
    /// The symbols that it cannot do without.
    pub imports: Vec<Import>,
    pub soname: Option<String>,
    /// The libraries that are loaded with it.
    pub needed: Vec<String>,
    /// The versions of symbols that it asks of them, such as `GLIBC_2.34`.
    pub versions: Vec<String>,
    /// Folders, with `:` between them. It holds for this library alone, and overrides any `rpath`.
    pub runpath: Option<String>,
    /// The same, for the libraries that it loads too.
    pub rpath: Option<String>,
    /// Whether a compiler linked it in the usual way, which gives the C library's symbols a version.
    pub has_c_runtime: bool,
}

pub(crate) struct Import {
    pub name: String,
    /// If so, the linker saw it in one of the needed libraries.
    pub has_version: bool,
    /// Whether it is looked up at the first call, and not when the library is loaded.
    pub is_lazy: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fault {
    /// The loader maps pages that the file does not have. It should be at least so long.
    LacksPages(u64),
    /// It should be at least so long.
    CutShort(u64),
    Damaged,
    /// A program or an object file.
    NotShared,
    /// It is past a limit, or has no table to read. It may well be sound.
    Unread,
}

impl From<Skipped> for Fault {
    fn from(_: Skipped) -> Self {
        Self::Unread
    }
}

impl Library {
    pub(crate) fn read(tree: &Tree, path: &str) -> Result<Self, Fault> {
        Self::parse_within(&tree.read(path).ok_or(Fault::Unread)?, tree.budget.on(path))
    }

    /// For one that is no part of an extension.
    pub(crate) fn parse(bytes: &[u8]) -> Result<Self, Fault> {
        Self::parse_within(bytes, Budget::default().on(""))
    }

    fn parse_within(bytes: &[u8], meter: Meter) -> Result<Self, Fault> {
        match bytes.starts_with(&ELF) {
            true => elf::parse(bytes, meter),
            false => foreign::parse(bytes, meter),
        }
    }
}
