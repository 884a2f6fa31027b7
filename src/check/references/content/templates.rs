//! Templates, and groups of AutoText.

use memchr::memmem;

use super::package::{self, Fault, fault};
use super::{File, report};
use crate::check::Checker;
use crate::diagnostic::{Meter, Rule};

pub(crate) const BROKEN_TEMPLATE: &Rule = &Rule {
    name: "broken-template",
    summary: "A template or a group of AutoText is damaged, was zipped from one folder too high, disagrees with its manifest, or is no document.",
    effect: "the office lists it, and cannot open it or shows none of its content",
    fix: "save it again from the office, and package that file as it is",
    ..Rule::WARNING
};

pub(super) fn template(checker: &mut Checker, file: File) {
    if let Err(Fault::Seen(fault)) = document(file.bytes, checker.meter(file.path)) {
        report(checker, BROKEN_TEMPLATE, file.path, &fault);
    }
}

pub(super) fn autotext(checker: &mut Checker, file: File) {
    if let Err(Fault::Seen(fault)) = group(file.bytes, checker.meter(file.path)) {
        report(checker, BROKEN_TEMPLATE, file.path, &fault);
    }
}

/// The office goes by the content, whatever the file's ending.
fn document(bytes: Vec<u8>, meter: Meter) -> Result<(), Fault> {
    const OF_MICROSOFT: &str = "[Content_Types].xml";
    const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";
    const FLAT_XML: [&str; 2] = ["urn:oasis:names:tc:opendocument", "schemas-microsoft-com"];
    if !bytes.starts_with(b"PK") {
        let is_other_format = bytes.starts_with(COMPOUND_FILE)
            || bytes.starts_with(br"{\rtf")
            || FLAT_XML
                .iter()
                .any(|sign| memmem::find(&bytes, sign.as_bytes()).is_some());
        return if is_other_format {
            Ok(())
        } else {
            fault("is no document")
        };
    }
    let archive = package::unzip(bytes, meter)?;
    if archive.names().any(|name| name.ends_with(OF_MICROSOFT)) {
        return package::require(&archive, OF_MICROSOFT);
    }
    package::check(&archive, &["content.xml", "styles.xml"], meter)?;
    match archive.has("styles.xml") || archive.has("encrypted-package") {
        true => Ok(()),
        false => package::require(&archive, "content.xml"),
    }
}

fn group(bytes: Vec<u8>, meter: Meter) -> Result<(), Fault> {
    const LIST: &str = "BlockList.xml";
    let archive = package::unzip(bytes, meter)?;
    package::require(&archive, LIST)?;
    package::check(&archive, &[LIST], meter)
}
