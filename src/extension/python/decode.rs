//! From the bytes of a file to the text that Python compiles.

use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GB18030, ISO_2022_JP, SHIFT_JIS, UTF_8, WINDOWS_1252,
};

use super::Flaw;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Role {
    /// The office's loader reads it as UTF-8, whatever it declares.
    Component,
    /// A file of macros. The office deletes each carriage return in it.
    Script,
    Imported,
}

pub(crate) struct Decoded {
    pub text: String,
    /// Some bytes were not UTF-8, and have been replaced.
    pub is_lossy: bool,
    pub flaw: Option<Flaw>,
}

pub(crate) fn decode(bytes: &[u8], role: Role) -> Decoded {
    let unmarked = bytes.strip_prefix(b"\xef\xbb\xbf");
    let content = unmarked.unwrap_or(bytes);
    let encoding = match role {
        Role::Component => UTF_8,
        Role::Script | Role::Imported => declared_encoding(content).unwrap_or(UTF_8),
    };
    let (text, has_errors) = encoding.decode_without_bom_handling(content);
    let flaw = if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") {
        Some(Flaw::NotUtf8)
    } else if bytes.contains(&0) {
        Some(Flaw::Syntax("it holds a null byte".into()))
    } else {
        (unmarked.is_some() && role == Role::Component).then_some(Flaw::ByteOrderMark)
    };
    let lone_return = if role == Role::Script { "" } else { "\n" };
    Decoded {
        text: text.replace("\r\n", "\n").replace('\r', lone_return),
        is_lossy: has_errors && encoding == UTF_8,
        flaw,
    }
}

/// By a comment such as `# coding: latin-1` in one of the first two lines.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    bytes.split(|&byte| byte == b'\n').take(2).find_map(|line| {
        let comment = String::from_utf8_lossy(line.trim_ascii_start().strip_prefix(b"#")?);
        let (_, rest) = (comment.split_once("coding:")).or(comment.split_once("coding="))?;
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        let name = rest.trim_start().split(|c| !is_in_name(c)).next()?;
        Some(codec(name))
    })
}

/// How Python's names begin, without their marks, for the codecs that take several bytes at once.
#[rustfmt::skip]
const CODECS: [(&Encoding, &[&str]); 7] = [
    (UTF_8, &["utf8", "u8", "cp65001"]),
    (SHIFT_JIS, &["shiftjis", "sjis", "csshiftjis", "cp932", "932", "ms932", "mskanji"]),
    (EUC_JP, &["eucj", "ujis"]),
    (ISO_2022_JP, &["iso2022jp"]),
    (GB18030, &["gb", "cp936", "936", "ms936", "euccn", "chinese"]),
    (EUC_KR, &["euckr", "ks", "cp949", "949", "ms949", "uhc", "korean"]),
    (BIG5, &["big5", "csbig5", "hkscs", "cp950", "950", "ms950"]),
];

fn codec(name: &str) -> &'static Encoding {
    let bare = name.replace(['-', '_'], "").to_ascii_lowercase();
    let is_named = |starts: &[&str]| starts.iter().any(|start| bare.starts_with(start));
    match CODECS.iter().find(|(_, starts)| is_named(starts)) {
        Some((encoding, _)) => encoding,
        None if bare == "utf" => UTF_8,
        None => {
            let label = name.replace('_', "-").replace("latin-", "latin");
            // The others take one byte for a character, which any such table reads.
            Encoding::for_label_no_replacement(label.as_bytes()).unwrap_or(WINDOWS_1252)
        }
    }
}
