//! Which settings some words match, and how well.

use std::cmp::Reverse;

use super::catalogue::Entry;
use super::nature::{self, Nature};
use crate::extension::configuration::{path, without_package};

/// Words that people use for a name in a path, and that it does not hold.
const OTHER_WORDS: [(&str, &str); 13] = [
    ("com.sun.star.text.TextDocument", "writer"),
    ("com.sun.star.sheet.SpreadsheetDocument", "calc"),
    ("com.sun.star.presentation.PresentationDocument", "impress"),
    ("com.sun.star.drawing.DrawingDocument", "draw"),
    ("com.sun.star.formula.FormulaProperties", "math"),
    ("com.sun.star.sdb.OfficeDatabaseDocument", "base"),
    ("ooSetupFactoryDefaultFilter", "save file format"),
    ("ooSetupFactoryTemplateFile", "default"),
    ("SecureURL", "macro trusted locations sources"),
    ("Office.UI.Infobar", "banners"),
    ("Office.UI.ToolbarMode", "user interface tabbed notebookbar"),
    ("L10N", "language"),
    ("DefaultLocale", "language"),
];

pub(super) struct Query {
    /// In lower case. A path is one, with plain names.
    words: Vec<String>,
}

/// The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    tier: Tier,
    score: Reverse<usize>,
    /// Among equals, a setting that has other words is one that people look for.
    others: Reverse<usize>,
    length: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    BelowPath,
    Usual,
    /// One of thousands, or one that the office records by itself.
    Remote,
}

impl Rank {
    pub(super) fn is_peer_of(&self, other: &Self) -> bool {
        self.tier == other.tier
    }

    /// How many such matches are worth reading.
    pub(super) fn limit(&self) -> usize {
        if self.tier == Tier::BelowPath {
            200
        } else {
            20
        }
    }
}

impl Query {
    pub(super) fn new(given: &[String]) -> Self {
        let mut words = Vec::new();
        for text in given.iter().map(|it| it.trim().trim_matches('"')) {
            let rooted = format!("/{}", text.trim_start_matches('/'));
            match path::names(&rooted).filter(|_| text.contains('/')) {
                Some(names) => words.push(plain(&names).to_lowercase()),
                None => words.extend(
                    text.split_whitespace()
                        .map(|it| without_package(it).to_lowercase()),
                ),
            }
        }
        words.retain(|word| !word.is_empty());
        Self { words }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub(super) fn matches(&self, names: &[String]) -> bool {
        let text = (plain(names) + " " + &other_words(names)).to_lowercase();
        self.words.iter().all(|word| text.contains(word))
    }

    pub(super) fn rank(&self, entry: &Entry) -> Option<Rank> {
        let name = entry.names.last().filter(|_| self.matches(&entry.names))?;
        let path = plain(&entry.names);
        let lower = format!("{}/", path.to_lowercase());
        let is_above =
            |word: &String| word.contains(['/', '.']) && lower.starts_with(&format!("{word}/"));
        if self.words.iter().any(is_above) {
            return Some(Rank {
                tier: Tier::BelowPath,
                score: Reverse(0),
                others: Reverse(0),
                length: 0,
            });
        }
        let own = parts(&format!("{name} {}", other_words(&entry.names)));
        let (name, all) = (name.to_lowercase(), parts(&path));
        let worth = |word: &String| match () {
            () if own.contains(word) => 4,
            () if all.contains(word) => 3,
            () if name.contains(word) => 2,
            () => 0,
        };
        let phrase = self.words.concat();
        let bonus = 2 * usize::from(name.contains(&phrase)) + 4 * usize::from(name == phrase);
        let is_remote = entry.is_in_large_set || nature::of(&entry.names) == Nature::Recorded;
        Some(Rank {
            tier: if is_remote && name != phrase {
                Tier::Remote
            } else {
                Tier::Usual
            },
            score: Reverse(self.words.iter().map(worth).sum::<usize>() + bonus),
            others: Reverse(other_words(&entry.names).split_whitespace().count()),
            length: path.len(),
        })
    }
}

fn plain(names: &[String]) -> String {
    without_package(&names.join("/")).to_owned()
}

fn other_words(names: &[String]) -> String {
    let has = |wanted| names.iter().any(|name| without_package(name) == wanted);
    let found = OTHER_WORDS.iter().filter(|(name, _)| has(*name));
    Vec::from_iter(found.map(|(_, words)| *words)).join(" ")
}

/// `Misc/ShowTip` has `misc`, `show` and `tip`.
fn parts(text: &str) -> Vec<String> {
    let (mut spaced, mut was_lower) = (String::new(), false);
    for character in text.chars() {
        if was_lower && character.is_uppercase() {
            spaced.push(' ');
        }
        was_lower = character.is_lowercase();
        spaced.extend(character.to_lowercase());
    }
    spaced
        .split(|it: char| !it.is_alphanumeric())
        .map(str::to_owned)
        .collect()
}
