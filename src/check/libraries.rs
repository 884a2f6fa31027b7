//! The folders that a manifest lists: Basic and dialog libraries, script parcels and help.

use super::set::Claimed;
use super::{Review, Rule, rules};
use crate::base::xml::{Dialect, Element};
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;
use crate::extension::{has_suffix, read_xml, url};
use crate::source::{Tree, file_name};

pub fn check(review: &mut Review) {
    for (item, folder) in review.live_items(Kind::is_folder) {
        match item.kind {
            Kind::Scripts => parcel(review, item, folder),
            Kind::Help => help(review, folder),
            _ => library(review, item, folder),
        }
    }
}

fn inside(folder: &str, name: &str) -> String {
    Tree::join(folder, name).unwrap_or_default()
}

fn read(review: &mut Review, rule: &Rule, path: &str) -> Option<Element> {
    read_xml(review.tree(), path, Dialect::Description)
        .inspect_err(|unread| review.report_malformed(rule, unread))
        .ok()
}

/// The value of an attribute on each element of that local name.
fn listed<'a>(
    root: &'a Element,
    element: &'a str,
    attribute: &'a str,
) -> impl Iterator<Item = (&'a str, &'a Element)> {
    let elements = root
        .descendants()
        .filter(move |it| it.name.local() == element);
    elements.filter_map(move |it| Some((it.attribute_where(|name| name.local() == attribute)?, it)))
}

fn library(review: &mut Review, item: &Item, folder: &str) {
    // A Basic library brings its dialogs along.
    let parts = [
        ("script.xlb", "xba", Claimed::BasicLibrary),
        ("dialog.xlb", "xdl", Claimed::DialogLibrary),
    ];
    let parts = &parts[usize::from(item.kind == Kind::DialogLibrary)..];
    let tree = review.tree();
    let has = |name: &str| tree.file(&inside(folder, name)).is_some();
    if !parts.iter().any(|(index, ..)| has(index)) {
        let message = format!("the library `{folder}` has no `{}`", parts[0].0);
        review.report(rules::BROKEN_LIBRARY, message).at(&item.at);
    }
    for (index, suffix, claimed) in parts {
        let Some(root) = read(review, rules::BROKEN_LIBRARY, &inside(folder, index)) else {
            continue;
        };
        let mut modules = listed(&root, "element", "name").peekable();
        if modules.peek().is_some() {
            review.claim(*claimed, file_name(folder), item, &item.at);
        }
        for (module, element) in modules {
            let file = format!("{module}.{suffix}");
            // A module that is protected by a password is stored as `.pba`.
            if !has(&file) && !has(&format!("{module}.pba")) {
                let url = url::encode(&file);
                review
                    .report_missing(rules::BROKEN_LIBRARY, folder, &url)
                    .at(&element.at);
            }
        }
    }
}

fn parcel(review: &mut Review, item: &Item, folder: &str) {
    let tree = review.tree();
    let descriptor = inside(folder, "parcel-descriptor.xml");
    if !tree.contains(&descriptor) {
        let is_python = has_suffix(folder, ".py")
            || tree
                .files_in(folder)
                .any(|(path, _)| has_suffix(path, ".py"));
        let (rule, message) = match is_python {
            true => (rules::PYTHON_MACROS, "holds Python macros"),
            false => (rules::BROKEN_PARCEL, "has no `parcel-descriptor.xml`"),
        };
        review
            .report(rule, format!("`{}` {message}", item.url))
            .at(&item.at);
    }
    let Some(root) = read(review, rules::BROKEN_PARCEL, &descriptor) else {
        return;
    };
    match root.attribute("language") {
        None => {
            let message = "the parcel names no `language`";
            review.report(rules::BROKEN_PARCEL, message).at(&root.at);
        }
        Some("Python") => {
            let message = format!("`{}` holds Python macros", item.url);
            review.report(rules::PYTHON_MACROS, message).at(&root.at);
        }
        // Java names a method, and the others a file.
        Some("Java") => {}
        Some(_) => {
            for (script, element) in listed(&root, "functionname", "value") {
                if !tree.contains(&inside(folder, script)) {
                    let url = url::encode(script);
                    review
                        .report_missing(rules::BROKEN_PARCEL, folder, &url)
                        .at(&element.at);
                }
            }
        }
    }
}

fn help(review: &mut Review, folder: &str) {
    let identifier = review.extension.identifier();
    let pages = review.tree().files_in(folder);
    for (path, _) in pages.filter(|(path, _)| has_suffix(path, ".xhp")) {
        read(review, rules::BROKEN_HELP, path);
        let parts: Vec<&str> = path[folder.len()..]
            .trim_start_matches('/')
            .split('/')
            .collect();
        let in_place = |id| matches!(parts[..], [_, name, _, ..] if url::decode(name) == id);
        if let Some(identifier) = identifier.filter(|&identifier| !in_place(identifier)) {
            let message = format!("`{path}` is not under `{folder}/<language>/{identifier}/`");
            review.report(rules::BROKEN_HELP, message).in_file(path);
        }
    }
}
