//! The built-in table, which `scripts/inventory_table.py` makes from real offices.
//!
//! Its first line has their versions. Each kind of name follows an empty line. A line has a start
//! and then endings, parted by tabs. `|02` marks a name that only the first and third office have.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::Supplied;
use crate::extension::version::Version;
use crate::target::OfficeVersion;

const TEXT: &str = include_str!("table.txt");

/// Some of the table's offices, a bit for each.
#[derive(Clone, Copy, Default)]
pub(crate) struct Offices(u16);

fn versions() -> impl Iterator<Item = Version> {
    let first_line = TEXT.lines().next().unwrap_or_default();
    first_line.split(' ').map(Version::new)
}

impl Offices {
    pub(crate) fn all() -> Self {
        Self((1 << versions().count()) - 1)
    }

    /// The office of that series, or else those on both sides. `None` before the oldest.
    pub(crate) fn around(version: Option<&OfficeVersion>) -> Option<Self> {
        let Some(series) = version.and_then(OfficeVersion::series).map(Version::new) else {
            return Some(Self::all());
        };
        let reached = versions().take_while(|listed| !series.is_older_than(listed));
        let (place, nearest) = reached.enumerate().last()?;
        let span = if nearest.is_older_than(&series) {
            0b11
        } else {
            0b1
        };
        Some(Self((span << place) & Self::all().0))
    }

    pub(crate) fn overlaps(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }

    pub(crate) fn includes(self, others: Self) -> bool {
        self.0 & others.0 == others.0
    }

    fn parse(places: &str) -> Self {
        let digits = places.chars().filter_map(|place| place.to_digit(10));
        Self(digits.map(|place| 1 << place).sum())
    }
}

pub(crate) fn holders(what: Supplied, name: &str) -> Offices {
    section(what).get(name).copied().unwrap_or_default()
}

pub(crate) fn names(what: Supplied, offices: Offices) -> impl Iterator<Item = &'static str> {
    let held = section(what)
        .iter()
        .filter(move |(_, holders)| holders.overlaps(offices));
    held.map(|(name, _)| name.as_str())
}

type Section = BTreeMap<String, Offices>;

/// Most extensions need few of them, so each is parsed when it is first used.
fn section(what: Supplied) -> &'static Section {
    const KINDS: usize = Supplied::Type as usize + 1;
    static SECTIONS: [OnceLock<Section>; KINDS] = [const { OnceLock::new() }; KINDS];
    SECTIONS[what as usize].get_or_init(|| {
        let (title, all) = (format!("{what:?}"), Offices::all());
        let below_title = TEXT.lines().skip_while(|line| *line != title).skip(1);
        let lines = below_title.take_while(|line| !line.is_empty());
        let mut names = Section::new();
        for (start, endings) in lines.filter_map(|line| line.split_once('\t')) {
            for entry in endings.split('\t') {
                let (ending, holders) = match entry.split_once('|') {
                    Some((ending, places)) => (ending, Offices::parse(places)),
                    None => (entry, all),
                };
                names.insert([start, ending].concat(), holders);
            }
        }
        names
    })
}
