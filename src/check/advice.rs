//! Lines for the config, as a finding's help shows them.

use std::path::{self, Path};

use super::Finding;
use crate::base::shown::Shown;
use crate::config::quoted;

/// The table that gives an input these settings, indented.
pub fn extension_table(source: &Path, settings: &[&str]) -> String {
    let source = source_line(source);
    let lines = [&["[[extension]]", &source], settings].concat();
    format!("    {}", lines.join("\n    "))
}

/// A rule knows an input by its path from the working directory, and a config by that from its own
/// folder.
pub fn fit_to_config(finding: &mut Finding, config: &Path) {
    let Some(folder) = config.parent().filter(|folder| *folder != "") else {
        return;
    };
    let from_there = match finding.source.strip_prefix(folder) {
        Ok(inner) => Path::new(".").join(inner),
        Err(_) => path::absolute(&finding.source).unwrap_or(finding.source.clone()),
    };
    let (old, new) = (source_line(&finding.source), source_line(&from_there));
    finding.help = finding.help.replace(&old, &new);
}

fn source_line(source: &Path) -> String {
    format!("source = {}", quoted(&source.shown()))
}
