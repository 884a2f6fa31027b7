//! An `[[extension]]` with no `source`, from which oxtpack makes the extension.

use std::path::PathBuf;

use super::item::{Content, Item};
use super::layer::ExtensionSettings;
use super::origin::Origin;
use super::setting::Value;
use crate::base::error::{Refusal, Result};
use crate::base::xml;
use crate::extension::Located;
use crate::prepare::made::{APPLICATIONS, Application, Blueprint, Datum, Entry};

/// `[extension.settings]`, whose keys only the target's schemas can judge.
#[derive(Clone, Default)]
pub(crate) struct Entries(Vec<Entry>);

impl Value for Entries {
    fn read(item: Item) -> Result<Self> {
        let help = format!(
            "write `[extension.{}]` on a line of its own, with the settings below it",
            item.origin.key
        );
        entries(item.into_table("a table", &help)?.items).map(Self)
    }

    fn overlay(&mut self, later: Self) {
        self.0.extend(later.0);
    }
}

fn entries(items: Vec<Item>) -> Result<Vec<Entry>> {
    let entry = |item: Item| {
        Ok(Entry {
            key: item.origin.key.clone(),
            at: item.origin.location(),
            datum: datum(item)?,
        })
    };
    items.into_iter().map(entry).collect()
}

fn datum(item: Item) -> Result<Datum> {
    Ok(match item.content {
        // The office garbles a value with one of these.
        Content::Text(text) if !text.chars().all(xml::is_legal) => {
            return Err(item.origin.error(Refusal::new(
                "this text has a control character",
                "remove it, or put text with a backslash in single quotes",
            )));
        }
        Content::Text(text) => Datum::Text(text),
        Content::Boolean(value) => Datum::Boolean(value),
        Content::List(items) => Datum::List(items.into_iter().map(datum).collect::<Result<_>>()?),
        Content::Table(items) => Datum::Table(entries(items)?),
        Content::Number(ref typed, _) => match typed.parse() {
            Ok(toml::Value::Integer(number)) => Datum::Whole(number),
            Ok(toml::Value::Float(number)) => Datum::Fraction(number),
            _ => return Err(item.is_not("a number of 64 bits", "give a smaller one")),
        },
        Content::Date(_) | Content::Path(_) => {
            return Err(item.is_not(
                "text, a number or a boolean",
                "put the value in straight double quotes",
            ));
        }
    })
}

impl Value for Located<PathBuf> {
    fn read(item: Item) -> Result<Self> {
        let at = item.origin.location();
        Ok(Self {
            value: PathBuf::read(item)?,
            at,
        })
    }
}

#[derive(Clone, Default)]
pub(crate) struct DefaultTemplates(Vec<(&'static Application, Located<PathBuf>)>);

impl Value for DefaultTemplates {
    fn read(item: Item) -> Result<Self> {
        let table = item.into_table("a table", "write `{ writer = \"letter.ott\" }`")?;
        table.read_all(|table| {
            let given = APPLICATIONS
                .iter()
                .filter_map(|it| Some((it, table.take(it.key)?)));
            let read = given.map(|(application, item)| Ok((application, Located::read(item)?)));
            read.collect::<Result<_>>().map(Self)
        })
    }

    fn overlay(&mut self, later: Self) {
        self.0
            .retain(|(own, _)| later.0.iter().all(|(other, _)| other.key != own.key));
        self.0.extend(later.0);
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
        tables.into_iter().chain(lists).flatten().next()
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
            self.first_content().or(self.name.origin.as_ref()),
            of_a_source.into_iter().flatten().next(),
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
        let given = |text: Option<&str>, origin: &Option<Origin>| {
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
