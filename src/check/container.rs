//! The input as a container, whatever it holds.

use super::Checker;
use crate::diagnostic::{Outcome, Rule};
use crate::prepare::amend;

pub(crate) const WRAPPED_IN_FOLDER: &Rule = &Rule {
    name: "wrapped-in-folder",
    summary: "The whole extension lies in one top folder.",
    effect: "the office finds no descriptors, and hides the extension",
    fix: "zip the folder's content and not the folder, or pass --repair",
    outcomes: &[Outcome::Unread],
    ..Rule::ERROR
};

/// Returns whether the extension is wrapped.
pub(crate) fn check_wrapping(checker: &mut Checker) -> bool {
    let Some(folder) = amend::wrapping_folder(checker.tree) else {
        return false;
    };
    let message = format!("everything lies in the folder `{folder}`, and not at the top");
    checker.report(WRAPPED_IN_FOLDER, message).in_file(folder);
    true
}
