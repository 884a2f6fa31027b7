//! How the office turns the text of a `<value>` into a value of its type.

use super::document::Document;
use super::{Mistake, NAMESPACE, Stop, Type, closed, misplaced, refuse, tag, truth};
use crate::base::xml::Element;

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

impl Type {
    /// The type of a value whose element may declare one too.
    pub(crate) fn narrowed(self, document: &Document, element: &Element) -> Result<Self, Stop> {
        match document.declared_type(element)? {
            Some(declared) if self != Self::ANY && declared != self => refuse(
                element,
                format!("the property has the type `{self}`, and not `{declared}`"),
                format!("write `oor:type=\"{self}\"`, or leave the type out"),
            ),
            declared => Ok(declared.unwrap_or(self)),
        }
    }
}

pub(crate) fn is_nil(element: &Element) -> Result<bool, Stop> {
    // The office knows this one prefix without a declaration.
    let written = element.attribute_where(|name| {
        name.is(XSI, "nil") || (name.namespace.is_none() && &*name.written == "xsi:nil")
    });
    written.map_or(Ok(false), |text| truth(element, "xsi:nil", text))
}

/// Parses a `<value>`. Returns a mistake if the office takes it, as something else than it says.
pub(crate) fn parse(
    document: &Document,
    value: &Element,
    kind: Type,
) -> Result<Option<Mistake>, Stop> {
    let separator = value.attribute_in(NAMESPACE, "separator");
    if separator == Some("") {
        let help = "give the character that parts the items, or leave the attribute out";
        return refuse(value, "`oor:separator` is empty", help);
    }
    let mut items = Vec::new();
    for child in &value.children {
        if tag(child) == "it" && kind.is_list() && separator.is_none() {
            (child.children.iter()).try_for_each(|inner| character(inner, kind))?;
            items.push(child.text.as_str());
        } else {
            character(child, kind)?;
        }
    }
    closed(value)?;
    if kind == Type::ANY {
        let help = "give the `<prop>` an `oor:type`, such as `xs:string`";
        return refuse(
            value,
            "the value has no type, and no schema gives one",
            help,
        );
    }
    let is_split = items.is_empty() && kind.is_list();
    if items.is_empty() {
        items = match (kind.is_list(), separator) {
            (false, _) => vec![&value.text],
            (true, _) if value.text.is_empty() => Vec::new(),
            (true, Some(separator)) => value.text.split(separator).collect(),
            (true, None) => value.text.split_ascii_whitespace().collect(),
        };
    }
    let mut misread = None;
    for item in items {
        let text = match separator {
            Some(_) => item,
            None => item.trim_ascii(),
        };
        let doubt = scalar(document, value, kind.of_items(), text)?;
        misread = misread.or(doubt);
    }
    Ok(misread.or_else(|| {
        let is_split_at_spaces = is_split && separator.is_none() && kind.of_items() == "string";
        is_split_at_spaces.then(|| unsplit(value))?
    }))
}

/// Only `<unicode>` can stand in text, for a character that XML cannot hold.
fn character(element: &Element, kind: Type) -> Result<(), Stop> {
    if tag(element) == "it" {
        let message = "`<it>` can stand only in a list that has no `oor:separator`";
        return refuse(element, message, "write the value as plain text");
    }
    if tag(element) != "unicode" || kind.of_items() != "string" {
        return misplaced(element, "a value", "text, with `<` written as `&lt;`,");
    }
    let scalar = element.attribute_in(NAMESPACE, "scalar").and_then(integer);
    match scalar {
        Some(0..=8 | 11 | 12 | 14..=31 | 0xfffe | 0xffff) => Ok(()),
        _ => refuse(
            element,
            "`<unicode>` is only for characters that XML cannot hold",
            "write the character itself",
        ),
    }
}

fn scalar(
    document: &Document,
    value: &Element,
    kind: &str,
    text: &str,
) -> Result<Option<Mistake>, Stop> {
    let not_one = || format!("`{text}` is not an `xs:{kind}`");
    let whole = |range: std::ops::RangeInclusive<i128>| {
        // The office reads as far as the digits go, so `1.0` gives what was meant.
        let digits = text.strip_suffix(".0").unwrap_or(text);
        let fits = text.is_empty() || integer(digits).is_some_and(|number| range.contains(&number));
        let (least, most) = range.into_inner();
        let help = || format!("write a whole number from {least} to {most}");
        (!fits).then(|| Mistake::new(value, not_one(), help()))
    };
    let is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
    match kind {
        "string" => document.decoded(value, text).map(|_| None),
        "boolean" if !matches!(text, "true" | "false" | "1" | "0") => {
            refuse(value, not_one(), "write `true` or `false`, in lower case")
        }
        "hexBinary" if text.len() % 2 == 1 || !text.bytes().all(|c| c.is_ascii_hexdigit()) => {
            let help = "write two hexadecimal digits for each byte, with nothing between them";
            refuse(value, "the value is not an `xs:hexBinary`", help)
        }
        "short" => match whole(i16::MIN.into()..=i16::MAX.into()) {
            // What overflows 32 bits is read as 0, which fits.
            Some(mistake) if integer(text).is_some_and(|number| i32::try_from(number).is_ok()) => {
                Err(Stop::Refused(mistake))
            }
            misread => Ok(misread),
        },
        "int" if is_hexadecimal => Ok(whole(0..=u32::MAX.into())),
        "int" => Ok(whole(i32::MIN.into()..=i32::MAX.into())),
        "long" if is_hexadecimal => Ok(whole(0..=u64::MAX.into())),
        "long" => Ok(whole(i64::MIN.into()..=i64::MAX.into())),
        "double" if !text.is_empty() && text.trim_ascii().parse::<f64>().is_err() => {
            let help = "write a number, with a point before its decimals";
            Ok(Some(Mistake::new(value, not_one(), help)))
        }
        _ => Ok(None),
    }
}

fn integer(text: &str) -> Option<i128> {
    match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => i128::from_str_radix(digits, 16).ok(),
        None => text.trim_ascii().parse().ok(),
    }
}

/// A list of strings is split at each space, and at nothing else.
fn unsplit(value: &Element) -> Option<Mistake> {
    let mut items = value.text.split(' ');
    let has_break = |item: &&str| item.contains(['\n', '\t']) && !item.trim_ascii().is_empty();
    if let Some(item) = items.clone().find(has_break) {
        let message = format!("the list has the item `{}`", item.escape_debug());
        let help =
            "a line break or tab stays in the item: write the list on one line, or with `<it>`";
        return Some(Mistake::new(value, message, help));
    }
    // In a URL or a pattern, these marks can be meant.
    let is_plain = |item: &&str| !item.contains([':', '=', '{', '(']);
    let (item, mark) = items.find_map(|item| {
        let mark = Some(item).filter(is_plain)?.matches([',', ';']).next()?;
        Some((item, mark))
    })?;
    Some(Mistake::new(
        value,
        format!("`{item}` is one item of the list"),
        format!("part the items with spaces, or give the value `oor:separator=\"{mark}\"`"),
    ))
}
