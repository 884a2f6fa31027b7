//! Loads a library and those that it needs, as the system's loader would.

use std::collections::HashSet;

use super::outside::{self, Supplier};
use super::search::{self, Member};
use super::shelf::Shelf;
use crate::check::components::Code;
use crate::check::{Checker, Need};
use crate::diagnostic::{Observation, Rule};
use crate::extension::native::library::{Fault, Library};
use crate::source::file_name;
use crate::target::{PlatformSet, System};

pub(crate) struct Loaded {
    /// The component's library first, and then those of the extension that come with it.
    members: Vec<Member>,
    /// Whether others come with it, whose symbols are not known.
    pub has_strangers: bool,
}

impl Loaded {
    pub(crate) fn component(&self) -> &Library {
        &self.members[0].library
    }

    /// The work of looking for one symbol.
    pub(crate) fn cost_of_a_symbol(&self) -> usize {
        32 * self.members.len()
    }

    pub(crate) fn exports(&self, symbol: &str) -> bool {
        let mut members = self.members.iter();
        members.any(|member| member.library.exports.contains(symbol))
    }
}

struct Loader<'l, 'a> {
    checker: &'l mut Checker<'a>,
    shelf: &'l mut Shelf<'a>,
    code: &'l Code<'l>,
    platforms: PlatformSet,
    /// A name that was found once is not searched for again.
    names: HashSet<String>,
    loaded: Loaded,
}

/// `None` if it would not load, which is reported, or if it is past the limits.
pub(crate) fn load<'a>(
    checker: &mut Checker<'a>,
    shelf: &mut Shelf<'a>,
    code: &Code,
    platforms: PlatformSet,
) -> Option<Loaded> {
    let mut loader = Loader {
        checker,
        shelf,
        code,
        platforms,
        names: HashSet::new(),
        loaded: Loaded {
            members: Vec::new(),
            has_strangers: false,
        },
    };
    loader.open(&code.path, None)?;
    let (mut next, mut is_complete) = (0, true);
    while let Some(member) = loader.loaded.members.get(next).cloned() {
        loader.check_versions(&member)?;
        for name in &member.library.needed {
            loader.look(name.len())?;
            if loader.names.insert(name.clone()) {
                is_complete &= loader.resolve(next, name).is_some();
            }
        }
        next += 1;
    }
    is_complete.then_some(loader.loaded)
}

pub(crate) const TRUNCATED_BINARY: &Rule = &Rule {
    name: "truncated-binary",
    summary: "An ELF library that the office would load lacks whole pages at its end.",
    effect: "the office crashes when it loads the library",
    fix: "ship the whole file",
    ..Rule::ERROR
};

pub(crate) const UNLOADABLE_BINARY: &Rule = &Rule {
    name: "unloadable-binary",
    summary: "A native library is damaged, is a program, is made for a newer office or another compiler's `environment`, or lacks a symbol that is looked up at once.",
    effect: "the office cannot load it, and its services cannot be made",
    fix: "build the library again, and copy it unchanged",
    ..Rule::WARNING
};

pub(crate) const MISSING_SHARED_LIBRARY: &Rule = &Rule {
    name: "missing-shared-library",
    summary: "An ELF library needs one that the extension has where the loader does not look, or one that only old offices had.",
    effect: "the office cannot load it, and its services cannot be made",
    fix: "build it with the SDK of a current office",
    ..Rule::WARNING
};

pub(crate) const SYSTEM_LIBRARY: &Rule = &Rule {
    name: "system-library",
    summary: "An ELF library needs one that is not in the extension, and that neither the office nor every Linux with an office has.",
    effect: "on a machine without it, the component's services cannot be made",
    fix: "ship it, with `$ORIGIN` as the run path; or have the package depend on it, and allow this rule",
    ..Rule::WARNING
};

impl Loader<'_, '_> {
    fn report(&mut self, rule: &'static Rule, message: String) -> &mut Observation {
        self.checker.report(rule, message).at(self.code.at())
    }

    fn look(&self, bytes: usize) -> Option<()> {
        search::look(self.checker.meter(&self.code.path), bytes)
    }

    fn open(&mut self, path: &str, loader: Option<usize>) -> Option<()> {
        let size = self.checker.tree.file(path)?.size;
        let cut = |whole| format!("`{path}` is cut short: it has {size} of at least {whole} bytes");
        match self.shelf.library(path) {
            Ok(library) => {
                let soname = library.soname.as_deref().unwrap_or_default();
                self.look(soname.len())?;
                self.names.insert(soname.to_owned());
                self.loaded.members.push(Member {
                    path: path.to_owned(),
                    library,
                    loader,
                });
                return Some(());
            }
            Err(Fault::Unread) => {}
            Err(Fault::LacksPages(whole)) => _ = self.report(TRUNCATED_BINARY, cut(whole)),
            Err(Fault::CutShort(whole)) => {
                self.report(UNLOADABLE_BINARY, cut(whole))
                    .help(TRUNCATED_BINARY.fix);
            }
            Err(Fault::Damaged) => {
                let message = format!("`{path}` is damaged: its tables cannot be read");
                self.report(UNLOADABLE_BINARY, message);
            }
            Err(Fault::NotShared) => {
                let message = format!("`{path}` is a program or object file, not a library");
                self.report(UNLOADABLE_BINARY, message)
                    .help("link it with `-shared`");
            }
        }
        None
    }

    /// The office names the versions of its symbols after the release that added them.
    fn check_versions(&mut self, member: &Member) -> Option<()> {
        let office = self.checker.target.version.as_ref();
        for version in &member.library.versions {
            self.look(version.len())?;
            let Some(release) = version.strip_prefix("LIBO_UDK_") else {
                continue;
            };
            self.checker.needs_office(release);
            if office.is_some_and(|it| it.is_before(release)) {
                let path = &member.path;
                let message =
                    format!("`{path}` uses functions that came with LibreOffice {release}");
                self.report(UNLOADABLE_BINARY, message)
                    .help("build it with the SDK of the oldest office that it is for");
                return None;
            }
        }
        Some(())
    }

    fn resolve(&mut self, asker: usize, name: &str) -> Option<()> {
        let supplier = outside::supplier(name);
        if supplier == Some(Supplier::Runtime) {
            return Some(());
        }
        for candidate in search::candidates(
            self.checker.meter(&self.code.path),
            &self.loaded.members,
            asker,
            name,
        )? {
            if self.fits(&candidate) {
                return self.open(&candidate, Some(asker));
            }
        }
        self.loaded.has_strangers = true;
        let path = self.loaded.members[asker].path.clone();
        match supplier {
            Some(Supplier::OldOffice)
                if self.checker.target.behaviour().knows_libreoffice_versions =>
            {
                let message = format!("`{path}` needs `{name}`, which the office does not have");
                self.report(MISSING_SHARED_LIBRARY, message);
                return None;
            }
            Some(Supplier::Runtime | Supplier::Office | Supplier::OldOffice) => return Some(()),
            Some(Supplier::EverySystem) => {}
            None => {
                self.check_overlooked(&path, name)?;
                let message = format!(
                    "`{path}` needs `{name}`, which neither the extension nor the office has"
                );
                self.report(SYSTEM_LIBRARY, message);
            }
        }
        let need = Need::SystemLibrary(file_name(name).to_owned());
        let on_linux = self.platforms.on(System::Linux);
        if !on_linux.is_empty() {
            self.checker.needs(need, on_linux);
        }
        Some(())
    }

    /// The loader passes over a library for another processor, and stops at any other file.
    fn fits(&mut self, path: &str) -> bool {
        let Checker { tree, headers, .. } = &mut *self.checker;
        let wanted = headers.binary(tree, &self.code.path).cloned();
        let is_wanted = |found| Some(found) == wanted.as_ref();
        tree.file(path).is_some() && headers.binary(tree, path).is_none_or(is_wanted)
    }

    /// Reports a library that the author meant to supply.
    fn check_overlooked(&mut self, path: &str, name: &str) -> Option<()> {
        let mut copies = Vec::new();
        for copy in self.shelf.namesakes(file_name(name)) {
            self.look(copy.len() + self.loaded.members.len())?;
            let is_loaded = self.loaded.members.iter().any(|one| one.path == copy);
            if !is_loaded && self.fits(copy) {
                copies.push(copy);
            }
        }
        let Some((cause, help)) = search::why_overlooked(path, name, &copies) else {
            return Some(());
        };
        let message = format!("`{path}` needs `{name}`, {cause}");
        self.report(MISSING_SHARED_LIBRARY, message).help(help);
        None
    }
}
