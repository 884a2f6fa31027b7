//! Spelling, hyphenation and thesaurus files, read in chunks as the office's libraries read them.

mod affixes;
mod charset;
mod flags;
mod flaw;
mod index;
mod lines;
pub(crate) mod locale;
mod meanings;
mod patterns;
pub(crate) mod sample;
#[cfg(test)]
mod tests;
mod words;

use std::mem;

pub(crate) use flaw::{Cause, Flaw, Foreign, Loss, Stop};

use crate::source::Watcher;
use affixes::AffixFile;
use index::IndexFile;
use lines::{Block, Lines};
use meanings::MeaningFile;
use patterns::PatternFile;
use words::WordFile;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Format {
    Spelling,
    Hyphenation,
    Thesaurus,
}

impl Format {
    pub(crate) const ALL: [Self; 3] = [Self::Spelling, Self::Hyphenation, Self::Thesaurus];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Spelling => "DICT_SPELL",
            Self::Hyphenation => "DICT_HYPH",
            Self::Thesaurus => "DICT_THES",
        }
    }

    /// In the order of reading: the first says how to read the second.
    pub(crate) fn parts(self) -> &'static [Part] {
        match self {
            Self::Spelling => &[Part::Affixes, Part::Words],
            Self::Hyphenation => &[Part::Patterns],
            Self::Thesaurus => &[Part::Index, Part::Meanings],
        }
    }
}

/// One file of a dictionary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Affixes,
    Words,
    Patterns,
    Index,
    Meanings,
}

impl Part {
    pub(crate) fn path(self, stem: &str) -> String {
        let ending = match self {
            Self::Affixes => "aff",
            Self::Words | Self::Patterns => "dic",
            Self::Index => "idx",
            Self::Meanings => "dat",
        };
        format!("{stem}.{ending}")
    }
}

/// Takes the files of one dictionary, in the order of `Format::parts`.
pub(crate) struct Reading {
    lines: Lines,
    stage: Stage,
    flaws: Vec<(Part, Flaw)>,
}

enum Stage {
    Affixes(Box<AffixFile>),
    Words(WordFile),
    Patterns(PatternFile),
    Index(IndexFile),
    Meanings(MeaningFile),
    /// No more is to be learnt.
    Done,
}

impl Reading {
    pub(crate) fn new(format: Format) -> Self {
        let stage = match format {
            Format::Spelling => Stage::Affixes(Box::default()),
            Format::Hyphenation => Stage::Patterns(PatternFile::default()),
            Format::Thesaurus => Stage::Index(IndexFile::default()),
        };
        Self {
            lines: Lines::default(),
            stage,
            flaws: Vec::new(),
        }
    }

    /// Within a file, a flaw comes before those that may follow from it.
    pub(crate) fn into_flaws(self) -> Vec<(Part, Flaw)> {
        self.flaws
    }
}

impl Watcher for Reading {
    fn take(&mut self, chunk: &[u8]) {
        let (stage, flaws) = (&mut self.stage, &mut self.flaws);
        self.lines.take(chunk, |block| stage.read(block, flaws));
    }

    fn end_file(&mut self) {
        let (stage, flaws) = (&mut self.stage, &mut self.flaws);
        let cut = self.lines.cut;
        let line_count = mem::take(&mut self.lines).finish(|block| stage.read(block, flaws));
        let Some(part) = stage.part() else {
            return;
        };
        let mut found = Vec::new();
        *stage = match mem::replace(stage, Stage::Done) {
            Stage::Affixes(file) => Stage::Words(file.finish(&mut found)),
            Stage::Index(file) => match file.finish(&mut found) {
                Some((charset, index)) => Stage::Meanings(MeaningFile::new(charset, index)),
                None => Stage::Done,
            },
            Stage::Words(file) => {
                file.finish(line_count, &mut found);
                Stage::Done
            }
            Stage::Patterns(file) => {
                file.finish(&mut found);
                Stage::Done
            }
            Stage::Meanings(file) => {
                file.finish(line_count, flaws);
                Stage::Done
            }
            Stage::Done => Stage::Done,
        };
        found.extend(cut.map(|line| Cause::LongLine.at(line)));
        flaws.extend(found.into_iter().map(|flaw| (part, flaw)));
    }
}

impl Stage {
    fn part(&self) -> Option<Part> {
        match self {
            Self::Affixes(_) => Some(Part::Affixes),
            Self::Words(_) => Some(Part::Words),
            Self::Patterns(_) => Some(Part::Patterns),
            Self::Index(_) => Some(Part::Index),
            Self::Meanings(_) => Some(Part::Meanings),
            Self::Done => None,
        }
    }

    fn read(&mut self, block: Block, flaws: &mut Vec<(Part, Flaw)>) {
        if let Some(foreign) = block.first_of_file().and_then(Foreign::of) {
            flaws.extend(
                self.part()
                    .map(|part| (part, Cause::Foreign(foreign).at(1))),
            );
            *self = Self::Done;
        }
        match self {
            Self::Affixes(file) => block.lines().for_each(|line| file.read(line)),
            Self::Words(file) => file.read(block),
            Self::Patterns(file) => block.lines().for_each(|line| file.read(line)),
            Self::Index(file) => block.lines().for_each(|line| file.read(line)),
            Self::Meanings(file) => file.read(block),
            Self::Done => {}
        }
    }
}
