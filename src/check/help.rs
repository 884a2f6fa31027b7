//! Help pages.

use super::lookup::Suffixed;
use super::{Checker, Rule};
use crate::base::xml::Dialect;
use crate::extension::media_type::Kind;
use crate::extension::url;

pub const RULES: &[&Rule] = &[BROKEN_HELP];

pub fn check(checker: &mut Checker) {
    let pages = Suffixed::new(checker.tree, ".xhp");
    for live in checker.live(|kind| kind == Kind::Help) {
        help(checker, live.path, pages.below(live.path));
    }
}

const BROKEN_HELP: &Rule = &Rule {
    name: "broken-help",
    summary: "A help page is not well-formed, or does not lie under `<language>/<identifier>/`.",
    effect: "the office does not show it",
    fix: "keep well-formed pages under `<language>/<identifier>/` in the help folder",
    ..Rule::WARNING
};

fn help(checker: &mut Checker, folder: &str, pages: &[&str]) {
    let (tree, identifier) = (checker.tree, checker.extension.identifier());
    // Each page counts towards that limit, which so ends a manifest that lists a folder many times.
    for path in pages.iter().take_while(|_| !tree.is_parsed_too_much()) {
        checker.read_xml(BROKEN_HELP, path, Dialect::Description);
        let parts = Vec::from_iter(path[folder.len()..].trim_start_matches('/').split('/'));
        let in_place =
            |wanted| matches!(parts[..], [_, name, _, ..] if url::decode(name) == wanted);
        if let Some(identifier) = identifier.filter(|&identifier| !in_place(identifier)) {
            let message = format!("`{path}` is not under `{folder}/<language>/{identifier}/`");
            checker.report(BROKEN_HELP, message).in_file(path);
        }
    }
}
