//! Filters, and the types of file that they read and write.

use super::origin::without_origin;
use super::resolver::{Member, Reference, Resolver};
use super::{modules, services};
use crate::base::xml::{Dialect, Element, Location};
use crate::diagnostic::Rule;
use crate::extension::declared::ORIGIN;
use crate::extension::declared::command::matches;
use crate::extension::declared::filters::{Direction, EXPORT, Filter, IMPORT, TYPES, XSLT};
use crate::extension::settings::Value;
use crate::extension::{Unread, read_xml, url};
use crate::source::parent;
use crate::target::inventory::Supplied;

const TYPE: Member = Member {
    noun: "type",
    component: TYPES,
};
const THIRD_PARTY: &str = "3RDPARTYFILTER";
const XSLT_NAMESPACE: &str = "http://www.w3.org/1999/XSL/Transform";

pub(crate) const BROKEN_FILTER: &Rule = &Rule {
    name: "broken-filter",
    summary: "A filter lacks its type, module, flags or stylesheet, or names an unknown one.",
    effect: "the office cannot open or save a file with it",
    fix: "give it a `Type`, a `DocumentService`, and `Flags` such as `EXPORT ALIEN 3RDPARTYFILTER`",
    ..Rule::WARNING
};

pub(crate) const FATAL_FILTER: &Rule = &Rule {
    name: "fatal-filter",
    summary: "An XML filter's `UserData` is too short or names an unknown importer, or a type's `URLPattern` matches the office's own documents.",
    effect: "the office aborts when the filter is used, or cannot make or open a document",
    fix: "list the converter, a spare item, the importer and the exporter, and set `oor:separator=\",\"` if commas part them",
    ..Rule::ERROR
};

pub(crate) fn check(resolver: &mut Resolver) {
    let (declared, stock) = (resolver.declared, resolver.stock);
    for file_type in &declared.types {
        resolver.offer_member(TYPE, &file_type.node.name);
        if let Some(patterns) = file_type.url_patterns
            && !stock.has(Supplied::Type, &file_type.node.name)
        {
            url_patterns(resolver, patterns);
        }
        if let Some(service) = file_type.detector {
            services::expect(resolver, &service.text, &service.at);
        }
    }
    // A change to one of the office's own gives only what differs.
    for one in &declared.filters {
        if !stock.has(Supplied::Filter, &one.node.name) {
            filter(resolver, one);
        }
    }
}

fn filter(resolver: &mut Resolver, filter: &Filter) {
    let (node, directions) = (filter.node, directions(resolver, filter));
    if directions.is_empty() {
        return;
    }
    match filter
        .file_type
        .map(|name| Reference::of(name, BROKEN_FILTER))
    {
        _ if filter.is_named_by_a_type || !directions.contains(&IMPORT) => {}
        Some(reference) => resolver.expect_member(TYPE, Some(Supplied::Type), reference),
        None => drop(resolver.report_lack(BROKEN_FILTER, node, "`Type`")),
    }
    match filter.module {
        Some(name) => _ = modules::expect(resolver, Reference::of(name, BROKEN_FILTER)),
        None => drop(resolver.report_lack(BROKEN_FILTER, node, "`DocumentService`")),
    }
    if let Some(service) = filter.service {
        services::expect(resolver, &service.text, &service.at);
    }
    if filter.uses_xml_adaptor() {
        user_data(resolver, filter, &directions);
    }
}

/// A filter with neither flag is switched off, unless a slip has cost it one.
fn directions(resolver: &mut Resolver, filter: &Filter) -> Vec<&'static Direction> {
    let Some(flags) = filter.flags else {
        resolver.report_lack(BROKEN_FILTER, filter.node, "`Flags`");
        return Vec::new();
    };
    if filter.node.is_incomplete && flags.text.contains(',') {
        return Vec::new();
    }
    let directions = Vec::from_iter(
        [IMPORT, EXPORT]
            .into_iter()
            .filter(|it| filter.has(it.flag)),
    );
    let is_lost = |flag: &&str| filter.is_meant_to_have(flag) && !filter.has(flag);
    if let Some(lost) = [IMPORT.flag, EXPORT.flag, THIRD_PARTY]
        .into_iter()
        .find(is_lost)
    {
        let message = format!("the office does not find `{lost}` among these flags");
        let finding = resolver.report(BROKEN_FILTER, &flags.at, message);
        finding.help("write them in capitals, with spaces between them");
    } else if filter.uses_xml_adaptor() && !filter.has(THIRD_PARTY) && !directions.is_empty() {
        let message =
            format!("without `{THIRD_PARTY}` the office does not call the filter's service");
        let finding = resolver.report(BROKEN_FILTER, &flags.at, message);
        finding.help("add that flag");
    }
    directions
}

fn user_data(resolver: &mut Resolver, filter: &Filter, directions: &[&Direction]) {
    let Some(data) = filter.user_data else {
        let message = format!("`{}` has no `UserData`", filter.node.name);
        resolver.report(FATAL_FILTER, &filter.node.at, message);
        return;
    };
    let (items, count) = (&data.items, data.items.len());
    if let Some(short) = directions
        .iter()
        .rfind(|direction| count <= direction.service)
    {
        let message = format!(
            "the office reads item {} of `UserData`, which has {count}",
            short.service + 1
        );
        resolver.report(FATAL_FILTER, &data.at, message);
        return;
    }
    services::expect(resolver, &items[0], &data.at);
    for direction in directions {
        let rule = if *direction == IMPORT {
            FATAL_FILTER
        } else {
            services::MISSING_SERVICE
        };
        let service = Reference::of(data, rule).to(&items[direction.service]);
        services::expect_under(resolver, service);
        if items[0] == XSLT {
            stylesheet(resolver, data, direction);
        }
    }
}

fn stylesheet(resolver: &mut Resolver, data: &Value, direction: &Direction) {
    let location = data
        .items
        .get(direction.stylesheet)
        .map_or("", |item| item.trim());
    let file = |relative| url::resolve(parent(data.at.path()), relative);
    if location.is_empty() {
        let message = format!(
            "`UserData` names no stylesheet for {}",
            direction.flag.to_lowercase()
        );
        let finding = resolver.report(BROKEN_FILTER, &data.at, message);
        finding.help(format!(
            "give its `%origin%` path as item {}",
            direction.stylesheet + 1
        ));
    } else if let Some(path) = location.strip_prefix(ORIGIN).and_then(file) {
        stylesheet_file(resolver, &path);
    } else if !location.starts_with("../") {
        // A path such as `../share/xslt` leads from the office's programs to its own stylesheets.
        without_origin(resolver.checker, location, &data.at);
    }
}

/// The office's XSLT parser loads a DTD, and ours does not. So a stylesheet with one is not judged.
fn stylesheet_file(resolver: &mut Resolver, path: &str) {
    let has_dtd = |at: &Location| at.file_text().contains("<!DOCTYPE");
    match read_xml(resolver.checker.tree, path, Dialect::Description) {
        Ok(root) if !has_dtd(&root.at) => stylesheet_root(resolver, &root),
        Err(Unread::Malformed(error))
            if error.at.file_text().contains('<') && !has_dtd(&error.at) =>
        {
            let message = format!("`{path}` is malformed: {}", error.message);
            resolver
                .report(BROKEN_FILTER, &error.at, message)
                .help("correct the XML");
        }
        _ => {}
    }
}

fn stylesheet_root(resolver: &mut Resolver, root: &Element) {
    // Any element with an `xsl:version` is a stylesheet of one template.
    if root.name.namespace.as_deref() != Some(XSLT_NAMESPACE)
        && root.attribute_in(XSLT_NAMESPACE, "version").is_none()
    {
        let message = format!("`<{}>` is not in the namespace of XSLT", root.name.written);
        let finding = resolver.report(BROKEN_FILTER, &root.at, message);
        finding.help(format!("declare its prefix as `{XSLT_NAMESPACE}`"));
    }
    let (tree, folder) = (resolver.checker.tree, parent(root.at.path()));
    // One that leads out of the extension may be the office's own.
    let is_absent = |href: &&str| {
        !url::is_absolute(href)
            && !href.starts_with('/')
            && url::resolve(folder, href).is_some_and(|path| !tree.contains(&path))
    };
    for tag in ["import", "include"] {
        for part in root.children_named(XSLT_NAMESPACE, tag) {
            if let Some(href) = part.attribute("href").filter(is_absent) {
                let finding = resolver.checker.report_missing(BROKEN_FILTER, folder, href);
                finding
                    .at(&part.at)
                    .help("add the file, or write its path exactly, from this stylesheet's folder");
            }
        }
    }
}

/// A type whose pattern matches is taken without a look at the file.
fn url_patterns(resolver: &mut Resolver, patterns: &Value) {
    const OWN_DOCUMENTS: [&str; 2] = ["file:///home/a.odt", "file:///home/a.ods"];

    let is_greedy = |pattern: &&String| OWN_DOCUMENTS.iter().any(|url| matches(pattern, url));
    if let Some(pattern) = patterns.items.iter().find(is_greedy) {
        let message = format!("`{pattern}` matches the office's own documents");
        let finding = resolver.report(FATAL_FILTER, &patterns.at, message);
        finding.help("leave `URLPattern` empty, and list the endings in `Extensions`");
    }
}
