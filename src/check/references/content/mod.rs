//! What an extension brings for the office to use as it is: templates, word lists, themes and more.

pub(crate) mod colours;
pub(crate) mod default_templates;
pub(crate) mod fonts;
pub(crate) mod galleries;
pub(crate) mod icon_themes;
pub(crate) mod package;
pub(crate) mod templates;
pub(crate) mod word_lists;

use super::resolver::Resolver;
use crate::base::xml::Location;
use crate::check::Checker;
use crate::check::set::{Claimed, RIVAL_CONTENT};
use crate::diagnostic::{Harm, Observation, Rule};
use crate::extension::declared::paths::Content;

pub(crate) fn check(resolver: &mut Resolver) {
    let tree = resolver.checker.tree;
    word_lists::activate(resolver);
    for path in &resolver.declared.paths {
        let Some(content) = path.content else {
            continue;
        };
        for (name, folder) in path.files(tree) {
            let Some(file) = File::read(resolver.checker, name, &folder.at) else {
                continue;
            };
            match content {
                Content::Template => templates::template(resolver.checker, file),
                Content::AutoText => templates::autotext(resolver.checker, file),
                Content::Palette => colours::palette(resolver.checker, file),
                Content::Gallery => galleries::check(resolver.checker, file),
                Content::Dictionary => word_lists::check(resolver, file),
                Content::Iconset => icon_themes::check(resolver.checker, file),
            }
        }
    }
    default_templates::check(resolver);
    icon_themes::off_the_path(resolver);
    colours::themes(resolver);
    fonts::check(resolver);
}

struct File<'f> {
    path: &'f str,
    bytes: Vec<u8>,
    /// The setting that leads the office to it.
    at: &'f Location,
}

impl<'f> File<'f> {
    fn read(checker: &Checker, path: &'f str, at: &'f Location) -> Option<Self> {
        let bytes = checker.tree.read(path)?;
        Some(Self { path, bytes, at })
    }

    /// Of two different files that go by one name, the office uses one.
    fn claim(&self, checker: &mut Checker, noun: &'static str, name: &str) {
        let what = Claimed::Other(RIVAL_CONTENT, noun);
        checker.claim_content(what, name, &self.bytes, self.at);
    }
}

/// The fault completes a sentence that begins with the file's path.
fn report<'c>(
    checker: &'c mut Checker,
    rule: &'static Rule,
    path: &str,
    fault: &str,
) -> &'c mut Observation {
    // A file of a character or two only holds a place, and had nothing to lose.
    let is_placeholder = (checker.tree.file(path)).is_some_and(|file| (1..=2).contains(&file.size));
    let finding = checker.report(rule, format!("`{path}` {fault}"));
    finding
        .in_file(path)
        .harm(Harm::partial_if(!is_placeholder))
}
