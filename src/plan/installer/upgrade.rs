//! Whether the machines that have the previous release would get this one in its place.

use std::cmp::Ordering;

use super::{Host, InstallerFeature, InstallerIdentity, Product};
use crate::config::MsiVersion;
use crate::diagnostic::{Findings, Rule};
use crate::plan::Plan;
use crate::plan::record::Previous;

pub(crate) const MSI_VERSION: &Rule = &Rule {
    name: "msi-version",
    summary: "A Windows installer's version is lower than that of the previous release, or is the same although its extensions changed.",
    effect: "it refuses to install where the previous release is",
    fix: "raise `version` or `release` in the config's `[package]`, or `msi-version` if that is set",
    ..Rule::ERROR
};

pub(crate) const MSI_UPGRADE_CODE: &Rule = &Rule {
    name: "msi-upgrade-code",
    summary: "A Windows installer has another upgrade code than that of the previous release. The code follows from the package's name, the platform and the office.",
    effect: "it does not replace the previous release: it installs beside it, or refuses to where they share an extension",
    fix: "keep the name, the platform and the target, or allow this and remove the previous release from each machine first",
    ..Rule::ERROR
};

pub(crate) const MSI_DEFAULT: &Rule = &Rule {
    name: "msi-default",
    summary: "An extension's `default` is not the one that it had in the previous release's Windows installer.",
    effect: "an upgrade keeps each machine's choice, so only new machines follow it",
    fix: "to change the machines that have the previous release, pass ADDLOCAL or REMOVE to msiexec",
    ..Rule::WARNING
};

impl Plan {
    pub(crate) fn check_upgrade_of(&self, previous: &Previous, findings: &mut Findings) {
        let path = &previous.path;
        let (host, product) = (Host::of(&self.target), self.product());
        let code = product.upgrade_code.braced();
        let shipped = |artifact| {
            let old = previous.installer_of(artifact, host)?;
            Some((old.product_version.parse::<MsiVersion>().ok()?, old))
        };
        let all = Vec::from_iter(previous.artifacts.iter().filter_map(shipped));
        let of_this_line = all.iter().filter(|(_, old)| old.upgrade_code == code);
        match of_this_line.max_by_key(|(numbers, _)| numbers) {
            Some((numbers, old)) => {
                self.check_version(&product, old, *numbers, previous, findings);
                self.check_defaults(old, findings);
            }
            None if all.is_empty() => {}
            None => {
                let message = format!(
                    "the installer's upgrade code {code} is not that of the previous release"
                );
                findings.add(MSI_UPGRADE_CODE, path, message);
            }
        }
    }

    /// It follows the condition of `Script::keep_order`.
    fn check_version(
        &self,
        product: &Product,
        old: &InstallerIdentity,
        old_numbers: MsiVersion,
        previous: &Previous,
        findings: &mut Findings,
    ) {
        let path = &previous.path;
        let (numbers, metadata) = (self.msi_version(), &product.metadata);
        let numbers_count =
            product.has_given_version || (old.rank.is_none() && metadata.epoch == 0);
        if numbers_count && numbers < old_numbers {
            let message = format!(
                "the installer's version {numbers} is lower than {old_numbers} of the previous release"
            );
            let help = format!(
                "set `msi-version` to at least {old_numbers}, or allow this and remove the previous release from each machine first"
            );
            findings.add(MSI_VERSION, path, message).help(help);
        }
        if numbers_count && numbers != old_numbers {
            return;
        }
        let old_rank = (old.rank.clone()).unwrap_or_else(|| previous.presumed_rank(metadata.epoch));
        let to = metadata.full_version();
        match product.rank.cmp(&old_rank) {
            Ordering::Less => {
                let message = format!(
                    "the installer ranks {to} below {}-{} of the previous release",
                    previous.version, previous.release
                );
                findings.add(MSI_VERSION, path, message);
            }
            Ordering::Equal if numbers <= old_numbers && !previous.has_just(&self.extensions) => {
                let message = format!(
                    "the installer's extensions changed, and its version is {to}, as in the previous release"
                );
                findings.add(MSI_VERSION, path, message).effect(
                    "a deployment tool may skip it, and the previous release can replace it",
                );
            }
            _ => {}
        }
    }

    fn check_defaults(&self, old: &InstallerIdentity, findings: &mut Findings) {
        for planned in &self.extensions {
            let is_default = planned.about.is_default;
            let had_other = |feature: &&InstallerFeature| {
                feature.directory.as_deref() == Some(&planned.directory)
                    && feature.default == Some(!is_default)
            };
            let Some(InstallerFeature { id, .. }) = old.features.iter().find(had_other) else {
                continue;
            };
            let message = format!("`default` is now {is_default}, and was {}", !is_default);
            let help = match is_default {
                true => format!("after the upgrade, run the installer again with ADDLOCAL={id}"),
                false => format!("deploy the upgrade with REMOVE={id}"),
            };
            let finding = findings.add(MSI_DEFAULT, &planned.source, message);
            finding.help(format!("to change the other machines too, {help}"));
        }
    }
}
