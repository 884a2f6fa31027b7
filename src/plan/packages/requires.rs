//! What a package of some extensions depends on.

use super::{Package, Packages};
use crate::diagnostic::{Findings, Harm};
use crate::extension::version::Version;
use crate::plan::needs::UNSTATED_NEED;
use crate::plan::{Planned, versions};
use crate::target::Preset;
use crate::target::requirement::{Alternative, Requirement};

impl Packages<'_> {
    pub(super) fn requires(&self, extensions: &[&Planned]) -> Vec<Requirement> {
        let distribution = self.vocabulary.distribution;
        let office = distribution.map(|preset| self.office(preset, extensions));
        let mut requires = Vec::from_iter(office);
        let derived = self.vocabulary.requirements(extensions);
        for requirement in derived
            .into_iter()
            .chain(self.given_requirements(extensions))
        {
            if !requires.contains(&requirement) {
                requires.push(requirement);
            }
        }
        requires
    }

    /// Reports what its extensions need, and it does not require.
    pub(crate) fn check_needs(&self, package: &Package, findings: &mut Findings) {
        let given = self.given_requirements(&package.extensions);
        for planned in &package.extensions {
            (self.vocabulary).check(planned, &given, &self.plan.wishes.table, findings);
            self.check_office(planned, findings);
        }
    }

    /// What the config asks for a package of these extensions.
    pub(super) fn given_requirements(&self, extensions: &[&Planned]) -> Vec<Requirement> {
        let of_all = self.plan.wishes.given.relations.requires.iter();
        let own = extensions
            .iter()
            .flat_map(|planned| &planned.about.requires);
        of_all.chain(own).cloned().collect()
    }

    fn office(&self, preset: &Preset, extensions: &[&Planned]) -> Requirement {
        // Bundled extensions came with this release.
        let first = Version::new("3.3");
        let needed = Planned::office_minimum(extensions);
        let highest = needed
            .filter(|it| first.is_older_than(it))
            .unwrap_or(&first);
        Requirement::at_least(
            preset
                .office
                .iter()
                .map(|name| self.vocabulary.filled(name)),
            packaged_version(preset, highest),
        )
    }

    /// Reports an extension that would harm an older office, which its package cannot keep away from.
    fn check_office(&self, planned: &Planned, findings: &mut Findings) {
        let (about, distribution) = (&planned.about, self.vocabulary.distribution);
        let names_office = |it: &Alternative| {
            it.bound.is_some()
                && ["office", "basis"]
                    .iter()
                    .any(|word| it.name.contains(word))
        };
        let is_stated = distribution.is_some()
            || !self.offices_too_old_for(&[planned]).is_empty()
            || (self.given_requirements(&[planned]).iter()).any(|it| it.0.iter().any(names_office));
        if let Some(minimum) = about
            .office_minimum
            .as_ref()
            .filter(|_| about.harms_older_office && !is_stated)
        {
            let message = format!(
                "it is safe only from LibreOffice {minimum} on, and the office's package is not known"
            );
            let table = &self.plan.wishes.table;
            findings
                .add(UNSTATED_NEED, &planned.source, message)
                .help(format!(
                    "name that package and its version under `requires` in the config's `{table}`"
                ))
                .harm(Harm::Fatal);
        }
    }
}

/// An office version as the distribution numbers it: with its epoch, and at most three parts.
pub(super) fn packaged_version(preset: &Preset, version: &Version) -> Option<String> {
    let has_begun = |(since, _): &&(&str, u32)| !version.is_older_than(&Version::new(*since));
    let (_, epoch) = preset.epochs.iter().rfind(has_begun)?;
    let parts = Vec::from_iter(version.as_str().trim().split('.').take(3));
    Some(versions::with_epoch(
        *epoch,
        &versions::legal(&parts.join(".")),
    ))
}
