//! The names by which settings and dialogs refer to files, macros and services.

use super::components::Code;
use super::{Checker, Rule};
use crate::base::xml::{Dialect, Location};
use crate::extension::settings::Settings;
use crate::extension::{has_suffix, read_xml, url};
use crate::source::parent;

pub const RULES: &[&Rule] = &[MISSING_ORIGIN_FILE, PER_USER_URL];

const ORIGIN: &str = "%origin%";

pub fn check(checker: &mut Checker, settings: &Settings, _code: &[Code]) {
    for property in settings
        .root
        .descendants()
        .flat_map(|node| &node.properties)
    {
        for value in &property.values {
            per_user_url(checker, &value.text, &value.at);
            for reference in value.text.split(ORIGIN).skip(1) {
                origin_file(
                    checker,
                    &property.name,
                    parent(value.at.path()),
                    reference.trim_end(),
                    &value.at,
                );
            }
        }
    }
    dialogs(checker);
}

const MISSING_ORIGIN_FILE: &Rule = &Rule {
    name: "missing-origin-file",
    summary: "A `%origin%` path in an `.xcu` file leads to no file of the extension.",
    effect: "the dictionary, icon or options page does not appear",
    fix: "add the file, or correct the path: `%origin%` is the folder of the `.xcu` file",
    ..Rule::WARNING
};

fn origin_file(
    checker: &mut Checker,
    property: &str,
    folder: &str,
    reference: &str,
    at: &Location,
) {
    let tree = checker.tree;
    let exists = |url: &str| url::resolve(folder, url).is_some_and(|path| tree.contains(&path));
    // A value can go on after the path, and a path can hold a space.
    let first = reference
        .split([' ', '\t', '\n', ',', ';', '?', '#'])
        .next();
    // The office adds the size and the format to this one.
    let with_size = |size| exists(&format!("{reference}_{size}.bmp"));
    if exists(reference)
        || first.is_some_and(exists)
        || (property == "ImageIdentifier" && (with_size(16) || with_size(26)))
    {
        return;
    }
    let missing = match property {
        "ImageIdentifier" => format!("{reference}_16.bmp"),
        _ => reference.to_owned(),
    };
    checker
        .report_missing(MISSING_ORIGIN_FILE, folder, &missing)
        .at(at);
}

/// A dialog's controls call scripts by URL too.
fn dialogs(checker: &mut Checker) {
    let tree = checker.tree;
    let dialogs = tree.files().filter(|(path, _)| has_suffix(path, ".xdl"));
    for root in dialogs.filter_map(|(path, _)| read_xml(tree, path, Dialect::Description).ok()) {
        for element in root.descendants() {
            if let Some(script) = element.attribute_where(|name| name.local() == "macro-name") {
                per_user_url(checker, script, &element.at);
            }
        }
    }
}

const PER_USER_URL: &Rule = &Rule {
    name: "per-user-url",
    summary: "A script URL or path names the `.oxt` file, or a place of user or shared extensions.",
    effect: "nothing is there once the extension is bundled, so the command fails",
    fix: "call a UNO component or a Basic macro instead, and name files with `%origin%`",
    ..Rule::WARNING
};

fn per_user_url(checker: &mut Checker, text: &str, at: &Location) {
    let is_script = text.contains("vnd.sun.star.script:");
    let cause = if is_script && (text.contains(".oxt|") || text.contains(".oxt/")) {
        "this script URL names the `.oxt` file, and a bundled directory has no such name"
    } else if is_script && (text.contains("location=user") || text.contains(":uno_packages")) {
        "this script URL looks among the user's or the shared extensions"
    } else if text.contains("UNO_USER_PACKAGES") || text.contains("UNO_SHARED_PACKAGES") {
        "this path leads to the user's or the shared extensions"
    } else {
        return;
    };
    checker.report(PER_USER_URL, cause).at(at);
}
