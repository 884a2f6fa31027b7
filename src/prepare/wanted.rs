//! What an extension itself names, and so must not be left out of its folder.

use std::collections::BTreeSet;

use crate::base::xml::{Dialect, Element};
use crate::extension::media_type::Kind;
use crate::extension::{Extension, has_suffix, read_xml, url};
use crate::source::{Pattern, Selected, parent};

/// What the extension names, of that which was left out.
pub(crate) fn of(extension: &Extension, selected: &Selected) -> BTreeSet<Pattern> {
    let left_out = BTreeSet::from_iter(selected.left_out.iter().map(|(path, _)| path.as_str()));
    let around = |path: &str| {
        let mut ends = path
            .match_indices('/')
            .map(|(end, _)| end)
            .chain([path.len()]);
        ends.find_map(|end| left_out.get(&path[..end]).copied())
    };
    // What the office registers, such as code, may load what lies beside it.
    let registered = (extension.items().iter()).filter_map(|item| around(item.path.as_deref()?));
    let named = named_paths(extension);
    let named = (named.iter().map(String::as_str)).filter(|path| around(path).is_some());
    registered.chain(named).map(Pattern::literal).collect()
}

fn named_paths(extension: &Extension) -> Vec<String> {
    let skipped = extension.manifest.iter().flat_map(|it| &it.skipped);
    let mut urls = Vec::from_iter(skipped.map(|entry| &entry.url));
    if let Some(description) = extension.described() {
        let texts = [&description.long_description, &description.release_notes];
        let texts = (texts.into_iter()).chain(description.license.iter().map(|it| &it.texts));
        urls.extend(texts.flat_map(|it| &it.all).flat_map(|it| &it.href));
        urls.extend(description.icons.iter().flat_map(|icon| &icon.value));
    }
    let mut paths = Vec::from_iter(urls.into_iter().filter_map(|it| url::resolve("", it)));

    let listed = (extension.items().iter())
        .filter(|item| matches!(item.kind, Kind::ConfigurationData | Kind::Components))
        .filter_map(|item| Some((item.path.as_deref()?, Dialect::Registry)));
    let dialogs = (extension.tree.files())
        .filter(|(path, _)| has_suffix(path, ".xdl"))
        .map(|(path, _)| (&**path, Dialect::Description));
    for (file, dialect) in listed.chain(dialogs) {
        if let Ok(root) = read_xml(&extension.tree, file, dialect) {
            paths.extend((root.descendants()).flat_map(|it| paths_in(it, parent(file))));
        }
    }
    paths
}

/// `folder` is that of the element's file.
fn paths_in<'a>(element: &'a Element, folder: &'a str) -> impl Iterator<Item = String> + 'a {
    let path_of = move |value: &str| match value.strip_prefix("vnd.sun.star.extension://") {
        Some(rest) => url::resolve("", rest.split_once('/')?.1),
        None => url::resolve(folder, value.strip_prefix("%origin%/")?),
    };
    let attributes = element.attributes.iter().map(|(_, value)| value.as_str());
    // A text is one value, or a list of them.
    let text = [element.text.trim()].into_iter();
    let values = attributes
        .chain(text)
        .chain(element.text.split_whitespace());
    let component = (element.attribute("uri")).and_then(|uri| url::resolve(folder, uri));
    values.filter_map(path_of).chain(component)
}
