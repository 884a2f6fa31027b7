//! Whether the extension fits the target's platform and office.

use super::Checker;
use crate::base::xml;
use crate::diagnostic::{Harm, Outcome, Rule};
use crate::extension::Located;
use crate::extension::dependency::{Dependency, LIBREOFFICE, Numbering};
use crate::extension::description::Description;
use crate::extension::version::Version;
use crate::target::{Behaviour, Obsolete, Platform, Target};

pub(crate) fn check(checker: &mut Checker) {
    let Some(description) = checker.extension.described() else {
        return;
    };
    if let Some(tokens) = &description.platforms {
        unknown_platforms(checker, tokens);
        platform_mismatch(checker, tokens);
    }
    dependencies(checker, description);
    obsolete(checker, description);
}

pub(crate) const UNKNOWN_PLATFORM: &Rule = &Rule {
    name: "unknown-platform",
    summary: "`<platform>` has no token that the office knows. An unknown token beside a known one is a warning.",
    effect: "an unknown token matches nothing, and the office hides an extension that no token matches",
    fix: "use `all`, or tokens such as `linux_x86_64`, in lower case and between commas",
    ..Rule::ERROR
};

fn unknown_platforms(checker: &mut Checker, tokens: &Located<Vec<String>>) {
    if tokens.value.is_empty() {
        checker
            .report(UNKNOWN_PLATFORM, "`<platform>` names no platform")
            .at(&tokens.at);
    }
    let harm = match checker.platforms.is_empty() {
        true => Harm::Fatal,
        false => Harm::Partial,
    };
    let known = checker.target.product.platforms();
    let is_known = |token| Platform::from_token(token).is_some_and(|it| known.contains(it));
    for token in tokens
        .value
        .iter()
        .filter(|token| *token != "all" && !is_known(token))
    {
        let message = format!("the office does not know the platform `{token}`");
        let finding = checker.report(UNKNOWN_PLATFORM, message);
        finding.at(&tokens.at).harm(harm);
        if let Some(near) = Platform::nearest_token(token, known) {
            finding.help(format!(
                "remove it, or write a known token such as `{near}`"
            ));
        }
    }
}

pub(crate) const PLATFORM_MISMATCH: &Rule = &Rule {
    name: "platform-mismatch",
    summary: "`<platform>` does not include the target platform.",
    effect: "the office hides the extension, and crashes once when it is removed or upgraded",
    fix: "get the build for this platform, or pass --skip-unsupported",
    outcomes: &[Outcome::Misfit, Outcome::Rejected],
    ..Rule::ERROR
};

fn platform_mismatch(checker: &mut Checker, tokens: &Located<Vec<String>>) {
    for &wanted in &checker.target.platforms {
        if !checker.platforms.contains(wanted) {
            let listed = tokens.value.join(", ");
            let message = format!("the extension is for `{listed}`, and the target is `{wanted}`");
            checker.report(PLATFORM_MISMATCH, message).at(&tokens.at);
        }
    }
}

pub(crate) const UNMET_DEPENDENCY: &Rule = &Rule {
    name: "unmet-dependency",
    summary: "The office's version is outside the bounds in `<dependencies>`, or the office has the extension on its list of obsolete ones.",
    effect: "the office hides the extension, and crashes once when it is removed or upgraded",
    fix: "get a release that supports this office, or pass --skip-unsupported",
    outcomes: &[Outcome::Misfit, Outcome::Rejected],
    ..Rule::ERROR
};

pub(crate) const UNKNOWN_DEPENDENCY: &Rule = &Rule {
    name: "unknown-dependency",
    summary: "`<dependencies>` has a child that the office does not know, often for a wrong namespace.",
    effect: "the office counts it as unmet, and hides the extension",
    fix: "remove it, or put it in its namespace: for `LibreOffice-minimal-version` that is `http://libreoffice.org/extensions/description/2011`",
    outcomes: &[Outcome::Rejected],
    ..Rule::ERROR
};

pub(crate) const MAXIMAL_VERSION: &Rule = &Rule {
    name: "maximal-version",
    summary: "The extension has a maximal version of the office, and no office version was given.",
    effect: "any later office hides the extension, and 7.4.7.2 is later than 7.4.7",
    fix: "pass --office-version to test it",
    ..Rule::NOTE
};

fn dependencies(checker: &mut Checker, description: &Description) {
    let minimum = description.libreoffice_minimum();
    for Located { value: needs, at } in &description.dependencies {
        let (rule, message) = match (answer(needs, minimum, checker.target), needs) {
            (Answer::Unmet(office), _) => {
                (UNMET_DEPENDENCY, format!("it needs {needs}, and {office}"))
            }
            (Answer::Unknown, _) => (
                UNKNOWN_DEPENDENCY,
                format!("the office does not know the dependency `{needs}`"),
            ),
            (Answer::Open, Dependency::AtMost(numbering, maximum)) => match minimum {
                Some(minimum)
                    if *numbering == Numbering::LibreOffice && maximum.is_older_than(minimum) =>
                {
                    (
                        UNMET_DEPENDENCY,
                        format!("it needs {needs}, and also {minimum} or later"),
                    )
                }
                _ => (MAXIMAL_VERSION, format!("it needs {needs}")),
            },
            (Answer::Met | Answer::Open, _) => continue,
        };
        let help = misnumbered(needs, checker.target);
        let finding = checker.report(rule, message).at(at);
        if let Some(help) = help {
            finding.help(help);
        }
    }
}

/// LibreOffice's count as OpenOffice.org never rises, so a minimum that it fails was meant for its
/// own number.
fn misnumbered(unmet: &Dependency, target: &Target) -> Option<String> {
    let Dependency::AtLeast(Numbering::OpenOffice, minimum) = unmet else {
        return None;
    };
    target.behaviour().knows_libreoffice_versions.then(|| {
        format!(
            "to ask for a version of LibreOffice, write `<l:LibreOffice-minimal-version \
             xmlns:l=\"{LIBREOFFICE}\" value=\"{}\"/>`",
            xml::escape(minimum.as_str())
        )
    })
}

/// What the office says to a dependency.
enum Answer {
    Met,
    /// With the office that was compared.
    Unmet(String),
    Unknown,
    /// It depends on an office version that was not given.
    Open,
}

fn answer(needs: &Dependency, libreoffice_minimum: Option<&Version>, target: &Target) -> Answer {
    let Some((numbering, bound)) = needs.bound() else {
        return Answer::Unknown;
    };
    let behaviour = target.behaviour();
    let is_libreoffice = behaviour.knows_libreoffice_versions;
    let is_cancelled =
        is_libreoffice && libreoffice_minimum.is_some() && !matches!(needs, Dependency::Other(..));
    let is_met_by = |actual: &Version| match needs {
        Dependency::AtMost(..) => !bound.is_older_than(actual),
        _ => !actual.is_older_than(bound),
    };
    let series = behaviour.openoffice_version;
    let (actual, office) = match (numbering, is_libreoffice, &target.version) {
        (Numbering::OpenOffice, ..) if is_cancelled => return Answer::Met,
        (Numbering::OpenOffice, true, _) => (
            Version::new(series),
            format!("the office counts as OpenOffice.org {series}"),
        ),
        (Numbering::LibreOffice, false, _) => {
            return Answer::Unmet(format!("the office is {}", target.product.name));
        }
        (Numbering::LibreOffice, true, None) => return Answer::Open,
        (Numbering::OpenOffice, false, None) => {
            let [first, last] =
                [series.to_owned(), format!("{series}.999999999")].map(Version::new);
            if is_met_by(&first) != is_met_by(&last) {
                return Answer::Open;
            }
            (
                first,
                format!("{} is taken to be {series}", target.product.name),
            )
        }
        (.., Some(version)) => (
            version.last_release_in(target.product.version_parts),
            format!("the office is {version}"),
        ),
    };
    if is_met_by(&actual) {
        Answer::Met
    } else {
        Answer::Unmet(office)
    }
}

fn obsolete(checker: &mut Checker, description: &Description) {
    let (Some(identifier), Some(version)) = (&description.identifier, &description.version) else {
        return;
    };
    let refusal = |office: &Behaviour| {
        office.obsolete.iter().find(|refused| {
            identifier.value.starts_with(refused.identifier_prefix)
                && refused.versions.contains(&version.value.as_str())
        })
    };
    checker.relies_on(|office| refusal(office).is_none());
    if let Some(Obsolete { title, .. }) = refusal(checker.target.behaviour()) {
        let message = format!("the office refuses this release of {title} as obsolete");
        checker.report(UNMET_DEPENDENCY, message).at(&version.at);
    }
}
