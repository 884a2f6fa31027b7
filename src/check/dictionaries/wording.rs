//! The rule, the weight and the words for each flaw in a dictionary's file.

use crate::base::limits;
use crate::diagnostic::{Harm, NOT_CHECKED, Rule};
use crate::extension::dictionary::{Cause, Foreign, Loss, Part, Stop};

pub(crate) const MALFORMED_DICTIONARY: &Rule = &Rule {
    name: "malformed-dictionary",
    summary: "A spelling, hyphenation or thesaurus file is empty or something else, or has a wrong count, table or line. It is a note where little is lost.",
    effect: "right words are marked as wrong, or words get no hyphens or synonyms",
    fix: "correct the line",
    ..Rule::WARNING
};

pub(crate) const DICTIONARY_ENCODING: &Rule = &Rule {
    name: "dictionary-encoding",
    summary: "A dictionary names an encoding that the office does not know, or is not in the one that it names. It is a note where little is lost.",
    effect: "with an unknown name the dictionary does nothing; otherwise it fails on words that are not ASCII",
    fix: "save the files as UTF-8 without a BOM, and name that encoding as `UTF-8`",
    ..Rule::WARNING
};

pub(crate) const THESAURUS_INDEX: &Rule = &Rule {
    name: "thesaurus-index",
    summary: "A thesaurus's `.idx` file is not sorted, is not read to its end, or does not fit its `.dat` file. It is a note where little is lost.",
    effect: "words get no synonyms, or those of another word",
    fix: "make the index again from the `.dat` file as it is shipped, with MyThes's `th_gen_idx.pl`",
    ..Rule::WARNING
};

pub(crate) struct Wording {
    pub rule: &'static Rule,
    pub harm: Harm,
    pub message: String,
    pub help: String,
}

impl Wording {
    fn new(rule: &'static Rule, message: impl Into<String>) -> Self {
        Self {
            rule,
            harm: Harm::usual_for(rule),
            message: message.into(),
            help: rule.fix.to_owned(),
        }
    }

    /// `what` is said of the first entry that is lost.
    fn of_loss(rule: &'static Rule, loss: &Loss, what: &str) -> Self {
        /// Large dictionaries have a few such entries, which users hardly meet.
        const ONE_IN: usize = 200;
        let Loss { first, count, of } = loss;
        let message = match count {
            1 => format!("`{first}` {what}"),
            _ => format!("`{first}` {what} (one of {count} such, among {of})"),
        };
        let wording = Self::new(rule, message);
        if count * ONE_IN < *of {
            wording.minor()
        } else {
            wording
        }
    }

    fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: help.into(),
            ..self
        }
    }

    fn minor(self) -> Self {
        Self {
            harm: Harm::Nil,
            ..self
        }
    }
}

pub(crate) fn of(cause: &Cause, part: Part) -> Wording {
    let malformed = |loss, what| Wording::of_loss(MALFORMED_DICTIONARY, loss, what);
    let in_index = |loss, what| Wording::of_loss(THESAURUS_INDEX, loss, what);
    match cause {
        Cause::Foreign(foreign) => of_foreign(*foreign),
        Cause::LongLine => Wording::new(
            NOT_CHECKED,
            format!(
                "a line is not checked past {} MiB",
                limits::LINE_BYTES >> 20
            ),
        ),
        Cause::LargeIndex => Wording::new(
            NOT_CHECKED,
            format!(
                "the index takes more than {} MiB, and is not compared with its data",
                limits::THESAURUS_BYTES >> 20
            ),
        ),
        Cause::Empty => Wording::new(
            MALFORMED_DICTIONARY,
            "the office finds no entry in this file",
        )
        .help(layout(part)),
        Cause::NoCount(text) => Wording::new(
            MALFORMED_DICTIONARY,
            format!("`{text}` is no count of entries, so none is read"),
        )
        .help(layout(part)),
        Cause::UnknownEncoding(name) => Wording::new(
            DICTIONARY_ENCODING,
            format!("the office knows no encoding `{name}`"),
        )
        .help(format!("{}, such as `UTF-8` or `ISO8859-1`", naming(part))),
        Cause::InexactUtf8 { name, is_ascii } => {
            let message =
                format!("`{name}` is not exactly `UTF-8`, so each byte is taken for a letter");
            let wording = Wording::new(DICTIONARY_ENCODING, message)
                .help("write `UTF-8`, with no BOM or space");
            // Hunspell then loses only the capitals of letters that are not ASCII.
            if *is_ascii || part == Part::Affixes {
                wording.minor()
            } else {
                wording
            }
        }
        Cause::NotUtf8(loss) => Wording::of_loss(
            DICTIONARY_ENCODING,
            loss,
            "is not UTF-8, which the dictionary names",
        )
        .help(format!("convert the file to UTF-8, or {}", naming(part))),
        Cause::UndeclaredUtf8(name, loss) => Wording::of_loss(
            DICTIONARY_ENCODING,
            loss,
            &format!("is UTF-8, and is read as `{name}`"),
        )
        .help(format!("{}: `UTF-8`", naming(part))),
        Cause::Stopped {
            stop,
            loses_affixes: true,
        } => of_stop(stop, "reads no further"),
        Cause::Stopped {
            stop,
            loses_affixes: false,
        } => of_stop(stop, "drops some settings from there on").minor(),
        Cause::UnknownFlags(loss) => {
            malformed(loss, "has only flags that the `.aff` file does not define")
                .help("ship the `.aff` file that the word list was made for, with its `FLAG` line")
        }
        Cause::TrailingSpace(loss) => malformed(
            loss,
            "has a space at the end of the word, which counts as part of it",
        )
        .help("remove the space"),
        Cause::SeveralPatterns(loss) => {
            malformed(loss, "holds several patterns, and only the first is read").help(layout(part))
        }
        Cause::Miscounted(loss) => {
            malformed(loss, "has more or fewer lines of meanings than it states")
                .help("correct the count, and make the index again")
        }
        Cause::Uncounted(loss) => in_index(loss, "is not read, since the count is too low"),
        Cause::AfterGap(loss) => in_index(loss, "is not read, since an empty line ends the index"),
        Cause::Unsorted(loss) => {
            in_index(loss, "is not found, since the index is not sorted by bytes")
        }
        Cause::Capitals(loss) => in_index(
            loss,
            "is not found, since the office looks words up in lower case",
        )
        .help("write the words of the index in lower case, and sort it again"),
        Cause::Misplaced(loss) => in_index(
            loss,
            "has an offset at which the `.dat` file does not have that word",
        ),
        Cause::Unindexed(loss) => in_index(loss, "is not in the index"),
    }
}

/// A plain list of ASCII words needs no affix file, and others show that it is missing.
pub(crate) fn without_affixes(cause: &Cause, affixes: &str) -> Wording {
    let wording = of(cause, Part::Words);
    match cause {
        Cause::UndeclaredUtf8(..) | Cause::UnknownFlags(_) => Wording {
            message: format!(
                "`{affixes}` is not in the extension, so {}",
                wording.message
            ),
            ..wording.help(format!(
                "add `{affixes}`, with `SET UTF-8` if the words are in that encoding"
            ))
        },
        _ => wording,
    }
}

fn of_foreign(foreign: Foreign) -> Wording {
    match foreign {
        Foreign::Utf16 => Wording::new(
            DICTIONARY_ENCODING,
            "this file is UTF-16, which the office cannot read",
        ),
        Foreign::LfsPointer => Wording::new(MALFORMED_DICTIONARY, "this file is a Git LFS pointer")
            .help("run `git lfs pull` before packing the extension"),
        Foreign::WebPage => Wording::new(MALFORMED_DICTIONARY, "this file is a web page")
            .help("download the file itself, and not the page that shows it"),
    }
}

fn of_stop(stop: &Stop, result: &str) -> Wording {
    let (cause, help) = match stop {
        Stop::Repeated(keyword) => (
            format!("`{keyword}` is given a second time"),
            "give it once; in a table, make the count fit the rows",
        ),
        Stop::NoValue(keyword) => (
            format!("`{keyword}` has no value"),
            "give it one, or remove the line",
        ),
        Stop::NoCount(line) => (
            format!("`{line}` stands where a table begins, and has no count"),
            "begin each table with its count, and make the count before this line fit its rows",
        ),
        Stop::ShortTable { header, found } => (
            format!("`{header}` is followed by only {found} of its rows"),
            "make the count fit the rows, with no empty line, comment or other flag among them",
        ),
    };
    Wording::new(
        MALFORMED_DICTIONARY,
        format!("{cause}, so Hunspell {result}"),
    )
    .help(help)
}

fn naming(part: Part) -> &'static str {
    match part {
        Part::Affixes | Part::Words => "name the encoding after `SET` in the `.aff` file",
        Part::Patterns => "name the encoding in the first line",
        Part::Index | Part::Meanings => "name the encoding in the first line of the `.idx` file",
    }
}

fn layout(part: Part) -> &'static str {
    match part {
        Part::Affixes | Part::Words => {
            "write the number of words in the first line, and then one word on each line"
        }
        Part::Patterns => "write the encoding in the first line, and then one pattern on each line",
        Part::Index => {
            "write the encoding, the number of entries, and then `word|offset`, each on a line of its own"
        }
        Part::Meanings => "write `word|count` for each word, and then a line for each meaning",
    }
}
