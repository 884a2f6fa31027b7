//! The list of what a transaction is about to do. While it exists, the change is not made: whoever
//! finds it undoes each step, as far as that had come.

use std::ffi::OsString;
use std::fs;
use std::io::Write;
use std::path::{Component, Path};

use serde::{Deserialize, Serialize};

use super::Place;
use super::files::create_file;
use crate::base::error::{IoContext, Result};
use crate::base::stored::Stored;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Journal {
    pub steps: Vec<Step>,
}

impl Stored for Journal {
    const FORMAT: u64 = 1;
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct Step {
    pub action: Action,
    pub place: Place,
    pub name: Name,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Action {
    /// Adds what was staged under this name, in place of what is there.
    Put,
    Remove,
}

/// A name in a folder, or a path below it.
#[derive(PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Name {
    Text(String),
    NotUnicode(OsString),
}

impl Name {
    pub(crate) fn new(name: OsString) -> Self {
        name.into_string().map_or_else(Self::NotUnicode, Self::Text)
    }

    pub(crate) fn as_os_str(&self) -> &std::ffi::OsStr {
        match self {
            Self::Text(text) => text.as_ref(),
            Self::NotUnicode(name) => name,
        }
    }

    fn stays_in_its_folder(&self) -> bool {
        let mut parts = Path::new(self.as_os_str()).components().peekable();
        parts.peek().is_some() && parts.all(|part| matches!(part, Component::Normal(_)))
    }
}

impl Journal {
    /// `None` if there is none. One that is cut short was still being written, so no step was taken.
    pub(crate) fn read(path: &Path) -> Result<Option<Self>> {
        if !path.symlink_metadata().is_ok_and(|found| found.is_file()) {
            return Ok(None);
        }
        let mut journal =
            Self::from_json(&fs::read(path).cannot("read", path)?, path)?.unwrap_or_default();
        journal.steps.retain(|step| step.name.stays_in_its_folder());
        Ok(Some(journal))
    }

    pub(crate) fn write(&self, path: &Path) -> Result<()> {
        create_file(path, 0o644)?
            .write_all(&self.to_json())
            .cannot("write", path)
    }
}
