//! Palettes, and the colour themes of the office's own windows.

use super::super::resolver::Resolver;
use super::{File, report};
use crate::base::xml::Dialect;
use crate::check::Checker;
use crate::diagnostic::Rule;
use crate::extension::settings::Node;
use crate::extension::{Unread, has_suffix, read_xml};
use crate::source::file_name;

pub(crate) const BROKEN_PALETTE: &Rule = &Rule {
    name: "broken-palette",
    summary: "A `.soc`, `.gpl` or `.ase` file on the `Palette` path is malformed, or is not of the format that its ending says.",
    effect: "the palette is missing, or lacks its colours",
    fix: "export the palette again, in the format that its ending says",
    ..Rule::WARNING
};

pub(super) fn palette(checker: &mut Checker, file: File) {
    let File { path, bytes, .. } = &file;
    let lacking = |start: &str| {
        (!bytes.starts_with(start.as_bytes())).then(|| format!("does not begin with `{start}`"))
    };
    let fault = if has_suffix(path, ".gpl") {
        lacking("GIMP Palette")
    } else if has_suffix(path, ".ase") {
        lacking("ASEF")
    } else if has_suffix(path, ".soc") && !bytes.starts_with(b"PK") {
        match read_xml(checker.tree, path, Dialect::Description) {
            Ok(root) if root.name.local() != "color-table" => Some("is no `color-table`".into()),
            Err(Unread::Malformed(error)) => Some(format!("is malformed: {}", error.message)),
            _ => None,
        }
    } else {
        return;
    };
    match fault {
        Some(fault) => _ = report(checker, BROKEN_PALETTE, path, &fault),
        None => file.claim(checker, "palette", file_name(path)),
    }
}

pub(crate) const COLOURLESS_THEME: &Rule = &Rule {
    name: "colourless-theme",
    summary: "A colour theme sets no colour that the target reads. LibreOffice 25.2 reads `Light` and `Dark`, where 7.4 and 26.8 read `Color`.",
    effect: "the theme can be chosen, and changes no colour",
    fix: "give each entry a `Color`, and for LibreOffice 25.2 also a `Light` and a `Dark`",
    ..Rule::WARNING
};

pub(super) fn themes(resolver: &mut Resolver) {
    // The settings hold only what the target's schema has, which with no version is that of all.
    let read: &[&str] = match resolver.checker.target.version {
        Some(_) => &["Color", "Light", "Dark"],
        None => &["Color"],
    };
    let has_colour = |entry: &Node| read.iter().any(|name| entry.property(name).is_some());
    // One that only shows or hides something was meant to have none.
    let is_for_a_colour = |entry: &Node| entry.property("IsVisible").is_none();
    for theme in (resolver.settings).members("org.openoffice.Office.UI/ColorScheme/ColorSchemes") {
        if theme.children().any(is_for_a_colour) && !theme.children().any(has_colour) {
            let message = format!(
                "the theme `{}` sets no colour that the office reads",
                theme.name
            );
            resolver.report(COLOURLESS_THEME, &theme.at, message);
        }
    }
}
