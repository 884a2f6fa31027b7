//! The names of the rules.

use super::fixture;
use crate::support::*;

#[test]
fn every_rule_can_be_explained_and_denied() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    for name in fixture("rules.txt").lines() {
        sandbox.ok(&format!(
            "oxtpack explain {name}; oxtpack check a.oxt --deny {name}"
        ));
    }
}

#[test]
fn every_allowable_rule_can_be_allowed() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    for name in fixture("allowable-rules.txt").lines() {
        sandbox.ok(&format!("oxtpack check a.oxt --allow {name}"));
    }
}
