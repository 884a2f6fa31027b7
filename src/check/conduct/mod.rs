//! What an extension has the office do, as far as security cares. It is told, and never judged.

mod autostart;
mod security;

use serde::{Deserialize, Serialize};

pub use autostart::{Autostart, AutostartKind};
pub use security::{SecuritySetting, SettingOperation};

use super::Checker;
use super::components::Code;
use crate::base::limits;
use crate::base::names::DESCRIPTION;
use crate::extension::declared::Declared;
use crate::extension::settings::Settings;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Conduct {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub autostarts: Vec<Autostart>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub security_settings: Vec<SecuritySetting>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub update_addresses: Vec<UpdateAddress>,
    /// Whether the descriptors could be read, and each list holds all that was found.
    pub complete: bool,
}

/// Where the office asks for a newer version of an extension.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct UpdateAddress {
    /// As `description.xml` gives it.
    pub url: String,
}

impl Conduct {
    pub(super) fn of(
        checker: &Checker,
        settings: &Settings,
        declared: &Declared,
        code: &[Code],
    ) -> Self {
        let extension = checker.extension;
        let autostarts = autostart::find(checker, settings, declared, code);
        let security_settings = security::find(settings);
        let mut addresses = Bounded::default();
        for url in (extension.described().iter()).flat_map(|it| &it.update_addresses) {
            addresses.add(url.len(), || UpdateAddress { url: url.clone() });
        }
        let is_cut = autostarts.is_cut || security_settings.is_cut || addresses.is_cut;
        let is_read = extension.manifest.is_ok()
            && (extension.described().is_some() || !checker.tree.contains(DESCRIPTION));
        Self {
            autostarts: autostarts.into_sorted(),
            security_settings: security_settings.into_sorted(),
            update_addresses: addresses.into_sorted(),
            complete: is_read && !is_cut,
        }
    }
}

/// A list of at most `limits::AUDIT_LIST_BYTES`. An item is whole or absent, since whatever was cut from
/// it could be what matters.
struct Bounded<T> {
    items: Vec<T>,
    room: usize,
    is_cut: bool,
}

impl<T> Default for Bounded<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            room: limits::AUDIT_LIST_BYTES,
            is_cut: false,
        }
    }
}

impl<T: Ord> Bounded<T> {
    fn add(&mut self, text_bytes: usize, item: impl FnOnce() -> T) {
        /// Not `size_of`, so that the same items fit on every system.
        const ITEM_BYTES: usize = 100;
        match self.room.checked_sub(ITEM_BYTES + text_bytes) {
            Some(left) => {
                self.room = left;
                self.items.push(item());
            }
            None => self.is_cut = true,
        }
    }

    fn into_sorted(mut self) -> Vec<T> {
        self.items.sort();
        self.items.dedup();
        self.items.shrink_to_fit();
        self.items
    }
}
