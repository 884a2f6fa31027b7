//! The `license` of an extension.

pub type Expression = super::values::Line;
