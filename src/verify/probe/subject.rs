//! An extension that the office is about to be asked about.

use std::collections::BTreeSet;

use super::runtime::Runtime;
use crate::check::{Deferred, Verdict};
use crate::extension::declared::Declared;
use crate::extension::manifest::Item;
use crate::extension::settings::Settings;
use crate::extension::{Extension, url};
use crate::target::{PlatformSet, Target};

pub(crate) struct Subject<'a> {
    /// As it lies before the office.
    pub extension: &'a Extension,
    pub target: &'a Target,
    /// What the office is expected to apply of its `.xcu` files.
    pub settings: &'a Settings,
    pub declared: Declared<'a>,
    /// All that its code runs in.
    pub runtimes: Vec<Runtime>,
    pub deferred: &'a Deferred,
    /// The file URL of its directory.
    pub home: String,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(extension: &'a Extension, verdict: &'a Verdict, target: &'a Target) -> Self {
        let runtimes = BTreeSet::from_iter(verdict.needs.keys().filter_map(Runtime::of_need));
        Self {
            extension,
            target,
            settings: &verdict.deferred.settings,
            declared: Declared::read(&verdict.deferred.settings),
            runtimes: runtimes.into_iter().collect(),
            deferred: &verdict.deferred,
            home: url::of_file(&extension.source),
        }
    }

    /// The file URL of a path in it.
    pub(crate) fn url_of(&self, path: &str) -> String {
        url::of_file(&self.extension.source.join(path))
    }

    /// The manifest's entries that are meant for this office.
    pub(crate) fn items(&self) -> impl Iterator<Item = &'a Item> + use<'a> {
        let platforms = self.target.platform_set();
        let items = self.extension.items().iter();
        items.filter(move |item| !(PlatformSet::of_item(item) & platforms).is_empty())
    }
}
