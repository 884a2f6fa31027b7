//! What Flatpak asks of an add-on of the office: its name, and where it lies.

use super::Platform;
use crate::base::layout::ADD_ON_PREFIX;
use crate::base::limits;
use crate::base::names::RECEIPT_SUFFIX;

/// The extension point names no version, so an add-on has the branch of the application.
const BRANCH: &str = "stable";

/// So that the receipt's name fits too.
const LONGEST: usize = limits::NAME_BYTES - ADD_ON_PREFIX.len() - RECEIPT_SUFFIX.len();

/// The folders between an add-on's own and its files, outermost first.
pub(crate) fn levels(platform: Platform) -> [&'static str; 2] {
    let architecture = match platform.processor() {
        "x86" => "i386",
        "arm_eabi" | "arm_oabi" => "arm",
        _ => platform.machine(),
    };
    [architecture, BRANCH]
}

/// Why a directory's name cannot end the ID of an add-on.
pub(crate) fn name_fault(name: &str) -> Option<String> {
    let begins_with_digit = |part: &str| part.starts_with(|c: char| c.is_ascii_digit());
    let (before_last, _) = name.rsplit_once('.').unwrap_or_default();
    let fault = if name.len() > LONGEST {
        &format!("is longer than {LONGEST} characters")
    } else if name.contains('+') {
        "holds `+`"
    } else if begins_with_digit(name) {
        "begins with a digit"
    } else if name.split('.').any(begins_with_digit) {
        "has a digit after a dot"
    } else if name.split('.').any(str::is_empty) {
        "has a dot at its start or after another"
    } else if before_last.contains('-') {
        "has a hyphen before a dot"
    } else {
        return None;
    };
    Some(fault.to_owned())
}

/// A name without a fault. One that has none stays as it is.
pub(crate) fn mended_name(name: &str) -> String {
    if name_fault(name).is_none() {
        return name.to_owned();
    }
    let mut mended = name.replace(['.', '+'], "_");
    if mended.starts_with(|c: char| c.is_ascii_digit()) {
        mended.insert(0, '_');
    }
    mended.truncate(LONGEST);
    mended
}
