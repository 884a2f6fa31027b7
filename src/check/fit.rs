//! Whether the extension fits the target's platform and office.

use super::{Review, Severity, rules};
use crate::base::limits;
use crate::extension::dependency::{Dependency, Verdict};
use crate::extension::description::Description;
use crate::target::platform::Platform;

pub fn check(review: &mut Review) {
    if let Some(description) = review.extension.described() {
        platforms(review, description);
        dependencies(review, description);
        obsolete(review, description);
    }
}

fn platforms(review: &mut Review, description: &Description) {
    let Some(tokens) = &description.platform_tokens else {
        return;
    };
    let supported = description.platforms;
    if tokens.value.is_empty() {
        let message = "`<platform>` names no platform";
        review
            .report(rules::UNKNOWN_PLATFORM, message)
            .at(&tokens.at);
    }
    let is_unknown = |token: &&String| *token != "all" && Platform::from_token(token).is_none();
    for token in tokens
        .value
        .iter()
        .filter(is_unknown)
        .take(limits::FINDINGS + 1)
    {
        let message = format!("the office does not know the platform `{token}`");
        let finding = review
            .report(rules::UNKNOWN_PLATFORM, message)
            .at(&tokens.at);
        if let Some(near) = Platform::nearest_token(token) {
            finding.help(format!(
                "remove it, or write a known token such as `{near}`"
            ));
        }
        if !supported.is_empty() {
            finding.severity(Severity::Warning);
        }
    }
    for target in review.target.platforms.iter() {
        if !supported.contains(*target) {
            let listed = tokens.value.join(", ");
            let message = format!("the extension is for `{listed}`, and the target is `{target}`");
            review
                .report(rules::PLATFORM_MISMATCH, message)
                .at(&tokens.at);
        }
    }
}

fn dependencies(review: &mut Review, description: &Description) {
    let (product, version) = (review.target.product, review.target.version.as_ref());
    let minimum = description.libreoffice_minimum();
    for found in &description.dependencies {
        let needs = &found.value;
        let (rule, message) = match (needs.verdict(product, version, minimum.is_some()), needs) {
            (Verdict::Unmet(office), _) => (
                rules::UNMET_DEPENDENCY,
                format!("it needs {needs}, and {office}"),
            ),
            (Verdict::Unknown, _) => (
                rules::UNKNOWN_DEPENDENCY,
                format!("the office does not know the dependency `{needs}`"),
            ),
            (Verdict::Open, Dependency::AtMost(_, maximum)) => match minimum {
                Some(minimum) if maximum.is_older_than(minimum) => (
                    rules::UNMET_DEPENDENCY,
                    format!("it needs {needs}, and also {minimum} or later"),
                ),
                _ => (rules::MAXIMAL_VERSION, format!("it needs {needs}")),
            },
            (Verdict::Met | Verdict::Open, _) => continue,
        };
        review.report(rule, message).at(&found.at);
    }
}

/// The office's own configuration adds a dependency that is never met to these releases.
fn obsolete(review: &mut Review, description: &Description) {
    const VERSIONS: [&str; 4] = ["1.0", "1.0.1", "1.0.2", "1.0.3"];
    if let (Some(identifier), Some(version)) = (&description.identifier, &description.version)
        && identifier.value.starts_with("com.sun.PresenterScreen-")
        && VERSIONS.contains(&version.value.as_str())
    {
        let message = "the office refuses this release of the Presenter Console as obsolete";
        review
            .report(rules::UNMET_DEPENDENCY, message)
            .at(&version.at);
    }
}
