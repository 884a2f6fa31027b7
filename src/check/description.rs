//! `description.xml`: identity, licence, and the files that it names.

use super::{Review, Severity, rules};
use crate::base::identity::LEGACY_PREFIX;
use crate::base::layout::DESCRIPTION;
use crate::base::xml::Location;
use crate::extension::description::{Description, License};
use crate::extension::{Unread, locale, url};

pub fn check(review: &mut Review) {
    match &review.extension.description {
        Ok(description) => {
            missing_identity(review, Some(description));
            odd_identity(review, description);
            resources(review, description);
            if let Some(found) = &description.license {
                license(review, found);
            }
            if let Some(at) = &description.update_information {
                let message = "the extension names an address for updates";
                review.report(rules::UPDATE_INFORMATION, message).at(at);
            }
        }
        Err(Unread::Missing) => missing_identity(review, None),
        Err(Unread::WrongRoot(at)) => {
            let message = "the root is not `description` in the namespace that the office expects";
            review.report(rules::DESCRIPTION_NAMESPACE, message).at(at);
        }
        Err(unread) => review.report_malformed(rules::MALFORMED_DESCRIPTION, unread),
    }
}

fn missing_identity(review: &mut Review, description: Option<&Description>) {
    let extension = review.extension;
    let miscased = extension
        .tree
        .find_ignoring_case(DESCRIPTION)
        .filter(|it| ***it != *DESCRIPTION);
    let source = toml::Value::from(extension.source.to_string_lossy().as_ref());
    let mut lines = format!("    [[extension]]\n    source = {source}");
    let mut missing = Vec::new();
    if extension.identifier().is_none() {
        lines += "\n    identifier = \"org.example.name\"";
        missing.push((rules::MISSING_IDENTIFIER, "identifier"));
    }
    if extension.version().is_none() {
        lines += "\n    version = \"1.0\"";
        missing.push((rules::MISSING_VERSION, "version"));
    }
    for (rule, what) in missing {
        let message = match description {
            Some(_) => format!("the description gives no {what}"),
            None => format!("there is no `{DESCRIPTION}`, and so no {what}"),
        };
        let finding = review.report(rule, message).in_file(DESCRIPTION);
        finding.help(match miscased {
            Some(name) => format!("rename `{name}` to `{DESCRIPTION}`"),
            None => format!(
                "add `<{what} value=\"…\"/>` to `{DESCRIPTION}`, or supply it in oxtpack.toml:\n{lines}"
            ),
        });
        if let Some(description) = description {
            finding.at(&description.at);
        }
    }
}

fn odd_identity(review: &mut Review, description: &Description) {
    let mut check_characters = |what, text: &str, at| {
        if text.contains(['%', '\n', '\r']) {
            let message = format!("the {what} `{text}` holds a `%` or a line break");
            review.report(rules::UNSAFE_IDENTITY, message).at(at);
        }
    };
    let (identifier, version) = (&description.identifier, &description.version);
    if let Some(identifier) = identifier {
        check_characters("identifier", &identifier.value, &identifier.at);
    }
    if let Some(version) = version {
        check_characters("version", version.value.as_str(), &version.at);
    }
    if let Some(it) = identifier
        .iter()
        .find(|it| it.value.starts_with(LEGACY_PREFIX))
    {
        let message = format!("the prefix of `{}` is reserved", it.value);
        review
            .report(rules::RESERVED_IDENTIFIER, message)
            .at(&it.at);
    }
    if let Some(it) = version.iter().find(|it| !it.value.is_numeric()) {
        let message = format!("the version `{}` is not numeric", it.value);
        review
            .report(rules::NON_NUMERIC_VERSION, message)
            .at(&it.at);
    }
}

fn names_a_file(review: &Review, href: &str) -> bool {
    url::resolve("", href).is_some_and(|path| review.tree().file(&path).is_some())
}

fn resources(review: &mut Review, description: &Description) {
    let icons = description.icons.iter().map(|it| (&it.value, &it.at));
    let texts = description.long_description.all.iter();
    let texts = texts.chain(&description.release_notes.all);
    for (href, at) in icons.chain(texts.map(|it| (&it.href, &it.at))) {
        let finding = match href.as_deref() {
            // Left empty on purpose, by the templates that many authors start from.
            Some("") => continue,
            Some(href) if url::is_absolute(href) || names_a_file(review, href) => continue,
            Some(href) => review.report_missing(rules::MISSING_RESOURCE, "", href),
            None => review.report(rules::MISSING_RESOURCE, NO_HREF),
        };
        finding.at(at);
    }
}

const NO_HREF: &str = "there is no `xlink:href`, or the prefix `xlink` is not declared";

fn license(review: &mut Review, license: &License) {
    let fault = |review: &mut Review, message: String, at: &Location, severity| {
        let finding = review.report(rules::FAULTY_LICENSE, message);
        finding.at(at).severity(severity);
    };
    match license.accept_by.as_deref() {
        // Without `accept-by` the office ignores the element.
        None => return,
        Some("user" | "admin") => {
            let message = "users will not be asked to accept this licence";
            review
                .report(rules::LICENSE_NOT_SHOWN, message)
                .at(&license.at);
        }
        Some(other) => {
            let message = format!("`accept-by` is `{other}`");
            fault(review, message, &license.at, Severity::Error);
        }
    }
    let severity = |hits_everyone| match hits_everyone {
        true => Severity::Error,
        false => Severity::Warning,
    };
    let chosen = license.texts.choose(locale::DEFAULT);
    if license.texts.fallback().is_none() {
        let message = match license.texts.all[..] {
            [] => "the licence has no `<license-text>`",
            _ => "`default-license-id` names no `<license-text>`, so some languages have none",
        };
        fault(
            review,
            message.into(),
            &license.at,
            severity(chosen.is_none()),
        );
    }
    for text in &license.texts.all {
        let severity = severity(chosen.is_some_and(|chosen| std::ptr::eq(chosen, text)));
        match text.href.as_deref() {
            None | Some("") => fault(review, NO_HREF.into(), &text.at, severity),
            Some(href) if names_a_file(review, href) => {}
            Some(href) => {
                let finding = review.report_missing(rules::FAULTY_LICENSE, "", href);
                finding.at(&text.at).severity(severity);
            }
        }
    }
}
