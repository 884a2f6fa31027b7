//! Some lines from the start, the middle and the end of a large file.

use std::io::{self, Read};

use encoding_rs::{Encoding, WINDOWS_1252};

use crate::extension::decode_text;
use crate::extension::dictionary::Foreign;
use crate::extension::dictionary::charset::{Charset, Kind};
use crate::extension::dictionary::lines::split_at;
use crate::extension::dictionary::words::is_word;
use crate::source::Tree;

const BYTES: u64 = 16 << 10;

pub(crate) struct Excerpt {
    /// The first line of the file, or the part of a line with which a later excerpt begins.
    pub header: Vec<u8>,
    body: Vec<u8>,
    /// What its words stand for, unless it is the whole file.
    pub kind: Option<&'static str>,
}

impl Excerpt {
    /// None of a file that cannot be read.
    pub(crate) fn all(tree: &Tree, path: &str) -> Vec<Self> {
        let read = tree
            .file(path)
            .map(|file| Self::read(file.open()?, file.size));
        read.and_then(Result::ok).unwrap_or_default()
    }

    fn read(mut file: impl Read, size: u64) -> io::Result<Vec<Self>> {
        let places = match size <= 3 * BYTES {
            true => vec![(0, size, None)],
            false => vec![
                (0, BYTES, Some("words from the start of its file")),
                (
                    (size - BYTES) / 2,
                    BYTES,
                    Some("words from the middle of its file"),
                ),
                (size - BYTES, BYTES, Some("words from the end of its file")),
            ],
        };
        let (mut excerpts, mut reached) = (Vec::new(), 0);
        for (start, length, kind) in places {
            let mut bytes = Vec::new();
            io::copy(&mut file.by_ref().take(start - reached), &mut io::sink())?;
            file.by_ref().take(length).read_to_end(&mut bytes)?;
            reached = start + length;
            let is_utf16 = start == 0 && bytes.iter().take(4).any(|&byte| byte == 0);
            if is_utf16 || (start == 0 && !bytes.contains(&b'\n')) {
                bytes = decode_text(&bytes).into_bytes();
            }
            if reached < size {
                bytes.truncate(memchr::memrchr(b'\n', &bytes).unwrap_or(0));
            }
            let (header, body) = split_at(b'\n', &bytes).unwrap_or((&bytes, b""));
            let (header, body) = (header.trim_ascii().to_vec(), body.to_vec());
            excerpts.push(Self { header, body, kind });
        }
        Ok(excerpts)
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = &[u8]> {
        (self.body.split(|&byte| byte == b'\n')).map(<[u8]>::trim_ascii_end)
    }

    /// Whether the file that begins so is empty, or no dictionary at all.
    pub(crate) fn is_hollow(&self) -> bool {
        Foreign::of(&self.header).is_some() || (self.kind.is_none() && !self.lines().any(is_word))
    }
}

/// Goes by what the bytes are, where they cannot be what the file declares.
pub(crate) struct Decoder {
    may_be_utf8: bool,
    otherwise: Option<&'static Encoding>,
}

impl Decoder {
    pub(crate) fn new<'t>(charset: &Charset, mut texts: impl Iterator<Item = &'t [u8]>) -> Self {
        match charset.kind {
            Kind::Legacy => Self {
                may_be_utf8: texts.all(|text| str::from_utf8(text).is_ok()),
                otherwise: charset.encoding(),
            },
            Kind::Utf8 | Kind::Unknown => Self {
                may_be_utf8: true,
                otherwise: Some(WINDOWS_1252),
            },
        }
    }

    pub(crate) fn text(&self, bytes: &[u8]) -> Option<String> {
        match str::from_utf8(bytes) {
            Ok(text) if self.may_be_utf8 || text.is_ascii() => Some(text.to_owned()),
            _ => Some(
                self.otherwise?
                    .decode_without_bom_handling(bytes)
                    .0
                    .into_owned(),
            ),
        }
    }
}
