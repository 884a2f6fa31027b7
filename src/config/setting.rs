//! A key's value and its origin. Its type says how it is read, and how it is laid over another.

use std::ops::Deref;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use super::item::{Content, Item};
use super::origin::{Origin, Written};
use crate::base::error::{Refusal, Result};

/// Declares a table. Each field is a [`Setting`], whose key is its name with `-` for `_`.
macro_rules! table {
    ($($(#[$doc:meta])* struct $table:ident { $($(#[$each:meta])* $field:ident: $type:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Default)]
        pub(crate) struct $table {
            $($(#[$each])* pub $field: Setting<$type>,)*
        }

        impl $table {
            pub(super) fn read(table: &mut Table) -> Result<Self> {
                let mut take = |field: &str| table.take(&field.replace('_', "-"));
                Ok(Self { $($field: Setting::read(take(stringify!($field)))?,)* })
            }

            pub(super) fn overlay(&mut self, later: &Self) {
                $(self.$field.overlay(&later.$field);)*
            }
        }
    )*};
}
pub(super) use table;

#[derive(Clone, Default)]
pub(crate) struct Setting<T> {
    pub value: T,
    /// Of the last layer that gives it. Thousands of inputs can share it.
    pub origin: Option<Arc<Origin>>,
}

impl<T> Deref for Setting<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Value + Clone + Default> Setting<T> {
    /// An empty list says nothing.
    pub(super) fn read(item: Option<Item>) -> Result<Self> {
        let Some(item) = item else {
            return Ok(Self::default());
        };
        let is_empty = matches!(&item.content, Content::List(all) if all.is_empty());
        let origin = Some(item.origin.clone().into());
        let value = T::read(item)?;
        Ok(match is_empty {
            true => Self::default(),
            false => Self { value, origin },
        })
    }

    pub(super) fn overlay(&mut self, later: &Self) {
        if later.origin.is_some() {
            self.value.overlay(later.value.clone());
            self.origin.clone_from(&later.origin);
        }
    }
}

pub(crate) trait Value: Sized {
    fn read(item: Item) -> Result<Self>;

    fn overlay(&mut self, later: Self) {
        *self = later;
    }
}

/// A value that is parsed from text.
pub(crate) trait Text: FromStr<Err = Refusal> {
    /// Whether it needs no quotes, as in `version = 1.10`.
    const MAY_BE_BARE: bool = false;
}

impl<T: Text> Value for T {
    fn read(item: Item) -> Result<Self> {
        match &item.content {
            Content::Number(typed, _) | Content::Date(typed) if T::MAY_BE_BARE => {
                typed.parse().map_err(|refusal| item.origin.error(refusal))
            }
            _ => Written::read(item)?.read_with(str::parse),
        }
    }
}

impl Value for Written {
    fn read(item: Item) -> Result<Self> {
        let Content::Text(text) = item.content else {
            return Err(item.is_not("text", "put the value in straight double quotes"));
        };
        let origin = item.origin;
        Ok(Self { text, origin })
    }
}

impl Value for PathBuf {
    fn read(item: Item) -> Result<Self> {
        if let Content::Path(path) = item.content {
            return Ok(path);
        }
        let Written { text, origin } = Written::read(item)?;
        let (document, _) = origin.document.unwrap_or_default();
        Ok(document.resolve(if text.is_empty() { "." } else { &text }))
    }
}

impl Value for bool {
    fn read(item: Item) -> Result<Self> {
        match item.content {
            Content::Boolean(value) => Ok(value),
            _ => Err(item.is_not("a boolean", "write `true` or `false`, without quotes")),
        }
    }
}

impl Value for u64 {
    fn read(item: Item) -> Result<Self> {
        match item.content {
            Content::Number(_, Some(whole)) => Ok(whole),
            _ => Err(item.is_not("a whole number", "write digits, without quotes")),
        }
    }
}

/// A later one replaces it, even if it holds a list.
impl<T: Value> Value for Option<T> {
    fn read(item: Item) -> Result<Self> {
        T::read(item).map(Some)
    }
}

/// Lists add up.
impl<T: Value> Value for Vec<T> {
    fn read(item: Item) -> Result<Self> {
        let items = item.into_list("a list", "write a list: `[\"…\"]`")?;
        items.into_iter().map(T::read).collect()
    }

    fn overlay(&mut self, later: Self) {
        self.extend(later);
    }
}
