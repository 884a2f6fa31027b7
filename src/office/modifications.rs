//! What the office has stored in a profile's settings.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::written::{Values, values_in};
use crate::base::error::{Error, IoContext, Result};
use crate::base::shown::Shown;
use crate::base::xml::{self, Element};
use crate::extension::configuration::{self, NAMESPACE, Operation, path, tag};

const FILE: &str = "registrymodifications.xcu";

/// By their paths, which begin with the component. `None` is one that was removed.
pub(crate) type Modifications = BTreeMap<Vec<String>, Option<Values>>;

/// No error repeats any of the file's text, which is private.
pub(crate) fn read(profile: &Path) -> Result<Modifications> {
    let file = find(profile)?;
    let damaged = |line: usize| {
        Error::usage(
            format!("{}:{line}: these settings are damaged", file.shown()),
            "close the office and try again, or make the changes in a new profile",
        )
    };
    let parsed = xml::parse_beginning(FILE, &fs::read(&file).cannot("read", &file)?);
    let root = match (parsed.root, parsed.error) {
        (_, Some(error)) if error.past_limit => {
            let cause = format!("{} is past the limits for XML", file.shown());
            return Err(Error::usage(cause, "make the changes in a new profile"));
        }
        (_, Some(error)) => return Err(damaged(error.at.line())),
        (Some(root), _) if root.name.is(NAMESPACE, "items") => root,
        _ => return Err(damaged(1)),
    };
    let mut found = Modifications::new();
    for item in &root.children {
        let names = item.attribute_in(NAMESPACE, "path").and_then(path::names);
        collect(
            item,
            names.ok_or_else(|| damaged(item.at.line()))?,
            &mut found,
        );
    }
    Ok(found)
}

/// People call both `…/libreoffice/4` and the `user` folder in it their profile.
fn find(profile: &Path) -> Result<PathBuf> {
    fs::read_dir(profile).cannot("read", profile)?;
    for file in [profile.join("user").join(FILE), profile.join(FILE)] {
        if fs::metadata(&file)
            .if_exists("read", &file)?
            .is_some_and(|it| it.is_file())
        {
            return Ok(file);
        }
    }
    Err(Error::usage(
        format!("{} has no user/{FILE}", profile.shown()),
        "give the folder that holds `user`, such as ~/.config/libreoffice/4; the office writes the file when it closes",
    ))
}

fn collect(element: &Element, path: Vec<String>, found: &mut Modifications) {
    if matches!(Operation::of(element), Ok(Operation::Remove)) {
        found.retain(|other, _| !other.starts_with(&path));
        found.insert(path, None);
        return;
    }
    for child in element.children.iter().filter(|it| tag(it) != "value") {
        if let Some(name) = configuration::name(child) {
            collect(child, [&path[..], &[name.to_owned()]].concat(), found);
        }
    }
    // Each translation is an item of its own.
    let values = values_in(element);
    if !values.is_empty() {
        found
            .entry(path)
            .or_default()
            .get_or_insert_default()
            .extend(values);
    }
}
