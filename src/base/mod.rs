//! What every other part needs: errors, limits, XML, stored files, and an office's layout.
#![cfg_attr(not(feature = "pack-core"), allow(dead_code))]

pub mod draft;
pub mod error;
pub mod flatpak;
pub mod folder;
pub mod identity;
pub mod layout;
pub mod limits;
pub mod litter;
pub mod names;
pub mod progress;
pub mod shown;
pub mod stored;
#[cfg(feature = "pack-core")]
pub mod suggest;
pub mod xml;
