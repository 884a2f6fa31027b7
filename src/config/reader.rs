//! Takes the keys of a TOML table one by one, and explains what is wrong with any.

use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Written;
use super::written::Origin;
use crate::base::error::{Error, Refusal, Result};
use crate::base::suggest;

type Value<'a> = Spanned<DeValue<'a>>;

pub struct Reader<'a> {
    table: &'a DeTable<'a>,
    origin: &'a Arc<Origin>,
    /// Where the table begins.
    offset: usize,
    /// The keys that were asked for. Any other is unknown.
    known: Vec<&'static str>,
}

impl<'a> Reader<'a> {
    pub fn new(table: &'a DeTable<'a>, origin: &'a Arc<Origin>, offset: usize) -> Self {
        Self {
            table,
            origin,
            offset,
            known: Vec::new(),
        }
    }

    pub fn written(&mut self, key: &'static str) -> Result<Option<Written>> {
        self.get(key)
            .map(|value| self.string(key, value))
            .transpose()
    }

    pub fn value<T: FromStr<Err = Refusal>>(&mut self, key: &'static str) -> Result<Option<T>> {
        self.written(key)?.map(|text| text.parse()).transpose()
    }

    /// Takes `version = 1.10` as the text that was typed, where TOML would make it the number 1.1.
    pub fn version<T: FromStr<Err = Refusal>>(&mut self, key: &'static str) -> Result<Option<T>> {
        let Some(value) = self.get(key) else {
            return Ok(None);
        };
        let text = match value.get_ref() {
            DeValue::Integer(_) | DeValue::Float(_) | DeValue::Datetime(_) => {
                let typed = self.origin.text.get(value.span()).unwrap_or_default();
                Written::in_file(typed, self.origin, value.span().start)
            }
            _ => self.string(key, value)?,
        };
        text.parse().map(Some)
    }

    pub fn path(&mut self, key: &'static str) -> Result<Option<PathBuf>> {
        Ok(self
            .written(key)?
            .map(|path| self.origin.resolve(path.as_str())))
    }

    pub fn boolean(&mut self, key: &'static str) -> Result<Option<bool>> {
        let Some(value) = self.get(key) else {
            return Ok(None);
        };
        let help = "write `true` or `false`, without quotes";
        (value.get_ref().as_bool().map(Some))
            .ok_or_else(|| self.wrong_type(key, value, "a boolean", help))
    }

    pub fn number(&mut self, key: &'static str) -> Result<Option<u64>> {
        let Some(value) = self.get(key) else {
            return Ok(None);
        };
        let integer = value.get_ref().as_integer();
        let number =
            integer.and_then(|digits| u64::from_str_radix(digits.as_str(), digits.radix()).ok());
        let help = "write digits, without quotes";
        number
            .map(Some)
            .ok_or_else(|| self.wrong_type(key, value, "a whole number", help))
    }

    pub fn written_list(&mut self, key: &'static str) -> Result<Vec<Written>> {
        let items = self.array(key, "a list", "write a list: `[\"…\"]`")?;
        items.iter().map(|item| self.string(key, item)).collect()
    }

    pub fn list<T: FromStr<Err = Refusal>>(&mut self, key: &'static str) -> Result<Vec<T>> {
        self.written_list(key)?.iter().map(Written::parse).collect()
    }

    pub fn table<T: Default>(
        &mut self,
        key: &'static str,
        read: fn(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let help = format!("write `[{key}]` on a line of its own, with its keys below it");
        self.get(key).map_or(Ok(T::default()), |value| {
            self.inner(key, value, &help, read)
        })
    }

    pub fn tables<T>(
        &mut self,
        key: &'static str,
        read: fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let help = format!("write `[[{key}]]`, with two brackets");
        let items = self.array(key, "a list of tables", &help)?;
        items
            .iter()
            .map(|item| self.inner(key, item, &help, read))
            .collect()
    }

    /// `[key.NAME]`, for any names, in the order of the file.
    pub fn named_tables<T>(
        &mut self,
        key: &'static str,
        read: fn(Written, &mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let help = format!("write `[{key}.NAME]` for each, with its keys below it");
        let Some(outer) = self.get(key) else {
            return Ok(Vec::new());
        };
        let DeValue::Table(tables) = outer.get_ref() else {
            return Err(self.wrong_type(key, outer, "tables with names", &help));
        };
        let mut in_order = Vec::from_iter(tables);
        in_order.sort_by_key(|(name, _)| name.span().start);
        let mut all = Vec::new();
        for (name, value) in in_order {
            let heading = Written::in_file(name.get_ref(), self.origin, name.span().start);
            let dotted = format!("{key}.{}", name.get_ref().escape_debug());
            all.push(self.inner(&dotted, value, &help, |table| read(heading, table))?);
        }
        Ok(all)
    }

    pub fn keys(&self) -> Vec<String> {
        Vec::from_iter(self.table.keys().map(|key| key.get_ref().to_string()))
    }

    /// The key of a table that lies inside this one, if any does.
    pub fn key_of_a_table(&self) -> Option<&str> {
        let (key, _) = (self.table.iter()).find(|(_, value)| value.get_ref().is_table())?;
        Some(key.get_ref())
    }

    /// Call it once every key has been asked for.
    pub fn refuse_unknown_keys(&self) -> Result<()> {
        let unknown = self
            .table
            .keys()
            .filter(|key| !self.known.contains(&&**key.get_ref()));
        match unknown.min_by_key(|key| key.span().start) {
            None => Ok(()),
            Some(key) => {
                let refusal = suggest::unknown("key", key.get_ref(), self.known.iter().copied());
                Err(self.origin.error(key.span().start, refusal))
            }
        }
    }

    /// For a mistake in the table as a whole.
    pub fn error(&self, refusal: Refusal) -> Error {
        self.origin.error(self.offset, refusal)
    }

    fn get(&mut self, key: &'static str) -> Option<&'a Value<'a>> {
        if !self.known.contains(&key) {
            self.known.push(key);
        }
        self.table.get(key)
    }

    fn string(&self, key: &str, value: &Value) -> Result<Written> {
        match value.get_ref() {
            DeValue::String(text) => Ok(Written::in_file(text, self.origin, value.span().start)),
            _ => Err(self.wrong_type(
                key,
                value,
                "text",
                "put the value in straight double quotes",
            )),
        }
    }

    fn array(&mut self, key: &'static str, wanted: &str, help: &str) -> Result<&'a [Value<'a>]> {
        let Some(value) = self.get(key) else {
            return Ok(&[]);
        };
        match value.get_ref() {
            DeValue::Array(items) => Ok(items),
            _ => Err(self.wrong_type(key, value, wanted, help)),
        }
    }

    fn inner<T>(
        &self,
        key: &str,
        value: &'a Value<'a>,
        help: &str,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let DeValue::Table(table) = value.get_ref() else {
            return Err(self.wrong_type(key, value, "a table", help));
        };
        let mut reader = Self::new(table, self.origin, value.span().start);
        let content = read(&mut reader)?;
        reader.refuse_unknown_keys()?;
        Ok(content)
    }

    fn wrong_type(&self, key: &str, value: &Value, wanted: &str, help: &str) -> Error {
        let found = match value.get_ref() {
            DeValue::String(_) => "text",
            DeValue::Integer(_) | DeValue::Float(_) => "this number",
            DeValue::Boolean(_) => "a boolean",
            DeValue::Datetime(_) => "a date",
            DeValue::Array(_) => "a list",
            DeValue::Table(_) => "a table",
        };
        let cause = format!("`{key}` takes {wanted}, and not {found}");
        self.origin
            .error(value.span().start, Refusal::new(cause, help))
    }
}
