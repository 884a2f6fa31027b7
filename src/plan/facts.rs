//! What a release record keeps of an audit.

use serde::{Deserialize, Serialize};

use super::Planned;
use super::libraries::Library;
use crate::check::conduct::Conduct;

/// What is `None` or not `complete`, it does not tell.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Facts {
    pub origin: Option<Origin>,
    pub libraries: Option<Vec<Library>>,
    #[serde(flatten)]
    pub conduct: Conduct,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Origin {
    pub publisher: Option<String>,
    pub license: Option<String>,
}

impl Planned {
    pub(crate) fn facts(&self) -> Facts {
        Facts {
            origin: Some(self.origin()),
            libraries: Some(self.libraries().to_vec()),
            conduct: self.conduct.clone(),
        }
    }

    pub(super) fn origin(&self) -> Origin {
        Origin {
            publisher: self.about.publisher.clone(),
            license: self.license().map(str::to_owned),
        }
    }
}
