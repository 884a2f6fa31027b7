//! What follows from the files that were read.

use std::collections::{BTreeMap, BTreeSet};

use super::translation::is_translation;
use super::{Doubt, Expression, LicenseFile, Role};
use crate::extension::has_suffix;
use crate::source::parent;

/// The licence of the whole, and the files that state it. `later_in_code` finds a source file whose
/// header grants its second argument in place of the first.
pub(super) fn conclude(
    files: &[LicenseFile],
    later_in_code: impl FnOnce(&Expression, &Expression) -> Option<String>,
) -> Result<(Expression, Vec<String>), Doubt> {
    let is_original = |file: &&LicenseFile| {
        let translates = |other: &LicenseFile| {
            other.role == Role::Own && is_translation(&file.reading, &other.reading)
        };
        file.reading.unknown_line.is_none() || !files.iter().any(translates)
    };
    let files = Vec::from_iter(files.iter().filter(is_original));
    let having = |role| files.iter().copied().filter(move |file| file.role == role);
    let readmes = Vec::from_iter(having(Role::Remarks).filter(|file| !file.path.contains('/')));
    let own_files = Vec::from_iter(having(Role::Own));
    let mut own = of_one_work(&own_files, &readmes)?.ok_or(Doubt::Unstated)?;
    let stating = own_files.iter().chain(&readmes).filter(|it| it.states());
    let mut witnesses = Vec::from_iter(stating.map(|file| file.path.clone()));

    if let Some(later) = own.or_later() {
        let is_granted = own_files.iter().any(|it| !it.reading.grants.is_empty());
        let mut all = own_files.iter().chain(&readmes);
        if !is_granted && own_files.iter().any(|it| it.reading.later_name(&own)) {
            own = later;
        } else if !is_granted && let Some(path) = later_in_code(&own, &later) {
            witnesses.push(path);
            own = later;
        } else if let Some(file) = all.find(|file| file.reading.speaks_of_later) {
            return Err(Doubt::Later(file.path.clone()));
        }
    }

    let mut parts = BTreeMap::<&str, Vec<&LicenseFile>>::new();
    for file in having(Role::Part) {
        parts.entry(parent(&file.path)).or_default().push(file);
    }
    let own_ids = Vec::from_iter(own.licenses());
    let (mut others, mut carried) = (Vec::new(), Vec::new());
    for (folder, files) in &parts {
        let license = of_one_work(files, &[])?;
        let repeats =
            |it: &&LicenseFile| it.reading.grants.is_empty() && it.reading.keeps_to(&own_ids);
        if !files.iter().all(repeats) {
            others.push(license.ok_or(Doubt::Several)?);
            carried.push(format!("{folder}/"));
            let stating = files.iter().filter(|file| file.states());
            witnesses.extend(stating.map(|file| file.path.clone()));
        }
    }
    let whole = Expression::all_of(&BTreeSet::from_iter(others.iter().chain([&own])));
    let ids = Vec::from_iter(whole.licenses());
    // A carried library's licence file speaks for it, whatever its README mentions.
    let agrees = |file: &LicenseFile| {
        file.reading.keeps_to(&ids) || carried.iter().any(|it| file.path.starts_with(it))
    };
    match having(Role::Remarks).all(agrees) {
        true => Ok((whole, witnesses)),
        false => Err(Doubt::Several),
    }
}

/// Of the extension itself, or of one part. `None` if the files state none.
fn of_one_work(
    files: &[&LicenseFile],
    readmes: &[&LicenseFile],
) -> Result<Option<Expression>, Doubt> {
    for file in files {
        if let Some(line) = file.reading.unknown_line {
            let path = file.path.clone();
            return Err(Doubt::Unrecognised { path, line });
        }
    }
    let texts = files.iter().flat_map(|file| &file.reading.texts);
    let text = texts.max_by_key(|text| text.starts_with("LGPL"));
    let mut grants = BTreeSet::from_iter(files.iter().flat_map(|file| &file.reading.grants));
    if grants.is_empty() && text.is_some() {
        // A README may say how the texts apply. Alone it is not enough: the rest is not understood.
        grants.extend(readmes.iter().flat_map(|file| &file.reading.grants));
    }
    let Some(license) = grants.first().copied().or(text) else {
        return Ok(None);
    };
    let mut ids = Vec::from_iter(license.licenses());
    // The LGPL's version 3 is an addition to the GPL, whose text may come with it. Two files
    // that are not named so may as well be for two parts.
    let is_lesser =
        |file: &&LicenseFile| has_suffix(&file.path, ".lesser") || file.reading.texts.len() > 1;
    if ids.contains(&"LGPL-3.0") && (!grants.is_empty() || files.iter().any(is_lesser)) {
        ids.push("GPL-3.0");
    }
    let is_all = grants.len() <= 1 && files.iter().all(|file| file.reading.keeps_to(&ids));
    is_all.then(|| Some(license.clone())).ok_or(Doubt::Several)
}
