//! Gives each extension a directory of its own.

use std::collections::HashMap;
use std::path::Path;

use super::DirectoryName;
use crate::base::identity;
use crate::check::{Findings, rules};
use crate::config::Input;
use crate::extension::Extension;

pub struct Applicant<'a> {
    pub input: &'a Input,
    pub extension: &'a Extension,
    /// The directory that it has in the office, or had in the previous release.
    pub former: Option<DirectoryName>,
}

/// Something in the office's folder, and the identifier of the extension that it is.
pub struct Occupant<'a> {
    pub path: &'a Path,
    pub identifier: Option<&'a str>,
}

/// Who has each name. An installed extension's directory is its successor's, and nobody else's
/// even if that one moves away: it must not be overwritten before then.
fn owners<'a>(
    applicants: &[Applicant<'a>],
    occupants: &[Occupant<'a>],
) -> HashMap<String, &'a Path> {
    let successors: HashMap<String, &Path> = applicants
        .iter()
        .map(|it| (identifier(it.input, it.extension), it.input.path.as_path()))
        .collect();
    let owner = |occupant: &Occupant<'a>| {
        let successor = occupant.identifier.and_then(|it| successors.get(it));
        let name = occupant.path.file_name()?.to_string_lossy();
        Some((name.to_lowercase(), *successor.unwrap_or(&occupant.path)))
    };
    occupants.iter().filter_map(owner).collect()
}

/// One name for each applicant, whatever their order.
pub fn assign<'a>(
    applicants: &[Applicant<'a>],
    occupants: &[Occupant<'a>],
    findings: &mut Findings,
) -> Vec<DirectoryName> {
    let mut owners = owners(applicants, occupants);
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
                findings
                    .add(rules::DIRECTORY_CLASH, &input.path, message)
                    .binding();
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
        let owner = owners.get(&wish.key()).copied();
        let name = match owner.filter(|&owner| owner != input.path).or(rival) {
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
                // A configured name that was taken is an error already.
                if input.settings.directory.is_none() {
                    findings.add(rules::DIRECTORY_CLASH, &input.path, message);
                }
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
    let directory = input
        .settings
        .directory
        .clone()
        .unwrap_or_else(|| natural_name(input, extension));
    identity::identifier_or_legacy(extension.identifier(), &directory)
}
