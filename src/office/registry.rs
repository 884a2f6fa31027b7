//! Reads an installation's own configuration.

use std::path::Path;

use crate::base::layout::Layout;
use crate::target::registry::Registry;

/// `None` for a tree without one.
pub fn read(_root: &Path, _layout: &Layout) -> Option<Registry> {
    None
}
