//! Zips that bundle well, and that `unopkg add` would refuse.

use std::path::Path;

use crate::diagnostic::{Findings, Rule};
use crate::source::{Listing, Quirk};

pub(crate) const NOT_INSTALLABLE: &Rule = &Rule {
    name: "not-installable",
    summary: "The zip can be bundled, but has a name or a structure that the office's own zip reader refuses, in the versions that the finding names.",
    effect: "users cannot add this file with `unopkg add` or the Extension Manager",
    fix: "unpack it, and zip the folder's content again, as `zip -r` does",
    ..Rule::NOTE
};

/// The offices that were seen to refuse a quirk. The target's version is not asked: an author's
/// users have others too.
const ALL: &str = "LibreOffice";
const OLD: &str = "LibreOffice 7.4";
const NEW: &str = "LibreOffice 25.2 and later";

pub(crate) fn check(source: &Path, listing: &Listing, findings: &mut Findings) {
    // What cannot be bundled either has its error.
    if !listing.faults.is_empty() {
        return;
    }
    for quirk in &listing.quirks {
        let (offices, cause) = refusal(quirk);
        let message = format!("{cause}, so {offices} will not install the zip");
        let finding = findings.add(NOT_INSTALLABLE, source, message);
        if let Some(help) = own_help(quirk) {
            finding.help(help);
        }
    }
}

fn refusal(quirk: &Quirk) -> (&'static str, String) {
    match quirk {
        Quirk::Zip64 => (OLD, "it is in the zip64 format".to_owned()),
        Quirk::StrayBytes(offset) => (
            NEW,
            format!("the bytes at offset {offset} are part of no entry"),
        ),
        Quirk::Character(name, character) => {
            (ALL, format!("the name `{name}` holds `{character}`"))
        }
        Quirk::IdlePart(name) => (
            NEW,
            format!("the name `{name}` begins with `/` or has a part `.`"),
        ),
        Quirk::TwoNames(name) => (NEW, format!("`{name}` has another name in its header")),
        Quirk::HeadersDiffer(name) => (
            NEW,
            format!("the headers of `{name}` differ in name, flags, size or CRC"),
        ),
        Quirk::Repeated(name) => (NEW, format!("`{name}` is listed twice")),
    }
}

/// Where zipping it again is not enough.
fn own_help(quirk: &Quirk) -> Option<&'static str> {
    match quirk {
        Quirk::Zip64 => Some("zip it again without zip64, which only 4 GiB or 65,535 entries need"),
        Quirk::Character(_, '\\') => {
            Some("zip it again with a tool that writes `/` between folders")
        }
        Quirk::Character(..) => Some("rename the file"),
        Quirk::TwoNames(_) => Some("zip it again with names in UTF-8, or rename the file in ASCII"),
        _ => None,
    }
}
