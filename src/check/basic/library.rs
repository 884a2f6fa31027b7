//! A library's folder, and its two indexes.

use std::collections::HashSet;

use super::callers::Callers;
use super::read;
use crate::check::checker::Live;
use crate::check::set::Claimed;
use crate::check::{Checker, Offered};
use crate::diagnostic::{Harm, Rule};
use crate::extension::basic::index::Index;
use crate::extension::media_type::Kind;
use crate::extension::{Located, url};
use crate::source::{Tree, file_name, inside, parent};

/// One half of a library.
pub(crate) struct Half {
    pub index: &'static str,
    /// Of the files that the index lists.
    pub suffix: &'static str,
    pub claimed: Claimed,
    pub offered: Offered,
}

pub(crate) const MODULES: Half = Half {
    index: "script.xlb",
    suffix: ".xba",
    claimed: Claimed::BasicLibrary,
    offered: Offered::Macro,
};
pub(crate) const DIALOGS: Half = Half {
    index: "dialog.xlb",
    suffix: ".xdl",
    claimed: Claimed::DialogLibrary,
    offered: Offered::Dialog,
};

/// One that the office registers.
pub(crate) struct Library<'a> {
    pub live: Live<'a>,
    pub modules: Option<Index>,
    pub dialogs: Option<Index>,
}

/// Keeps quiet about what refers to a library that is reported already.
pub(crate) fn offer_everything(checker: &mut Checker, name: &str) {
    for what in [Offered::Macro, Offered::Dialog] {
        checker.offer_all(what, &format!("{}.", name.to_lowercase()));
    }
}

pub(crate) const BROKEN_LIBRARY: &Rule = &Rule {
    name: "broken-library",
    summary: "A Basic or dialog library has no index, a malformed one, or lacks a module that its index lists.",
    effect: "the library or the module does not load",
    fix: "export the library again from the Basic editor",
    ..Rule::WARNING
};

pub(crate) const LIST_AS_BASIC: &str = "list it once, as `application/vnd.sun.star.basic-library`";

impl<'a> Library<'a> {
    pub(crate) fn open(checker: &mut Checker, live: Live<'a>) -> Option<Self> {
        if checker.tree.file(live.path).is_some() {
            let (file, folder) = (live.path, parent(live.path));
            let message = format!("`{file}` is a file, and a library is a folder");
            let help = format!("write `{}/`", url::encode(folder));
            let finding = checker.report(BROKEN_LIBRARY, message);
            finding.at(&live.item.at).help(help);
            offer_everything(checker, file_name(folder));
            return None;
        }
        let library = Self::read_indexes(checker, live);
        if library.is_none() {
            offer_everything(checker, file_name(live.path));
        }
        library
    }

    /// The office drops both halves if it cannot read one index.
    fn read_indexes(checker: &mut Checker, live: Live<'a>) -> Option<Self> {
        let (tree, folder) = (checker.tree, live.path);
        let has = |half: &Half| tree.file(&inside(folder, half.index)).is_some();
        let is_basic = live.item.kind == Kind::BasicLibrary;
        let has_modules = is_basic && has(&MODULES);
        let lacks_its_index = match has(&DIALOGS) {
            true => is_basic && !has_modules && !stored(tree, folder, &MODULES).is_empty(),
            false => !has_modules,
        };
        if lacks_its_index {
            let index = if is_basic {
                MODULES.index
            } else {
                DIALOGS.index
            };
            let message = format!("the library `{folder}` has no `{index}`");
            let finding = checker.report(BROKEN_LIBRARY, message).at(&live.item.at);
            if let Some(near) = tree.find_ignoring_case(&inside(folder, index)) {
                finding.help(format!("rename `{near}` to `{index}`"));
            } else if has(&MODULES) {
                finding.help(LIST_AS_BASIC);
            }
            return None;
        }
        let mut library = Self {
            live,
            modules: None,
            dialogs: None,
        };
        if has_modules {
            library.modules = Some(read_index(checker, folder, &MODULES)?);
        }
        if has(&DIALOGS) {
            library.dialogs = Some(read_index(checker, folder, &DIALOGS)?);
        }
        library.password(checker);
        Some(library)
    }

    /// Under a password, the office reads only `.pba` files. One finding covers both indexes.
    fn password(&self, checker: &mut Checker) {
        let is_protected = |index: &&Index| index.is_protected && !index.members.is_empty();
        let modules = self.modules.iter().filter(is_protected);
        let mut members = modules.flat_map(|index| &index.members);
        let plain = members.find(|member| self.is_only_source(checker.tree, member));
        let dialogs = self.dialogs.as_ref().filter(is_protected);
        let (message, at) = match (plain, dialogs) {
            (Some(member), _) => {
                let compiled = inside(self.live.path, &format!("{}.pba", member.value));
                let cause = "the library is marked as protected by a password";
                (format!("{cause}, and has no `{compiled}`"), &member.at)
            }
            (None, Some(index)) => (
                "dialogs cannot be protected by a password".into(),
                &index.name.at,
            ),
            (None, None) => return,
        };
        let mut help = String::from("write `library:passwordprotected=\"false\"`");
        if plain.is_some() && dialogs.is_some() {
            help += &format!(", in `{}` too", DIALOGS.index);
        }
        checker.report(BROKEN_LIBRARY, message).at(at).help(help);
    }

    /// Whether a module has an `.xba` file, and no `.pba`.
    pub(crate) fn is_only_source(&self, tree: &Tree, member: &Located<String>) -> bool {
        let has = |suffix| {
            let path = inside(self.live.path, &format!("{}{suffix}", member.value));
            tree.file(&path).is_some()
        };
        has(MODULES.suffix) && !has(".pba")
    }

    /// The folder's, whatever the indexes say.
    pub(crate) fn name(&self) -> &'a str {
        file_name(self.live.path)
    }

    /// `library.member`, as it is offered.
    pub(crate) fn qualified(&self, member: &str) -> String {
        format!("{}.{member}", self.name()).to_lowercase()
    }

    /// The halves that hold anything.
    pub(crate) fn halves(&self) -> impl Iterator<Item = (&'static Half, &Index)> {
        let both = [(&MODULES, &self.modules), (&DIALOGS, &self.dialogs)].into_iter();
        both.filter_map(|(half, index)| Some((half, index.as_ref()?)))
            .filter(|(_, index)| !index.members.is_empty())
    }

    /// The path of a member's file. Reports it if it is not there.
    pub(crate) fn file_of(
        &self,
        checker: &mut Checker,
        member: &Located<String>,
        suffix: &str,
    ) -> Option<String> {
        // The office replaces what follows a last dot.
        let stem = member.value.rsplit_once('.');
        let file = format!("{}{suffix}", stem.map_or(&*member.value, |(stem, _)| stem));
        let path = inside(self.live.path, &file);
        if checker.tree.file(&path).is_some() {
            return Some(path);
        }
        let finding = checker.report_missing(BROKEN_LIBRARY, self.live.path, &url::encode(&file));
        finding.at(&member.at);
        None
    }
}

pub(crate) const REPEATED_MODULE: &Rule = &Rule {
    name: "repeated-module",
    summary: "The index of a library lists one module or dialog twice.",
    effect: "the office loses this library and each that it comes to later, in other extensions too",
    fix: "remove one of the two lines",
    ..Rule::ERROR
};

fn read_index(checker: &mut Checker, folder: &str, half: &Half) -> Option<Index> {
    let index = read(
        checker,
        BROKEN_LIBRARY,
        &inside(folder, half.index),
        Index::read,
    )?;
    let mut seen = HashSet::new();
    if let Some(again) = index
        .members
        .iter()
        .find(|member| !seen.insert(&member.value))
    {
        let message = format!("`{}` is listed twice", again.value);
        checker.report(REPEATED_MODULE, message).at(&again.at);
        return None;
    }
    Some(index)
}

/// The names of the modules or dialogs whose files lie in a folder.
pub(crate) fn stored<'t>(tree: &'t Tree, folder: &str, half: &Half) -> Vec<&'t str> {
    let paths = tree.files_in(folder).map(|(path, _)| &**path);
    let direct = paths.filter(|path| parent(path) == folder);
    let names = direct.filter_map(|path| file_name(path).strip_suffix(half.suffix));
    names.filter(|name| !name.starts_with('.')).collect()
}

pub(crate) const UNLISTED_MODULE: &Rule = &Rule {
    name: "unlisted-module",
    summary: "A module or dialog lies in a library's folder, and is not in its index. It is a note where the extension's settings call only other parts of the library.",
    effect: "the library does not hold it",
    fix: "add a `library:element` for it to the index, or remove the file",
    ..Rule::WARNING
};

pub(crate) fn unlisted(
    checker: &mut Checker,
    library: &Library,
    half: &Half,
    index: Option<&Index>,
    callers: &Callers,
) {
    let members = index.iter().flat_map(|index| &index.members);
    // A listed name that is nearly the file's is reported as a missing file.
    let stem = |name: &str| name.split('.').next().unwrap_or_default().to_lowercase();
    let listed: HashSet<String> = members.map(|member| stem(&member.value)).collect();
    let folder = library.live.path;
    for name in stored(checker.tree, folder, half) {
        if listed.contains(&stem(name)) {
            continue;
        }
        let qualified = library.qualified(name);
        let is_leftover = !listed.is_empty()
            && callers.call(checker, library.name())
            && !callers.call(checker, &qualified);
        let path = inside(folder, &format!("{name}{}", half.suffix));
        let message = format!("`{path}` is not listed in `{}`", half.index);
        let finding = checker.report(UNLISTED_MODULE, message).in_file(&path);
        if is_leftover {
            finding.harm(Harm::Nil);
        } else if half.offered == Offered::Macro {
            checker.offer_all(Offered::Macro, &format!("{qualified}."));
        } else {
            checker.offer(Offered::Dialog, &qualified);
        }
    }
}
