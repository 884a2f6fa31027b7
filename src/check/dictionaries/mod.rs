//! Dictionaries: how they are declared, and what their files hold.

mod contents;
pub(crate) mod declaration;
pub(crate) mod locales;
mod locations;
pub(crate) mod rivals;
pub(crate) mod wording;

use std::collections::HashMap;

pub(crate) use contents::{Contents, Pending};

use super::Checker;
use super::set::Claimed;
use crate::extension::configuration::LINGUISTIC;
use crate::extension::media_type::Kind;
use crate::extension::settings::{Node, Settings};

pub(crate) fn check(checker: &mut Checker, settings: &Settings) {
    declaration::offer_formats(checker, settings);
    rivals::claim_grammar(checker, settings);
    let nodes = settings.members(&format!("{LINGUISTIC}/ServiceManager/Dictionaries"));
    if nodes.len() == 0 {
        return;
    }
    let files = checker.live(|kind| kind == Kind::ConfigurationData);
    let by_path: HashMap<_, _> = files.into_iter().map(|live| (live.path, live)).collect();
    for node in nodes.clone() {
        if let Some(live) = by_path.get(node.at.path()) {
            checker.claim(Claimed::Dictionary, &node.name, *live, &node.at);
        }
    }
    // Each is read by a state of its own, once the checks are over.
    let is_paid = |node: &&Node| checker.meter(node.at.path()).keep(2048).is_ok();
    let paid = Vec::from_iter(nodes.take_while(is_paid));
    let declared = declaration::check(checker, &paid);
    rivals::check(checker, &declared);
    checker.verdict.dictionaries = Pending::of(&declared);
}
