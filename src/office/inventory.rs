//! Reads the names that an installation supplies.

use std::path::Path;

use crate::base::layout::Layout;
use crate::target::inventory::Inventory;

/// `None` for a tree without programs.
pub fn read(_root: &Path, _layout: &Layout) -> Option<Inventory> {
    None
}
