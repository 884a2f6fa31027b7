//! Directory names, modes, times, packages and the installer's model. Every decision is made here,
//! once.

mod about;
pub mod audit;
pub mod change;
mod flatpak;
pub mod installer;
pub mod libraries;
pub mod license;
pub mod metadata;
pub mod naming;
pub mod needs;
mod node;
pub mod packages;
mod planned;
mod receipt;
pub mod record;
pub mod relations;
pub mod versions;

pub use crate::config::WixVersion;
pub use node::{Mode, Node};
pub use planned::Planned;
pub use receipt::{Receipt, content_digest};

use crate::config::{PackageTable, Prefix};
use crate::target::Target;
use metadata::Metadata;

pub struct Plan {
    /// Sorted by directory.
    pub extensions: Vec<Planned>,
    /// The time of every file, in seconds since 1970.
    pub time: u32,
    pub target: Target,
    wishes: Wishes,
}

/// What the user said about the packages.
pub struct Wishes {
    pub package: PackageTable,
    pub prefix: Option<Prefix>,
    pub split: bool,
    pub wix_version: WixVersion,
    /// The default is the time of the newest file.
    pub time: Option<u32>,
}

impl Plan {
    pub fn new(mut extensions: Vec<Planned>, target: Target, wishes: Wishes) -> Self {
        extensions.sort_by(|a, b| a.directory.cmp(&b.directory));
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
            wishes,
        }
    }

    pub fn all(&self) -> Vec<&Planned> {
        self.extensions.iter().collect()
    }

    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.extensions.iter().flat_map(|planned| &planned.nodes)
    }

    pub fn bytes(&self) -> u64 {
        self.nodes().map(Node::size).sum()
    }

    pub fn wix_version(&self) -> WixVersion {
        self.wishes.wix_version
    }

    /// Of the release as a whole.
    pub fn metadata(&self) -> Metadata {
        Metadata::of(&self.all(), &self.wishes.package)
    }
}
