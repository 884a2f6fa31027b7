//! Basic and dialog libraries.

pub(crate) mod callers;
pub(crate) mod dialogs;
pub(crate) mod events;
pub(crate) mod library;
pub(crate) mod modules;
pub(crate) mod names;
pub(crate) mod resources;

use std::collections::HashSet;

use super::Checker;
use crate::base::xml::Element;
use crate::diagnostic::Rule;
use crate::extension::basic::{DIALECT, Refused};
use crate::extension::media_type::Kind;
use callers::Callers;
use library::Library;

pub(crate) fn check(checker: &mut Checker) {
    let mut entries = checker.live(|kind| kind == Kind::BasicLibrary);
    // A Basic library brings its dialogs along, so a second entry for its folder adds nothing.
    entries.append(&mut checker.live(|kind| kind == Kind::DialogLibrary));
    let mut folders = HashSet::new();
    entries.retain(|live| folders.insert(live.path));

    let callers = Callers::new(checker);
    let libraries: Vec<Library> = entries
        .into_iter()
        .filter_map(|live| Library::open(checker, live))
        .collect();
    names::check(checker, &libraries, &callers);
    for library in &libraries {
        modules::check(checker, library, &callers);
    }
    // Last, since their events call macros.
    dialogs::check(checker, &libraries, &callers);
}

/// Reads a file as the office does, and reports it under this rule if the office gives up.
fn read<T>(
    checker: &mut Checker,
    rule: &'static Rule,
    path: &str,
    reader: fn(&Element) -> Result<T, Refused>,
) -> Option<T> {
    let root = checker.read_xml(rule, path, DIALECT)?;
    let report = |refused: Refused| {
        let finding = checker.report(rule, refused.cause).at(&refused.at);
        if let Some(help) = refused.help {
            finding.help(help);
        }
    };
    reader(&root).map_err(report).ok()
}
