//! Paths that begin with `%origin%`.

use std::collections::HashSet;
use std::ptr;

use super::resolver::Resolver;
use crate::base::xml::Location;
use crate::check::Checker;
use crate::diagnostic::{Harm, Rule};
use crate::extension::declared::ORIGIN;
use crate::extension::declared::menus::ADDONS;
use crate::extension::declared::paths::before_variable;
use crate::extension::settings::{Node, Value};
use crate::extension::url;
use crate::source::parent;

/// Each is a URL of a file, and the office has no folder to which it could be relative.
#[rustfmt::skip]
const FILE_PROPERTIES: [&str; 5] = ["ImageSmallURL", "ImageBigURL", "IconURL", "HighContrastIconURL", "OptionsPage"];

pub(crate) fn check(resolver: &mut Resolver) {
    let spare = spare_images(resolver);
    let checker = &mut *resolver.checker;
    for node in resolver.settings.root.descendants() {
        for property in node.properties() {
            let name = property.name.as_str();
            // LibreOffice no longer shows a command's image for high contrast.
            let is_unused = spare.contains(&ptr::from_ref(node))
                || (name.ends_with("HCURL")
                    && checker.target.behaviour().knows_libreoffice_versions);
            let harm = Harm::partial_if(!is_unused);
            for value in &property.values {
                let has_origin = value.text.contains(ORIGIN) && !is_escaped(value);
                if FILE_PROPERTIES.contains(&name) && !is_unused {
                    without_origin(checker, &value.text, &value.at);
                }
                for reference in value.text.split(ORIGIN).skip(1).take_while(|_| has_origin) {
                    origin_file(checker, name, reference.trim_end(), &value.at, harm);
                }
            }
        }
    }
}

/// The office replaces `%origin%` before it parses the file, and so not one with a `&#37;`.
fn is_escaped(value: &Value) -> bool {
    let rest = &value.at.file_text()[value.at.span().start + 1..];
    let tag = rest
        .split(|it: char| it == '>' || it.is_whitespace())
        .next();
    let written = tag.and_then(|tag| rest.split(&format!("</{tag}")).next());
    written.is_some_and(|text| text.contains("&#") && !text.contains(ORIGIN))
}

/// The nodes of images in which a missing file costs nothing: no entry has their command, or they
/// have one size, which the office scales to the other.
fn spare_images(resolver: &Resolver) -> HashSet<*const Node> {
    let sets = resolver.settings.members(&format!("{ADDONS}/AddonUI"));
    let (images, others): (Vec<_>, Vec<_>) = sets.partition(|set| set.name == "Images");
    let entries = others.into_iter().flat_map(Node::descendants);
    let commands: HashSet<&str> = entries.map(|entry| entry.text("URL")).collect();
    let is_there = |value: &Value| {
        let rest = value.text.strip_prefix(ORIGIN);
        let path = rest.and_then(|rest| url::resolve(parent(value.at.path()), rest));
        path.is_some_and(|path| resolver.checker.tree.file(&path).is_some())
    };
    let mut spare = HashSet::new();
    for image in images.into_iter().flat_map(Node::children) {
        let (command, Some(files)) = (image.text("URL"), image.child("UserDefinedImages")) else {
            continue;
        };
        let sizes = ["ImageSmallURL", "ImageBigURL"].map(|size| files.given(size));
        let is_shown = || {
            command.starts_with(".uno:")
                || commands.contains(command)
                || resolver.code_may_name(command)
        };
        if sizes.into_iter().flatten().any(is_there) || !is_shown() {
            spare.insert(ptr::from_ref(files));
        }
    }
    spare
}

pub(crate) const MISSING_ORIGIN_FILE: &Rule = &Rule {
    name: "missing-origin-file",
    summary: "A `%origin%` path in an `.xcu` file leads to no file of the extension, or a path lacks its `%origin%`. It is a note for an image or a folder that nobody would miss.",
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

fn origin_file(checker: &mut Checker, property: &str, reference: &str, at: &Location, harm: Harm) {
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
    let finding = checker.report_missing(MISSING_ORIGIN_FILE, folder, &missing);
    finding.at(at).harm(harm);
}

/// A value can go on after the path that it begins with, though a path can hold a space too.
pub(crate) fn first_word(reference: &str) -> &str {
    let mut words = reference.split([' ', '\t', '\n', ',', ';', '?', '#']);
    words.next().unwrap_or(reference)
}
