//! `description.xml`: identity, and the files that it names.

use super::Checker;
use crate::base::identity::LEGACY_PREFIX;
use crate::base::names::DESCRIPTION;
use crate::base::xml::Location;
use crate::diagnostic::{Harm, Observation, Outcome, Rule};
use crate::extension::description::Description;
use crate::extension::{Unread, url};

pub(crate) const MALFORMED_DESCRIPTION: &Rule = &Rule {
    name: "malformed-description",
    summary: "`description.xml` is not well-formed XML.",
    effect: "the office hides the extension and, if it was registered before, aborts at every start",
    fix: "correct the XML",
    outcomes: &[Outcome::Unread, Outcome::Unrecorded],
    ..Rule::ERROR
};

pub(crate) const DESCRIPTION_NAMESPACE: &Rule = &Rule {
    name: "description-namespace",
    summary: "The root of `description.xml` has the wrong name or namespace.",
    effect: "the office hides the extension",
    fix: "begin with `<description xmlns=\"http://openoffice.org/extensions/description/2006\">`",
    outcomes: &[Outcome::Unread, Outcome::Unrecorded],
    ..Rule::ERROR
};

pub(crate) fn check(checker: &mut Checker) {
    match &checker.extension.description {
        Ok(description) => {
            missing_identity(checker, Some(description));
            odd_identity(checker, description);
            resources(checker, description);
            update_information(checker, description);
        }
        Err(Unread::Missing) => missing_identity(checker, None),
        Err(Unread::WrongRoot(at)) => {
            let message = "the root is not `description` in the namespace that the office expects";
            checker.report(DESCRIPTION_NAMESPACE, message).at(at);
        }
        Err(unread) => checker.report_malformed(MALFORMED_DESCRIPTION, unread),
    }
}

pub(crate) const MISSING_IDENTIFIER: &Rule = &Rule {
    name: "missing-identifier",
    summary: "There is no `description.xml`, or it gives no identifier.",
    effect: "the office cannot tell reliably when a bundled extension without one is replaced",
    fix: "add `<identifier value=\"…\"/>` to `description.xml`, or set `identifier` in the config",
    outcomes: &[Outcome::Tolerated],
    ..Rule::ERROR
};

pub(crate) const MISSING_VERSION: &Rule = &Rule {
    name: "missing-version",
    summary: "There is no `description.xml`, or it gives no version.",
    effect: "the office never notices an upgrade",
    fix: "add `<version value=\"…\"/>` to `description.xml`, or set `version` in the config",
    outcomes: &[Outcome::Tolerated],
    ..Rule::ERROR
};

fn missing_identity(checker: &mut Checker, description: Option<&Description>) {
    let extension = checker.extension;
    let miscased = checker
        .tree
        .find_ignoring_case(DESCRIPTION)
        .filter(|name| ***name != *DESCRIPTION);
    let (mut missing, mut settings) = (Vec::new(), Vec::new());
    if extension.identifier().is_none() {
        settings.push("identifier = \"org.example.name\"");
        missing.push((MISSING_IDENTIFIER, "identifier"));
    }
    if extension.version().is_none() {
        settings.push("version = \"1.0\"");
        missing.push((MISSING_VERSION, "version"));
    }
    for (rule, what) in missing {
        let message = match description {
            Some(_) => format!("the description gives no {what}"),
            None => format!("there is no `{DESCRIPTION}`, and so no {what}"),
        };

        let finding = checker.report(rule, message).in_file(DESCRIPTION);
        if let Some(name) = miscased {
            finding.help(format!("rename `{name}` to `{DESCRIPTION}`"));
        } else {
            finding.help(format!(
                "add `<{what} value=\"…\"/>` to `{DESCRIPTION}`, or supply it in oxtpack.toml:"
            ));
            settings
                .iter()
                .fold(&mut *finding, |finding, &line| finding.setting(line));
        }
        if let Some(description) = description {
            finding.at(&description.at);
        }
    }
}

pub(crate) const RESERVED_IDENTIFIER: &Rule = &Rule {
    name: "reserved-identifier",
    summary: "The identifier begins with `org.openoffice.legacy.`.",
    effect: "it can collide with the name that the office gives an extension without an identifier",
    fix: "use a reversed domain name that you control",
    ..Rule::NOTE
};

pub(crate) const NON_NUMERIC_VERSION: &Rule = &Rule {
    name: "non-numeric-version",
    summary: "The version is not only numbers and dots.",
    effect: "the office ranks the longer part higher, so `4.1-beta` is newer than `4.1`",
    fix: "use only numbers and dots",
    ..Rule::NOTE
};

fn odd_identity(checker: &mut Checker, description: &Description) {
    if let Some(identifier) = &description.identifier {
        unsafe_identity(checker, "identifier", &identifier.value, &identifier.at);
        if identifier.value.starts_with(LEGACY_PREFIX) {
            let message = format!("the prefix of `{}` is reserved", identifier.value);
            checker
                .report(RESERVED_IDENTIFIER, message)
                .at(&identifier.at);
        }
    }
    if let Some(version) = &description.version {
        unsafe_identity(checker, "version", version.value.as_str(), &version.at);
        if !version.value.is_numeric() {
            let message = format!("the version `{}` is not numeric", version.value);
            checker.report(NON_NUMERIC_VERSION, message).at(&version.at);
        }
    }
}

pub(crate) const UNSAFE_IDENTITY: &Rule = &Rule {
    name: "unsafe-identity",
    summary: "The identifier or version holds a line break or, for an office before LibreOffice 26.8.3, a `%`.",
    effect: "the office restarts endlessly or crashes, for every user",
    fix: "use only letters, digits, dots and hyphens",
    ..Rule::ERROR
};

fn unsafe_identity(checker: &mut Checker, what: &str, text: &str, at: &Location) {
    let has_line_break = text.contains(['\n', '\r']);
    if !has_line_break && !text.contains('%') {
        return;
    }
    if !checker.relies_on(|office| office.takes_percent_in_identity) {
        let message = format!("the {what} `{text}` holds a `%` or a line break");
        checker.report(UNSAFE_IDENTITY, message).at(at);
    } else if has_line_break {
        let message = format!("the {what} `{text}` holds a line break");
        let finding = checker.report(UNSAFE_IDENTITY, message).at(at);
        finding.effect("this office takes it, but a package's control file or spec cannot");
    }
}

pub(crate) const MISSING_RESOURCE: &Rule = &Rule {
    name: "missing-resource",
    summary: "An icon or description that `description.xml` names is not in the extension. For release notes, which the office never shows from there, it is a note.",
    effect: "the Extension Manager shows nothing in its place",
    fix: "add the file, or correct `xlink:href`",
    ..Rule::WARNING
};

pub(crate) const NO_HREF: &str = "there is no `xlink:href`, or the prefix `xlink` is not declared";

pub(crate) fn names_a_file(checker: &Checker, href: &str) -> bool {
    url::resolve("", href).is_some_and(|path| checker.tree.file(&path).is_some())
}

fn resources(checker: &mut Checker, description: &Description) {
    let icons = description.icons.iter().map(|icon| (&icon.value, &icon.at));
    let texts = description.long_description.all.iter();
    for (href, at) in icons.chain(texts.map(|text| (&text.href, &text.at))) {
        if let Some(finding) = resource(checker, href.as_deref()) {
            finding.at(at);
        }
    }
    // The office takes release notes only from an update feed, where they are links.
    for notes in &description.release_notes.all {
        if !notes.href.as_deref().is_some_and(url::is_absolute)
            && let Some(finding) = resource(checker, notes.href.as_deref())
        {
            finding.at(&notes.at).harm(Harm::Nil);
        }
    }
}

fn resource<'c>(checker: &'c mut Checker, href: Option<&str>) -> Option<&'c mut Observation> {
    Some(match href {
        // Left empty on purpose, by the templates that many authors start from.
        Some("") => return None,
        Some(href) if names_a_file(checker, href) => return None,
        Some(href) if url::is_absolute(href) => {
            let message = format!("`{href}` is an address, and not a file of the extension");
            checker.report(MISSING_RESOURCE, message)
        }
        Some(href) => checker.report_missing(MISSING_RESOURCE, "", href),
        None => checker.report(MISSING_RESOURCE, NO_HREF),
    })
}

pub(crate) const UPDATE_INFORMATION: &Rule = &Rule {
    name: "update-information",
    summary: "The extension has `<update-information>`.",
    effect: "a bundled extension is never offered an update, yet the office may still contact the address",
    fix: "remove the element from a bundled copy",
    outcomes: &[Outcome::OnlyIfBundled],
    ..Rule::NOTE
};

fn update_information(checker: &mut Checker, description: &Description) {
    if let Some(at) = &description.update_information {
        let message = "the extension names an address for updates";
        checker.report(UPDATE_INFORMATION, message).at(at);
    }
}
