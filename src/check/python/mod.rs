//! Python components and macros.

pub(crate) mod clashes;
pub(crate) mod classes;
pub(crate) mod failures;
mod files;
pub(crate) mod imports;
mod interpreter;
mod library;
pub(crate) mod native;
pub(crate) mod novelties;
pub(crate) mod own_folder;
mod program;
mod registered;
mod registration;
pub(crate) mod syntax;
mod tracing;
pub(crate) mod types;
mod values;

use indexmap::{IndexMap, IndexSet};

use super::components::{Code, Language};
use super::{Checker, Need};
use crate::extension::media_type::Kind;
use crate::extension::python::Role;
use crate::target::PlatformSet;
use files::Files;
use interpreter::Interpreter;
use program::Program;
pub(crate) use registered::Registered;

pub(crate) fn check(checker: &mut Checker, all: &[Code]) -> Registered {
    let mut registered = Registered::default();
    let groups = by_platforms(checker, all);
    let (scripts, script_platforms) = scripts(checker);
    if groups.is_empty() && scripts.is_empty() {
        return registered;
    }
    let components = Vec::from_iter(groups.iter().flatten().map(|code| code.path.as_str()));
    let mut files = Files::new(checker.extension);
    let anywhere = Interpreter::of(checker.target, checker.platforms);
    unpack_searched(&mut files, anywhere, &components, &scripts);
    let mut judged = Vec::new();
    for group in &groups {
        let paths = Vec::from_iter(group.iter().map(|code| code.path.as_str()));
        let interpreter = Interpreter::of(checker.target, group[0].live.platforms);
        let program = Program::load(&files, interpreter, Role::Component, &paths, &[]);
        // A program is kept until the macros are checked.
        if checker
            .meter(paths[0])
            .hold(128 * program.found.len())
            .is_err()
        {
            checker.lose(Kind::PythonComponent);
            continue;
        }
        check_components(checker, &program, group);
        if interpreter.is_python_3 {
            for code in group {
                registered.add(&program, code);
            }
        }
        judged.push(program);
    }
    if !scripts.is_empty() {
        let interpreter = Interpreter::of(checker.target, script_platforms);
        let mut program = Program::load(&files, interpreter, Role::Script, &scripts, &components);
        for other in &judged {
            program.leave_to(other);
        }
        report_faults(checker, &program);
        judged.push(program);
    }
    own_folder::check(checker, &judged);
    registered
}

/// Opens the archives that the code puts on the search path. No other is worth its cost.
fn unpack_searched(
    files: &mut Files,
    interpreter: Interpreter,
    components: &[&str],
    scripts: &[&str],
) {
    while !files.closed.is_empty() {
        let programs = [(Role::Component, components), (Role::Script, scripts)]
            .map(|(role, entries)| Program::load(files, interpreter, role, entries, components));
        let is_searched = |archive: &&str| programs.iter().any(|it| it.searches(archive));
        let searched = Vec::from_iter(files.closed.iter().copied().filter(is_searched));
        if searched.is_empty() {
            return;
        }
        searched
            .into_iter()
            .for_each(|archive| files.unpack(archive));
    }
}

/// The Python components, in groups that are registered on the same platforms.
fn by_platforms<'c, 'a>(checker: &mut Checker, all: &'c [Code<'a>]) -> Vec<Vec<&'c Code<'a>>> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for code in all.iter().filter(|code| code.language == Language::Python) {
        checker.needs(Need::Python, code.live.platforms);
        groups.entry(code.live.platforms).or_default().push(code);
    }
    groups.into_values().collect()
}

fn check_components(checker: &mut Checker, program: &Program, group: &[&Code]) {
    report_faults(checker, program);
    let deferred = &mut checker.verdict.deferred;
    deferred
        .modules
        .extend(program.imported_by_calls().map(str::to_owned));
    deferred.imports.extend(clashes::own_imports(program));
    registration::check(checker, program, group);
    clashes::check_set(checker, program);
}

/// The files of macros that the office lists, and where it would.
fn scripts<'a>(checker: &Checker<'a>) -> (Vec<&'a str>, PlatformSet) {
    let (mut paths, mut platforms) = (IndexSet::new(), PlatformSet::default());
    for live in checker.live(|kind| kind == Kind::Scripts) {
        let below = checker.python_files.below(live.path);
        if checker.meter(live.path).work(64 * below.len()).is_err() {
            break;
        }
        let is_listed = |path: &&str| {
            !path
                .split('/')
                .any(|part| part == "pythonpath" || part.starts_with('.'))
        };
        let listed = Vec::from_iter(below.iter().copied().filter(is_listed));
        paths.extend(&listed);
        if !listed.is_empty() {
            platforms = platforms | live.platforms;
        }
    }
    (paths.into_iter().collect(), platforms)
}

fn report_faults(checker: &mut Checker, program: &Program) {
    if program.interpreter.is_python_3 {
        syntax::check(checker, program);
        imports::check(checker, program);
        failures::check(checker, program);
        novelties::check(checker, program);
        clashes::check_hidden(checker, program);
    }
}
