//! What one target has read of the inputs, so that the next need not read it again.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use super::Request;
use crate::base::error::Result;
use crate::check::dictionaries::Contents;
use crate::config::Input;
use crate::diagnostic::Findings;
use crate::format::Payload;
use crate::plan::Checked;
use crate::prepare;
use crate::source::{Extent, Harvest, Known, Listing, OwnFiles, Pattern, Scanned};

#[derive(Default)]
pub(crate) struct Cache {
    /// All that any target needs. `None` if no extension is to be planned.
    pub harvest: Option<Harvest<'static>>,
    /// Whether another target follows. If none does, nothing is added.
    pub is_wanted: bool,
    pub files: Known,
    listings: Mutex<HashMap<Opened, Listing>>,
    dictionaries: HashMap<Dictionaries, Findings>,
}

/// An input's path, the digest that it is pinned to, and its `include`.
type Opened = (PathBuf, Option<String>, Vec<Pattern>);

/// An input's dictionaries: the path of each of their files, and where its content lies.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Dictionaries(PathBuf, Vec<(String, Option<Extent>)>);

impl Dictionaries {
    pub(crate) fn of(checked: &Checked, contents: &mut Contents) -> Self {
        let with_extent = |path: String| {
            let file = checked.extension.tree.file(&path);
            let extent = file.and_then(|file| file.extent().cloned());
            (path, extent)
        };
        let paths = contents.watches().into_iter().flat_map(|watch| watch.paths);
        Self(checked.input.path.clone(), paths.map(with_extent).collect())
    }
}

impl Cache {
    pub(crate) fn serving(requests: &[Request]) -> Self {
        let builds = requests.iter().filter(|request| request.is_build());
        let needs = Vec::from_iter(builds.flat_map(Request::needs));
        let wants_plan = requests.iter().any(|request| request.wants_plan);
        Self {
            harvest: wants_plan.then(|| Harvest {
                digests: needs.iter().map(|it| it.digests).max().unwrap_or_default(),
                small_files: needs.iter().any(|it| it.payload != Payload::Absent),
                cuts: needs.iter().any(|it| it.payload == Payload::Cabinets),
                spool: None,
            }),
            ..Self::default()
        }
    }

    pub(crate) fn open(&self, input: &Input, own: &OwnFiles) -> Result<Listing> {
        let listings = || self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        let pin = input.settings.sha256.as_deref().map(str::to_owned);
        let key = (input.path.clone(), pin, input.settings.include.to_vec());
        if let Some(listing) = listings().get(&key) {
            return Ok(listing.clone());
        }
        let listing = prepare::open(input.recipe(), own)?;
        if self.is_wanted {
            listings().insert(key, listing.clone());
        }
        Ok(listing)
    }

    pub(crate) fn findings_in(&self, dictionaries: &Dictionaries) -> Option<&Findings> {
        self.dictionaries.get(dictionaries)
    }

    pub(crate) fn keep(
        &mut self,
        files: &[Scanned],
        dictionaries: Dictionaries,
        findings: &Findings,
    ) {
        if self.is_wanted {
            self.files.learn(files);
            self.dictionaries.insert(dictionaries, findings.clone());
        }
    }
}
