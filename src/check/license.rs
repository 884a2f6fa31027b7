//! `<simple-license>`.

use super::Checker;
use super::description::{NO_HREF, names_a_file};
use crate::diagnostic::{Harm, Outcome, Rule};
use crate::extension::description::License;
use crate::extension::locale;

pub(crate) const FAULTY_LICENSE: &Rule = &Rule {
    name: "faulty-license",
    summary: "`<simple-license>` has a wrong `accept-by`, or no text for `en-US` that exists. A fault that only other languages meet is a warning.",
    effect: "the office hides the extension from users who get that text",
    fix: "set `accept-by` to `user` or `admin`, and let each `<license-text>` name a file of the extension in `xlink:href`",
    outcomes: &[Outcome::Unrecorded],
    ..Rule::ERROR
};

pub(crate) const LICENSE_NOT_SHOWN: &Rule = &Rule {
    name: "license-not-shown",
    summary: "The extension asks users to accept a licence.",
    effect: "the office never shows the licence of a bundled extension, and counts it as accepted",
    fix: "make sure that the licence lets you ship it without that step",
    outcomes: &[Outcome::OnlyIfBundled],
    ..Rule::NOTE
};

pub(crate) fn check(checker: &mut Checker) {
    let described = checker.extension.described();
    let Some(license) = described.and_then(|description| description.license.as_ref()) else {
        return;
    };
    let finding = match license.accept_by.as_deref() {
        // Without `accept-by` the office ignores the element.
        None => return,
        Some("user" | "admin") => checker.report(
            LICENSE_NOT_SHOWN,
            "users will not be asked to accept this licence",
        ),
        Some(other) => checker.report(FAULTY_LICENSE, format!("`accept-by` is `{other}`")),
    };
    finding.at(&license.at);
    texts(checker, license);
}

/// A fault is an error if a user of the default language meets it.
fn texts(checker: &mut Checker, license: &License) {
    let chosen = license.texts.choose(locale::DEFAULT);
    if license.texts.fallback().is_none() {
        let message = match license.texts.all[..] {
            [] => "the licence has no `<license-text>`",
            _ => "`default-license-id` names no `<license-text>`, so some languages have none",
        };
        let finding = checker.report(FAULTY_LICENSE, message).at(&license.at);
        if chosen.is_some() {
            finding.harm(Harm::Partial);
        }
    }
    for text in &license.texts.all {
        let finding = match text.href.as_deref() {
            None | Some("") => checker.report(FAULTY_LICENSE, NO_HREF),
            Some(href) if names_a_file(checker, href) => continue,
            Some(href) => checker.report_missing(FAULTY_LICENSE, "", href),
        };
        finding.at(&text.at);
        if !chosen.is_some_and(|chosen| std::ptr::eq(chosen, text)) {
            finding.harm(Harm::Partial);
        }
    }
}
