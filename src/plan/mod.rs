//! Directory names, modes, times, packages and the installer's model. Every decision is made here,
//! once.

mod about;
pub(crate) mod audit;
pub(crate) mod change;
mod checked;
mod companions;
mod essence;
mod facts;
pub(crate) mod flatpak;
pub(crate) mod installer;
pub(crate) mod libraries;
pub(crate) mod license;
pub(crate) mod metadata;
pub(crate) mod naming;
pub(crate) mod needs;
pub(crate) mod neighbours;
mod node;
pub(crate) mod packages;
mod planned;
mod receipt;
pub(crate) mod record;
mod remark;
pub(crate) mod shared;
pub(crate) mod text;
pub(crate) mod unbundled;
pub(crate) mod versions;

use std::sync::OnceLock;

pub(crate) use crate::config::WixVersion;
pub(crate) use checked::Checked;
pub(crate) use essence::essence_digest;
pub(crate) use node::{Mode, Node};
pub(crate) use planned::{Extra, Planned};
pub(crate) use receipt::{Receipt, content_digest};
pub use remark::Remark;

use crate::config::Layer;
use crate::diagnostic::{Findings, Rule};
use crate::target::{OfficeVersion, System, Target};
use metadata::Metadata;
use record::Previous;

pub(crate) struct Plan {
    /// Sorted by directory.
    pub extensions: Vec<Planned>,
    /// The time of every file, in seconds since 1970.
    pub time: u32,
    pub target: Target,
    pub previous: Option<Previous>,
    wishes: Wishes,
    /// What the product code derives from. It covers every path, so it is worked out once.
    installer_digest: OnceLock<String>,
}

/// What the user said about the packages.
pub(crate) struct Wishes {
    pub given: Layer,
    /// Where the config has the relations of this target alone, for a finding's help.
    pub table: String,
    /// The default is the time of the newest file.
    pub time: Option<u32>,
}

impl Plan {
    pub(crate) fn new(
        mut extensions: Vec<Planned>,
        target: Target,
        wishes: Wishes,
        previous: Option<Previous>,
    ) -> Self {
        extensions.sort_by(|a, b| a.directory.cmp(&b.directory));
        for planned in extensions.iter_mut().filter(|_| target.layout.has_add_ons) {
            flatpak::lay_out(planned, &target);
        }
        let files = extensions.iter().flat_map(Planned::files);
        let newest = files
            .map(|(_, content)| content.file.modified)
            .max()
            .unwrap_or(0);
        Self {
            // RPM and cpio hold 32 bits.
            time: wishes
                .time
                .unwrap_or(newest.clamp(0, u32::MAX.into()) as u32),
            extensions,
            target,
            previous,
            wishes,
            installer_digest: OnceLock::new(),
        }
    }

    pub(crate) fn all(&self) -> Vec<&Planned> {
        self.extensions.iter().collect()
    }

    /// Without the companions.
    pub(crate) fn owners(&self) -> Vec<&Planned> {
        companions::owners(&self.all())
    }

    /// Each of those, followed by its companion if it has one.
    pub(crate) fn with_companions(&self) -> Vec<Vec<&Planned>> {
        companions::with_owners(&self.all())
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.extensions.iter().flat_map(|planned| &planned.nodes)
    }

    /// Reports each file or folder for which `fault` has a message.
    pub(crate) fn check_nodes(
        &self,
        rule: &'static Rule,
        findings: &mut Findings,
        fault: impl Fn(&Node) -> Option<String>,
    ) {
        for planned in &self.extensions {
            for node in &planned.nodes {
                if let Some(message) = fault(node) {
                    let finding = findings.add(rule, &planned.source, message);
                    finding.in_file(node.inner_path());
                }
            }
        }
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.nodes().map(Node::size).sum()
    }

    pub(crate) fn wix_version(&self) -> WixVersion {
        self.wishes.given.build.wix_version.unwrap_or_default()
    }

    /// The folder at which the paths of the tree start on the target, if that is known.
    pub(crate) fn root(&self) -> Option<String> {
        if let Some(prefix) = self.wishes.given.target.prefix.as_deref() {
            return Some(prefix.to_owned());
        }
        let (target, preset) = (&self.target, self.target.preset?);
        let platform = target.platform_on(preset.system.unwrap_or(System::Linux));
        if platform.is_none() && !target.platforms.is_empty() {
            return None;
        }
        let root = platform.map_or(preset.prefix, |platform| preset.prefix_on(platform));
        match target.version.as_ref().and_then(OfficeVersion::series) {
            Some(series) => Some(root.replace("{series}", &series)),
            None => (!root.contains("{series}")).then(|| root.to_owned()),
        }
    }

    /// Of the release as a whole.
    pub(crate) fn metadata(&self) -> Metadata {
        Metadata::of(&self.owners(), &self.wishes.given.package)
    }
}
