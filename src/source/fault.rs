//! What is wrong with an input as a container, whatever it holds.

use std::path::Path;

use crate::diagnostic::{Findings, Outcome, Rule};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    pub rule: &'static Rule,
    pub entry: Option<String>,
    pub message: String,
}

impl Rule {
    pub(super) fn because(&'static self, message: impl Into<String>) -> Fault {
        Fault {
            rule: self,
            entry: None,
            message: message.into(),
        }
    }

    pub(super) fn in_entry(&'static self, entry: &str, message: impl Into<String>) -> Fault {
        Fault {
            entry: Some(entry.to_owned()),
            ..self.because(message)
        }
    }
}

pub(crate) fn report_faults(source: &Path, faults: Vec<Fault>, findings: &mut Findings) {
    for fault in faults {
        let finding = findings.add(fault.rule, source, fault.message);
        if let Some(entry) = fault.entry {
            finding.in_file(&entry);
        }
    }
}

pub(crate) const NOT_AN_EXTENSION: &Rule = &Rule {
    name: "not-an-extension",
    summary: "The input is neither a zip file nor a folder.",
    effect: "there is nothing to unpack",
    fix: "get the `.oxt` file again from its publisher",
    outcomes: &[Outcome::Unread],
    ..Rule::BINDING
};

pub(crate) const DAMAGED_ARCHIVE: &Rule = &Rule {
    name: "damaged-archive",
    summary: "The zip is cut short, its entries overlap, or an entry does not match its size or CRC.",
    effect: "the office would get missing or corrupt files",
    fix: "get the file again, or zip the extension again",
    outcomes: &[Outcome::Unread],
    ..Rule::BINDING
};

pub(crate) const UNSUPPORTED_ARCHIVE: &Rule = &Rule {
    name: "unsupported-archive",
    summary: "The zip is encrypted, or uses a compression method other than deflate.",
    effect: "the office cannot unpack it either",
    fix: "zip the extension again with deflate and no password",
    outcomes: &[Outcome::Unread],
    ..Rule::BINDING
};

pub(crate) const UNSAFE_PATH: &Rule = &Rule {
    name: "unsafe-path",
    summary: "An entry is absolute, climbs out with `..`, shares its name with one that has other content, is a special file, or links to anything but a file of the extension.",
    effect: "unpacking it could write outside the extension, or lose a file",
    fix: "zip the extension again from inside its folder, with only plain files under distinct names",
    outcomes: &[Outcome::Unread],
    ..Rule::BINDING
};

pub(crate) const CHECKSUM_MISMATCH: &Rule = &Rule {
    name: "checksum-mismatch",
    summary: "The source file does not have the `sha256` that the config pins.",
    effect: "a file that nobody reviewed would be shipped",
    fix: "get the pinned file or, if the change is meant, update `sha256`",
    outcomes: &[Outcome::Abandoned],
    ..Rule::BINDING
};
