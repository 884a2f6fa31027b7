//! What the office has at a path, and whether that is what a file says.
//!
//! U+001C parts the fields of an answer, and the first is its kind. A value is its type in Basic
//! and then its items, parted by U+001F.

use std::fmt;

use super::written::Given;

pub(crate) enum Answer<'a> {
    /// Only so many names below the component lead somewhere.
    Absent(usize, Parent<'a>),
    Node,
    Value(Held<'a>),
    Languages(Vec<(&'a str, Held<'a>)>),
}

/// The last thing that is there on the way to what is absent.
pub(crate) enum Parent<'a> {
    Set,
    Extensible,
    /// It has these names, and takes no other.
    Fixed(Vec<&'a str>),
}

pub(crate) struct Held<'a> {
    kind: &'a str,
    items: Vec<&'a str>,
}

impl<'a> Answer<'a> {
    pub(crate) fn parse(text: &'a str) -> Self {
        match &Vec::from_iter(text.split('\u{1c}'))[..] {
            ["absent", depth, kind, names @ ..] => {
                let parent = match *kind {
                    "set" => Parent::Set,
                    "extensible" => Parent::Extensible,
                    _ => Parent::Fixed(names.to_vec()),
                };
                Self::Absent(depth.parse().unwrap_or_default(), parent)
            }
            ["value", value, ..] => Self::Value(Held::parse(value)),
            ["languages", pairs @ ..] => {
                let pairs = pairs.as_chunks().0.iter();
                Self::Languages(Vec::from_iter(
                    pairs.map(|[language, value]| (*language, Held::parse(value))),
                ))
            }
            _ => Self::Node,
        }
    }

    /// How it differs from a property's values, as in "is `1`, and not `2`".
    pub(crate) fn difference(&self, values: &[Given]) -> Option<String> {
        let last = values.last()?;
        match self {
            Self::Absent(..) => None,
            Self::Node => Some("is a node, and takes no value".to_owned()),
            Self::Value(held) => {
                // Several values are how some authors write a list.
                let is_item = |one: &&Given| held.is_list() && one.language.is_empty();
                let mut meant = values.iter().filter(is_item).chain([last]);
                meant.find_map(|one| held.difference(one))
            }
            Self::Languages(all) => values.iter().enumerate().find_map(|(index, one)| {
                let language = &one.language;
                if (values[index + 1..].iter()).any(|later| later.language == *language) {
                    return None;
                }
                let difference = match all.iter().find(|(name, _)| name == language) {
                    Some((_, held)) => held.difference(one),
                    None => Held::parse("nil").difference(one),
                }?;
                Some(match language.as_str() {
                    "" => difference,
                    _ => format!("in `{language}` {difference}"),
                })
            }),
        }
    }
}

impl<'a> Held<'a> {
    fn parse(text: &'a str) -> Self {
        let mut fields = text.split('\u{1f}');
        Self {
            kind: fields.next().unwrap_or_default(),
            items: fields.collect(),
        }
    }

    fn is_list(&self) -> bool {
        self.kind.ends_with(" list")
    }

    fn difference(&self, given: &Given) -> Option<String> {
        let Some(text) = &given.text else {
            return (self.kind != "nil").then(|| format!("is {self}, and not nil"));
        };
        let is_same = match (self.kind, &self.items[..]) {
            ("opaque", _) => true,
            ("nil", _) => text.trim().is_empty(),
            (_, [item]) if !self.is_list() => self.is_item(item, text),
            _ => self.has_items(&given.items) || self.has_bytes(text),
        };
        match &given.unparted {
            _ if !is_same => Some(format!("is {self}, and not `{}`", abridged(text))),
            Some(how) if self.kind == "String list" => Some(format!("is {self}: {how}")),
            _ => None,
        }
    }

    fn is_item(&self, held: &str, written: &str) -> bool {
        let trimmed = written.trim();
        match self.kind.trim_end_matches(" list") {
            "String" => held.split_whitespace().eq(written.split_whitespace()),
            "Boolean" => {
                held.eq_ignore_ascii_case(trimmed)
                    || matches!((held, trimmed), ("True", "1") | ("False", "0"))
            }
            // Basic writes the decimal mark of the office's locale.
            _ => (held.replace(',', ".").parse()).is_ok_and(|held| is_number(held, trimmed)),
        }
    }

    fn has_items(&self, written: &[String]) -> bool {
        let is_filled = |item: &&str| !item.trim().is_empty();
        let held = Vec::from_iter(self.items.iter().copied().filter(is_filled));
        let written = Vec::from_iter(written.iter().map(String::as_str).filter(is_filled));
        held.len() == written.len() && (held.iter().zip(written)).all(|(a, b)| self.is_item(a, b))
    }

    /// Basic shows an `xs:hexBinary` as a list of signed numbers.
    fn has_bytes(&self, written: &str) -> bool {
        let held = (self.items.iter()).map(|item| item.parse().ok().map(i8::cast_unsigned));
        hex::decode(written.trim()).is_ok_and(|bytes| held.eq(bytes.into_iter().map(Some)))
    }
}

fn is_number(held: f64, written: &str) -> bool {
    /// Basic writes 15 digits.
    const PRECISION: f64 = 1e-13;
    let is_near = |number: f64| (number - held).abs() <= held.abs() * PRECISION;
    match written.to_ascii_lowercase().strip_prefix("0x") {
        // The highest bit is the sign.
        Some(digits) => u64::from_str_radix(digits, 16)
            .is_ok_and(|bits| is_near(bits.cast_signed() as f64) || is_near((bits as i32).into())),
        None => written.is_empty() || written.parse().is_ok_and(is_near),
    }
}

fn abridged(text: &str) -> String {
    const MOST: usize = 120;
    match text.len() > MOST {
        true => format!("{}…", &text[..text.floor_char_boundary(MOST)]),
        false => text.to_owned(),
    }
}

impl fmt::Display for Held<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let items = abridged(&self.items.join("`, `"));
        match self.kind {
            "nil" => formatter.write_str("nil"),
            _ if self.items.is_empty() => formatter.write_str("an empty list"),
            "Boolean" => write!(formatter, "`{}`", items.to_lowercase()),
            _ if self.is_list() => write!(formatter, "the list [`{items}`]"),
            _ => write!(formatter, "`{items}`"),
        }
    }
}
