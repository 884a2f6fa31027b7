//! Recognises an extension's licence by its files.
//!
//! A wrong claim is worse than none. So a licence is known only if all that the licence files say
//! is understood, and comes to one expression.

mod compare;
mod expression;
mod files;
mod holders;
mod names;
mod notices;
mod reading;
mod texts;
mod words;

use std::collections::BTreeSet;

pub(crate) use expression::Expression;
pub(crate) use files::{Role, find as find_files};
use reading::Reading;

use super::{decode_text, has_suffix};
use crate::base::limits;
use crate::source::File;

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
    /// This file is past the limits, or cannot be read.
    Unread(String),
}

/// What an extension's files say, and what follows from it.
pub(crate) struct Evidence {
    pub files: Vec<LicenseFile>,
    pub license: Result<Expression, Doubt>,
}

impl Evidence {
    /// `names` are the extension's and its publisher's, which a notice may use.
    pub(crate) fn gather(mut found: Vec<(&str, Role, &File)>, names: &str) -> Self {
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
                reading: Reading::of(&decode_text(&bytes), &own),
            });
        }
        Self {
            license: unread.map_or_else(|| conclude(&files), Err),
            files,
        }
    }
}

impl LicenseFile {
    /// Whether it is one of those from which a licence is known.
    pub(crate) fn is_witness(&self) -> bool {
        let Reading { texts, grants, .. } = &self.reading;
        let is_about_whole = match self.role {
            Role::Own => true,
            Role::Part => false,
            Role::Remarks => !self.path.contains('/'),
        };
        is_about_whole && !(texts.is_empty() && grants.is_empty())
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

fn conclude(files: &[LicenseFile]) -> Result<Expression, Doubt> {
    let having = |role| files.iter().filter(move |file| file.role == role);
    let understood = |role| {
        let doubt = having(role).find_map(|file| {
            let (line, path) = (file.reading.unknown_line?, file.path.clone());
            Some(Doubt::Unrecognised { path, line })
        });
        doubt.map_or(Ok(()), Err)
    };
    understood(Role::Own)?;
    let texts = having(Role::Own).flat_map(|file| &file.reading.texts);
    let text = texts.max_by_key(|text| text.starts_with("LGPL"));
    let mut grants = BTreeSet::from_iter(having(Role::Own).flat_map(|it| &it.reading.grants));
    if grants.is_empty() && text.is_some() {
        // A README may say how the texts apply. Alone it is not enough: the rest is not understood.
        let readmes = files.iter().filter(|file| file.is_witness());
        grants.extend(readmes.flat_map(|file| &file.reading.grants));
    }
    let license = grants.first().copied().or(text).ok_or(Doubt::Unstated)?;
    understood(Role::Part)?;
    let ids = Vec::from_iter(license.licenses());
    // The LGPL's version 3 is an addition to the GPL, whose text may come with it. Two files
    // that are not named so may as well be for two parts.
    let is_lesser =
        |file: &LicenseFile| has_suffix(&file.path, ".lesser") || file.reading.texts.len() > 1;
    let has_companion =
        ids.contains(&"LGPL-3.0") && (!grants.is_empty() || having(Role::Own).any(is_lesser));
    let with_companion = [&ids[..], &["GPL-3.0"]].concat();
    let agrees = |file: &LicenseFile| match file.role {
        Role::Own if has_companion => file.reading.keeps_to(&with_companion),
        _ => file.reading.keeps_to(&ids),
    };
    let is_all = grants.len() <= 1 && files.iter().all(agrees);
    is_all.then(|| license.clone()).ok_or(Doubt::Several)
}
