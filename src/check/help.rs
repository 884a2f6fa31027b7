//! Help pages. The office compiles each `<language>/<folder>/…/*.xhp` when it registers them.

use std::collections::HashSet;

use super::Checker;
use super::checker::Live;
use super::lookup::Suffixed;
use crate::base::litter::is_litter;
use crate::base::xml::{Dialect, Element};
use crate::diagnostic::Rule;
use crate::extension::media_type::Kind;
use crate::extension::url;
use crate::source::{Entry, file_name, inside, parent};
use crate::target::PlatformSet;

pub(crate) const BROKEN_HELP: &Rule = &Rule {
    name: "broken-help",
    summary: "A help page is not well-formed, lies where the office does not look, or has bookmarks and a wrong `<filename>`; or compiled help lacks its `help.jar`.",
    effect: "the office does not show the page and, if one is malformed, none of the extension's help",
    fix: "keep well-formed pages under `<language>/<identifier>/` in the help folder",
    ..Rule::WARNING
};

pub(crate) fn check(checker: &mut Checker) {
    let pages = Suffixed::new(checker.tree, ".xhp");
    let (mut seen, mut served) = (HashSet::new(), PlatformSet::default());
    // On each platform, the office shows only the folder that is listed last.
    for live in checker.live(|kind| kind == Kind::Help).into_iter().rev() {
        let is_shown = (served | live.platforms) != served;
        served = served | live.platforms;
        match (seen.insert(live.path), is_shown) {
            (true, true) => help(checker, live.path, pages.below(live.path)),
            (true, false) => superseded(checker, live),
            (false, _) => {}
        }
    }
}

fn superseded(checker: &mut Checker, live: Live) {
    let message = format!("another help folder is listed after `{}`", live.path);
    let finding = checker.report(BROKEN_HELP, message).at(&live.item.at);
    finding.help("keep all pages in one help folder: the office reads only the last");
}

fn help(checker: &mut Checker, folder: &str, pages: &[&str]) {
    let tree = checker.tree;
    let languages: Vec<&str> = tree
        .entries_in(folder)
        .filter(|(path, entry)| matches!(entry, Entry::Folder) && parent(path) == folder)
        .map(|(path, _)| &**path)
        .collect();
    let has_index = |language: &&str| tree.contains(&inside(language, "help.idxl"));
    let is_compiled = !languages.is_empty() && languages.iter().all(has_index);
    for language in languages {
        if is_compiled && tree.file(&inside(language, "help.jar")).is_none() {
            let message = format!("`{language}` counts as compiled, and has no `help.jar`");
            let finding = checker.report(BROKEN_HELP, message).in_file(language);
            finding.help("remove `help.idxl`, and the office compiles the pages itself");
        }
        language_name(checker, language);
    }
    if !is_compiled {
        sources(checker, folder, pages);
    }
}

fn language_name(checker: &mut Checker, language: &str) {
    let name = file_name(language);
    if let Some((code, _)) = name.split_once('_')
        && matches!(code.len(), 2 | 3)
    {
        let message = format!("`{name}` is not the name of a language");
        let finding = checker.report(BROKEN_HELP, message).in_file(language);
        finding.help(format!("rename the folder to `{}`", name.replace('_', "-")));
    }
}

fn sources(checker: &mut Checker, folder: &str, pages: &[&str]) {
    let mut misplaced = None;
    if checker.meter(folder).work(64 * pages.len()).is_err() {
        return;
    }
    for path in pages {
        match path[folder.len()..].trim_start_matches('/').split_once('/') {
            Some((_, in_language)) if in_language.contains('/') => {
                if let Some(page) = checker.read_xml(BROKEN_HELP, path, Dialect::Description) {
                    own_name(checker, &page, in_language);
                }
            }
            _ if is_litter(path) => {}
            _ => misplaced = misplaced.or(Some(path)),
        }
    }
    if let Some(path) = misplaced {
        let message = format!("`{path}` is not in a folder below `{folder}/<language>/`");
        checker.report(BROKEN_HELP, message).in_file(path);
    }
}

/// F1 and the index go from a bookmark to the page that `<filename>` names.
fn own_name(checker: &mut Checker, page: &Element, path: &str) {
    let first = |name| {
        page.descendants()
            .find(|element| element.name.local() == name)
    };
    let Some(bookmark) = first("bookmark") else {
        return;
    };
    let (message, at) = match first("filename") {
        Some(Element { text, at, .. }) => {
            let named = text.strip_prefix('/').unwrap_or(text);
            if named == path || url::decode(named) == path {
                return;
            }
            (
                format!("the page's bookmarks lead to `{text}`, and not to it"),
                at,
            )
        }
        None => (
            "the page has bookmarks, and no `<filename>`".to_owned(),
            &bookmark.at,
        ),
    };
    let finding = checker.report(BROKEN_HELP, message).at(at);
    finding.help(format!("write `<filename>/{path}</filename>` in `<topic>`"));
}
