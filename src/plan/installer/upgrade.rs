//! Whether the machines that have the previous release would get this one in its place.

use std::cmp::Ordering;

use super::{Host, InstallerFeature, Product, rank, version};
use crate::config::MsiVersion;
use crate::diagnostic::{Findings, Rule};
use crate::plan::record::{Previous, Record, RecordedArtifact};
use crate::plan::{Plan, versions};

pub const MSI_VERSION: &Rule = &Rule {
    name: "msi-version",
    summary: "A Windows installer's version is lower than that of the previous release, or is the same although its extensions changed.",
    effect: "it refuses to install where the previous release is",
    fix: "raise `version` or `release` in the config's `[package]`, or `msi-version` if that is set",
    ..Rule::ERROR
};

pub const MSI_UPGRADE_CODE: &Rule = &Rule {
    name: "msi-upgrade-code",
    summary: "A Windows installer has another upgrade code than that of the previous release. The code follows from the package's name, the platform and the office.",
    effect: "it does not replace the previous release: it installs beside it, or refuses to where they share an extension",
    fix: "keep the name, the platform and the target, or allow this and remove the previous release from each machine first",
    ..Rule::ERROR
};

pub const MSI_DEFAULT: &Rule = &Rule {
    name: "msi-default",
    summary: "An extension's `default` is not the one that it had in the previous release's Windows installer.",
    effect: "an upgrade keeps each machine's choice, so only new machines follow it",
    fix: "to change the machines that have the previous release, pass ADDLOCAL or REMOVE to msiexec",
    ..Rule::WARNING
};

impl Plan {
    pub fn check_upgrade_of(&self, previous: &Previous, findings: &mut Findings) {
        let path = &previous.path;
        let (host, product) = (Host::of(&self.target), self.product());
        let code = product.upgrade_code.braced();
        let shipped = |artifact| Shipped::of(artifact, previous, host);
        let all = Vec::from_iter(previous.artifacts.iter().filter_map(shipped));
        let of_this_line = all.iter().filter(|old| old.upgrade_code == code);
        match of_this_line.max_by_key(|old| old.version) {
            Some(old) => {
                self.check_version(&product, old, previous, findings);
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
        old: &Shipped,
        previous: &Previous,
        findings: &mut Findings,
    ) {
        let path = &previous.path;
        let (numbers, metadata) = (self.msi_version(), &product.metadata);
        let numbers_count =
            product.has_given_version || (old.rank.is_none() && metadata.epoch == 0);
        if numbers_count && numbers < old.version {
            let message = format!(
                "the installer's version {numbers} is lower than {} of the previous release",
                old.version
            );
            let help = format!(
                "set `msi-version` to at least {}, or allow this and remove the previous release from each machine first",
                old.version
            );
            findings.add(MSI_VERSION, path, message).help(help);
        }
        if numbers_count && numbers != old.version {
            return;
        }
        let old_rank = old.rank.map(str::to_owned).unwrap_or_else(|| {
            // The oxtpack that gave no rank wrote `4:1.2` as `4+1.2`.
            let spelled = match previous
                .version
                .strip_prefix(&format!("{}+", metadata.epoch))
            {
                Some(rest) if metadata.epoch > 0 => versions::with_epoch(metadata.epoch, rest),
                _ => previous.version.clone(),
            };
            let (epoch, version) = versions::for_package(&spelled);
            rank::key(epoch, &version, &previous.release)
        });
        let to = metadata.full_version();
        match product.rank.cmp(&old_rank) {
            Ordering::Less => {
                let message = format!(
                    "the installer ranks {to} below {}-{} of the previous release",
                    previous.version, previous.release
                );
                findings.add(MSI_VERSION, path, message);
            }
            Ordering::Equal if numbers <= old.version && !previous.has_just(&self.extensions) => {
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

    fn check_defaults(&self, old: &Shipped, findings: &mut Findings) {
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

/// An installer of an earlier release.
struct Shipped<'a> {
    upgrade_code: String,
    version: MsiVersion,
    rank: Option<&'a str>,
    features: &'a [InstallerFeature],
}

impl<'a> Shipped<'a> {
    /// A record that gives no codes names no platform either, and is taken to be for this one.
    fn of(artifact: &'a RecordedArtifact, record: &Record, host: Host) -> Option<Self> {
        match &artifact.installer {
            Some(identity) => Some(Self {
                upgrade_code: identity.upgrade_code.clone(),
                version: identity.product_version.parse().ok()?,
                rank: identity.rank.as_deref(),
                features: &identity.features,
            }),
            None => (artifact.format == "wix-product").then(|| Self {
                upgrade_code: host.unrecorded_upgrade_code(&record.name).braced(),
                version: version::unrecorded(&record.version),
                rank: None,
                features: &[],
            }),
        }
    }
}
