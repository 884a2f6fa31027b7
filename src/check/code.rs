//! UNO components and type libraries.

use super::set::Claimed;
use super::{Review, rules};
use crate::base::xml::{Dialect, Location};
use crate::extension::binary::Binary;
use crate::extension::components::{self, Component};
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;
use crate::extension::{read_xml, url};
use crate::source::parent;
use crate::target::platform::PlatformSet;

pub fn check(review: &mut Review) {
    // Where the native code that was found can run.
    let mut native = Vec::new();
    for (item, path) in review.live_items(|_| true) {
        match item.kind {
            Kind::Components => native.extend(components_file(review, item, path)),
            Kind::NativeComponent => native.push(library(review, item, path, &item.at)),
            Kind::PythonComponent => python(review, item, path),
            Kind::JavaComponent | Kind::JavaTypes => {
                signature(review, item, path, "a jar", &[b"PK"])
            }
            Kind::RdbTypes => {
                signature(review, item, path, "a type library", &[b"UNOIDL", b"CSMH"])
            }
            _ => {}
        }
    }
    no_native_code(review, &native);
}

fn components_file(review: &mut Review, item: &Item, path: &str) -> Vec<PlatformSet> {
    let mut native = Vec::new();
    for component in read_components(review, path) {
        for it in &component.implementations {
            review.claim(Claimed::Implementation, &it.value, item, &it.at);
        }
        if url::is_absolute(&component.uri) {
            continue;
        }
        let folder = parent(path);
        match url::resolve(folder, &component.uri).filter(|it| review.tree().contains(it)) {
            Some(target) if component.loader.ends_with("SharedLibrary") => {
                native.push(library(review, item, &target, &component.at));
            }
            Some(_) => {}
            None => {
                let finding = review.report_missing(rules::MISSING_FILE, folder, &component.uri);
                finding.at(&component.at);
            }
        }
    }
    native
}

fn read_components(review: &mut Review, path: &str) -> Vec<Component> {
    // The office passes over an empty file.
    if review.tree().file(path).is_none_or(|file| file.size == 0) {
        return Vec::new();
    }
    match read_xml(review.tree(), path, Dialect::Registry).map(|root| components::read(&root)) {
        Ok(Ok(components)) => return components,
        Ok(Err(fault)) => {
            let message = format!("`{path}` is malformed: {}", fault.value);
            review
                .report(rules::MALFORMED_COMPONENTS, message)
                .at(&fault.at);
        }
        Err(unread) => review.report_malformed(rules::MALFORMED_COMPONENTS, &unread),
    }
    Vec::new()
}

fn python(review: &mut Review, item: &Item, path: &str) {
    let script = Location::start_of(path, review.extension.text(path).unwrap_or_default());
    for it in components::python_implementations(&script) {
        review.claim(Claimed::PythonImplementation, &it.value, item, &it.at);
    }
}

fn signature(review: &mut Review, item: &Item, path: &str, what: &str, starts: &[&[u8]]) {
    let head = review.tree().file(path).and_then(|file| file.head(8).ok());
    if head.is_some_and(|head| !starts.iter().any(|start| head.starts_with(start))) {
        let message = format!("`{path}` is not {what}");
        review.report(rules::WRONG_BINARY, message).at(&item.at);
    }
}

/// Returns the platforms that this library serves, or on which its fault was just reported.
fn library(review: &mut Review, item: &Item, path: &str, at: &Location) -> PlatformSet {
    let declared = review.platforms_of(item);
    let Some(binary) = review.tree().file(path).and_then(Binary::read) else {
        let message = format!("`{path}` is not a native library");
        review.report(rules::WRONG_BINARY, message).at(at);
        return declared;
    };
    let runs_on = binary.platforms();
    if (runs_on & item.platforms & review.extension.platforms()).is_empty() {
        let message = format!("`{path}` is {binary}, and is declared for another platform");
        review.report(rules::WRONG_BINARY, message).at(at);
        return declared;
    }
    runs_on & declared
}

fn no_native_code(review: &mut Review, found: &[PlatformSet]) {
    let extension = review.extension;
    let is_code = |item: &&Item| match item.kind {
        Kind::NativeComponent => true,
        Kind::Components => item.platform_tokens.is_some() || !found.is_empty(),
        _ => false,
    };
    let Some(first) = extension.items().iter().find(is_code) else {
        return;
    };
    // A `.components` file made for the target may well name Java or Python.
    let has_own_components = |review: &Review, target| {
        let listed = review.live_items(|kind| kind == Kind::Components);
        listed
            .iter()
            .any(|(it, _)| it.platform_tokens.is_some() && it.platforms.contains(target))
    };
    for &target in &review.target.platforms {
        let is_served = found.iter().any(|set| set.contains(target))
            || (found.is_empty() && has_own_components(review, target));
        if extension.platforms().contains(target) && !is_served {
            let message = format!("none of the native code is for `{target}`");
            review.report(rules::NO_NATIVE_CODE, message).at(&first.at);
        }
    }
}
