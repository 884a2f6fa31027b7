//! `.xcu` and `.xcs` files, applied as the office applies them.

mod applied;
pub(crate) mod applier;
pub(crate) mod apply;
pub(crate) mod file;
mod members;
pub(crate) mod names;
pub(crate) mod office_nodes;
pub(crate) mod properties;
pub(crate) mod schemas;
pub(crate) mod sharing;
#[cfg(test)]
mod tests;
mod toolbars;

use super::Checker;
use crate::extension::configuration::{self, LINGUISTIC};
use crate::extension::media_type::Kind;
use crate::extension::settings::Settings;
use applied::Applied;
use schemas::Schemas;

/// Returns what the office would apply.
pub(crate) fn check(checker: &mut Checker) -> Settings {
    let schemas = Schemas::read(checker);
    let files = checker.live(|kind| kind == Kind::ConfigurationData);
    let mut applied = Applied {
        are_files_together: (files.iter()).all(|live| live.platforms == files[0].platforms),
        ..Applied::default()
    };
    let mut linguistic_files = 0;
    // The office goes from the end of the manifest to its start, so the first file wins.
    for live in files.iter().rev() {
        let Some(document) = file::read(checker, live.path, "component-data") else {
            checker.lose(Kind::ConfigurationData);
            continue;
        };
        apply::file(checker, &schemas, &document, &mut applied);
        let component = (document.xml.root.as_ref()).and_then(configuration::component);
        linguistic_files += usize::from(component.as_deref() == Some(LINGUISTIC));
    }
    toolbars::report_apache_items(checker, &applied);
    names::report_absent(checker, &schemas, &applied);
    office_nodes::check(checker, schemas.registry, &applied.settings);
    sharing::check(checker, &schemas, &applied);

    let items = checker.extension.items().iter();
    let to_register = items
        .filter(|item| item.kind != Kind::BundleDescription)
        .count();
    checker.verdict.has_only_dictionaries = linguistic_files > 0 && linguistic_files == to_register;
    applied.settings
}
