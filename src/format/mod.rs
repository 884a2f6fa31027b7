//! A writer for each format.

pub mod compress;
pub mod deb;
pub mod rpm;
pub mod spec;
pub mod tar;
pub mod template;
pub mod tree;
pub mod wix;
