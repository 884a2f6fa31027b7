//! A setting and its value, as a line of the config.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::catalogue::Entry;
use crate::extension::configuration::schema::Shape;
use crate::extension::configuration::{Type, without_package};
use crate::extension::dictionary::locale;
use crate::office::written::{Values, Written};

/// One of the office's settings. It prints as a line of TOML, which is a comment unless the config
/// takes it as it stands.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct FoundSetting {
    /// Its key in the config, such as `Office.Common/Misc/ShowTipOfTheDay`.
    pub path: String,
    /// Such as `boolean` or `string-list`. It is `any` if the schemas name no single type.
    #[serde(rename = "type")]
    pub kind: String,
    /// Whether it takes a value for each language.
    pub translated: bool,
    /// Whether the office has locked it, so that the config refuses it.
    pub finalized: bool,
    /// Whether the path leads through a member of a set that the office lacks. In a search, `NAME`
    /// stands for a name of your choice.
    pub new_member: bool,
    /// The user's or, in a search, the default.
    pub value: Option<SettingValue>,
    /// The office's, if it is known and has one.
    pub default: Option<SettingValue>,
}

/// A setting's value. It prints as TOML.
#[derive(Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum SettingValue {
    /// A `boolean`.
    Boolean(bool),
    /// A `short`, `int` or `long`.
    Whole(i64),
    /// A `double`.
    Fraction(f64),
    /// A `string`, or the digits of a `hexBinary`.
    Text(String),
    /// A list of one of those.
    List(Vec<SettingValue>),
    /// A value for each language tag.
    Translated(BTreeMap<String, SettingValue>),
}

impl FoundSetting {
    pub(super) fn new(entry: &Entry, value: Option<&Values>, default: Option<&Values>) -> Self {
        let (kind, translated) = match entry.shape {
            Shape::Property(property) => (property.kind, property.is_localized),
            _ => (Type::ANY, false),
        };
        let mut written = value
            .into_iter()
            .chain(default)
            .flat_map(Values::values)
            .flatten();
        let declared = written.find_map(|it| it.kind).filter(|_| kind == Type::ANY);
        let kind = declared.unwrap_or(kind);
        let typed = |values| SettingValue::of(values, kind, translated);
        Self {
            path: key(&entry.names),
            kind: format!(
                "{}{}",
                kind.of_items(),
                if kind.is_list() { "-list" } else { "" }
            ),
            translated,
            finalized: entry.is_finalized,
            new_member: entry.first_new.is_some(),
            value: value.and_then(typed),
            default: default.and_then(typed),
        }
    }

    fn placeholder(&self) -> &'static str {
        match &*self.kind {
            "boolean" => "false",
            "short" | "int" | "long" => "0",
            "double" => "0.0",
            kind if kind.ends_with("-list") => "[]",
            _ => "\"\"",
        }
    }
}

impl fmt::Display for FoundSetting {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let is_change = self.value != self.default;
        let is_pattern = self.new_member && !is_change;
        if self.value.is_none() || self.finalized || is_pattern {
            out.write_str("# ")?;
        }
        let value = self
            .value
            .as_ref()
            .map_or(self.placeholder().into(), ToString::to_string);
        write!(out, "{} = {value}  # {}", quoted(&self.path), self.kind)?;
        let remarks = [
            (self.translated, "translated"),
            (self.value.is_none(), "no default known"),
            (is_pattern, "choose a NAME"),
            (
                self.finalized,
                "locked by the office: no extension can change it",
            ),
        ];
        for (_, remark) in remarks.iter().filter(|(applies, _)| *applies) {
            write!(out, ", {remark}")?;
        }
        match &self.default {
            Some(default) if is_change => write!(out, ", default {default}"),
            _ => Ok(()),
        }
    }
}

impl SettingValue {
    /// `None` if it is nil, or nothing that the config can say.
    fn of(values: &Values, kind: Type, is_translated: bool) -> Option<Self> {
        let typed = |written: &Option<Written>| Self::typed(written.as_ref()?, kind);
        let tagged = values
            .iter()
            .filter(|(tag, _)| is_translated && !tag.starts_with("x-"));
        let translations = BTreeMap::from_iter(
            tagged.filter_map(|(tag, written)| Some((locale::normal(tag)?, typed(written)?))),
        );
        match translations.is_empty() {
            true => typed(values.values().next()?),
            false => Some(Self::Translated(translations)),
        }
    }

    fn typed(written: &Written, kind: Type) -> Option<Self> {
        let one = |text: &String| Self::scalar(text, kind.of_items());
        match kind.is_list() {
            _ if written.is_partial => None,
            true => written
                .items
                .iter()
                .map(one)
                .collect::<Option<_>>()
                .map(Self::List),
            false => one(&written.text),
        }
    }

    fn scalar(text: &str, kind: &str) -> Option<Self> {
        let bare = text.trim_ascii();
        let whole = || match bare.strip_prefix("0x") {
            // A colour may fill all 32 bits.
            Some(digits) if kind == "int" => {
                Some(u32::from_str_radix(digits, 16).ok()?.cast_signed().into())
            }
            Some(digits) => i64::from_str_radix(digits, 16).ok(),
            None => bare.parse().ok(),
        };
        Some(match kind {
            "string" => Self::Text(text.to_owned()),
            "hexBinary" => Self::Text(bare.to_owned()),
            "boolean" if matches!(bare, "true" | "1") => Self::Boolean(true),
            "boolean" if matches!(bare, "false" | "0") => Self::Boolean(false),
            "short" => Self::Whole(i16::try_from(whole()?).ok()?.into()),
            "int" => Self::Whole(i32::try_from(whole()?).ok()?.into()),
            "long" => Self::Whole(whole()?),
            "double" => Self::Fraction(bare.parse().ok().filter(|it: &f64| it.is_finite())?),
            _ => return None,
        })
    }

    pub(super) fn all_texts(&self, test: &dyn Fn(&str) -> bool) -> bool {
        match self {
            Self::Text(text) => test(text),
            Self::List(items) => items.iter().all(|it| it.all_texts(test)),
            Self::Translated(values) => values.values().all(|it| it.all_texts(test)),
            _ => true,
        }
    }
}

impl fmt::Display for SettingValue {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Boolean(value) => write!(out, "{value}"),
            Self::Whole(number) => write!(out, "{number}"),
            Self::Fraction(number) => write!(out, "{number:?}"),
            Self::Text(text) => out.write_str(&quoted(text)),
            Self::List(items) => write!(
                out,
                "[{}]",
                Vec::from_iter(items.iter().map(Self::to_string)).join(", ")
            ),
            Self::Translated(values) => {
                let pairs = values.iter().map(|(tag, value)| format!("{tag} = {value}"));
                write!(out, "{{ {} }}", Vec::from_iter(pairs).join(", "))
            }
        }
    }
}

/// As the config reads it.
pub(super) fn key(names: &[String]) -> String {
    let spelled = |name: &String| match name.contains(['/', '[']) || name.trim() != name {
        true => format!("['{}']", name.replace('&', "&amp;").replace('\'', "&apos;")),
        false => name.clone(),
    };
    let path = Vec::from_iter(names.iter().map(spelled)).join("/");
    without_package(&path).to_owned()
}

/// A string of TOML, on one line, that cannot steer a terminal.
fn quoted(text: &str) -> String {
    let mut spelled = String::from('"');
    for character in text.chars() {
        let turns_text = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        match character {
            '"' | '\\' => spelled.extend(['\\', character]),
            _ if character.is_control() || turns_text => {
                spelled += &format!("\\u{:04X}", character as u32)
            }
            _ => spelled.push(character),
        }
    }
    spelled + "\""
}
