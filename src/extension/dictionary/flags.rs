//! The flags by which a word list refers to its affix file.

use std::collections::HashSet;

use memchr::memmem;

use super::lines::number;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Notation {
    #[default]
    Byte,
    Pair,
    Number,
    Character,
}

impl Notation {
    /// What a `FLAG` line sets.
    pub(crate) fn named_in(line: &[u8]) -> Option<Self> {
        let names = [
            ("UTF-8", Self::Character),
            ("num", Self::Number),
            ("long", Self::Pair),
        ];
        let is_named = |(name, _): &(&str, Self)| memmem::find(line, name.as_bytes()).is_some();
        names
            .into_iter()
            .find(is_named)
            .map(|(_, notation)| notation)
    }

    /// The first flag in a text, and the text after it.
    fn split(self, text: &[u8]) -> (u16, &[u8]) {
        let length = match self {
            Self::Byte => 1,
            Self::Pair => 2,
            Self::Number => 1 + text.iter().take_while(|&&byte| byte != b',').count(),
            Self::Character => {
                1 + text
                    .iter()
                    .skip(1)
                    .take_while(|&byte| byte >> 6 == 2)
                    .count()
            }
        };
        let (written, rest) = text.split_at(length.min(text.len()));
        let flag = match self {
            Self::Number => number(written) as u16,
            Self::Byte | Self::Pair => written
                .iter()
                .fold(0, |sum, &byte| sum << 8 | u16::from(byte)),
            Self::Character => String::from_utf8_lossy(written)
                .encode_utf16()
                .next()
                .unwrap_or(0),
        };
        (flag, rest)
    }

    pub(crate) fn first(self, text: &[u8]) -> u16 {
        self.split(text).0
    }

    pub(crate) fn all(self, mut text: &[u8]) -> Vec<u16> {
        let mut flags = Vec::new();
        while !text.is_empty() {
            let flag;
            (flag, text) = self.split(text);
            flags.push(flag);
        }
        flags
    }
}

/// The flags that an affix file gives a meaning.
#[derive(Default)]
pub(crate) struct Flags {
    pub notation: Notation,
    defined: HashSet<u16>,
    /// With an `AF` table, a word has the number of a row in the place of its flags.
    pub aliases: Option<usize>,
    /// Compound rules use flags in ways that are not followed here.
    pub may_be_any: bool,
}

impl Flags {
    pub(crate) fn define(&mut self, text: &[u8]) {
        self.defined.insert(self.notation.first(text));
    }

    pub(crate) fn has_any_of(&self, mut text: &[u8]) -> bool {
        if self.may_be_any {
            return true;
        }
        if let Some(rows) = self.aliases {
            return (1..=rows).contains(&number(text));
        }
        let shortest = if self.notation == Notation::Pair {
            2
        } else {
            1
        };
        while text.len() >= shortest {
            let (flag, rest) = self.notation.split(text);
            if self.defined.contains(&flag) {
                return true;
            }
            text = rest;
        }
        false
    }
}
