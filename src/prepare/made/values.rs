//! A setting's value as the config gives it, and as its type has it.

use super::refuse;
use super::xcu::Value;
use crate::base::error::Result;
use crate::base::xml::Location;
use crate::extension::configuration::Type;

/// A key and its value.
#[derive(Clone)]
pub(crate) struct Entry {
    pub key: String,
    pub datum: Datum,
    pub at: Location,
}

#[derive(Clone)]
pub(crate) enum Datum {
    Text(String),
    Whole(i64),
    Fraction(f64),
    Boolean(bool),
    List(Vec<Datum>),
    Table(Vec<Entry>),
}

impl Entry {
    pub(super) fn new(key: String, datum: Datum, at: &Location) -> Self {
        Self {
            key,
            datum,
            at: at.clone(),
        }
    }

    /// `name` is the setting's.
    pub(super) fn as_value(&self, name: &str, kind: Type) -> Result<Value> {
        let item = |datum: &Datum| datum.spelled_as(kind.of_items());
        let value = match &self.datum {
            Datum::List(items) if kind.is_list() => items
                .iter()
                .map(item)
                .collect::<Option<_>>()
                .map(Value::List),
            one => item(one).filter(|_| !kind.is_list()).map(Value::One),
        };
        let (wanted, example) = wanted(kind.of_items());
        match value {
            Some(value) => Ok(value),
            None if kind.is_list() => refuse(
                &self.at,
                format!("`{name}` takes a list, in which each item is {wanted}"),
                format!("write a value such as `[{example}]`"),
            ),
            None => refuse(
                &self.at,
                format!("`{name}` takes {wanted}"),
                format!("write a value such as `{example}`"),
            ),
        }
    }
}

impl Datum {
    /// For a setting that takes any.
    pub(super) fn own_type(&self) -> Option<Type> {
        Type::named(&match self {
            Self::Text(_) => "string".into(),
            Self::Whole(number) if i32::try_from(*number).is_ok() => "int".into(),
            Self::Whole(_) => "long".into(),
            Self::Fraction(_) => "double".into(),
            Self::Boolean(_) => "boolean".into(),
            Self::List(items) => format!(
                "{}-list",
                items
                    .first()
                    .map_or(Some("string"), |it| Some(it.own_type()?.of_items()))?
            ),
            Self::Table(_) => return None,
        })
    }

    fn spelled_as(&self, kind: &str) -> Option<String> {
        let is_hexadecimal = |text: &str| {
            text.len().is_multiple_of(2) && text.bytes().all(|it| it.is_ascii_hexdigit())
        };
        match (self, kind) {
            (Self::Text(text), "string") => Some(text.clone()),
            (Self::Text(text), "hexBinary") if is_hexadecimal(text) => Some(text.clone()),
            (Self::Boolean(value), "boolean") => Some(value.to_string()),
            (&Self::Whole(number), "short") => Some(i16::try_from(number).ok()?.to_string()),
            (&Self::Whole(number), "int") => Some(i32::try_from(number).ok()?.to_string()),
            (Self::Whole(number), "long" | "double") => Some(number.to_string()),
            (Self::Fraction(number), "double") if number.is_finite() => Some(number.to_string()),
            _ => None,
        }
    }
}

/// In words, and by an example.
fn wanted(kind: &str) -> (&'static str, &'static str) {
    match kind {
        "boolean" => ("`true` or `false`, without quotes", "true"),
        "short" => ("a whole number from -32768 to 32767", "3"),
        "int" => ("a whole number from -2147483648 to 2147483647", "3"),
        "long" => ("a whole number", "3"),
        "double" => ("a number", "1.5"),
        "hexBinary" => ("pairs of hexadecimal digits, in quotes", "\"00ff\""),
        _ => ("text in quotes", "\"text\""),
    }
}
