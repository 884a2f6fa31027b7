//! The names by which settings and dialogs refer to files, macros, services and the office's parts.

pub(crate) mod add_ins;
pub(crate) mod commands;
pub(crate) mod content;
pub(crate) mod filters;
pub(crate) mod interfaces;
pub(crate) mod jobs;

pub(crate) mod menus;
mod merging;
pub(crate) mod modules;

pub(crate) mod origin;
pub(crate) mod paths;
mod resolver;
pub(crate) mod scripts;
pub(crate) mod services;
pub(crate) mod shortcuts;
mod sidebar;

use super::Checker;
use super::components::Code;
use super::python::Registered;
use crate::extension::declared::Declared;
use crate::extension::settings::Settings;
use resolver::Resolver;

pub(crate) fn check<'a>(
    checker: &mut Checker<'a>,
    settings: &Settings,
    declared: &Declared,
    code: &[Code<'a>],
    registered: &Registered,
) {
    let resolver = &mut Resolver::new(checker, settings, declared, code, registered);
    origin::check(resolver);
    scripts::check(resolver);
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
    content::check(resolver);
    modules::need_the_only_application(resolver);
}
