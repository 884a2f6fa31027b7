//! Java components and type libraries, as the office's loader takes them.

mod class_path;
pub(crate) mod jars;
pub(crate) mod linkage;
mod names;
pub(crate) mod parcels;
mod program;
pub(crate) mod registration;
pub(crate) mod release;
mod shelf;

use std::rc::Rc;

use super::components::{Code, Language};
use super::{Checker, Need, Offered};
use crate::base::limits;
use crate::extension::java::manifest::Manifest;
use crate::extension::media_type::Kind;
use crate::target::PlatformSet;
use class_path::ClassPath;
use program::Program;
use shelf::{Opened, Shelf};

pub(crate) fn check(checker: &mut Checker, all: &[Code]) {
    let components = Vec::from_iter(all.iter().filter(|code| code.language == Language::Java));
    let mut shelf = Shelf::new(checker.tree);
    let shared = shared_jars(checker, &mut shelf, &components);
    for code in components {
        checker.needs(Need::Java, code.live.platforms);
        let program = load(checker, &mut shelf, &shared, code);
        match (&code.declared, program) {
            (None, Some(program)) => names::offer(checker, code, &program),
            (None, None) => checker.lose(Kind::Components),
            (Some(declared), Some(program)) => {
                names::check_declared(checker, code, &program, &declared.implementations);
            }
            (Some(_), None) => {}
        }
    }
    parcels::check(checker);
}

/// What the office puts before all components: type libraries, and each jar's `UNO-Type-Path`.
fn shared_jars(checker: &mut Checker, shelf: &mut Shelf, components: &[&Code]) -> ClassPath {
    let mut shared = ClassPath::default();
    for live in checker.live(|kind| kind == Kind::JavaTypes) {
        checker.needs(Need::Java, live.platforms);
        jars::check_url(checker, live.item);
        let Some(opened) = jars::open(checker, shelf, live.path, &live.item.at) else {
            shared.add_unread();
            continue;
        };
        if components.is_empty() && registration::check_mislabelled(checker, live, &opened) {
            checker.lose(Kind::Components);
        }
        let known = shared.jars.len();
        shared.add(shelf, &opened);
        need_release(checker, &shared.jars[known..], live.platforms);
    }
    for code in components {
        if let Ok(opened) = shelf.open(&code.path) {
            shared.add_types(shelf, &opened);
        }
    }
    for package in shared.jars.iter().flat_map(|opened| opened.jar.packages()) {
        checker.offer(Offered::JavaPackage, package);
    }
    shared
}

/// `None` if the office cannot call the component, or if that cannot be told.
fn load(
    checker: &mut Checker,
    shelf: &mut Shelf,
    shared: &ClassPath,
    code: &Code,
) -> Option<Program> {
    let opened = jars::open(checker, shelf, &code.path, code.at())?;
    checker.meter(&code.path).work(opened.cost).ok()?;
    let is_listed_for_all = |found: &Manifest| found.get("UNO-Type-Path").is_none();
    if code.declared.is_none() && opened.jar.manifest.as_ref().is_ok_and(is_listed_for_all) {
        jars::check_url(checker, code.live.item);
    }
    let mut own = ClassPath::default();
    own.add(shelf, &opened);
    own.add_types(shelf, &opened);
    need_release(checker, &own.jars, code.live.platforms);
    let manifest = jars::manifest(checker, &opened, code.at())?;
    let name = registration::class_name(checker, code, &opened, manifest)?;
    let program = Program::load(shelf, [&own, shared], &name);
    let meter = checker.meter(&code.path);
    meter
        .at_most(
            program.lineage().count(),
            limits::CODE_DEPTH,
            "levels of superclasses",
        )
        .ok()?;
    let first_gap = program.gaps.first();
    if first_gap.is_some_and(|gap| *gap.wanted.name == name && gap.damaged_in.is_none()) {
        registration::report_absent(checker, code, &own, &name);
        return None;
    }
    if opened.is_shared() {
        registration::claim(checker, code, &program);
    }
    linkage::check(checker, shelf, code, &own, &program);
    release::check(checker, code, &program);
    // It may well work, and serve other extensions.
    if program.is_partial && code.declared.is_none() {
        checker.offer_all(Offered::Service, "");
    }
    // A superclass that was not read may have the methods.
    let is_whole = !program.is_partial && first_gap.is_none_or(|gap| gap.wanted.distance > 0);
    (is_whole && registration::check_methods(checker, code, &program)).then_some(program)
}

fn need_release(checker: &mut Checker, jars: &[Rc<Opened>], platforms: PlatformSet) {
    if let Some(release) = jars.iter().filter_map(|opened| opened.release).max() {
        checker.needs(Need::JavaAtLeast(release), platforms);
    }
}
