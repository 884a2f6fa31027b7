//! What has changed under an overlay since the previous release.

use super::Released;
use crate::diagnostic::{Findings, Rule};
use crate::plan::Planned;

pub(crate) const CHANGED_UNDER_OVERLAY: &Rule = &Rule {
    name: "changed-under-overlay",
    summary: "Since the previous release, the source has changed, removed or added a file that the `overlay` has too.",
    effect: "the overlay undoes that change, which the rest of the extension may rely on",
    fix: "compare the two versions of the source, and bring the overlay's file up to date",
    ..Rule::WARNING
};

pub(super) fn check(released: &Released, planned: &Planned, findings: &mut Findings) {
    for (path, now) in &planned.about.covered {
        let verb = match (released.overlay.get(path), now) {
            (Some(Some(before)), Some(now)) if before != now => "changed",
            (Some(Some(_)), None) => "removed",
            (Some(None), Some(_)) => "added",
            _ => continue,
        };
        let message = format!(
            "since {}, the source has {verb} `{path}`, which the overlay has too",
            released.version
        );
        findings.add(CHANGED_UNDER_OVERLAY, &planned.source, message);
    }
}
