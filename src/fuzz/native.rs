//! Shared libraries and type libraries.

use crate::diagnostic::Budget;
use crate::extension::native::library::{Fault, Library};
use crate::extension::native::types;

/// The input is one file of either kind.
pub fn run(data: &[u8]) {
    if let Err(Fault::CutShort(whole) | Fault::LacksPages(whole)) = Library::parse(data)
        && data.starts_with(b"\x7fELF")
    {
        assert!(whole > data.len() as u64);
    }
    for definition in types::parse(data, Budget::default().on("")).unwrap_or_default() {
        assert!(definition.uses().all(|name| !types::is_simple(name)));
    }
}
