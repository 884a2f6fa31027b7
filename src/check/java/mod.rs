//! Java components.

mod parcels;

use super::components::{Code, Language};
use super::native::signature;
use super::{Checker, Need, Offered, Rule};
use crate::extension::media_type::Kind;

pub const RULES: &[&Rule] = parcels::RULES;

pub fn check(checker: &mut Checker, all: &[Code]) {
    for code in all.iter().filter(|code| code.language == Language::Java) {
        checker.needs(Need::Java, code.live.platforms);
        if code.declared.is_none() {
            checker.offer_all(Offered::Service, "");
            signature(checker, code.live, "a jar", &[b"PK"]);
        }
    }
    for live in checker.live(|kind| kind == Kind::JavaTypes) {
        checker.needs(Need::Java, live.platforms);
        signature(checker, live, "a jar", &[b"PK"]);
    }
    parcels::check(checker);
}
