//! What a package of some extensions depends on.

use super::Packages;
use crate::extension::version::Version;
use crate::plan::{Planned, versions};
use crate::target::Preset;
use crate::target::requirement::Requirement;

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

    /// What the config asks for a package of these extensions.
    pub(super) fn given_requirements(&self, extensions: &[&Planned]) -> Vec<Requirement> {
        let of_all = self.plan.wishes.package.relations.requires.iter();
        let own = extensions
            .iter()
            .flat_map(|planned| &planned.about.requires);
        of_all.chain(own).cloned().collect()
    }

    fn office(&self, preset: &Preset, extensions: &[&Planned]) -> Requirement {
        // Bundled extensions came with this release.
        let first = Version::new("3.3");
        let minimums = extensions
            .iter()
            .filter_map(|planned| planned.about.office_minimum.as_ref());
        let highest = minimums.fold(&first, |a, b| if a.is_older_than(b) { b } else { a });
        Requirement::at_least(
            preset
                .office
                .iter()
                .map(|name| self.vocabulary.filled(name)),
            packaged_version(preset, highest),
        )
    }
}

/// An office version as the distribution numbers it: with its epoch, and at most three parts.
fn packaged_version(preset: &Preset, version: &Version) -> Option<String> {
    let has_begun = |(since, _): &&(&str, u32)| !version.is_older_than(&Version::new(*since));
    let (_, epoch) = preset.epochs.iter().rfind(has_begun)?;
    let parts = Vec::from_iter(version.as_str().trim().split('.').take(3));
    Some(versions::with_epoch(
        *epoch,
        &versions::legal(&parts.join(".")),
    ))
}
