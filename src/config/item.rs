//! What the file or the flags say, before it is understood.

use std::path::PathBuf;
use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::origin::{Document, Origin};
use crate::base::error::{Error, Refusal, Result};
use crate::base::suggest;

pub(crate) struct Item {
    pub origin: Origin,
    pub content: Content,
}

pub(crate) enum Content {
    Text(String),
    /// As it was typed, since TOML would make `1.10` the number 1.1, and its value if it is whole.
    Number(String, Option<u64>),
    Date(String),
    Boolean(bool),
    /// Of a flag, which need not be Unicode.
    Path(PathBuf),
    List(Vec<Item>),
    /// In the order of the file.
    Table(Vec<Item>),
}

impl Item {
    pub(crate) fn all_in(table: &DeTable, document: &Arc<Document>) -> Vec<Self> {
        let mut entries = Vec::from_iter(table);
        entries.sort_by_key(|(key, _)| key.span().start);
        let entries = entries.into_iter();
        entries
            .map(|(key, value)| Self::at(key.span().start, key.get_ref(), value, document))
            .collect()
    }

    fn at(offset: usize, key: &str, value: &Spanned<DeValue>, document: &Arc<Document>) -> Self {
        let typed = || document.text.get(value.span()).unwrap_or_default().into();
        let member = |one: &Spanned<DeValue>| Self::at(one.span().start, key, one, document);
        let content = match value.get_ref() {
            DeValue::String(text) => Content::Text(text.to_string()),
            DeValue::Integer(it) => {
                Content::Number(typed(), u64::from_str_radix(it.as_str(), it.radix()).ok())
            }
            DeValue::Float(_) => Content::Number(typed(), None),
            DeValue::Datetime(_) => Content::Date(typed()),
            DeValue::Boolean(it) => Content::Boolean(*it),
            DeValue::Array(all) => Content::List(all.iter().map(member).collect()),
            DeValue::Table(table) => Content::Table(Self::all_in(table, document)),
        };
        let origin = Origin {
            key: key.to_owned(),
            document: Some((Arc::clone(document), offset)),
            is_targets_own: false,
        };
        Self { origin, content }
    }

    pub(crate) fn into_list(self, wanted: &str, help: &str) -> Result<Vec<Self>> {
        match self.content {
            Content::List(items) => Ok(items),
            _ => Err(self.is_not(wanted, help)),
        }
    }

    pub(crate) fn into_table(self, wanted: &str, help: &str) -> Result<Table> {
        match self.content {
            Content::Table(items) => Ok(Table::new(items)),
            _ => Err(self.is_not(wanted, help)),
        }
    }

    pub(crate) fn is_not(&self, wanted: &str, help: &str) -> Error {
        let found = match self.content {
            Content::Text(_) | Content::Path(_) => "text",
            Content::Number(..) => "this number",
            Content::Boolean(_) => "a boolean",
            Content::Date(_) => "a date",
            Content::List(_) => "a list",
            Content::Table(_) => "a table",
        };
        let cause = format!("`{}` takes {wanted}, and not {found}", self.origin.key);
        self.origin.error(Refusal::new(cause, help))
    }
}

/// Hands out its items by key. Any that is left in the end is unknown.
pub(crate) struct Table {
    pub items: Vec<Item>,
    known: Vec<String>,
}

impl Table {
    pub(crate) fn new(items: Vec<Item>) -> Self {
        let known = Vec::new();
        Self { items, known }
    }

    pub(crate) fn take(&mut self, key: &str) -> Option<Item> {
        self.known.push(key.to_owned());
        let place = self.items.iter().position(|item| item.origin.key == key)?;
        Some(self.items.remove(place))
    }

    /// Refuses each key that `read` does not ask for.
    pub(crate) fn read_all<T>(mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let content = read(&mut self)?;
        let Some(Item { origin, .. }) = self.items.first() else {
            return Ok(content);
        };
        let known = self.known.iter().map(String::as_str);
        Err(origin.error(suggest::unknown("key", &origin.key, known)))
    }

    /// `[key]`.
    pub(crate) fn section<T: Default>(
        &mut self,
        key: &str,
        read: fn(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let help = format!("write `[{key}]` on a line of its own, with its keys below it");
        match self.take(key) {
            Some(item) => item.into_table("a table", &help)?.read_all(read),
            None => Ok(T::default()),
        }
    }
}
