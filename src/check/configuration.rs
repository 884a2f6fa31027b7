//! `.xcu` and `.xcs` files, and the files and scripts that they refer to.

use super::set::Claimed;
use super::{Review, rules};
use crate::base::xml::{Dialect, Element, Location};
use crate::extension::configuration::{self, NAMESPACE};
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;
use crate::extension::{has_suffix, read_xml, url};
use crate::source::parent;

const ORIGIN: &str = "%origin%";

pub fn check(review: &mut Review) {
    for (item, path) in review.live_items(|kind| kind == Kind::ConfigurationSchema) {
        if let Some(root) = read(review, path, "component-schema") {
            let component = configuration::component(&root).unwrap_or_default();
            review.claim(Claimed::Schema, &component, item, &root.at);
        }
    }
    for (item, path) in review.live_items(|kind| kind == Kind::ConfigurationData) {
        if let Some(root) = read(review, path, "component-data") {
            data(review, item, &root, parent(path));
        }
    }
    dialogs(review);
}

fn read(review: &mut Review, path: &str, root_name: &str) -> Option<Element> {
    let root = read_xml(review.tree(), path, Dialect::Registry)
        .inspect_err(|unread| review.report_malformed(rules::MALFORMED_CONFIGURATION, unread))
        .ok()?;
    // A profile's list of changes is also configuration data.
    let is_list = root_name == "component-data" && root.name.is(NAMESPACE, "items");
    if is_list || (root.name.is(NAMESPACE, root_name) && configuration::component(&root).is_some())
    {
        return Some(root);
    }
    let help = format!(
        "begin with `<oor:{root_name} xmlns:oor=\"{NAMESPACE}\" oor:package=\"…\" oor:name=\"…\">`"
    );
    let message =
        format!("the root of `{path}` is not `oor:{root_name}` with a package and a name");
    let finding = review.report(rules::MALFORMED_CONFIGURATION, message);
    finding.at(&root.at).help(help);
    None
}

fn data(review: &mut Review, item: &Item, root: &Element, folder: &str) {
    for node in configuration::dictionaries(root) {
        let name = configuration::name(node).unwrap_or_default();
        review.claim(Claimed::Dictionary, name, item, &node.at);
    }
    for (property, value) in configuration::values(root) {
        per_user_url(review, &value.text, &value.at);
        for reference in value.text.split(ORIGIN).skip(1) {
            origin_file(review, property, folder, reference.trim_end(), &value.at);
        }
    }
}

fn origin_file(review: &mut Review, property: &str, folder: &str, reference: &str, at: &Location) {
    let tree = review.tree();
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
    review
        .report_missing(rules::MISSING_ORIGIN_FILE, folder, &missing)
        .at(at);
}

/// A dialog's controls call scripts by URL too.
fn dialogs(review: &mut Review) {
    let tree = review.tree();
    let dialogs = tree.files().filter(|(path, _)| has_suffix(path, ".xdl"));
    for root in dialogs.filter_map(|(path, _)| read_xml(tree, path, Dialect::Description).ok()) {
        for element in root.descendants() {
            if let Some(script) = element.attribute_where(|name| name.local() == "macro-name") {
                per_user_url(review, script, &element.at);
            }
        }
    }
}

fn per_user_url(review: &mut Review, text: &str, at: &Location) {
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
    review.report(rules::PER_USER_URL, cause).at(at);
}
