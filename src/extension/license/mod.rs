//! Recognises an extension's licence by its files.
//!
//! A wrong claim is worse than none. So a licence is known only if all that the licence files say
//! is understood, or is an aside or a translation.

mod asides;
mod compare;
mod conclusion;
mod expression;
mod files;
mod headers;
mod holders;
mod markup;
mod names;
mod notices;
mod reading;
mod shape;
mod texts;
mod translation;
mod words;

use std::collections::BTreeSet;

pub(crate) use expression::Expression;
pub(crate) use files::{Role, find as find_files};
use reading::Reading;

use super::decode_text;
use crate::base::limits;
use crate::source::{File, parent};

const MOST_OWN_WORDS: usize = 50;

pub(crate) struct LicenseFile {
    pub path: String,
    pub role: Role,
    pub reading: Reading,
}

/// Why a licence is not known.
pub(crate) enum Doubt {
    /// No file gives the terms of the extension as a whole.
    Unstated,
    Unrecognised {
        path: String,
        line: usize,
    },
    /// Nothing says how the licences combine.
    Several,
    /// This file speaks of later versions, and the licence files do not grant them.
    Later(String),
    /// This file is past the limits, or cannot be read.
    Unread(String),
}

/// What an extension's files say, and what follows from it.
pub(crate) struct Evidence {
    pub files: Vec<LicenseFile>,
    pub license: Result<Expression, Doubt>,
    /// The paths of the files that state it.
    pub witnesses: Vec<String>,
}

impl Evidence {
    /// `names` are the extension's and its publisher's, which a notice may use. `all` are
    /// its files.
    pub(crate) fn gather<'a>(
        mut found: Vec<(&str, Role, &File)>,
        names: &str,
        all: impl Iterator<Item = (&'a str, &'a File)>,
    ) -> Self {
        let names = names.to_ascii_lowercase();
        let mut own = words::split(&names).list;
        own.retain(|word| !words::is_of_terms(word) && *word != "or");
        own.truncate(MOST_OWN_WORDS);
        found.sort_by_key(|&(path, role, _)| (role, path));
        let (mut files, mut unread) = (Vec::new(), None);
        let mut bytes_left = limits::LICENSE_BYTES;
        for (path, role, file) in found {
            let wanted = match role {
                Role::Remarks => file.size.min(limits::README_BYTES),
                Role::Own | Role::Part => file.size,
            };
            let fits = wanted <= bytes_left && files.len() < limits::LICENSE_FILES;
            let Some(bytes) = fits.then(|| file.head(wanted).ok()).flatten() else {
                unread.get_or_insert_with(|| Doubt::Unread(path.to_owned()));
                continue;
            };
            bytes_left -= wanted;
            files.push(LicenseFile {
                path: path.to_owned(),
                role,
                reading: Reading::of(&markup::plain(decode_text(&bytes)), &own),
            });
        }
        let later_in_code = |only: &Expression, later: &Expression| {
            let parts = files.iter().filter(|file| file.role == Role::Part);
            let parts = Vec::from_iter(parts.map(|file| format!("{}/", parent(&file.path))));
            let code = all.filter(|(path, _)| {
                headers::is_own_code(path, &own) && !parts.iter().any(|it| path.starts_with(it))
            });
            headers::granting(code.collect(), only, later).map(str::to_owned)
        };
        let concluded = unread.map_or_else(|| conclusion::conclude(&files, later_in_code), Err);
        let (license, witnesses) = match concluded {
            Ok((license, witnesses)) => (Ok(license), witnesses),
            Err(doubt) => (Err(doubt), Vec::new()),
        };
        Self {
            files,
            license,
            witnesses,
        }
    }
}

impl LicenseFile {
    /// Whether it holds a licence, or applies one.
    fn states(&self) -> bool {
        !(self.reading.texts.is_empty() && self.reading.grants.is_empty())
    }

    /// The licences that it holds, applies or names, for a person to look into.
    pub(crate) fn seen(&self) -> BTreeSet<String> {
        let reading = &self.reading;
        let exact = Vec::from_iter(reading.texts.iter().chain(&reading.grants));
        let ids = Vec::from_iter(exact.iter().flat_map(|expression| expression.licenses()));
        let others = reading.names.iter().filter(|name| {
            !ids.iter().any(|id| name.fits(id))
                && !reading.names.iter().any(|other| name.is_vaguer_than(other))
        });
        let texts = reading.texts.iter().flat_map(Expression::licenses);
        let grants = reading.grants.iter().map(|grant| &**grant);
        let exact = texts.chain(grants).map(str::to_owned);
        exact.chain(others.map(ToString::to_string)).collect()
    }
}
