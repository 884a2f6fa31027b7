//! The modules that one interpreter loads, from the components or macros on.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::files::{ARCHIVE, Files, is_native};
use super::interpreter::Interpreter;
use super::{library, tracing};
use crate::diagnostic::Meter;
use crate::extension::archive::Unopened;
use crate::extension::python::{Import, Module, Role, Timing, Trace, lineage};
use crate::source::{inside, parent};

/// Steps of work to look a name up.
const COST_OF_AN_IMPORT: usize = 256;

/// What a module's name leads to.
#[derive(Clone)]
pub(crate) enum Found {
    /// In the standard library or the office.
    Supplied,
    Source {
        path: String,
        /// The folder, if it is a package.
        folder: Option<String>,
    },
    /// Folders without an `__init__.py`.
    Namespace(Vec<String>),
    /// Its builds.
    Native(Vec<String>),
    /// It may be there, and cannot be read.
    Opaque,
    Missing,
}

pub(crate) struct Loaded {
    pub module: Rc<Module>,
    /// That of the most certain chain of imports which leads to it.
    pub timing: Timing,
}

pub(crate) struct Program<'a> {
    pub files: &'a Files<'a>,
    pub interpreter: Interpreter,
    /// The folders and archives that the office and the code put on the search path.
    pub roots: BTreeSet<String>,
    /// The code changes that path in unknown ways, so that a module may be found anywhere.
    pub is_search_altered: bool,
    /// Like `sys.modules`.
    pub found: BTreeMap<String, Found>,
    pub loaded: BTreeMap<(String, Role), Loaded>,
    pub trace: Trace,
    /// Each file with its timing, its role and its package.
    pending: BTreeSet<(Timing, String, Role, String)>,
    has_unlisted_root: bool,
}

impl<'a> Program<'a> {
    /// `others` may have been loaded before, which leaves their folders on the search path.
    pub(crate) fn load(
        files: &'a Files,
        interpreter: Interpreter,
        role: Role,
        entries: &[&str],
        others: &[&str],
    ) -> Self {
        let beside = |entry: &&str| [ARCHIVE, "pythonpath"].map(|name| inside(parent(entry), name));
        let roots = BTreeSet::from_iter(entries.iter().chain(others).flat_map(beside));
        let mut program = Self {
            files,
            interpreter,
            has_unlisted_root: false,
            roots,
            is_search_altered: false,
            found: BTreeMap::new(),
            loaded: BTreeMap::new(),
            trace: Trace::default(),
            pending: BTreeSet::new(),
        };
        program.follow(role, entries);
        // A module that is found on an added path may add another.
        loop {
            program.trace = program.traced(role, entries);
            let count = program.loaded.len();
            if !program.widen_search() {
                break;
            }
            program.follow(role, entries);
            if program.loaded.len() == count {
                break;
            }
        }
        program
    }

    fn traced(&self, role: Role, entries: &[&str]) -> Trace {
        let entries = entries
            .iter()
            .filter_map(|path| Some((self.file(path, role)?, role)));
        let imported = self
            .found
            .keys()
            .filter_map(|name| Some((name.as_str(), self.module(name)?)));
        tracing::trace(
            self.files.extension,
            entries.collect(),
            &Vec::from_iter(imported),
        )
    }

    /// Takes over what the code does to the search path. Returns whether any of that is new.
    fn widen_search(&mut self) -> bool {
        let before = (self.roots.len(), self.is_search_altered);
        let (vague, exact): (Vec<_>, Vec<_>) =
            self.trace.searched.iter().partition(|it| it.contains('*'));
        self.roots.extend(exact.into_iter().cloned());
        self.is_search_altered |= self.trace.searches_unknown
            || !vague.is_empty()
            || self.loaded.values().any(|it| it.module.alters_search);
        before != (self.roots.len(), self.is_search_altered)
    }

    /// Whether the code puts an archive, or a folder in it, on the search path.
    pub(crate) fn searches(&self, archive: &str) -> bool {
        let meter = self.files.budget().on(archive);
        meter.work(16 * self.trace.searched.len()).is_ok()
            && self
                .trace
                .searched
                .iter()
                .any(|path| match path.split_once('*') {
                    Some((start, _)) => archive.starts_with(start),
                    None => path
                        .strip_prefix(archive)
                        .is_some_and(|rest| rest.is_empty() || rest.starts_with('/')),
                })
    }

    /// The code may put a folder of its own before the standard library.
    pub(crate) fn may_reorder_search(&self) -> bool {
        self.is_search_altered || self.loaded.values().any(|it| it.module.uses_search_path)
    }

    fn follow(&mut self, role: Role, entries: &[&str]) {
        let mut unlisted = self.files.unlisted.iter();
        self.has_unlisted_root = unlisted.any(|(&path, &why)| {
            why == Unopened::PastLimit && (self.roots.contains(path) || self.searches(path))
        });
        self.found.clear();
        self.loaded.clear();
        let start = |entry: &&str| (Timing::Load, (*entry).to_owned(), role, String::new());
        self.pending.extend(entries.iter().map(start));
        // The most certain come first, so that a module's first timing is its best.
        while let Some((timing, path, read_as, package)) = self.pending.pop_first() {
            let key = (path, read_as);
            if self.loaded.contains_key(&key) {
                continue;
            }
            let Some(module) =
                self.files
                    .module(&key.0, read_as, &package, self.interpreter.newest)
            else {
                continue;
            };
            let names = module.imports.iter().map(|import| 1 + import.names.len());
            if self
                .meter(&module)
                .work(COST_OF_AN_IMPORT * names.sum::<usize>())
                .is_err()
            {
                continue;
            }
            for import in &module.imports {
                self.import(import, timing.max(import.timing));
            }
            self.loaded.insert(key, Loaded { module, timing });
        }
    }

    pub(crate) fn meter<'m>(&'m self, module: &'m Module) -> Meter<'m> {
        self.files.budget().on(module.start.path())
    }

    fn import(&mut self, import: &Import, timing: Timing) {
        let Some(module) = &import.module else {
            return;
        };
        for name in lineage(module) {
            if !self.enter(name, timing) {
                return;
            }
        }
        for name in &import.names {
            self.enter(&format!("{module}.{name}"), timing);
        }
    }

    /// Whether it is a package of the extension.
    fn enter(&mut self, name: &str, timing: Timing) -> bool {
        if !self.found.contains_key(name) {
            self.found.insert(name.to_owned(), self.find(name));
        }
        match &self.found[name] {
            Found::Source { path, folder } => {
                let above = name.rsplit_once('.').map_or("", |(above, _)| above);
                let package = if folder.is_some() { name } else { above };
                self.pending
                    .insert((timing, path.clone(), Role::Imported, package.to_owned()));
                folder.is_some()
            }
            other => matches!(other, Found::Namespace(_)),
        }
    }

    fn find(&self, name: &str) -> Found {
        if let Some((above, last)) = name.rsplit_once('.') {
            let folders = match &self.found[above] {
                Found::Source { folder, .. } => folder.as_slice(),
                Found::Namespace(folders) => folders,
                _ => &[],
            };
            return self.among(folders.iter().map(|folder| inside(folder, last)));
        }
        // The standard library is searched name by name, for each version.
        if self
            .files
            .budget()
            .on("")
            .work(32 * COST_OF_AN_IMPORT)
            .is_err()
        {
            return Found::Opaque;
        }
        if matches!(library::find(name, &self.interpreter), Some(Ok(()))) {
            return Found::Supplied;
        }
        // Of several added folders, each may be for another system.
        let is_added = |stem: &str| self.trace.searched.contains(parent(stem));
        if self.on_path(name).nth(1).is_some() && self.on_path(name).any(is_added) {
            return Found::Opaque;
        }
        match self.among(self.on_path(name).map(str::to_owned)) {
            Found::Missing if self.has_unlisted_root => Found::Opaque,
            Found::Missing if self.is_search_altered => {
                match Vec::from_iter(self.files.stems_named(name))[..] {
                    [] if self.files.closed.is_empty() => Found::Missing,
                    [only] if !self.files.is_package(parent(only)) => self.among([only.to_owned()]),
                    _ => Found::Opaque,
                }
            }
            found => found,
        }
    }

    /// The stems of that name on the search path.
    pub(crate) fn on_path(&self, name: &str) -> impl Iterator<Item = &str> {
        self.files
            .stems_named(name)
            .filter(|stem| self.roots.contains(parent(stem)))
    }

    /// The first of those that is a module or a package, and no bare folder.
    pub(crate) fn module_on_path(&self, name: &str) -> Option<&str> {
        self.on_path(name).find(|stem| self.files.is_module(stem))
    }

    /// In Python's order: a package, a module, and only then a bare folder.
    fn among(&self, stems: impl IntoIterator<Item = String>) -> Found {
        let mut portions = Vec::new();
        for stem in stems {
            if self
                .files
                .budget()
                .on(&stem)
                .work(COST_OF_AN_IMPORT)
                .is_err()
            {
                return Found::Opaque;
            }
            let folder = self.files.is_package(&stem).then(|| stem.clone());
            let own = folder
                .as_ref()
                .map_or(stem.clone(), |folder| inside(folder, "__init__"));
            let paths = self.files.with_stem(&own);
            match paths.iter().find(|path| path.ends_with(".py")) {
                Some(path) => {
                    return Found::Source {
                        path: path.clone(),
                        folder,
                    };
                }
                None if paths.is_empty() => {
                    portions.extend(self.files.is_folder(&stem).then_some(stem))
                }
                None if paths.iter().all(|path| is_native(path)) => {
                    return Found::Native(paths.to_vec());
                }
                None => return Found::Opaque,
            }
        }
        match portions.is_empty() {
            true => Found::Missing,
            false => Found::Namespace(portions),
        }
    }

    /// Keeps quiet about the files that are judged with another program.
    pub(crate) fn leave_to(&mut self, other: &Program) {
        for ((path, _), theirs) in &other.loaded {
            for role in [Role::Script, Role::Imported] {
                if let Some(own) = self.loaded.get_mut(&(path.clone(), role))
                    && theirs.timing <= own.timing
                {
                    own.timing = Timing::Guarded;
                }
            }
        }
    }

    /// Those that compile, and that run whenever a component or macro is loaded.
    pub(crate) fn at_load(&self) -> impl Iterator<Item = &Module> {
        let certain = self
            .loaded
            .values()
            .filter(|loaded| loaded.timing == Timing::Load);
        certain
            .map(|loaded| &*loaded.module)
            .filter(|module| module.flaw.is_none())
    }

    /// The files that only a function imports, and does whenever it runs.
    pub(crate) fn imported_by_calls(&self) -> impl Iterator<Item = &str> {
        let loaded = self.loaded.iter();
        loaded.filter_map(|((path, _), loaded)| (loaded.timing == Timing::Call).then_some(&**path))
    }

    /// Whether some code may give another module a global of this name.
    pub(crate) fn may_plant(&self, name: &str) -> bool {
        self.files
            .budget()
            .on("")
            .work(8 * self.loaded.len())
            .is_err()
            || self
                .loaded
                .values()
                .any(|loaded| loaded.module.planted.contains(name))
    }

    pub(crate) fn file(&self, path: &str, role: Role) -> Option<&Module> {
        Some(&self.loaded.get(&(path.to_owned(), role))?.module)
    }

    pub(crate) fn module(&self, name: &str) -> Option<&Module> {
        match self.found.get(name)? {
            Found::Source { path, .. } => self.file(path, Role::Imported),
            _ => None,
        }
    }
}
