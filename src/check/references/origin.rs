//! Paths that begin with `%origin%`.

use super::resolver::Resolver;
use crate::base::xml::Location;
use crate::check::Checker;
use crate::diagnostic::{Harm, Rule};
use crate::extension::declared::ORIGIN;
use crate::extension::url;
use crate::source::parent;

/// Each is a URL of a file, and the office has no folder to which it could be relative.
#[rustfmt::skip]
const FILE_PROPERTIES: [&str; 5] = ["ImageSmallURL", "ImageBigURL", "IconURL", "HighContrastIconURL", "OptionsPage"];

pub(crate) fn check(resolver: &mut Resolver) {
    let checker = &mut *resolver.checker;
    for property in resolver
        .settings
        .root
        .descendants()
        .flat_map(|node| node.properties())
    {
        for value in &property.values {
            if FILE_PROPERTIES.contains(&property.name.as_str()) {
                without_origin(checker, &value.text, &value.at);
            }
            for reference in value.text.split(ORIGIN).skip(1) {
                origin_file(checker, &property.name, reference.trim_end(), &value.at);
            }
        }
    }
}

pub(crate) const MISSING_ORIGIN_FILE: &Rule = &Rule {
    name: "missing-origin-file",
    summary: "A `%origin%` path in an `.xcu` file leads to no file of the extension, or a path lacks its `%origin%`.",
    effect: "the dictionary, icon or options page does not appear",
    fix: "add the file, or correct the path: `%origin%` is the folder of the `.xcu` file",
    ..Rule::WARNING
};

/// Reports a location that is neither a URL nor begins with a variable of the office.
pub(crate) fn without_origin(checker: &mut Checker, location: &str, at: &Location) {
    let (first, rest) = location.split_once('/').unwrap_or((location, ""));
    let is_misspelt = first.starts_with(['%', '$']) && first.to_lowercase().contains("origin");
    let is_relative = !first.trim().is_empty() && !first.contains([':', '$', '%']);
    if !location.contains(ORIGIN) && (is_misspelt || is_relative) {
        let path = if is_misspelt { rest } else { location };
        let message = format!("`{location}` does not begin with `{ORIGIN}`");
        let finding = checker.report(MISSING_ORIGIN_FILE, message);
        finding.at(at).help(format!("write `{ORIGIN}/{path}`"));
    }
}

fn origin_file(checker: &mut Checker, property: &str, reference: &str, at: &Location) {
    let (tree, folder) = (checker.tree, parent(at.path()));
    let exists = |url: &str| url::resolve(folder, url).is_some_and(|path| tree.contains(&path));
    // The office adds the size and the format to this one.
    let with_size = |size| exists(&format!("{reference}_{size}.bmp"));
    if exists(reference)
        || exists(first_word(reference))
        || exists(before_variable(reference))
        || (property == "ImageIdentifier" && (with_size(16) || with_size(26)))
    {
        return;
    }
    let missing = match property {
        "ImageIdentifier" => format!("{reference}_16.bmp"),
        _ => reference.to_owned(),
    };
    // LibreOffice no longer shows a command's image for high contrast.
    let is_unused =
        property.ends_with("HCURL") && checker.target.behaviour().knows_libreoffice_versions;
    let finding = checker.report_missing(MISSING_ORIGIN_FILE, folder, &missing);
    if is_unused {
        finding.harm(Harm::Nil);
    }
    finding.at(at);
}

/// A value can go on after the path that it begins with, though a path can hold a space too.
pub(crate) fn first_word(reference: &str) -> &str {
    let mut words = reference.split([' ', '\t', '\n', ',', ';', '?', '#']);
    words.next().unwrap_or(reference)
}

/// The folders of a path up to a variable such as `$(vlang)`, which only the office can fill in.
pub(crate) fn before_variable(path: &str) -> &str {
    path.split_once("$(")
        .map_or(path, |(start, _)| parent(start))
}
