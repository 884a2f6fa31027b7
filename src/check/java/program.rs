//! The classes that a registration class leads to.
//!
//! Only the author's own code is followed. Libraries often mention others that they do without.

use std::collections::{HashSet, VecDeque};
use std::rc::Rc;

use super::class_path::ClassPath;
use super::shelf::{Found, Shelf};
use crate::base::limits;
use crate::extension::java::class::Class;

/// What Java, the office or a platform's own Java supplies.
#[rustfmt::skip]
const SUPPLIED: [&str; 14] = [
    "java/", "javax/", "jdk/", "sun/", "com/sun/", "org/w3c/dom/", "org/xml/sax/", "org/ietf/jgss/",
    "org/jcp/", "netscape/", "com/apple/", "apple/", "org/hsqldb/", "javafx/",
];
/// What Java 8 had, and Java 11 has not.
#[rustfmt::skip]
const DROPPED: [&str; 8] = [
    "javax/xml/bind/", "javax/xml/ws/", "javax/xml/soap/", "javax/activation/", "javax/jws/",
    "org/omg/", "sun/misc/BASE64", "com/sun/image/codec/",
];
/// Libraries whose names look like Java's own.
const LOOKALIKES: [&str; 4] = [
    "com/sun/jna/",
    "javax/mail/",
    "javax/json/",
    "javax/servlet/",
];

#[derive(Default)]
pub(crate) struct Program {
    /// The registration class is the first.
    pub classes: Vec<Loaded>,
    pub gaps: Vec<Gap>,
    /// A class was not read.
    pub is_partial: bool,
}

pub(crate) struct Loaded {
    pub class: Class,
    pub jar: String,
    is_own: bool,
}

/// A class that cannot be loaded.
pub(crate) struct Gap {
    pub wanted: Wanted,
    /// The jar that has a damaged file for it.
    pub damaged_in: Option<String>,
}

pub(crate) struct Wanted {
    pub name: Rc<str>,
    pub user: Rc<str>,
    /// How many uses lie between the registration class and it. A supertype adds none.
    pub distance: usize,
}

impl Program {
    pub(crate) fn load(shelf: &Shelf, paths: [&ClassPath; 2], registration: &str) -> Self {
        let mut program = Self::default();
        let mut seen = HashSet::new();
        let mut pending = VecDeque::from([Wanted {
            name: registration.into(),
            user: registration.into(),
            distance: 0,
        }]);
        while let Some(wanted) = pending.pop_front() {
            if !seen.insert(Rc::clone(&wanted.name)) {
                continue;
            }
            let found = paths.iter().find_map(|path| path.find(shelf, &wanted.name));
            match found {
                Some((Found::Class(class), jar)) if class.name == wanted.name => {
                    let is_own = is_beside(registration, &class.name);
                    let next = |name: Rc<str>, step| Wanted {
                        name,
                        user: Rc::clone(&class.name),
                        distance: wanted.distance + step,
                    };
                    for supertype in class.superclass.iter().chain(&class.interfaces) {
                        pending.push_front(next(Rc::clone(supertype), 0));
                    }
                    if is_own {
                        let used = uses(&class, registration).into_iter();
                        pending.extend(used.map(|name| next(name, 1)));
                    }
                    let jar = jar.to_owned();
                    program.classes.push(Loaded { class, jar, is_own });
                }
                Some((Found::Unread, _)) => program.is_partial = true,
                None if wanted.name != wanted.user && is_supplied(&wanted.name) => {}
                _ => program.gaps.push(Gap {
                    wanted,
                    damaged_in: found.map(|(_, jar)| jar.to_owned()),
                }),
            }
        }
        program
    }

    pub(crate) fn all_classes(&self) -> impl Iterator<Item = &Class> {
        self.classes.iter().map(|loaded| &loaded.class)
    }

    pub(crate) fn own_classes(&self) -> impl Iterator<Item = &Class> {
        let own = self.classes.iter().filter(|loaded| loaded.is_own);
        own.map(|loaded| &loaded.class)
    }

    /// The registration class and its superclasses, as far as the extension has them.
    pub(crate) fn lineage(&self) -> impl Iterator<Item = &Class> {
        let superclass = move |class: &&Class| {
            self.all_classes()
                .find(|other| class.superclass.as_ref() == Some(&other.name))
        };
        std::iter::successors(self.all_classes().next(), superclass).take(limits::CODE_DEPTH + 1)
    }
}

/// Each class once, in the order of the file.
fn uses(class: &Class, registration: &str) -> Vec<Rc<str>> {
    // A class is also mentioned for a constant that the compiler has copied out of it.
    let own = class.classes().filter(|name| is_beside(registration, name));
    let owners = class.members().map(|member| &member.owner);
    let mut names = Vec::from_iter(own.chain(owners).cloned());
    if *class.name == *registration {
        // Looking for one public method loads the types of all.
        let public = class.methods.iter().filter(|method| method.is_public);
        names.extend(public.flat_map(|method| method.classes()).map(Rc::from));
    }
    let mut seen = HashSet::new();
    names.retain(|name| seen.insert(Rc::clone(name)));
    names
}

/// Whether a class shares the first three parts of the registration class's package.
fn is_beside(registration: &str, name: &str) -> bool {
    match registration.match_indices('/').take(3).last() {
        Some((slash, _)) => name.starts_with(&registration[..=slash]),
        None => !name.contains('/'),
    }
}

pub(crate) fn was_dropped(name: &str) -> bool {
    DROPPED.iter().any(|start| name.starts_with(start))
}

fn is_supplied(name: &str) -> bool {
    let is_in = |list: &[&str]| list.iter().any(|start| name.starts_with(start));
    is_in(&SUPPLIED) && !is_in(&DROPPED) && !is_in(&LOOKALIKES)
}

pub(crate) fn dotted(name: &str) -> String {
    name.replace('/', ".")
}
