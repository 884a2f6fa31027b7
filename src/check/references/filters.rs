//! Filters, and the types of file that they read and write.

use std::collections::HashSet;

use super::origin::{ORIGIN, without_origin};
use super::resolver::{Reference, Resolver, given, text};
use super::{modules, services};
use crate::base::xml::{Dialect, Element, Location};
use crate::check::Rule;
use crate::extension::settings::{Node, Value};
use crate::extension::{Unread, read_xml, url};
use crate::source::parent;
use crate::target::inventory::Supplied;

pub const RULES: &[&Rule] = &[BROKEN_FILTER, FATAL_FILTER];

pub const FILTERS: &str = "org.openoffice.TypeDetection.Filter/Filters";
pub const TYPES: &str = "org.openoffice.TypeDetection.Types/Types";
const TYPE: &str = "type";
const IMPORT: &str = "IMPORT";
const THIRD_PARTY: &str = "3RDPARTYFILTER";
pub const XML_ADAPTOR: &str = "com.sun.star.comp.Writer.XmlFilterAdaptor";
const XSLT_NAMESPACE: &str = "http://www.w3.org/1999/XSL/Transform";
pub const XSLT: &str = "com.sun.star.documentconversion.XSLTFilter";

const BROKEN_FILTER: &Rule = &Rule {
    name: "broken-filter",
    summary: "A filter lacks its type, module, flags or stylesheet, or names an unknown one.",
    effect: "the office cannot open or save a file with it",
    fix: "give it a `Type`, a `DocumentService`, and `Flags` such as `EXPORT ALIEN 3RDPARTYFILTER`",
    ..Rule::WARNING
};

const FATAL_FILTER: &Rule = &Rule {
    name: "fatal-filter",
    summary: "An XML filter's `UserData` is too short or names an unknown importer, or a type's `URLPattern` matches the office's own documents.",
    effect: "the office aborts when the filter is used, or cannot make or open a document",
    fix: "list the converter, a spare item, the importer and the exporter, and set `oor:separator=\",\"` if commas part them",
    ..Rule::ERROR
};

/// Where in `UserData` the XML adaptor looks for what one direction needs.
struct Direction {
    flag: &'static str,
    service: usize,
    without_service: &'static Rule,
    stylesheet: usize,
}

#[rustfmt::skip]
const DIRECTIONS: [Direction; 2] = [
    Direction { flag: IMPORT, service: 2, without_service: FATAL_FILTER, stylesheet: 4 },
    Direction { flag: "EXPORT", service: 3, without_service: services::MISSING_SERVICE, stylesheet: 5 },
];

pub fn check(resolver: &mut Resolver) {
    let (settings, stock) = (resolver.settings, resolver.stock);
    let types = settings.members(TYPES);
    let preferred = HashSet::from_iter(types.iter().map(|node| text(node, "PreferredFilter")));
    for node in types {
        resolver.offer_member(TYPE, &node.name);
        if !stock.has(Supplied::Type, &node.name) {
            url_patterns(resolver, node);
        }
        if let Some(service) = given(node, "DetectService") {
            services::expect(resolver, &service.text, &service.at);
        }
    }
    // A change to one of the office's own gives only what differs.
    for node in settings.members(FILTERS) {
        if !stock.has(Supplied::Filter, &node.name) {
            filter(resolver, node, &preferred);
        }
    }
}

fn filter(resolver: &mut Resolver, node: &Node, preferred: &HashSet<&str>) {
    let directions = directions(resolver, node);
    if directions.is_empty() {
        return;
    }
    if directions.iter().any(|direction| direction.flag == IMPORT)
        && !preferred.contains(node.name.as_str())
    {
        imported_type(resolver, node);
    }
    match given(node, "DocumentService") {
        Some(name) => module(resolver, name),
        None => drop(resolver.report_lack(BROKEN_FILTER, node, "`DocumentService`")),
    }
    if let Some(service) = given(node, "FilterService") {
        services::expect(resolver, &service.text, &service.at);
    }
    if text(node, "FilterService") == XML_ADAPTOR {
        user_data(resolver, node, &directions);
    }
}

/// The office comes to an import filter from a type, and either of them may name the other.
fn imported_type(resolver: &mut Resolver, filter: &Node) {
    match given(filter, "Type") {
        Some(name) => resolver.expect_member(
            TYPE,
            Some(Supplied::Type),
            Reference::of(name, BROKEN_FILTER),
        ),
        None => drop(resolver.report_lack(BROKEN_FILTER, filter, "`Type`")),
    }
}

/// A filter with neither flag is switched off, unless a slip has cost it one.
fn directions(resolver: &mut Resolver, node: &Node) -> Vec<&'static Direction> {
    let Some(flags) = given(node, "Flags") else {
        resolver.report_lack(BROKEN_FILTER, node, "`Flags`");
        return Vec::new();
    };
    if resolver.is_misread(flags) {
        return Vec::new();
    }
    let has = |flag: &str| flags.items.iter().any(|item| item == flag);
    let capitals = flags.text.to_uppercase();
    let is_lost = |flag: &&str| capitals.contains(flag) && !has(flag);
    if let Some(lost) = [IMPORT, "EXPORT", THIRD_PARTY].into_iter().find(is_lost) {
        let message = format!("the office does not find `{lost}` among these flags");
        let finding = resolver.report(BROKEN_FILTER, &flags.at, message);
        finding.help("write them in capitals, with spaces between them");
    } else if text(node, "FilterService") == XML_ADAPTOR
        && !has(THIRD_PARTY)
        && (has(IMPORT) || has("EXPORT"))
    {
        let message =
            format!("without `{THIRD_PARTY}` the office does not call the filter's service");
        resolver
            .report(BROKEN_FILTER, &flags.at, message)
            .help("add that flag");
    }
    DIRECTIONS
        .iter()
        .filter(|direction| has(direction.flag))
        .collect()
}

fn module(resolver: &mut Resolver, name: &Value) {
    match modules::find(resolver.stock, &name.text) {
        Some(known) => modules::note_use(resolver, [known]),
        None if modules::is_own(resolver, &name.text) => {}
        None => {
            let help = modules::suggest(resolver, &name.text);
            let message = format!("the office has no module `{}`", name.text.escape_debug());
            resolver.report(BROKEN_FILTER, &name.at, message).help(help);
        }
    }
}

fn user_data(resolver: &mut Resolver, node: &Node, directions: &[&Direction]) {
    let Some(data) = given(node, "UserData") else {
        resolver.report(
            FATAL_FILTER,
            &node.at,
            format!("`{}` has no `UserData`", node.name),
        );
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
        let service = Reference::of(data, direction.without_service).to(&items[direction.service]);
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
            if !error.past_limit && error.at.file_text().contains('<') && !has_dtd(&error.at) =>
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
fn url_patterns(resolver: &mut Resolver, node: &Node) {
    const OWN_DOCUMENTS: [&str; 2] = ["file:///home/a.odt", "file:///home/a.ods"];
    let Some(patterns) = given(node, "URLPattern") else {
        return;
    };
    let is_greedy = |pattern: &&String| OWN_DOCUMENTS.iter().any(|url| matches(pattern, url));
    if let Some(pattern) = patterns.items.iter().find(is_greedy) {
        let message = format!("`{pattern}` matches the office's own documents");
        let finding = resolver.report(FATAL_FILTER, &patterns.at, message);
        finding.help("leave `URLPattern` empty, and list the endings in `Extensions`");
    }
}

/// With `*` for any text and `?` for any character.
pub fn matches(pattern: &str, url: &str) -> bool {
    // Whether the pattern so far matches the URL's first so many bytes.
    let mut reached = vec![false; url.len() + 1];
    reached[0] = true;
    for wanted in pattern.bytes() {
        let Some(first) = reached.iter().position(|is_reached| *is_reached) else {
            return false;
        };
        if wanted == b'*' {
            reached[first..].fill(true);
            continue;
        }
        for (place, byte) in url.bytes().enumerate().rev() {
            reached[place + 1] = reached[place] && (wanted == b'?' || wanted == byte);
        }
        reached[0] = false;
    }
    reached[url.len()]
}
