//! The applications in which an entry is meant to show.

use super::{Notes, Reply};
use crate::diagnostic::Observation;
use crate::extension::declared::lets_through;
use crate::extension::settings::Value;
use crate::target::inventory::{Module, Stock};

/// What a function answers in an office that is installed without the application that it needs.
pub(crate) const NOT_INSTALLED: &str = "not installed";
/// What it answers if the office does not know a module that an extension names.
pub(crate) const NO_MODULE: &str = "no module";
/// What it answers if the office has none of the applications that it was given.
const NONE_INSTALLED: &str = "no application";
/// What it answers if it found nothing in some, and the office lacks the others.
pub(crate) const SOME_LACKING: &str = "not in those that are installed";

/// The modules that can make an empty document, by folder and factory. The first two have one already.
const FACTORIES: [(&str, &str); 7] = [
    ("swriter", "swriter"),
    ("scalc", "scalc"),
    ("simpress", "simpress"),
    ("sdraw", "sdraw"),
    ("smath", "smath"),
    ("sweb", "swriter/web"),
    ("sglobal", "swriter/GlobalDocument"),
];

#[derive(Clone, Default)]
pub(crate) struct Applications(Vec<Module>);

impl Applications {
    pub(crate) fn all(stock: Stock) -> Self {
        Self(stock.modules().collect())
    }

    pub(crate) fn within(&self, context: Option<&Value>) -> Self {
        self.only(|module| lets_through(context, module.identifier))
    }

    pub(crate) fn only(&self, keep: impl Fn(&Module) -> bool) -> Self {
        Self(self.0.iter().copied().filter(keep).collect())
    }

    pub(crate) fn add(&mut self, other: &Self) {
        let new = other.only(|module| !self.0.contains(module));
        self.0.extend(new.0);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each as `service=factory`, with spaces between them. What is meant for no application is
    /// looked for in Writer, so that the office has the last word.
    pub(crate) fn argument(&self) -> String {
        if self.is_empty() {
            return "com.sun.star.text.TextDocument=swriter".to_owned();
        }
        let pair = |(folder, factory): &(&str, &str)| {
            let module = self.0.iter().find(|module| module.folder == *folder)?;
            Some(format!("{}={factory}", module.identifier))
        };
        Vec::from_iter(FACTORIES.iter().filter_map(pair)).join(" ")
    }
}

/// For a function that looks into applications. What it misses in one, it would miss in all.
pub(crate) fn judge<'n>(
    reply: &Reply,
    notes: &'n mut Notes,
    when_missing: &str,
) -> Option<&'n mut Observation> {
    match reply.answer.as_deref() {
        Ok("") => None,
        Ok(NONE_INSTALLED) => {
            lacking(notes);
            None
        }
        Ok(_) => Some(notes.failed(when_missing)),
        Err(words) => Some(notes.failed(words)),
    }
}

pub(crate) fn lacking(notes: &mut Notes) {
    notes.untried("the office cannot make a document of the application in question");
}

/// For the answer [`NO_MODULE`]. A module that a whole office has is only lacking in this one.
pub(crate) fn judge_absent(module: &str, is_known: bool, notes: &mut Notes) {
    match is_known {
        true => lacking(notes),
        false => _ = notes.failed(&format!("the office has no module `{module}`")),
    }
}

/// A command, and where the user meets it.
pub(crate) struct Offer<'a> {
    pub url: &'a Value,
    pub applications: Applications,
}
