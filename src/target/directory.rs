//! A directory name that the office and every file system can take.

use std::ops::Deref;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{add_on, windows_fault};
use crate::base::error::Refusal;
use crate::base::names::{RECEIPT_SUFFIX, STAGING};
use crate::extension::has_suffix;

/// The office takes a directory with such an ending for a component.
const COMPONENT_ENDINGS: [&str; 6] = [".py", ".jar", ".rdb", ".so", ".dll", ".dylib"];
const LONGEST: usize = 200;
const LONGEST_DERIVED: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct DirectoryName(String);

fn is_safe(character: char) -> bool {
    character.is_ascii_alphanumeric() || "._+-".contains(character)
}

fn forbidden_ending(name: &str) -> Option<&'static str> {
    let mut endings = COMPONENT_ENDINGS
        .into_iter()
        .chain([RECEIPT_SUFFIX, STAGING]);
    endings.find(|ending| has_suffix(name, ending))
}

impl DirectoryName {
    /// From the source's file name or, if nothing is left of that, from the identifier.
    pub(crate) fn derive(file_name: &str, version: &str, identifier: &str) -> Self {
        let stem = without_version(stem(file_name), version);
        let mut name = first_reducible([stem, identifier]);
        if let Some(ending) = forbidden_ending(&name) {
            let dot = name.len() - ending.len();
            name.replace_range(dot..=dot, "_");
        }
        // After reduction, the only fault left is the name of a device.
        if windows_fault(&name).is_some() {
            name.insert(name.find('.').unwrap_or(name.len()), '_');
        }
        Self(name)
    }

    /// Another name for when this one is taken. It depends on nothing but its arguments.
    pub(crate) fn with_suffix(&self, identifier: &str, attempt: usize) -> Self {
        let digest = Sha256::new()
            .chain_update(identifier)
            .chain_update("+".repeat(attempt));
        Self(format!("{self}-{}", hex::encode(&digest.finalize()[..3])))
    }

    /// As near to this one as Flatpak allows.
    pub(crate) fn for_add_on(&self) -> Self {
        Self(add_on::mended_name(self))
    }

    /// Names are unique ignoring case.
    pub(crate) fn key(&self) -> String {
        self.0.to_ascii_lowercase()
    }
}

fn stem(file_name: &str) -> &str {
    let mut endings = [".oxt", ".zip", ".uno.pkg"].into_iter();
    let ending = endings.find(|ending| has_suffix(file_name, ending));
    &file_name[..file_name.len() - ending.map_or(0, str::len)]
}

fn without_version<'a>(stem: &'a str, version: &str) -> &'a str {
    let Some(rest) = stem.strip_suffix(version).filter(|_| !version.is_empty()) else {
        return stem;
    };
    let is_separator = |c| matches!(c, '-' | '_' | '.' | ' ');
    let unmarked = rest.strip_suffix(['v', 'V']);
    let name = unmarked
        .filter(|before| before.is_empty() || before.ends_with(is_separator))
        .unwrap_or(rest);
    let stands_apart = match name.chars().rev().take(2).collect::<Vec<_>>()[..] {
        // In `Foo-2.1.2`, `1.2` is the tail of another number.
        ['.', before] if before.is_ascii_digit() => false,
        // `Foo1.2` names a version, and `mp3` does not.
        [last, ..] => is_separator(last) || (last.is_alphabetic() && version.contains('.')),
        [] => true,
    };
    if stands_apart { name } else { stem }
}

pub(crate) fn unaccented(text: &str) -> String {
    let plain: String = text.nfkd().filter(|&c| !is_combining_mark(c)).collect();
    plain.replace('ß', "ss")
}

/// Letters lose their accents, and each run of other unsafe characters becomes one hyphen.
pub(crate) fn reduce(text: &str) -> String {
    let mut name = String::new();
    for word in unaccented(text).split(|c| !is_safe(c)) {
        if !word.is_empty() && !name.ends_with('-') && !word.starts_with(['-', '.', '_']) {
            name.push('-');
        }
        name.push_str(word);
    }
    let trimmed = name.trim_start_matches(|c: char| !c.is_ascii_alphanumeric());
    trimmed[..trimmed.len().min(LONGEST_DERIVED)]
        .trim_end_matches(['-', '.', '_'])
        .to_owned()
}

/// The first text that reduces to something. It is never empty.
pub(crate) fn first_reducible(texts: [&str; 2]) -> String {
    let name = texts.into_iter().map(reduce).find(|name| !name.is_empty());
    name.unwrap_or_else(|| "extension".to_owned())
}

impl TryFrom<String> for DirectoryName {
    type Error = Refusal;

    fn try_from(name: String) -> Result<Self, Refusal> {
        name.parse()
    }
}

impl FromStr for DirectoryName {
    type Err = Refusal;

    fn from_str(name: &str) -> Result<Self, Refusal> {
        let cause = if name.is_empty() || name.len() > LONGEST {
            format!("is empty, or longer than {LONGEST} characters")
        } else if let Some(found) = name.chars().find(|&c| !is_safe(c)) {
            format!(
                "holds `{}`, which can stop the office",
                found.escape_debug()
            )
        } else if let Some(ending) = forbidden_ending(name) {
            format!("ends in `{ending}`, and would be taken for something else")
        } else if let Some(fault) = windows_fault(name) {
            fault.to_owned()
        } else {
            return Ok(Self(name.to_owned()));
        };
        Err(Refusal::new(
            format!("the directory name `{}` {cause}", name.escape_debug()),
            format!("use a name such as `{}`", Self::derive(name, "", "")),
        ))
    }
}

impl Deref for DirectoryName {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl std::fmt::Display for DirectoryName {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_reflects_the_file() {
        for (file_name, version, expected) in [
            ("Foo-1.2.oxt", "1.2", "Foo"),
            ("Foo_v1.2.OXT", "1.2", "Foo"),
            ("Foo1.2.zip", "1.2", "Foo"),
            ("Foo-1.2.oxt", "1.3", "Foo-1.2"),
            ("Foo-11.2.oxt", "1.2", "Foo-11.2"),
            ("Foo-2.1.2.oxt", "1.2", "Foo-2.1.2"),
            ("dev1.2.uno.pkg", "1.2", "dev"),
            ("mp3.oxt", "3", "mp3"),
            ("1.2.oxt", "1.2", "org.example.a"),
            ("My Ext (1).oxt", "2", "My-Ext-1"),
            ("a - b.oxt", "2", "a-b"),
            ("Wörterbuch.oxt", "1", "Worterbuch"),
            ("Wo\u{308}rterbuch.oxt", "1", "Worterbuch"),
            ("辞書.oxt", "1", "org.example.a"),
            ("tool.py.oxt", "1", "tool_py"),
            ("tool.PY-1.0.oxt", "1.0", "tool_PY"),
            ("a.oxtpack.json.oxt", "1", "a_oxtpack.json"),
            ("CON.oxt", "1", "CON_"),
            ("com1.x.oxt", "1", "com1_.x"),
            (".hidden.oxt", "1", "hidden"),
        ] {
            let name = DirectoryName::derive(file_name, version, "org.example.a");
            assert_eq!(&*name, expected, "{file_name}");
        }
    }

    #[test]
    fn any_derived_name_is_valid() {
        let long = "x".repeat(61);
        let pieces = [
            "a",
            "CON",
            "nul",
            ".",
            "..",
            " ",
            "-",
            "+",
            ".py",
            ".So",
            ".oxt",
            "é",
            "辞",
            "%",
            "1.0",
            "/",
            "\n",
            RECEIPT_SUFFIX,
            STAGING,
            &long,
        ];
        let mut random = fastrand::Rng::with_seed(4);
        let mut text = || -> String {
            let count = random.usize(..6);
            (0..count)
                .map(|_| pieces[random.usize(..pieces.len())])
                .collect()
        };
        for _ in 0..20_000 {
            let name = DirectoryName::derive(&text(), &text(), &text());
            let add_ons = [name.for_add_on().with_suffix("a", 0), name.for_add_on()];
            for name in &add_ons {
                assert_eq!(add_on::name_fault(name), None, "{name}");
            }
            for name in [name.with_suffix("a", 0), name].into_iter().chain(add_ons) {
                assert_eq!(
                    crate::target::Target::default().directory_fault(&name),
                    None
                );
                assert_eq!(DirectoryName::try_from(name.to_string()), Ok(name));
            }
        }
    }
}
