//! What every other part needs: errors, limits, XML, stored files, and an office's layout.
#![cfg_attr(not(feature = "pack-core"), allow(dead_code))]

pub(crate) mod draft;
pub(crate) mod error;
pub(crate) mod flatpak;
pub(crate) mod folder;
pub(crate) mod identity;
pub(crate) mod layout;
pub(crate) mod limits;
pub(crate) mod litter;
pub(crate) mod names;
pub(crate) mod progress;
pub(crate) mod shown;
pub(crate) mod stored;
#[cfg(feature = "pack-core")]
pub(crate) mod suggest;
pub(crate) mod text;
pub(crate) mod xml;
