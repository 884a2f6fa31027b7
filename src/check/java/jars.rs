//! A jar as a file, and the manifest that the office's loader reads in it.

use std::rc::Rc;

use super::shelf::{Opened, Shelf};
use crate::base::xml::Location;
use crate::check::Checker;
use crate::check::native::WRONG_BINARY;
use crate::diagnostic::Rule;
use crate::extension::archive::Unopened;
use crate::extension::java::jar::manifest_name;
use crate::extension::java::manifest::Manifest;
use crate::extension::manifest::Item;

pub(crate) const BROKEN_JAR: &Rule = &Rule {
    name: "broken-jar",
    summary: "A jar or a class in it is damaged, or a component's jar has a manifest that is malformed or is not its first file.",
    effect: "the office cannot load its classes",
    fix: "build the jar again, with `jar`, Ant, Maven or Gradle",
    ..Rule::WARNING
};

pub(crate) fn open(
    checker: &mut Checker,
    shelf: &mut Shelf,
    path: &str,
    at: &Location,
) -> Option<Rc<Opened>> {
    let cause = match shelf.open(path) {
        Ok(opened) => return Some(opened),
        Err(Unopened::PastLimit) => return None,
        Err(Unopened::Damaged(cause)) => cause,
    };
    let head = checker.tree.file(path).and_then(|file| file.head(2).ok());
    let (rule, message) = match head.as_deref() {
        Some(b"PK") => (BROKEN_JAR, format!("`{path}` is damaged: {cause}")),
        _ => (WRONG_BINARY, format!("`{path}` is not a jar")),
    };
    checker.report(rule, message).at(at);
    None
}

/// The loader reads a jar from its first byte, and not by its table of contents.
pub(crate) fn manifest<'a>(
    checker: &mut Checker,
    opened: &'a Opened,
    at: &Location,
) -> Option<&'a Manifest> {
    let Opened { path, jar, .. } = opened;
    let (message, help) = match (&jar.manifest, manifest_name(&jar.archive)) {
        _ if jar.archive.has_preamble => (
            format!("`{path}` has other bytes, such as a launcher, before its first entry"),
            "ship the plain jar",
        ),
        (_, Some(name)) if jar.leading_entry() != Some(name) => (
            format!("`{name}` is not the first file in `{path}`, where the office looks for it"),
            "pack the jar with `jar`, and not with `zip`",
        ),
        (Err(fault), _) => (
            format!(
                "line {} of the manifest in `{path}` is malformed: {}",
                fault.line, fault.cause
            ),
            "correct that line; a long value goes on in lines that begin with a space",
        ),
        (Ok(manifest), _) => return Some(manifest),
    };
    checker.report(BROKEN_JAR, message).at(at).help(help);
    None
}

pub(crate) const SPACE_IN_JAR_PATH: &Rule = &Rule {
    name: "space-in-jar-path",
    summary: "The `full-path` of a Java type library, or of a component that has no `UNO-Type-Path`, has a raw space.",
    effect: "the office cannot start Java, for any extension",
    fix: "write the space as `%20`, or rename the file",
    ..Rule::ERROR
};

/// For a jar that the office keeps in a list, with spaces between the URLs.
pub(crate) fn check_url(checker: &mut Checker, item: &Item) {
    if item.url.contains(' ') {
        let message = format!("`{}` has a raw space", item.url);
        checker.report(SPACE_IN_JAR_PATH, message).at(&item.at);
    }
}
