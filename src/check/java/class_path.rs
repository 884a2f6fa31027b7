//! Where Java looks for the classes of a component.

use std::collections::HashSet;
use std::rc::Rc;

use super::shelf::{Found, Opened, Shelf};
use crate::extension::archive::Unopened;
use crate::extension::url;
use crate::source::{inside, parent};

#[derive(Default)]
pub(crate) struct ClassPath {
    pub jars: Vec<Rc<Opened>>,
    folders: Vec<String>,
    pub lost: Vec<Lost>,
    /// A part of it was not read, so any class may be there.
    is_partial: bool,
    seen: HashSet<String>,
}

/// An entry of a manifest that leads to no classes in the extension.
pub(crate) struct Lost {
    /// The jar that names it.
    pub jar: String,
    pub url: String,
    pub cause: &'static str,
}

impl ClassPath {
    /// Adds a jar, and all that its `Class-Path` leads to.
    pub(crate) fn add(&mut self, shelf: &mut Shelf, opened: &Rc<Opened>) {
        let first = self.jars.len();
        self.push(opened);
        self.follow(shelf, first);
    }

    /// Adds what a component's jar shares with all other components.
    pub(crate) fn add_types(&mut self, shelf: &mut Shelf, opened: &Rc<Opened>) {
        let first = self.jars.len();
        for url in opened
            .jar
            .manifest
            .iter()
            .flat_map(|found| found.type_path())
        {
            if !shelf.may_look(&opened.path, 1) {
                return self.add_unread();
            }
            match url {
                "" => self.push(opened),
                _ => self.resolve(shelf, opened, url),
            }
        }
        self.follow(shelf, first);
    }

    pub(crate) fn add_unread(&mut self) {
        self.is_partial = true;
    }

    /// The class, and the jar or folder that has it.
    pub(crate) fn find(&self, shelf: &Shelf, name: &str) -> Option<(Found, &str)> {
        let first = self.jars.first().map_or("", |opened| &opened.path);
        if !shelf.may_look(first, 1 + self.jars.len() + self.folders.len()) {
            return Some((Found::Unread, ""));
        }
        let entry = format!("{name}.class");
        let is_loose = |folder: &String| shelf.tree.contains(&inside(folder, &entry));
        let is_unread = self.is_partial || self.folders.iter().any(is_loose);
        let mut jars = self.jars.iter();
        jars.find_map(|opened| Some((opened.class(shelf.tree, &entry)?, &*opened.path)))
            .or(is_unread.then_some((Found::Unread, "")))
    }

    fn push(&mut self, opened: &Rc<Opened>) {
        if self.seen.insert(opened.path.clone()) {
            self.jars.push(Rc::clone(opened));
        }
    }

    fn follow(&mut self, shelf: &mut Shelf, mut next: usize) {
        while let Some(opened) = self.jars.get(next).cloned() {
            for url in opened
                .jar
                .manifest
                .iter()
                .flat_map(|found| found.class_path())
            {
                self.resolve(shelf, &opened, url);
            }
            next += 1;
        }
    }

    fn resolve(&mut self, shelf: &mut Shelf, from: &Opened, url: &str) {
        if !shelf.may_look(&from.path, 64 + url.len()) {
            return self.add_unread();
        }
        // Java takes `file:a.jar` as relative.
        let relative = url.strip_prefix("file:").unwrap_or(url);
        let is_outside = url::is_absolute(relative) || relative.starts_with('/');
        let is_folder = matches!(relative.rsplit('/').next(), Some("" | "." | ".."));
        let cause = match url::resolve(parent(&from.path), relative).filter(|_| !is_outside) {
            None => "leads out of the extension",
            Some(path) if !shelf.tree.contains(&path) => {
                match shelf.tree.find_ignoring_case(&path) {
                    Some(_) => "differs from the file in letter case",
                    None => "is not in the extension",
                }
            }
            Some(path) if is_folder => return self.folders.push(path),
            Some(path) => match shelf.open(&path) {
                Ok(opened) => return self.push(&opened),
                Err(Unopened::PastLimit) => return self.add_unread(),
                Err(Unopened::Damaged(_)) => "is not a jar that Java can open",
            },
        };
        self.lost.push(Lost {
            jar: from.path.clone(),
            url: url.to_owned(),
            cause,
        });
    }
}
