//! What would keep an installer from installing, or from upgrading the one before it.

use std::path::Path;

use super::{Architecture, Guid, Host, text, version};
use crate::check::{Findings, Rule};
use crate::config::MsiVersion;
use crate::plan::record::{Record, RecordedArtifact};
use crate::plan::{Node, Plan};

pub const RULES: &[&Rule] = &[MSI_VERSION, MSI_UPGRADE_CODE, LONG_WINDOWS_PATH];

const MSI_VERSION: &Rule = &Rule {
    name: "msi-version",
    summary: "The package's version does not fit the three numbers of a Windows installer, or the installer's version is lower than that of the previous release.",
    effect: "Windows cannot tell which release is the later one, so an older one can replace it",
    fix: "set `msi-version` in the config's `[package]`, or pass --msi-version: three numbers up to 255.255.65535 that rise with each release",
    ..Rule::WARNING
};

const MSI_UPGRADE_CODE: &Rule = &Rule {
    name: "msi-upgrade-code",
    summary: "A Windows installer has another upgrade code than that of the previous release. The code follows from the package's name, the platform and the office.",
    effect: "it installs beside the previous release, and removing either can take the other's files",
    fix: "keep the name, the platform and the target, or remove the previous release from each machine first",
    ..Rule::WARNING
};

const LONG_WINDOWS_PATH: &Rule = &Rule {
    name: "long-windows-path",
    summary: "In the office's usual folder, a path of a Windows installer would pass the limit of 260 characters, which counts a closing NUL.",
    effect: "the Windows Installer is reported to fail on such a path",
    fix: "set a shorter `directory` in the config, shorten the path, or leave it out with `exclude`",
    ..Rule::WARNING
};

impl Plan {
    /// `previous` was read from `path`.
    pub fn check_upgrade_of(&self, previous: &Record, path: &Path, findings: &mut Findings) {
        let (host, version) = (Host::of(&self.target), self.msi_version());
        let code = Guid::upgrade_code(&host.line(&self.metadata().name)).braced();
        let shipped = |artifact| Shipped::of(artifact, previous, host);
        let all = Vec::from_iter(previous.artifacts.iter().filter_map(shipped));
        let of_this_line = all.iter().filter(|old| old.upgrade_code == code);
        match of_this_line.map(|old| old.version).max() {
            Some(old) if version < old => {
                let message = format!(
                    "the installer's version {version} is lower than {old} of the previous release"
                );
                let help = format!(
                    "set `msi-version` to at least {old}, or remove the previous release from each machine first"
                );
                findings.add(MSI_VERSION, path, message).help(help).effect =
                    "it refuses to install where the previous release is";
            }
            None if !all.is_empty() => {
                let message = format!(
                    "the installer's upgrade code {code} is not that of the previous release"
                );
                findings.add(MSI_UPGRADE_CODE, path, message);
            }
            _ => {}
        }
    }

    /// Names the longest path of each extension.
    pub fn check_windows_paths(&self, findings: &mut Findings) {
        const LONGEST: usize = 259;
        let programs = match Host::of(&self.target).architecture {
            Architecture::X86 => "Program Files (x86)",
            Architecture::X64 | Architecture::Arm64 => "Program Files",
        };
        let root = format!(r"C:\{programs}\{}", self.target.product.windows_folder);
        let above = text::length(&format!("{root}/{}/", self.target.layout.extensions));
        let length = |node: &&Node| above + text::length(&node.path);
        for planned in &self.extensions {
            let too_long = planned.nodes.iter().filter(|node| length(node) > LONGEST);
            let Some(longest) = too_long.clone().max_by_key(length) else {
                continue;
            };
            let mut message = format!(
                "with the office in `{root}`, Windows takes {LONGEST} characters, and this path has {}",
                length(&longest)
            );
            if let count @ 2.. = too_long.count() {
                message += &format!(" (the longest of {count})");
            }
            findings
                .add(LONG_WINDOWS_PATH, &planned.source, message)
                .in_file(longest.inner_path());
        }
    }
}

/// An installer of an earlier release.
struct Shipped {
    upgrade_code: String,
    version: MsiVersion,
}

impl Shipped {
    /// A record that gives no codes names no platform either, and is taken to be for this one.
    fn of(artifact: &RecordedArtifact, record: &Record, host: Host) -> Option<Self> {
        match &artifact.installer {
            Some(identity) => Some(Self {
                upgrade_code: identity.upgrade_code.clone(),
                version: identity.product_version.parse().ok()?,
            }),
            None => (artifact.format == "wix-product").then(|| Self {
                upgrade_code: host.unrecorded_upgrade_code(&record.name).braced(),
                version: version::unrecorded(&record.version),
            }),
        }
    }
}
