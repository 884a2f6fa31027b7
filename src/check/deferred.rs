//! What the rules have read, and only a running office can settle.

use std::collections::BTreeSet;

use crate::extension::settings::Settings;

#[derive(Default)]
pub(crate) struct Deferred {
    /// What the office is expected to apply of the `.xcu` files.
    pub settings: Settings,
    /// Those whose class seems to lack the interface through which the office calls it.
    pub unfit_services: BTreeSet<String>,
    /// The Python files that only a function imports.
    pub modules: BTreeSet<String>,
    pub imports: Vec<OwnImport>,
    pub classes: Vec<DoubtfulClass>,
    /// Each a component's path, and a service that it gives as a string where a tuple is due.
    pub meant_services: Vec<(String, String)>,
}

/// An import of a module in `pythonpath`. The office's Python may find another of that name first.
pub(crate) struct OwnImport {
    pub module: String,
    /// The file that is meant.
    pub path: String,
    /// The file that imports it.
    pub user: String,
    /// What follows `import` in the form with `from`.
    pub names: Vec<String>,
}

/// A class that a Java component uses, and that is missing, damaged or newer than the component.
pub(crate) struct DoubtfulClass {
    pub name: String,
    /// The component.
    pub jar: String,
    /// What is wrong with its class path.
    pub likely_cause: Option<String>,
}
