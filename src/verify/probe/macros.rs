//! Whether Basic libraries load and compile, and their dialogs load. No macro of theirs is run.

use std::cell::LazyCell;
use std::collections::HashSet;
use std::ops::Deref;

use super::commands::macro_url;
use super::mentions::{Mentions, UNUSED};
use super::{Step, Subject, Tie, Topic};
use crate::base::xml::Location;
use crate::check::basic::library::{DIALOGS, Half, MODULES, stored};
use crate::check::components::is_component;
use crate::extension::basic::DIALECT;
use crate::extension::basic::index::Index;
use crate::extension::basic::module::Module;
use crate::extension::media_type::Kind;
use crate::extension::{read_xml, url};
use crate::source::{Tree, file_name, inside, parent};

const BASIC_MODULES: Topic = Topic("Basic module", "Basic modules");

const BASIC_DIALOGS: Topic = Topic("dialog", "dialogs");

struct Library<'a> {
    tree: &'a Tree,
    folder: &'a str,
    at: &'a Location,
}

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let tree = &subject.extension.tree;
    let mentions = LazyCell::new(|| Mentions::of(subject));
    let mut items = Vec::from_iter(subject.items());
    let has_components = items.iter().any(|item| is_component(item.kind));
    items.retain(|item| matches!(item.kind, Kind::BasicLibrary | Kind::DialogLibrary));
    items.sort_by_key(|item| item.kind == Kind::DialogLibrary);
    let (mut steps, mut folders) = (Vec::new(), HashSet::new());
    for item in items {
        // An entry that names the index is meant for its folder.
        let folder = match item.path.as_deref() {
            Some(path) if tree.file(path).is_some() => parent(path),
            Some(path) if !path.is_empty() => path,
            _ => continue,
        };
        if folders.insert(folder) {
            let at = &item.at;
            let library = Library { tree, folder, at };
            steps.extend(library.module_steps(subject, &mentions));
            steps.extend(library.dialog_steps(&subject.home, has_components));
        }
    }
    steps
}

impl Library<'_> {
    fn index(&self, half: &Half) -> Option<Index> {
        let root = read_xml(self.tree, &inside(self.folder, half.index), DIALECT).ok()?;
        Index::read(&root).ok()
    }

    /// Files beside those that an index lists are leftovers. If it lists none, they are what is meant.
    fn members(&self, half: &Half) -> Vec<(String, Location)> {
        let listed = self.index(half).map_or(Vec::new(), |index| index.members);
        if !listed.is_empty() {
            return listed.into_iter().map(|it| (it.value, it.at)).collect();
        }
        let files = stored(self.tree, self.folder, half).into_iter();
        files.map(|it| (it.to_owned(), self.at.clone())).collect()
    }

    /// The office goes by the last part of the folder's URL.
    fn registered_name(&self) -> String {
        let as_in_url = |character: char| match character.is_ascii_graphic() {
            true => character.to_string(),
            false => url::encode(character.to_string()),
        };
        file_name(self.folder).chars().map(as_in_url).collect()
    }

    /// That one, unless the extension calls the library only by the name in its index.
    fn name(&self, is_mentioned: impl Fn(&str) -> bool) -> String {
        let registered = self.registered_name();
        let is_used = |name: &str| {
            let uses = [
                format!(":{name}."),
                format!("/{name}."),
                format!("\"{name}\""),
            ];
            uses.iter().any(|part| is_mentioned(part))
        };
        let stated = self.index(&MODULES).map(|index| index.name.value);
        let is_meant = |stated: &String| {
            !stated.eq_ignore_ascii_case(&registered) && is_used(stated) && !is_used(&registered)
        };
        stated.filter(is_meant).unwrap_or(registered)
    }

    fn module_steps(
        &self,
        subject: &Subject,
        mentions: &impl Deref<Target = Mentions>,
    ) -> Vec<Step> {
        let name = self.name(|part| mentions.may_hold(part));
        let step = |(module, at): (String, Location)| {
            let doing = format!("compiling the Basic module `{name}.{module}`");
            let path = inside(self.folder, &format!("{module}{}", MODULES.suffix));
            let read = self.module(&path);
            let first_macro = match &read {
                Some(Module::Defines { procedures, .. }) => procedures.first(),
                _ => None,
            };
            let first_macro = first_macro.map(|it| url::encode(format!("{name}.{module}.{it}")));
            let may_be_empty = read.is_some() && first_macro.is_none();
            let is_leftover = matches!(read, Some(Module::Faulty(_)))
                && (subject.extension.text(&path))
                    .is_some_and(|text| !mentions.may_use_module(&text));
            Step::new(BASIC_MODULES, "CompileBasicModule", doing)
                .tied(
                    Tie::ToItsBasic,
                    self.tree.file(&path).map_or(0, |file| file.size / 2000) + 3,
                )
                .with([&name, &subject.home, &module])
                .with(first_macro.as_deref().map(macro_url))
                .at(&at)
                .judged_by(move |reply, notes| match reply.answer.as_deref() {
                    Err(_) if is_leftover => notes.spare(UNUSED),
                    Err(words) => _ = notes.failed(words),
                    Ok("empty") if !may_be_empty => {
                        _ = notes.failed("the office reads no code from it")
                    }
                    Ok(_) => {}
                })
        };
        self.members(&MODULES).into_iter().map(step).collect()
    }

    fn module(&self, path: &str) -> Option<Module> {
        Module::read(&read_xml(self.tree, path, DIALECT).ok()?).ok()
    }

    /// A component can load a dialog by its path, whatever becomes of the library.
    fn dialog_steps(&self, home: &str, has_components: bool) -> Vec<Step> {
        let name = &*self.registered_name();
        let step = |(dialog, at): (String, Location)| {
            let doing = format!("loading the dialog `{name}.{dialog}`");
            let full_name = url::encode(format!("{name}.{dialog}"));
            let address = format!("vnd.sun.star.script:{full_name}?location=application");
            let path = inside(self.folder, &format!("{dialog}{}", DIALOGS.suffix));
            Step::new(BASIC_DIALOGS, "LoadLibraryDialog", doing)
                .tied(Tie::None, 20)
                .with([name, home, &dialog, &address])
                .with(has_components.then(|| format!("{home}/{}", url::encode(path))))
                .at(&at)
        };
        self.members(&DIALOGS).into_iter().map(step).collect()
    }
}
