//! The `revision` of an extension.

pub type Revision = super::values::Line;
