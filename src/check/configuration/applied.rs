//! What applying the `.xcu` files leaves for the rules that follow.

use crate::base::xml::Location;
use crate::extension::settings::Settings;

/// What an extension's files have done so far.
#[derive(Default)]
pub(crate) struct Applied {
    pub settings: Settings,
    /// As written, for components that only another extension can define.
    pub foreign: Settings,
    pub absent: Vec<Absent>,
    pub apache_items: Vec<ApacheItems>,
    /// No file is for other platforms than the rest.
    pub are_files_together: bool,
}

/// What is modified, though nothing has added it.
pub(crate) struct Absent {
    pub path: Vec<String>,
    pub at: Location,
    pub help: String,
}

/// A `ToolBarItems` node. How much it matters is known only when all files are applied.
pub(crate) struct ApacheItems {
    pub message: String,
    pub at: Location,
    /// Its toolbar has no buttons beside it.
    pub is_alone: bool,
}
