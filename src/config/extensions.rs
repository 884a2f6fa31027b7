//! `[[extension]]`: which inputs a table names or has made, and for which targets.

use std::sync::Arc;

use super::item::Item;
use super::layer::ExtensionSettings;
use super::origin::{Origin, Written};
use super::setting::Value;
use crate::base::error::{Refusal, Result};
use crate::extension::Located;
use crate::prepare::made::Blueprint;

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

impl ExtensionSettings {
    fn first_content(&self) -> Option<&Origin> {
        let lists =
            [&self.templates, &self.autotext, &self.palettes, &self.words].map(|it| &it.origin);
        let tables = [
            &self.settings.origin,
            &self.locked.origin,
            &self.default_templates.origin,
        ];
        tables.into_iter().chain(lists).find_map(Option::as_deref)
    }

    /// Refuses the keys of the other kind of table.
    pub(super) fn check_kind(&self, heading: &Origin, has_source: bool) -> Result<()> {
        let of_a_source = [
            &self.sha256.origin,
            &self.include.origin,
            &self.repair.origin,
            &self.adapt.origin,
        ];
        let (origin, refusal) = match (
            self.first_content().or(self.name.origin.as_deref()),
            of_a_source.into_iter().find_map(Option::as_deref),
        ) {
            (Some(key), _) if has_source => (
                key,
                Refusal::new(
                    format!(
                        "`{}` is for an extension that oxtpack makes, and this one has a `source`",
                        key.key
                    ),
                    "move it to an `[[extension]]` of its own, with an `identifier` and a `version`",
                ),
            ),
            _ if has_source => return Ok(()),
            (None, _) if self.identifier.is_none() => (heading, no_source()),
            (_, Some(key)) => (
                key,
                Refusal::new(
                    format!("`{}` needs a `source`", key.key),
                    "add one, or remove this line",
                ),
            ),
            _ if self.identifier.is_none() => (
                heading,
                Refusal::new(
                    "this extension has no `identifier`",
                    "choose one under your own domain, such as `org.example.house`",
                ),
            ),
            _ => return Ok(()),
        };
        Err(origin.error(refusal))
    }

    /// Of all tables with its identifier together.
    pub(super) fn blueprint(&self, heading: &Origin, with_words: Vec<String>) -> Result<Blueprint> {
        let given = |text: Option<&str>, origin: &Option<Arc<Origin>>| {
            Some(Located {
                value: text?.to_owned(),
                at: origin.as_ref()?.location(),
            })
        };
        let identifier = given(self.identifier.as_deref(), &self.identifier.origin)
            .filter(|_| self.first_content().is_some());
        let no_version = || {
            Refusal::new(
                "this extension has no `version`",
                "add `version = \"1\"`, and raise it with every change",
            )
        };
        Ok(Blueprint {
            config: heading.file().unwrap_or("".as_ref()).to_owned(),
            identifier: identifier.ok_or_else(|| heading.error(no_source()))?,
            version: self
                .version
                .as_deref()
                .ok_or_else(|| heading.error(no_version()))?
                .to_owned(),
            name: self.name.as_deref().map(str::to_owned),
            settings: self.settings.0.clone(),
            locked: self.locked.0.clone(),
            templates: self.templates.to_vec(),
            default_templates: self.default_templates.0.clone(),
            autotext: self.autotext.to_vec(),
            palettes: self.palettes.to_vec(),
            words: self.words.to_vec(),
            with_words,
        })
    }
}

fn no_source() -> Refusal {
    let help = "add `source = \"…\"`, with a file, a folder or a glob; or give it `settings`, `templates` or `words` of its own";
    Refusal::new("this extension has no `source`", help)
}
