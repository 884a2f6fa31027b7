//! The values from which oxtpack makes an extension.

use std::path::PathBuf;

use super::item::{Content, Item};
use super::setting::Value;
use crate::base::error::{Refusal, Result};
use crate::base::xml;
use crate::extension::Located;
use crate::prepare::made::{APPLICATIONS, Application, Datum, Entry};

/// `[extension.settings]`, whose keys only the target's schemas can judge.
#[derive(Clone, Default)]
pub(crate) struct Entries(pub(super) Vec<Entry>);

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
pub(crate) struct DefaultTemplates(pub(super) Vec<(&'static Application, Located<PathBuf>)>);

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
