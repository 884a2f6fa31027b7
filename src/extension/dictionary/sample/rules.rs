//! What an affix file means for a word. It reads on where Hunspell would stop.

use std::collections::{HashMap, HashSet};
use std::mem;

use super::excerpt::Decoder;
use crate::extension::dictionary::charset::Charset;
use crate::extension::dictionary::flags::Notation;
use crate::extension::dictionary::lines::{Block, Lines, fields, number, without_bom};
use crate::source::{Tree, Watch, Watcher};

const RULES_OF_A_FLAG: usize = 8;
const MOST_ALIASES: usize = 100_000;
const RULE_BYTES: usize = 200;

pub(crate) struct Rules {
    pub charset: Charset,
    notation: Notation,
    /// The rows of the `AF` table, after its header.
    aliases: Vec<Vec<u16>>,
    /// Flags of entries that are no words by themselves.
    unusable: HashSet<u16>,
    affixes: HashMap<u16, Vec<Affix>>,
}

pub(crate) struct Affix {
    pub line: usize,
    is_suffix: bool,
    taken: Vec<u8>,
    added: Vec<u8>,
    condition: Vec<u8>,
}

impl Rules {
    pub(crate) fn read(tree: &Tree, path: String) -> Self {
        let rules = Self {
            charset: Charset::named(b"ISO8859-1"),
            notation: Notation::default(),
            aliases: Vec::new(),
            unusable: HashSet::new(),
            affixes: HashMap::new(),
        };
        let mut reading = (Lines::default(), rules);
        let (paths, watcher) = (vec![path], &mut reading);
        // The office has no more of a file that cannot be read.
        let _ = Watch { paths, watcher }.run(tree);
        reading.1
    }

    fn take(&mut self, block: Block) {
        for line in block.lines() {
            let mut values = fields(without_bom(line.text));
            match (values.next().unwrap_or_default(), values.next()) {
                (b"SET", Some(name)) => self.charset = Charset::named(name),
                (b"FLAG", Some(name)) => {
                    self.notation = Notation::named_in(name).unwrap_or_default()
                }
                (b"AF", Some(flags)) if self.aliases.len() < MOST_ALIASES => {
                    self.aliases
                        .push(self.notation.all(&flags[..flags.len().min(5 * RULE_BYTES)]));
                }
                (
                    b"NEEDAFFIX" | b"PSEUDOROOT" | b"FORBIDDENWORD" | b"ONLYINCOMPOUND" | b"WARN",
                    Some(flag),
                ) => {
                    self.unusable.insert(self.notation.first(flag));
                }
                (kind @ (b"SFX" | b"PFX"), Some(flag)) if line.text.len() <= RULE_BYTES => {
                    let known = self.affixes.entry(self.notation.first(flag)).or_default();
                    if known.len() < RULES_OF_A_FLAG {
                        known.extend(Affix::read(line.number, kind == b"SFX", values));
                    }
                }
                _ => {}
            }
        }
    }

    /// From what follows an entry's slash. `None` if the entry is no word by itself.
    pub(crate) fn affixes(&self, written: &[u8]) -> Option<impl Iterator<Item = &Affix> + use<'_>> {
        let flags = match self.aliases.is_empty() || written.is_empty() {
            true => self.notation.all(written),
            false => self.aliases.get(number(written))?.clone(),
        };
        let is_usable = !flags.iter().any(|flag| self.unusable.contains(flag));
        is_usable.then(|| {
            flags
                .into_iter()
                .filter_map(|flag| self.affixes.get(&flag))
                .flatten()
        })
    }
}

impl Watcher for (Lines, Rules) {
    fn take(&mut self, chunk: &[u8]) {
        self.0.take(chunk, |block| self.1.take(block));
    }

    fn end_file(&mut self) {
        mem::take(&mut self.0).finish(|block| self.1.take(block));
    }
}

impl Affix {
    /// `None` for the header of a table, and for an affix with flags, which may call for another.
    fn read<'a>(
        line: usize,
        is_suffix: bool,
        mut values: impl Iterator<Item = &'a [u8]>,
    ) -> Option<Self> {
        let (taken, added) = (values.next()?, values.next()?);
        let letters = |text: &[u8]| {
            if text == b"0" {
                Vec::new()
            } else {
                text.to_vec()
            }
        };
        (number(added) == 0 && !added.contains(&b'/')).then(|| Self {
            line,
            is_suffix,
            taken: letters(taken),
            added: letters(added),
            condition: values.next().unwrap_or_default().to_vec(),
        })
    }

    /// The form that it makes of a word, if it applies.
    pub(crate) fn form(&self, word: &str, decoder: &Decoder) -> Option<String> {
        let (taken, added) = (decoder.text(&self.taken)?, decoder.text(&self.added)?);
        let (rest, form) = match self.is_suffix {
            true => word
                .strip_suffix(&taken)
                .map(|rest| (rest, format!("{rest}{added}")))?,
            false => word
                .strip_prefix(&taken)
                .map(|rest| (rest, format!("{added}{rest}")))?,
        };
        let condition = decoder.text(&self.condition)?;
        let (classes, letters) = (classes(&condition)?, Vec::from_iter(word.chars()));
        let spare = letters.len().checked_sub(classes.len())?;
        let tested = &letters[if self.is_suffix { spare } else { 0 }..];
        let fits = |(class, &letter): (&&str, &char)| match class.strip_prefix('^') {
            Some(excluded) => !excluded.contains(letter),
            None => *class == "." || class.contains(letter),
        };
        (!rest.is_empty() && classes.iter().zip(tested).all(fits)).then_some(form)
    }
}

/// A condition such as `[^aeiou]y`, by letter and without the brackets.
fn classes(mut condition: &str) -> Option<Vec<&str>> {
    let mut classes = Vec::new();
    while let Some(first) = condition.chars().next() {
        let class;
        (class, condition) = match first {
            '[' => condition[1..].split_once(']')?,
            _ => condition.split_at(first.len_utf8()),
        };
        classes.push(class);
    }
    Some(classes)
}
