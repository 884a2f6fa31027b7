//! Python components.

use super::components::{Code, Language};
use super::set::Claimed;
use super::{Checker, Need, Offered, Rule};
use crate::base::xml::Location;
use crate::extension::python;

pub const RULES: &[&Rule] = &[];

pub fn check(checker: &mut Checker, all: &[Code]) {
    for code in all.iter().filter(|code| code.language == Language::Python) {
        checker.needs(Need::Python, code.live.platforms);
        if code.declared.is_none() {
            checker.offer_all(Offered::Service, "");
            let text = checker.extension.text(&code.path).unwrap_or_default();
            let script = Location::start_of(&code.path, text);
            for name in python::python_implementations(&script) {
                checker.claim(
                    Claimed::ActiveImplementation,
                    name.value,
                    code.live,
                    &name.at,
                );
            }
        }
    }
}
