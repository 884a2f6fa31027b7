//! Dictionaries: how they are declared, and what their files hold.

use super::checker::Live;
use super::set::Claimed;
use super::{Checker, Rule};
use crate::extension::configuration::LINGUISTIC;
use crate::extension::media_type::Kind;
use crate::extension::settings::Settings;

pub const RULES: &[&Rule] = &[];

/// What is left to check when the extension's files are read whole.
#[derive(Default)]
pub struct Pending;

pub fn check(checker: &mut Checker, settings: &Settings) {
    let files: Vec<Live> = checker.live(|kind| kind == Kind::ConfigurationData);
    for node in settings.members(&format!("{LINGUISTIC}/ServiceManager/Dictionaries")) {
        if let Some(live) = files.iter().find(|live| live.path == node.at.path()) {
            checker.claim(Claimed::Dictionary, &node.name, *live, &node.at);
        }
    }
}
