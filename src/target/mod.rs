//! Whom we build for: the system, the platform, the distribution, and what that office does.

pub(crate) mod add_on;
mod deferred;
pub(crate) mod directory;
pub(crate) mod inventory;
mod platform;
mod preset;
mod product;
pub(crate) mod registry;
pub(crate) mod requirement;
pub(crate) mod shipped;
mod system;
mod version;

pub(crate) use deferred::Deferred;
pub(crate) use directory::DirectoryName;
pub(crate) use platform::{Platform, PlatformSet};
pub(crate) use preset::{Family, Preset};
pub(crate) use product::{Behaviour, LIBREOFFICE, Obsolete, Product, Tightening};
pub(crate) use system::{System, windows_fault};
pub(crate) use version::OfficeVersion;

use crate::base::layout::{self, Layout};
use crate::extension::has_suffix;

/// The office that the extensions are for, as far as it is known.
#[derive(Clone)]
pub(crate) struct Target {
    /// Each of these must fit. A build for both Linux and Windows has two.
    pub platforms: Vec<Platform>,
    pub product: &'static Product,
    pub version: Option<OfficeVersion>,
    pub layout: &'static Layout,
    pub preset: Option<&'static Preset>,
    /// Those of `--office`. Without them, the built-in tables stand in.
    pub installed_registry: Deferred<registry::Registry>,
    pub installed_inventory: Deferred<inventory::Inventory>,
    /// The minor version of its Python 3, on the first of the platforms.
    pub installed_python: Deferred<u8>,
}

impl Default for Target {
    fn default() -> Self {
        Self {
            platforms: Vec::new(),
            product: &product::LIBREOFFICE,
            version: None,
            layout: &layout::USUAL,
            preset: None,
            installed_registry: Deferred::default(),
            installed_inventory: Deferred::default(),
            installed_python: Deferred::default(),
        }
    }
}

impl Target {
    pub(crate) fn platform_set(&self) -> PlatformSet {
        match self.platforms[..] {
            [] => self.product.platforms(),
            _ => self.platforms.iter().copied().collect(),
        }
    }

    pub(crate) fn platform_on(&self, system: System) -> Option<Platform> {
        let is_on_it = |platform: &Platform| platform.system() == system;
        self.platforms.iter().copied().find(is_on_it)
    }

    /// Whether the extensions become add-ons of the office's Flatpak.
    pub(crate) fn is_flatpak(&self) -> bool {
        self.preset.is_some_and(|preset| preset.layout.has_add_ons)
    }

    pub(crate) fn behaviour(&self) -> &'static Behaviour {
        self.product.behaviour(self.version.as_ref())
    }

    pub(crate) fn tightening(&self, refuses: fn(&Behaviour) -> bool) -> Option<Tightening> {
        self.product.tightening(self.version.as_ref(), refuses)
    }

    /// Why this office would loop on a directory of this name, or hide it.
    pub(crate) fn directory_fault(&self, name: &str) -> Option<String> {
        let behaviour = self.behaviour();
        if let Some(found) = name.chars().find(behaviour.is_fatal_in_directory) {
            return Some(format!("holds `{found}`"));
        }
        let system = self
            .platforms
            .first()
            .map_or(System::Linux, |first| first.system());
        let library = [system.library_ending()];
        let mut endings = behaviour.component_endings.iter().chain(&library);
        let ending = endings.find(|ending| has_suffix(name, ending))?;
        Some(format!("ends in `{ending}`"))
    }
}
