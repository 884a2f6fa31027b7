//! The names by which settings and dialogs refer to files, macros, services and the office's parts.

mod add_ins;
pub mod commands;
pub mod filters;
pub mod interfaces;
pub mod jobs;
mod lost;
pub mod menus;
mod merging;
pub mod modules;
mod options;
pub mod origin;
mod paths;
mod resolver;
mod services;
mod shortcuts;
mod sidebar;
mod spelling;

use super::components::Code;
use super::python::Registered;
use super::{Checker, Rule, join_rules};
use crate::extension::settings::Settings;
use resolver::Resolver;
pub use resolver::{given, members, text};
pub use spelling::nearest;

pub const RULES: &[&Rule] = join_rules![
    origin::RULES,
    commands::RULES,
    services::RULES,
    interfaces::RULES,
    menus::RULES,
    shortcuts::RULES,
    jobs::RULES,
    add_ins::RULES,
    filters::RULES,
    paths::RULES,
];

pub fn check<'a>(
    checker: &mut Checker<'a>,
    settings: &Settings,
    code: &[Code<'a>],
    registered: &Registered,
) {
    let resolver = &mut Resolver::new(checker, settings, code, registered);
    origin::check(resolver);
    // First those that define what the others use.
    services::check(resolver);
    jobs::offer(resolver);
    menus::check(resolver);
    merging::check(resolver);
    shortcuts::check(resolver);
    sidebar::check(resolver);
    jobs::check(resolver);
    options::check(resolver);
    add_ins::check(resolver);
    filters::check(resolver);
    paths::check(resolver);
    modules::need_the_only_application(resolver);
}
