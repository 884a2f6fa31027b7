//! How the packages stand to a distribution's own.

use crate::check::Rule;

pub const RULES: &[&Rule] = &[];
