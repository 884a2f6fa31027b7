//! `[[extension]]`: which inputs a table names, and for which targets.

use super::item::Item;
use super::layer::ExtensionSettings;
use super::origin::{Origin, Written};
use super::setting::Value;
use crate::base::error::{Refusal, Result};

pub(crate) struct ExtensionTable {
    /// With none, oxtpack makes the extension.
    pub source: Option<Written>,
    pub heading: Origin,
    /// Those for which it holds. With none, it holds for all.
    pub targets: Vec<Written>,
    /// It has nothing but `source` and `targets`.
    pub only_names: bool,
    pub settings: ExtensionSettings,
}

const HELP: &str = "write `[[extension]]`, with two brackets";

impl ExtensionTable {
    pub(crate) fn read_all(list: Item) -> Result<Vec<Self>> {
        let tables = list.into_list("a list of tables", HELP)?;
        tables.into_iter().map(Self::read).collect()
    }

    fn read(item: Item) -> Result<Self> {
        let heading = item.origin.clone();
        // A misspelt `source` is better reported as that, so unknown keys come first.
        let table = item.into_table("a table", HELP)?;
        let (source, targets, only_names, settings) = table.read_all(|table| {
            let source = table.take("source").map(Written::read).transpose()?;
            let targets = table.take("targets").map(Vec::read).transpose()?;
            let only_names = table.items.is_empty();
            Ok((source, targets, only_names, ExtensionSettings::read(table)?))
        })?;
        settings.check_kind(&heading, source.is_some())?;
        if targets.as_ref().is_some_and(Vec::is_empty) {
            let help = "name at least one, or remove `targets` to serve them all";
            return Err(heading.error(Refusal::new("this extension has an empty `targets`", help)));
        }
        Ok(Self {
            source,
            heading,
            targets: targets.unwrap_or_default(),
            only_names,
            settings,
        })
    }

    pub(crate) fn holds_for(&self, target: Option<&str>) -> bool {
        self.targets.is_empty() || (self.targets.iter()).any(|name| Some(&*name.text) == target)
    }
}
