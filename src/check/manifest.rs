//! The manifest: whether the office finds what it lists.

use std::collections::HashSet;

use super::{Review, rules};
use crate::base::layout::MANIFEST;
use crate::extension::manifest::{Item, Manifest, Skipped};
use crate::extension::media_type::{Kind, PREFIX, Skip};
use crate::extension::{Unread, amend, url};
use crate::source::{Tree, file_name, parent};

pub fn check(review: &mut Review) {
    let manifest = match &review.extension.manifest {
        Ok(manifest) => manifest,
        Err(Unread::Missing) => return missing(review),
        Err(unread) => return review.report_malformed(rules::MALFORMED_MANIFEST, unread),
    };
    for entry in &manifest.skipped {
        skipped(review, entry);
    }
    for item in &manifest.items {
        platform_parameter(review, item);
        if !review.platforms_of(item).is_empty() {
            target(review, item);
        }
    }
    if review
        .live_items(|kind| kind != Kind::BundleDescription)
        .is_empty()
    {
        let message = "the manifest lists nothing that the office would register";
        review
            .report(rules::NOTHING_TO_REGISTER, message)
            .at(&manifest.at);
    }
    unlisted(review, manifest);
}

fn missing(review: &mut Review) {
    let tree = review.tree();
    let finding = review.report(rules::MISSING_MANIFEST, format!("there is no `{MANIFEST}`"));
    finding.in_file(MANIFEST);
    if let Some(name) = tree.find_ignoring_case(MANIFEST) {
        finding.help(format!("rename `{name}` to `{MANIFEST}`"));
    } else if amend::missing_manifest(tree).is_some() {
        finding.help("add one, or pass --repair to generate it from the file names");
    }
}

fn skipped(review: &mut Review, entry: &Skipped) {
    use Kind::{Components, ConfigurationData, ConfigurationSchema};
    let (message, meant) = match (&entry.reason, Kind::by_suffix(&entry.url)) {
        (Skip::Mistaken(cause, meant), _) => (cause.clone(), meant.clone()),
        (Skip::Foreign, Some(kind @ (ConfigurationData | ConfigurationSchema | Components))) => (
            format!("`{}` has a media type that the office ignores", entry.url),
            Some(format!("{PREFIX}{}", kind.name())),
        ),
        (Skip::Foreign, _) => return,
    };
    let finding = review.report(rules::SKIPPED_ENTRY, message).at(&entry.at);
    if let Some(meant) = meant {
        finding.help(format!("did you mean `{meant}`?"));
    }
}

fn platform_parameter(review: &mut Review, item: &Item) {
    if let (Some(tokens), true) = (&item.platform_tokens, item.platforms.is_empty()) {
        let message = format!("`platform={}` matches no platform", tokens.join(","));
        review
            .report(rules::PLATFORM_PARAMETER, message)
            .at(&item.at);
    }
}

fn target(review: &mut Review, item: &Item) {
    let (tree, url) = (review.tree(), &item.url);
    let exists = |path: &str| match item.kind.is_folder() {
        true => tree.contains(path),
        false => tree.file(path).is_some(),
    };
    let Some(path) = item.path.as_deref().filter(|path| exists(path)) else {
        let is_literal = Tree::join("", url).is_some_and(|path| exists(&path));
        let finding = if is_literal {
            let message = format!("the `#`, `?` or `%` in `{url}` is not escaped");
            let help = format!("write `{}`", url::encode(url));
            review.report(rules::UNESCAPED_PATH, message).help(help)
        } else {
            review.report_missing(rules::MISSING_FILE, "", url)
        };
        finding.at(&item.at);
        return;
    };
    // The office keeps these paths in ASCII lists, with spaces between them.
    let rule = match item.kind {
        Kind::Components | Kind::RdbTypes if url.contains(' ') => rules::SPACE_IN_REGISTRY_PATH,
        Kind::Components | Kind::RdbTypes | Kind::ConfigurationData | Kind::ConfigurationSchema
            if url.contains(' ') || !url.is_ascii() =>
        {
            rules::UNESCAPED_PATH
        }
        _ => return,
    };
    let message = format!("`{url}` has a raw space or non-ASCII character");
    let help = format!("write `{}`", url::encode(path));
    review.report(rule, message).at(&item.at).help(help);
}

fn unlisted(review: &mut Review, manifest: &Manifest) {
    let skipped = manifest.skipped.iter().map(|entry| &entry.url);
    let listed: HashSet<String> = manifest
        .items
        .iter()
        .map(|item| &item.url)
        .chain(skipped)
        .filter_map(|url| Tree::join("", &url::decode(url).to_lowercase()))
        .collect();
    for (path, _) in review.tree().files() {
        let wanted = match Kind::by_suffix(path) {
            Some(Kind::ConfigurationData | Kind::ConfigurationSchema | Kind::Components) => path,
            _ if file_name(path) == "script.xlb" => parent(path),
            _ => continue,
        };
        if !listed.contains(&wanted.to_lowercase()) && !amend::is_litter(path) {
            let message = format!("`{path}` is not listed in the manifest");
            review.report(rules::UNLISTED_FILE, message).in_file(path);
        }
    }
}
