//! Which files get the x bit. The office sets none in a bundled extension.

use std::collections::HashSet;

use crate::config::Input;
use crate::config::values::Pattern;
use crate::extension::Extension;
use crate::extension::binary;
use crate::extension::media_type::Kind;
use crate::source::{EntryPath, Scanned, Tree};

/// An input with the x bit on every file, as zips from Windows have, says nothing by it.
pub fn x_bits_mean_something(tree: &Tree) -> bool {
    tree.files().any(|(_, file)| file.x_bit == Some(false))
}

/// The files that the manifest calls executable.
pub fn declared(extension: &Extension) -> impl Iterator<Item = &str> {
    let items = extension.items().iter();
    items
        .filter(|item| item.kind == Kind::Executable)
        .filter_map(|item| item.path.as_deref())
}

pub struct Judge<'a> {
    declared: HashSet<&'a str>,
    patterns: &'a [Pattern],
    trusts_x_bits: bool,
}

impl<'a> Judge<'a> {
    pub fn new(extension: &'a Extension, input: &'a Input, trusts_x_bits: bool) -> Self {
        Self {
            declared: declared(extension).collect(),
            patterns: &input.settings.executables,
            trusts_x_bits,
        }
    }

    pub fn is_executable(&self, path: &EntryPath, scanned: &Scanned) -> bool {
        self.declared.contains(&**path)
            || self.patterns.iter().any(|pattern| pattern.matches(path))
            || (self.trusts_x_bits && scanned.file.x_bit == Some(true))
            || scanned.magic.starts_with(b"#!")
            || binary::is_program(scanned)
    }
}
