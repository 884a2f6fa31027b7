//! Imports that fail when a component or macro is loaded.

use std::collections::{BTreeSet, HashSet};

use super::library::{self, Lack};
use super::program::{Found, Program};
use super::{native, types};
use crate::check::{Checker, Need, Offered};
use crate::diagnostic::{Harm, Rule};
use crate::extension::archive::Unopened;
use crate::extension::media_type::Kind;
use crate::extension::python::{Import, Timing, lineage};
use crate::source::{file_name, inside, parent};

pub(crate) const PYTHON_IMPORT: &Rule = &Rule {
    name: "python-import",
    summary: "Python code imports, as it loads, something that neither the extension, the set, the office nor the standard library supplies.",
    effect: "the component or macro does not load",
    fix: "put the module into a folder `pythonpath` beside the component or macro",
    ..Rule::WARNING
};

pub(crate) fn check(checker: &mut Checker, program: &Program) {
    let mut judge = Judge {
        checker,
        program,
        seen: HashSet::new(),
    };
    for module in program.at_load() {
        for import in module
            .imports
            .iter()
            .filter(|import| import.timing == Timing::Load)
        {
            if program.meter(module).work(64).is_ok() {
                judge.import(import);
            }
        }
    }
}

struct Judge<'a, 'c> {
    checker: &'a mut Checker<'c>,
    program: &'a Program<'a>,
    /// A module is judged where it is first imported.
    seen: HashSet<String>,
}

impl Judge<'_, '_> {
    fn import(&mut self, import: &Import) {
        let Some(module) = &import.module else {
            let message = format!(
                "`{}` has a relative import that leads into no package",
                import.at.path()
            );
            return self.report(
                import,
                message,
                "import the module by its full name, from `pythonpath`",
            );
        };
        for name in lineage(module) {
            match self.program.found.get(name) {
                Some(Found::Source { .. } | Found::Namespace(_)) => {}
                Some(Found::Supplied) => return self.supplied(import, name, module),
                Some(Found::Missing) if types::may_be_meant(self.checker, import, module) => {
                    return types::check(self.checker, import, module);
                }
                _ => return self.module(import, name),
            }
        }
        for name in import.names.iter().filter(|name| *name != "*") {
            if self.checker.meter(import.at.path()).work(64).is_ok() {
                self.member(import, module, name);
            }
        }
    }

    fn module(&mut self, import: &Import, name: &str) {
        if !self.seen.insert(name.to_owned()) {
            return;
        }
        match (self.program.found.get(name), name.rsplit_once('.')) {
            (Some(Found::Native(builds)), _) => {
                native::check(self.checker, self.program, import, name, builds)
            }
            (Some(Found::Missing), None) => self.top_level(import, name),
            (Some(Found::Missing), Some((package, last))) if !self.program.is_search_altered => {
                let message = format!("the package `{package}` has no module `{last}`");
                self.report(import, message, "add the module, or correct the name");
            }
            _ => {}
        }
    }

    fn member(&mut self, import: &Import, owner: &str, name: &str) {
        let dotted = format!("{owner}.{name}");
        if !matches!(self.program.found.get(&dotted), None | Some(Found::Missing)) {
            return self.module(import, &dotted);
        }
        let Some(module) = self
            .program
            .module(owner)
            .filter(|module| module.flaw.is_none())
        else {
            return;
        };
        let is_there = name.starts_with("__")
            || module.alters_search
            || module.may_define(name)
            || module.may_define("__getattr__");
        if !is_there && self.seen.insert(dotted) && !self.program.may_plant(name) {
            let known = || BTreeSet::from_iter(module.names.keys().map(String::as_str));
            let help = match self.checker.tree.budget.meant(name, known) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "define it there, or correct the name".to_owned(),
            };
            self.report(
                import,
                format!("`{}` defines no `{name}`", module.start.path()),
                help,
            );
        }
    }

    fn supplied(&mut self, import: &Import, top: &str, module: &str) {
        if self.seen.insert(top.to_owned())
            && let Some(minor) = library::dropped_in(top)
        {
            self.dropped(import, top, minor, "");
        }
        for name in &import.names {
            if let Some((minor, home)) = library::moved(module, name) {
                self.dropped(import, &format!("{module}.{name}"), minor, home);
            }
        }
    }

    fn top_level(&mut self, import: &Import, name: &str) {
        let interpreter = self.program.interpreter;
        let (message, help) = match library::find(name, &interpreter) {
            Some(Err(Lack::Dropped(minor))) => return self.dropped(import, name, minor, ""),
            Some(Err(Lack::TooNew(minor))) => (
                format!("`{name}` came with Python 3.{minor}, and the target has {interpreter}"),
                PYTHON_IMPORT.fix.to_owned(),
            ),
            Some(Err(Lack::System(platform))) => (
                format!("Python has no `{name}` on `{platform}`"),
                "import it only on the systems that have it".to_owned(),
            ),
            Some(Err(Lack::LeftOut(platform))) => (
                format!("the office's own Python on `{platform}` is built without `{name}`"),
                "do without it, or put a build for that Python into `pythonpath`".to_owned(),
            ),
            _ => match (self.misplaced(import, name), library::successor(name)) {
                (Some(explained), _) => explained,
                (None, Some(successor)) => return self.dropped(import, name, 0, successor),
                (None, None) => return self.foreign(import, name),
            },
        };
        self.report(import, message, help);
    }

    /// The cause and the fix, if the extension has the module where Python does not look.
    fn misplaced(&self, import: &Import, name: &str) -> Option<(String, String)> {
        let (files, roots) = (self.program.files, &self.program.roots);
        let beside = parent(import.at.path());
        let is_meant = |stem: &&str| {
            (parent(stem) == beside || !files.is_package(parent(stem))) && files.is_module(stem)
        };
        if let Some(stem) = files.stems_named(name).find(is_meant) {
            let path = files.path_of(stem);
            let help = match files.is_package(parent(stem)) {
                true => format!("write `from . import {name}`"),
                false => PYTHON_IMPORT.fix.to_owned(),
            };
            return Some((
                format!("`{name}` is not found: Python does not look for it at `{path}`"),
                help,
            ));
        }
        let is_broken = |root: &&String| {
            matches!(
                files.unlisted.get(root.as_str()),
                Some(Unopened::Damaged(_))
            )
        };
        if let Some(archive) = roots.iter().find(is_broken) {
            return Some((
                format!("`{name}` is not found, and `{archive}` is not a zip"),
                format!("make `{}` again", file_name(archive)),
            ));
        }
        let is_alike = |stem: &&str| {
            file_name(stem).eq_ignore_ascii_case(name) && roots.contains(parent(stem))
        };
        files.may_search(import.at.path()).then_some(())?;
        let alike = files.stems().filter(is_alike).min()?;
        let message = format!("`{name}` is not found: `{alike}` differs in letter case");
        Some((
            message,
            format!("rename it to `{}`", inside(parent(alike), name)),
        ))
    }

    /// Another extension may have it, or the machine.
    fn foreign(&mut self, import: &Import, name: &str) {
        const COST_OF_A_SLIP: usize = 500_000;

        self.checker.needs(
            Need::PythonModule(name.to_owned()),
            self.program.interpreter.platforms,
        );
        self.checker.lose(Kind::PythonComponent);
        let message = format!(
            "neither the extension, the office nor the standard library has the module `{name}`"
        );
        let fix = "put it into a folder `pythonpath` beside the component or macro, or install it for the office's Python";
        let slip = self
            .checker
            .tree
            .budget
            .may_hint(COST_OF_A_SLIP)
            .then(|| library::slip(name))
            .flatten();
        if let Some(finding) =
            self.checker
                .expect(Offered::PythonModule, name, PYTHON_IMPORT, message)
        {
            finding
                .at(&import.at)
                .help(slip.map_or(fix.to_owned(), |near| {
                    format!("did you mean `{near}`? If not, {fix}")
                }));
        }
    }

    fn report(&mut self, import: &Import, message: String, help: impl Into<String>) {
        self.checker
            .report(PYTHON_IMPORT, message)
            .at(&import.at)
            .help(help);
    }
}

pub(crate) const PYTHON_DROPPED_MODULE: &Rule = &Rule {
    name: "python-dropped-module",
    summary: "Python code imports, as it loads, something that Python has dropped. It is a note if the target's Python still has it.",
    effect: "with that Python or a newer one, the component or macro does not load",
    fix: "do without it, or put a copy into `pythonpath`",
    ..Rule::WARNING
};

impl Judge<'_, '_> {
    /// `successor` is empty if there is none.
    fn dropped(&mut self, import: &Import, name: &str, minor: u8, successor: &str) {
        let is_still_there = self.program.interpreter.newest < minor;
        if is_still_there && self.program.on_path(name).next().is_some() {
            return;
        }

        let message = format!("Python 3.{minor} dropped `{name}`");
        let finding = self
            .checker
            .report(PYTHON_DROPPED_MODULE, message)
            .at(&import.at);
        if !successor.is_empty() {
            finding.help(format!("use the module `{successor}`"));
        }
        if is_still_there {
            finding.harm(Harm::Nil);
        }
    }
}
