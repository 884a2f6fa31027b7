//! Zips that bundle well, and that `unopkg add` would refuse.

use super::{Findings, Rule};
use crate::source::Listing;
use crate::target::Target;

pub const RULES: &[&Rule] = &[];

pub fn check(
    _source: &std::path::Path,
    _listing: &Listing,
    _target: &Target,
    _findings: &mut Findings,
) {
}
