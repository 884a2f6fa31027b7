//! Lines for the config, as a finding's help shows them.

use std::path::Path;

use crate::base::shown::Shown;
use crate::config::quoted;

/// The table that gives an input these settings, indented.
pub fn extension_table(source: &Path, settings: &[&str]) -> String {
    let source = format!("source = {}", quoted(&source.shown()));
    let lines = [&["[[extension]]", &source], settings].concat();
    format!("    {}", lines.join("\n    "))
}
