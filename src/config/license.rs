//! The `license` of an extension.

pub use crate::extension::license::Expression;
