//! The input as a container, whatever it holds.

use std::path::Path;

use super::{Checker, Findings, Outcome, Rule};
use crate::base::limits;
use crate::extension::amend;
use crate::source::{Fault, FaultKind};

pub const RULES: &[&Rule] = &[
    NOT_AN_EXTENSION,
    DAMAGED_ARCHIVE,
    UNSUPPORTED_ARCHIVE,
    UNSAFE_PATH,
    LIMIT_EXCEEDED,
    CHECKSUM_MISMATCH,
    WRAPPED_IN_FOLDER,
];

const NOT_AN_EXTENSION: &Rule = &Rule {
    name: "not-an-extension",
    summary: "The input is neither a zip file nor a folder.",
    effect: "there is nothing to unpack",
    fix: "get the `.oxt` file again from its publisher",
    outcomes: &[Outcome::Unread],
    ..Rule::BINDING
};

const DAMAGED_ARCHIVE: &Rule = &Rule {
    name: "damaged-archive",
    summary: "The zip is cut short, its entries overlap, or an entry does not match its size or CRC.",
    effect: "the office would get missing or corrupt files",
    fix: "get the file again, or zip the extension again",
    outcomes: &[Outcome::Unread],
    ..Rule::BINDING
};

const UNSUPPORTED_ARCHIVE: &Rule = &Rule {
    name: "unsupported-archive",
    summary: "The zip is encrypted, or uses a compression method other than deflate.",
    effect: "the office cannot unpack it either",
    fix: "zip the extension again with deflate and no password",
    outcomes: &[Outcome::Unread],
    ..Rule::BINDING
};

const UNSAFE_PATH: &Rule = &Rule {
    name: "unsafe-path",
    summary: "An entry is absolute, climbs out with `..`, shares its name with one that has other content, is a special file, or links to anything but a file of the extension.",
    effect: "unpacking it could write outside the extension, or lose a file",
    fix: "zip the extension again from inside its folder, with only plain files under distinct names",
    outcomes: &[Outcome::Unread],
    ..Rule::BINDING
};

const CHECKSUM_MISMATCH: &Rule = &Rule {
    name: "checksum-mismatch",
    summary: "The source file does not have the `sha256` that the config pins.",
    effect: "a file that nobody reviewed would be shipped",
    fix: "get the pinned file or, if the change is meant, update `sha256`",
    outcomes: &[Outcome::Abandoned],
    ..Rule::BINDING
};

pub fn report_faults(source: &Path, faults: Vec<Fault>, findings: &mut Findings) {
    for fault in faults {
        let rule = match fault.kind {
            FaultKind::NotAnArchive => NOT_AN_EXTENSION,
            FaultKind::Damaged => DAMAGED_ARCHIVE,
            FaultKind::Unsupported => UNSUPPORTED_ARCHIVE,
            FaultKind::UnsafePath => UNSAFE_PATH,
            FaultKind::PastLimit => LIMIT_EXCEEDED,
            FaultKind::NotThePinned => CHECKSUM_MISMATCH,
        };
        findings.add(rule, source, fault.message).path = fault.entry;
    }
}

pub const LIMIT_EXCEEDED: &Rule = &Rule {
    name: "limit-exceeded",
    summary: "The input is past a limit on entries, size, path length or XML.",
    effect: "reading on could exhaust the machine",
    fix: "no real extension comes near these limits: check where this file came from",
    outcomes: &[Outcome::Unread, Outcome::Abandoned],
    ..Rule::BINDING
};

pub fn check_limits(checker: &mut Checker) {
    let message = if checker.verdict.findings.len() > limits::FINDINGS {
        format!("there are more than {} findings", limits::FINDINGS)
    } else if checker.verdict.claims.len() > limits::CLAIMS {
        format!("it registers more than {} names", limits::CLAIMS)
    } else if checker.tree.is_parsed_too_much() {
        let mebibytes = limits::PARSED_BYTES >> 20;
        format!("its XML files and scripts add up to more than {mebibytes} MiB")
    } else {
        return;
    };
    checker.report(LIMIT_EXCEEDED, message);
}

const WRAPPED_IN_FOLDER: &Rule = &Rule {
    name: "wrapped-in-folder",
    summary: "The whole extension lies in one top folder.",
    effect: "the office finds no descriptors, and hides the extension",
    fix: "zip the folder's content and not the folder, or pass --repair",
    outcomes: &[Outcome::Unread],
    ..Rule::ERROR
};

/// Returns whether the extension is wrapped.
pub fn check_wrapping(checker: &mut Checker) -> bool {
    let Some(folder) = amend::wrapping_folder(checker.tree) else {
        return false;
    };
    let message = format!("everything lies in the folder `{folder}`, and not at the top");
    checker.report(WRAPPED_IN_FOLDER, message).in_file(folder);
    true
}
