//! The names by which settings and dialogs refer to files, macros, services and the office's parts.

pub mod add_ins;
pub mod commands;
pub mod filters;
pub mod interfaces;
pub mod jobs;

pub mod menus;
mod merging;
pub mod modules;

pub mod origin;
pub mod paths;
mod resolver;
pub mod services;
pub mod shortcuts;
mod sidebar;

use super::Checker;
use super::components::Code;
use super::python::Registered;
use crate::extension::declared::Declared;
use crate::extension::settings::Settings;
use resolver::Resolver;

pub fn check<'a>(
    checker: &mut Checker<'a>,
    settings: &Settings,
    code: &[Code<'a>],
    registered: &Registered,
) {
    let declared = Declared::read(settings);
    let resolver = &mut Resolver::new(checker, settings, &declared, code, registered);
    origin::check(resolver);
    // First those that define what the others use.
    services::check(resolver);
    jobs::offer(resolver);
    menus::check(resolver);
    merging::check(resolver);
    shortcuts::check(resolver);
    sidebar::check(resolver);
    jobs::check(resolver);
    services::of_pages(resolver);
    add_ins::check(resolver);
    filters::check(resolver);
    paths::check(resolver);
    modules::need_the_only_application(resolver);
}
