//! Each extension's licence.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::{Plan, Planned};
use crate::diagnostic::{Concern, Findings, Rule};
use crate::extension::license::{Doubt, Evidence, Expression};

pub(crate) const UNKNOWN_LICENSE: &Rule = &Rule {
    name: "unknown-license",
    summary: "A build writes a format that states licences, and an extension's is neither given in the config nor clear from its files.",
    effect: "packages and bills of materials cannot state this extension's licence",
    fix: "find out its terms, and give them as an SPDX expression under `license` in the extension's table of the config",
    concern: Concern::License,
    ..Rule::NOTE
};

/// How an extension's licence is known.
pub(crate) enum Origin<'a> {
    Config,
    /// The paths inside the extension that state it.
    Files(Vec<&'a str>),
}

impl Planned {
    /// As an SPDX expression. `None` if it is unknown.
    pub(crate) fn license(&self) -> Option<&str> {
        self.license_expression().map(|expression| &**expression)
    }

    pub(crate) fn license_expression(&self) -> Option<&Expression> {
        let given = self.about.given_license.as_ref();
        given.or_else(|| self.license_evidence().license.as_ref().ok())
    }

    /// `None` if the licence is unknown.
    pub(crate) fn license_origin(&self) -> Option<Origin<'_>> {
        if self.about.given_license.is_some() {
            return Some(Origin::Config);
        }
        let evidence = self.license_evidence();
        let paths = evidence.witnesses.iter().map(String::as_str);
        (evidence.license.is_ok()).then(|| Origin::Files(paths.collect()))
    }

    /// The files are read at the first call.
    pub(crate) fn license_evidence(&self) -> &Evidence {
        let about = &self.about;
        about.license_evidence.get_or_init(|| {
            let found = self.files().filter_map(|(node, content)| {
                let role = about.license_roles.get(node.inner_path())?;
                Some((node.inner_path(), *role, &content.file))
            });
            let publisher = about.publisher.as_deref().unwrap_or_default();
            let names = format!("{} {publisher} {}", about.title, self.identifier);
            let all = (self.files()).map(|(node, content)| (node.inner_path(), &content.file));
            Evidence::gather(found.collect(), &names, all)
        })
    }

    /// Why the licence is unknown, if it is.
    pub(crate) fn license_doubt(&self) -> Option<String> {
        if self.about.given_license.is_some() {
            return None;
        }
        Some(match self.license_evidence().license.as_ref().err()? {
            Doubt::Unstated if self.about.licenses.is_empty() => {
                "it has no licence file".to_owned()
            }
            Doubt::Unstated => "no file states one for the whole extension".to_owned(),
            Doubt::Unrecognised { path, line } => {
                format!(
                    "line {line} of `{path}` is not part of a licence or notice that oxtpack knows"
                )
            }
            Doubt::Several => "its files name several, and do not say how they combine".to_owned(),
            Doubt::Unread(path) => {
                format!("`{path}` cannot be read, or is past the limits on licence files")
            }
            Doubt::Later(path) => {
                format!("`{path}` speaks of later versions, and no notice clearly grants them")
            }
        })
    }
}

/// Of a package that holds these. `None` unless each one's is known.
pub(crate) fn of_all(extensions: &[&Planned]) -> Option<String> {
    let each = extensions.par_iter().map(|it| it.license_expression());
    let licenses = each.collect::<Option<BTreeSet<_>>>()?;
    (!licenses.is_empty()).then(|| Expression::all_of(&licenses).to_string())
}

impl Plan {
    /// For a build in a format that states licences.
    pub(crate) fn check_licenses(&self, findings: &mut Findings) {
        let all = self.extensions.par_iter();
        let unknown: Vec<_> = all.filter(|it| it.license().is_none()).collect();
        for planned in unknown {
            report(planned, findings);
        }
    }
}

fn report(planned: &Planned, findings: &mut Findings) {
    let Some(cause) = planned.license_doubt() else {
        return;
    };
    let evidence = planned.license_evidence();
    let message = format!("the licence is unknown: {cause}{}", hints(evidence));
    findings
        .add(UNKNOWN_LICENSE, &planned.source, message)
        .help("find out its terms, and give them in the config as an SPDX expression:")
        .setting("license = \"…\"  # such as MPL-2.0, or LicenseRef-Name");
}

fn hints(evidence: &Evidence) -> String {
    const SHOWN: usize = 5;
    let mut hints = Vec::from_iter(evidence.files.iter().filter_map(|file| {
        let seen = Vec::from_iter(file.seen()).join(", ");
        (!seen.is_empty()).then(|| format!("{seen} in `{}`", file.path))
    }));
    if hints.is_empty() {
        return String::new();
    }
    if let more @ 1.. = hints.len().saturating_sub(SHOWN) {
        hints.truncate(SHOWN);
        hints.push(format!("and names in {more} more"));
    }
    format!(" (seen: {})", hints.join("; "))
}
