//! Gives each extension a directory of its own.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::DirectoryName;
use crate::check::{Findings, rules};
use crate::config::Input;
use crate::extension::Extension;
use crate::identity;

pub struct Applicant<'a> {
    pub input: &'a Input,
    pub extension: &'a Extension,
    /// The directory that it has in the office, or had in the previous release.
    pub former: Option<DirectoryName>,
}

/// One name for each applicant, whatever their order. `occupied` is what stays in the office.
pub fn assign(
    applicants: &[Applicant],
    occupied: &[PathBuf],
    findings: &mut Findings,
) -> Vec<DirectoryName> {
    let key = |path: &Path| Some(path.file_name()?.to_string_lossy().to_lowercase());
    let mut owners: HashMap<String, &Path> = (occupied.iter())
        .filter_map(|path| Some((key(path)?, path.as_path())))
        .collect();
    let mut order: Vec<usize> = (0..applicants.len()).collect();
    order.sort_by_key(|&index| applicants[index].extension.identifier());
    let mut names = vec![None; applicants.len()];

    // The config's names come first, then the names that extensions already have.
    for is_configured in [true, false] {
        for &index in &order {
            let Applicant { input, former, .. } = &applicants[index];
            let wish = if is_configured {
                &input.settings.directory
            } else {
                former
            };
            let (Some(name), None) = (wish, &names[index]) else {
                continue;
            };
            let owner = *owners.entry(name.key()).or_insert(&input.path);
            if owner == input.path {
                names[index] = Some(name.clone());
            } else if is_configured {
                let message = format!("the directory `{name}` is taken by `{}`", owner.display());
                (findings.add(rules::DIRECTORY_CLASH, &input.path, message)).binding();
            }
        }
    }

    let mut wishes: HashMap<String, Vec<usize>> = HashMap::new();
    order.retain(|&index| names[index].is_none());
    for &index in &order {
        let wish = applicants[index].natural_name();
        wishes.entry(wish.key()).or_default().push(index);
    }
    for &index in &order {
        let Applicant {
            input, extension, ..
        } = applicants[index];
        let wish = applicants[index].natural_name();
        let rival = wishes[&wish.key()].iter().find(|&&other| other != index);
        let rival = rival.map(|&other| applicants[other].input.path.as_path());
        let name = match owners.get(&wish.key()).copied().or(rival) {
            None => wish,
            Some(rival) => {
                let identifier = extension.identifier().unwrap_or_default();
                let is_free = |key| !owners.contains_key(&key) && !wishes.contains_key(&key);
                let mut attempts = (0..).map(|attempt| wish.with_suffix(identifier, attempt));
                let name = attempts
                    .find(|it| is_free(it.key()))
                    .expect("attempts never end");
                let rival = rival.display();
                let message =
                    format!("`{wish}` clashes with `{rival}`, so the directory is `{name}`");
                findings.add(rules::DIRECTORY_CLASH, &input.path, message);
                name
            }
        };
        owners.insert(name.key(), &input.path);
        names[index] = Some(name);
    }
    names.into_iter().flatten().collect()
}

impl Applicant<'_> {
    fn natural_name(&self) -> DirectoryName {
        natural_name(self.input, self.extension)
    }
}

fn natural_name(input: &Input, extension: &Extension) -> DirectoryName {
    let version = extension.version().map_or("", |it| it.as_str());
    DirectoryName::derive(
        &input.file_name,
        version,
        extension.identifier().unwrap_or_default(),
    )
}

/// What the office will know an extension by, also where `missing-identifier` is allowed.
pub fn identifier(input: &Input, extension: &Extension) -> String {
    let directory =
        (input.settings.directory.clone()).unwrap_or_else(|| natural_name(input, extension));
    identity::identifier_or_legacy(extension.identifier(), &directory)
}
