//! The names of encodings that the office knows, and whether a text fits the one that it names.

use encoding_rs::Encoding;

use super::flaw::{Cause, Flaw, Tally};
use super::lines::quoted;

/// Whole names, in lower case and without punctuation.
const NAMES: &str = "big5 cnbig5 cngb cngb12345 euckr eucjp gb2312 iso2022cn iso2022cnext iso2022jp \
    iso2022jp2 iso2022kr koi8r utf7 windows1250 windows1251 windows1252 windows1253 windows1254 \
    windows1255 windows1256 windows1257 windows1258";
/// Names that anything may follow.
const STARTS: &str = "adobestandardencoding adobesymbolencoding ansix34 arabic ascii asmo708 \
    big5hkscs caunicode11utf7 cp154 cp367 cp819 cp874 cp936 cpgr cpis cs cyrillic ecma114 ecma118 \
    elot928 gb18030 gbk greek hebrew ibm367 ibm819 iso10646us iso646irv iso88591 iso88592 iso88593 \
    iso88594 iso88595 iso88596 iso88597 iso88598 iso88599 isoir jisc6226 jisx02 koi8u korean ksc5601 \
    l1 l2 l3 l4 l5 latin1 latin2 latin3 latin4 latin5 latin9 mac ms874 ms936 mskanji pt154 ptcp154 \
    shiftjis sjis tis620 unicode11utf7 us windows874 windows936 x02 xisciide xsjis";
/// Alone, or after `cp` or `ibm`.
const DOS_PAGES: &str = "437 775 850 852 855 857 860 861 862 863 864 865 866 869";
/// After `microsoft-` or `ansi-`, with `cp` or without.
const WINDOWS_PAGES: &str = "932 936 949 950 1250 1251 1252 1253 1254 1255 1256 1257 1258 1361";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Utf8,
    Legacy,
    Unknown,
}

#[derive(Clone)]
pub(crate) struct Charset {
    pub name: String,
    pub kind: Kind,
}

impl Charset {
    pub(crate) fn named(name: &[u8]) -> Self {
        let letters = name.iter().filter(|byte| byte.is_ascii_alphanumeric());
        let plain = String::from_iter(letters.map(|byte| char::from(byte.to_ascii_lowercase())));
        let kind = match plain.as_str() {
            "utf8" => Kind::Utf8,
            _ if name == b"ISCII-DEVANAGARI" || is_legacy(&plain) => Kind::Legacy,
            _ => Kind::Unknown,
        };
        Self {
            name: quoted(name),
            kind,
        }
    }

    /// Hunspell and the hyphenator take only one spelling of it.
    pub(crate) fn is_inexact_utf8(&self) -> bool {
        self.kind == Kind::Utf8 && self.name != "UTF-8"
    }

    /// `None` if we cannot decode it.
    pub(crate) fn encoding(&self) -> Option<&'static Encoding> {
        let name = self.name.trim().to_ascii_lowercase();
        let label = match name.trim_start_matches("microsoft-") {
            "tis620-2533" => "tis-620",
            other => other,
        };
        Encoding::for_label_no_replacement(label.as_bytes())
    }

    pub(crate) fn unknown(&self, line: usize) -> Option<Flaw> {
        (self.kind == Kind::Unknown).then(|| Cause::UnknownEncoding(self.name.clone()).at(line))
    }
}

fn is_legacy(plain: &str) -> bool {
    let begins_with =
        |text: &str, starts: &str| starts.split(' ').any(|start| text.starts_with(start));
    let has_page = |makers: &[&str], pages| {
        let mut rests = makers.iter().filter_map(|maker| plain.strip_prefix(maker));
        rests.any(|rest| begins_with(rest, pages))
    };
    NAMES.split(' ').any(|name| name == plain)
        || begins_with(plain, STARTS)
        || has_page(&["", "cp", "ibm"], DOS_PAGES)
        || has_page(
            &["microsoft", "microsoftcp", "ansi", "ansicp"],
            WINDOWS_PAGES,
        )
}

/// How the texts of a file that are not ASCII are encoded.
#[derive(Default)]
pub(crate) struct Census {
    utf8: Tally,
    other: Tally,
}

impl Census {
    /// Whether some line in these bytes could change the result. Most runs of lines cannot.
    pub(crate) fn needs(&self, bytes: &[u8], charset: &Charset) -> bool {
        match charset.kind {
            Kind::Utf8 => simdutf8::basic::from_utf8(bytes).is_err(),
            Kind::Legacy => self.other.count == 0 && !bytes.is_ascii(),
            Kind::Unknown => false,
        }
    }

    pub(crate) fn add(&mut self, line: usize, text: &[u8]) {
        match text.is_ascii() {
            true => {}
            false if str::from_utf8(text).is_ok() => self.utf8.add(line, text),
            false => self.other.add(line, text),
        }
    }

    pub(crate) fn is_ascii(&self) -> bool {
        self.utf8.count + self.other.count == 0
    }

    pub(crate) fn flaw(self, charset: &Charset, of: usize) -> Option<Flaw> {
        match charset.kind {
            Kind::Utf8 => self.other.flaw(of, Cause::NotUtf8),
            // Some words of any encoding are also valid UTF-8, but never all of them.
            Kind::Legacy if self.other.count == 0 => {
                (self.utf8).flaw(of, |loss| Cause::UndeclaredUtf8(charset.name.clone(), loss))
            }
            Kind::Legacy | Kind::Unknown => None,
        }
    }
}
