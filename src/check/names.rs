//! File names that do not travel well.

use super::{Review, Severity, rules};
use crate::extension::amend::is_litter;
use crate::source::{file_name, parent};

pub fn check(review: &mut Review) {
    let tree = review.tree();
    let on_windows = severity_on(review, "windows", Severity::Error);
    let on_macos = severity_on(review, "macosx", Severity::Warning);
    for (path, _) in tree.entries() {
        let first = tree.find_ignoring_case(path).unwrap_or(path);
        // What lies in colliding folders collides too, and is not reported again.
        if first != path && parent(first) == parent(path) {
            let message = format!("`{first}` and `{path}` differ only in letter case");
            let finding = review.report(rules::CASE_COLLISION, message);
            finding.in_file(path).severity(on_windows.max(on_macos));
            if on_windows == Severity::Error {
                finding.binding();
            }
        }
        if let Some(cause) = windows_fault(file_name(path)) {
            let message = format!("the name of `{path}` {cause}");
            let finding = review.report(rules::WINDOWS_NAME, message);
            finding.in_file(path).severity(on_windows);
            if on_windows == Severity::Error {
                finding.binding();
            }
        }
        if is_litter(path) && !parent(path).split('/').any(is_litter) {
            let message = format!("`{path}` is litter");
            review.report(rules::LITTER, message).in_file(path);
        }
    }
}

/// How much a fault matters that shows only on one system.
fn severity_on(review: &Review, system: &str, as_target: Severity) -> Severity {
    let possible = review.extension.platforms() & review.target.platform_set();
    match (
        possible.on(system).is_empty(),
        review.target.platforms.is_empty(),
    ) {
        (true, _) => Severity::Note,
        (false, true) => Severity::Warning,
        (false, false) => as_target,
    }
}

/// Why Windows cannot hold this name.
pub fn windows_fault(name: &str) -> Option<&'static str> {
    if name.contains(|c: char| c < ' ' || "<>:\"|?*".contains(c)) {
        Some("has a control character or one of `< > : \" | ? *`")
    } else if name.ends_with(['.', ' ']) {
        Some("ends in a dot or a space")
    } else if is_windows_device(name) {
        Some("is that of a device on Windows")
    } else {
        None
    }
}

fn is_windows_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end();
    matches!(
        stem.to_ascii_uppercase().as_bytes(),
        b"CON"
            | b"PRN"
            | b"AUX"
            | b"NUL"
            | [b'C', b'O', b'M', b'0'..=b'9']
            | [b'L', b'P', b'T', b'0'..=b'9']
    )
}
