//! Dialogs: those of a library, and those that code or an options page loads by their path.

use std::collections::HashSet;

use super::callers::Callers;
use super::events::Events;
use super::library::{DIALOGS, Library, unlisted};
use super::read;
use super::resources::{self, Strings};
use crate::base::litter::is_litter;
use crate::check::lookup::Suffixed;
use crate::check::{Checker, Offered};
use crate::diagnostic::Rule;
use crate::extension::basic::dialog::Dialog;
use crate::source::{file_name, inside, parent};

pub(crate) const BROKEN_DIALOG: &Rule = &Rule {
    name: "broken-dialog",
    summary: "An `.xdl` file is malformed, or has a control, a value or an event that the office refuses.",
    effect: "the dialog does not open",
    fix: "correct the file, or export the dialog again from the dialog editor",
    ..Rule::WARNING
};

pub(crate) fn check(checker: &mut Checker, libraries: &[Library], callers: &Callers) {
    let tree = checker.tree;
    let properties = Suffixed::new(tree, ".properties");
    let mut events = Events::new(libraries, callers);
    let mut listed = HashSet::new();
    for library in libraries {
        let strings = Strings::new(&properties, library.live.path, "DialogStrings");
        for member in library.dialogs.iter().flat_map(|index| &index.members) {
            checker.offer(Offered::Dialog, &library.qualified(&member.value));
            if let Some(path) = library.file_of(checker, member, DIALOGS.suffix) {
                if let Some(dialog) = open(checker, &mut events, &path) {
                    // Loaded by its path, it is translated by the files with its own name.
                    let own = Strings::new(&properties, library.live.path, &member.value);
                    match callers.has_components && own.has_files() {
                        true => own.require(checker, &dialog),
                        false => strings.require(checker, &dialog),
                    }
                }
                listed.insert(path);
            }
        }
        if !callers.has_components {
            unlisted(
                checker,
                library,
                &DIALOGS,
                library.dialogs.as_ref(),
                callers,
            );
        }
    }

    let is_in_library = |path| tree.contains(&inside(parent(path), DIALOGS.index));
    for (path, _) in tree.files() {
        if let Some(name) = file_name(path).strip_suffix(DIALOGS.suffix)
            && (callers.has_components || !is_in_library(path))
            && !listed.contains(&**path)
            && !is_litter(path)
            && let Some(dialog) = open(checker, &mut events, path)
        {
            let strings = Strings::new(&properties, parent(path), name);
            // Without such files, the code that shows the dialog may translate it.
            if strings.has_files() {
                strings.require(checker, &dialog);
            }
        }
    }
}

fn open(checker: &mut Checker, events: &mut Events, path: &str) -> Option<Dialog> {
    let dialog = read(checker, BROKEN_DIALOG, path, Dialog::read)?;
    events.check(checker, &dialog);
    resources::images(checker, &dialog);
    Some(dialog)
}
