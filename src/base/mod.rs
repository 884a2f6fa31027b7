//! What every other part needs: errors, limits, XML, stored files, and an office's layout.
#![cfg_attr(not(feature = "pack"), allow(dead_code))]

pub mod error;
pub mod identity;
pub mod layout;
pub mod limits;
pub mod progress;
pub mod stored;
#[cfg(feature = "pack")]
pub mod suggest;
pub mod xml;
