//! Whom we build for.

pub mod platform;
pub mod preset;
pub mod requirement;
