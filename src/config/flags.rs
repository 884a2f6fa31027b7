//! A caller's options as a table, which is then read as the file's are.

use std::path::PathBuf;

use super::item::{Content, Item};
use super::origin::Origin;

/// Declares public options. A field with `=> "key"` gives that key of the config.
macro_rules! options {
    ($(#[$doc:meta])* pub struct $name:ident {
        $($(#[$each:meta])* pub $field:ident: $type:ty $(=> $key:literal)?,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$each])* pub $field: $type,)*
        }

        impl $name {
            pub(crate) fn flags(&self) -> Vec<$crate::config::Item> {
                let all = [$($($crate::config::Flag::item(&self.$field, $key),)?)*];
                all.into_iter().flatten().collect()
            }
        }
    };
}
pub(crate) use options;

pub(crate) trait Flag {
    /// `None` if it is not given.
    fn item(&self, key: &str) -> Option<Item>;
}

/// A switch that is off leaves the choice to the file.
impl Flag for bool {
    fn item(&self, key: &str) -> Option<Item> {
        self.then_some(true).item(key)
    }
}

impl<T: Clone + Into<Content>> Flag for Option<T> {
    fn item(&self, key: &str) -> Option<Item> {
        Some(item(key, self.clone()?.into()))
    }
}

impl<T: Clone + Into<Content>> Flag for Vec<T> {
    fn item(&self, key: &str) -> Option<Item> {
        let members = self.iter().map(|one| item(key, one.clone().into()));
        Some(item(key, Content::List(members.collect())))
    }
}

fn item(key: &str, content: Content) -> Item {
    let origin = Origin {
        key: key.to_owned(),
        ..Origin::default()
    };
    Item { origin, content }
}

/// Options of these types stand for the text that they print as.
macro_rules! as_text {
    ($($type:ty),*) => {$(
        impl From<$type> for $crate::config::Content {
            fn from(value: $type) -> Self {
                Self::Text(value.to_string())
            }
        }
    )*};
}
pub(crate) use as_text;

as_text!(String, u8, u32);

impl From<bool> for Content {
    fn from(value: bool) -> Self {
        Self::Boolean(value)
    }
}

impl From<PathBuf> for Content {
    fn from(path: PathBuf) -> Self {
        Self::Path(path)
    }
}
