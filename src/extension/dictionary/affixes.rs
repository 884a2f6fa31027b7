//! A Hunspell `.aff` file. Hunspell goes through it twice, and each pass ends at its first mistake.

use super::charset::{Census, Charset};
use super::flags::{Flags, Notation};
use super::flaw::{Cause, Flaw, Stop};
use super::lines::{Line, before, fields, number, quoted, without_bom};
use super::words::WordFile;

/// What follows a keyword.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Text,
    Flag,
    /// A count, and then as many rows with this many fields.
    Table(usize),
    /// A flag, `Y` or `N` and a count, and then as many rules.
    Affix,
}

/// Hunspell takes any line that begins with one of these.
type Keywords = &'static [(&'static str, Shape)];

/// What the word list needs.
#[rustfmt::skip]
const FIRST_PASS: Keywords = &[
    ("AF ", Shape::Table(2)), ("AF\t", Shape::Table(2)), ("AM ", Shape::Table(2)),
    ("AM\t", Shape::Table(2)), ("REP", Shape::Table(3)),
];

#[rustfmt::skip]
const SECOND_PASS: Keywords = &[
    ("SFX", Shape::Affix), ("PFX", Shape::Affix),
    ("BREAK", Shape::Table(2)), ("CHECKCOMPOUNDPATTERN", Shape::Table(0)),
    ("COMPOUNDRULE", Shape::Table(2)), ("ICONV", Shape::Table(3)), ("MAP", Shape::Table(2)),
    ("OCONV", Shape::Table(3)), ("PHONE", Shape::Table(3)),
    ("CIRCUMFIX", Shape::Flag), ("COMPOUNDBEGIN", Shape::Flag), ("COMPOUNDEND", Shape::Flag),
    ("COMPOUNDFLAG", Shape::Flag), ("COMPOUNDFORBIDFLAG", Shape::Flag),
    ("COMPOUNDMIDDLE", Shape::Flag), ("COMPOUNDPERMITFLAG", Shape::Flag),
    ("COMPOUNDROOT", Shape::Flag), ("FORBIDDENWORD", Shape::Flag), ("FORCEUCASE", Shape::Flag),
    ("KEEPCASE", Shape::Flag), ("LEMMA_PRESENT", Shape::Flag), ("NEEDAFFIX", Shape::Flag),
    ("NONGRAMSUGGEST", Shape::Flag), ("NOSUGGEST", Shape::Flag), ("ONLYINCOMPOUND", Shape::Flag),
    ("PSEUDOROOT", Shape::Flag), ("SUBSTANDARD", Shape::Flag), ("WARN", Shape::Flag),
    ("COMPOUNDMIN", Shape::Text), ("COMPOUNDWORDMAX", Shape::Text), ("IGNORE", Shape::Text),
    ("KEY", Shape::Text), ("LANG", Shape::Text), ("MAXCPDSUGS", Shape::Text),
    ("MAXDIFF", Shape::Text), ("MAXNGRAMSUGS", Shape::Text), ("SET", Shape::Text),
    ("SYLLABLENUM", Shape::Text), ("TRY", Shape::Text), ("WORDCHARS", Shape::Text),
];

struct Table {
    keyword: &'static str,
    shape: Shape,
    header: Vec<u8>,
    line: usize,
    flag: u16,
    rows: usize,
    found: usize,
}

impl Table {
    fn cut_short(&self) -> (usize, Stop) {
        let (header, found) = (quoted(&self.header), self.found);
        (self.line, Stop::ShortTable { header, found })
    }
}

/// What a line was.
enum Read<'a> {
    Keyword(&'static str, Shape, &'a [u8]),
    /// What an affix takes from a word, and what it adds.
    Rule([&'a [u8]; 2]),
    Other,
}

#[derive(Default)]
struct Pass {
    seen: Vec<&'static str>,
    table: Option<Table>,
    stop: Option<(usize, Stop)>,
}

impl Pass {
    fn read<'a>(&mut self, keywords: Keywords, line: Line<'a>, notation: Notation) -> Read<'a> {
        let read = match (&self.stop, &self.table) {
            (Some(_), _) => Ok(Read::Other),
            (None, Some(_)) => self.row(line.text, notation),
            (None, None) => {
                (self.directive(keywords, line, notation)).map_err(|stop| (line.number, stop))
            }
        };
        read.unwrap_or_else(|stop| {
            self.stop = Some(stop);
            Read::Other
        })
    }

    fn directive<'a>(
        &mut self,
        keywords: Keywords,
        line: Line<'a>,
        notation: Notation,
    ) -> Result<Read<'a>, Stop> {
        let begins = |(start, _): &&(&str, Shape)| {
            line.text.first() == start.as_bytes().first() && line.text.starts_with(start.as_bytes())
        };
        let Some(&(start, shape)) = keywords.iter().find(begins) else {
            return Ok(Read::Other);
        };
        let keyword = start.trim_end();
        if shape != Shape::Affix {
            if self.seen.contains(&keyword) {
                return Err(Stop::Repeated(keyword));
            }
            self.seen.push(keyword);
        }
        let mut values = fields(line.text).skip(1);
        let value = values.next().ok_or(Stop::NoValue(keyword))?;
        let rows = match shape {
            Shape::Text | Shape::Flag => return Ok(Read::Keyword(keyword, shape, value)),
            Shape::Table(_) => number(value),
            Shape::Affix => values.nth(1).map_or(0, number),
        };
        match (rows, keyword) {
            (0, "BREAK") => {}
            (0, _) => return Err(Stop::NoCount(quoted(line.text))),
            _ => {
                self.table = Some(Table {
                    keyword,
                    shape,
                    header: line.text.to_vec(),
                    line: line.number,
                    flag: notation.first(value),
                    rows,
                    found: 0,
                });
            }
        }
        Ok(Read::Keyword(keyword, shape, value))
    }

    fn row<'a>(&mut self, text: &'a [u8], notation: Notation) -> Result<Read<'a>, (usize, Stop)> {
        let Some(table) = &mut self.table else {
            return Ok(Read::Other);
        };
        let mut values = fields(text);
        let is_own =
            (values.next()).is_none_or(|first| first.starts_with(table.keyword.as_bytes()));
        let read = match table.shape {
            Shape::Table(least) if is_own && fields(text).take(least).count() == least => {
                Read::Other
            }
            Shape::Affix => match [values.next(), values.next(), values.next()] {
                [Some(flag), Some(taken), Some(added)] if notation.first(flag) == table.flag => {
                    Read::Rule([taken, before(b'/', added)])
                }
                _ => return Err(table.cut_short()),
            },
            _ => return Err(table.cut_short()),
        };
        table.found += 1;
        if table.found == table.rows {
            self.table = None;
        }
        Ok(read)
    }

    fn finish(self) -> Option<(usize, Stop)> {
        self.stop.or(self.table.map(|table| table.cut_short()))
    }
}

#[derive(Default)]
pub(crate) struct AffixFile {
    first: Pass,
    /// It needs nothing after the replacements and the first affix.
    is_first_over: bool,
    /// The first pass stopped before something that words need.
    has_lost_flags: bool,
    second: Pass,
    charset: Option<(usize, Charset)>,
    flags: Flags,
    has_affixes: bool,
    rules: usize,
    census: Census,
}

impl AffixFile {
    pub(crate) fn read(&mut self, mut line: Line) {
        if line.number == 1 {
            line.text = without_bom(line.text);
        }
        let is_affix = line.text.starts_with(b"SFX") || line.text.starts_with(b"PFX");
        self.has_affixes |= is_affix;
        self.is_first_over |=
            is_affix && self.first.table.is_none() && self.first.seen.contains(&"REP");
        if !self.is_first_over {
            self.read_for_words(line);
        }
        match self.second.read(SECOND_PASS, line, self.flags.notation) {
            Read::Keyword("SET", _, name) => {
                self.charset = Some((line.number, Charset::named(name)))
            }
            Read::Keyword("COMPOUNDRULE" | "CHECKCOMPOUNDPATTERN", ..) => {
                self.flags.may_be_any = true
            }
            Read::Keyword(_, Shape::Flag | Shape::Affix, flag) => self.flags.define(flag),
            Read::Rule([taken, added]) => {
                self.rules += 1;
                self.census
                    .add(line.number, if added.is_ascii() { taken } else { added });
            }
            Read::Keyword(..) | Read::Other => {}
        }
    }

    fn read_for_words(&mut self, line: Line) {
        if let Read::Keyword("AF", _, rows) = self.first.read(FIRST_PASS, line, self.flags.notation)
        {
            self.flags.aliases = Some(number(rows));
        }
        match line.text {
            [b'F', b'L', b'A', b'G', b' ' | b'\t', name @ ..] => {
                self.flags.notation = Notation::named_in(name).unwrap_or(self.flags.notation);
            }
            [b'A', b'F', b' ' | b'\t', ..] => {}
            _ => return,
        }
        self.has_lost_flags |= self.first.stop.is_some();
    }

    pub(crate) fn finish(self, flaws: &mut Vec<Flaw>) -> WordFile {
        let (line, charset) = self.charset.unwrap_or((1, Charset::named(b"ISO8859-1")));
        let has_lost_flags = self.has_lost_flags
            || (self.first.table.as_ref()).is_some_and(|table| table.keyword == "AF");
        let stops = [
            (self.first.finish(), has_lost_flags),
            (self.second.finish(), self.has_affixes),
        ];
        let is_whole = stops.iter().all(|(stop, _)| stop.is_none());
        flaws.extend(charset.unknown(line));
        flaws.extend(stops.into_iter().filter_map(|(stopped, loses_affixes)| {
            stopped.map(|(line, stop)| {
                Cause::Stopped {
                    stop,
                    loses_affixes,
                }
                .at(line)
            })
        }));
        flaws.extend(self.census.flaw(&charset, self.rules));
        if charset.is_inexact_utf8() {
            flaws.push(
                Cause::InexactUtf8 {
                    name: charset.name.clone(),
                    is_ascii: false,
                }
                .at(line),
            );
        }
        let mut flags = self.flags;
        flags.may_be_any |= !is_whole;
        WordFile::new(charset, flags)
    }
}
