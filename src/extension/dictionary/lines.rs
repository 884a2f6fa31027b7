//! Chunks of a file as runs of whole lines, and the parts of a line.

use memchr::{memchr, memchr_iter, memrchr};

use crate::base::limits::LINE_BYTES;

#[derive(Default)]
pub(crate) struct Lines {
    /// The start of the line that the last chunk left open.
    open: Vec<u8>,
    open_length: u64,
    /// The first line that was too long to keep.
    pub cut: Option<usize>,
    /// Of the lines that were handed on.
    count: usize,
    length: u64,
}

/// At least one whole line.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    pub bytes: &'a [u8],
    pub first_line: usize,
    offset: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    /// Without its LF or CRLF.
    pub text: &'a [u8],
    /// Counted from 1.
    pub number: usize,
    pub offset: u64,
}

impl Lines {
    pub(crate) fn take(&mut self, chunk: &[u8], mut read: impl FnMut(Block)) {
        let (Some(first), Some(last)) = (memchr(b'\n', chunk), memrchr(b'\n', chunk)) else {
            return self.keep(chunk);
        };
        self.keep(&chunk[..=first]);
        self.close(&mut read);
        let whole = &chunk[first + 1..=last];
        if !whole.is_empty() {
            read(self.block(whole));
            self.count += memchr_iter(b'\n', whole).count();
            self.length += whole.len() as u64;
        }
        self.keep(&chunk[last + 1..]);
    }

    /// Returns the number of lines.
    pub(crate) fn finish(mut self, mut read: impl FnMut(Block)) -> usize {
        if !self.open.is_empty() {
            self.close(&mut read);
        }
        self.count
    }

    fn keep(&mut self, bytes: &[u8]) {
        let room = LINE_BYTES - self.open.len();
        if bytes.len() > room {
            self.cut.get_or_insert(self.count + 1);
        }
        self.open.extend_from_slice(&bytes[..bytes.len().min(room)]);
        self.open_length += bytes.len() as u64;
    }

    fn close(&mut self, read: &mut impl FnMut(Block)) {
        read(self.block(&self.open));
        self.count += 1;
        self.length += std::mem::take(&mut self.open_length);
        self.open.clear();
    }

    fn block<'a>(&self, bytes: &'a [u8]) -> Block<'a> {
        Block {
            bytes,
            first_line: self.count + 1,
            offset: self.length,
        }
    }
}

impl<'a> Block<'a> {
    pub(crate) fn lines(self) -> impl Iterator<Item = Line<'a>> {
        let unended = (!self.bytes.ends_with(b"\n")).then_some(self.bytes.len());
        let ends = memchr_iter(b'\n', self.bytes).chain(unended);
        let mut start = 0;
        ends.enumerate().map(move |(index, end)| {
            let (text, offset) = (&self.bytes[start..end], self.offset + start as u64);
            start = end + 1;
            Line {
                text: text.strip_suffix(b"\r").unwrap_or(text),
                number: self.first_line + index,
                offset,
            }
        })
    }

    pub(crate) fn first_of_file(self) -> Option<&'a [u8]> {
        (self.first_line == 1).then(|| Some(self.lines().next()?.text))?
    }
}

pub(crate) fn without_bom(text: &[u8]) -> &[u8] {
    text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text)
}

pub(crate) fn fields(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let pieces = text.split(|byte| matches!(byte, b' ' | b'\t'));
    pieces.filter(|piece| !piece.is_empty())
}

pub(crate) fn split_at(separator: u8, text: &[u8]) -> Option<(&[u8], &[u8])> {
    let place = text.iter().position(|&byte| byte == separator)?;
    Some((&text[..place], &text[place + 1..]))
}

pub(crate) fn before(separator: u8, text: &[u8]) -> &[u8] {
    split_at(separator, text).map_or(text, |(start, _)| start)
}

/// The number that a text begins with, as C reads it. Zero stands for none, and for a negative one.
pub(crate) fn number(text: &[u8]) -> usize {
    let signed = text.trim_ascii_start();
    let unsigned = signed.strip_prefix(b"+").unwrap_or(signed);
    let digits = unsigned.iter().take_while(|byte| byte.is_ascii_digit());
    digits.fold(0, |sum: usize, digit| {
        sum.saturating_mul(10)
            .saturating_add(usize::from(digit - b'0'))
    })
}

/// The start of a text, for a message.
pub(crate) fn quoted(text: &[u8]) -> String {
    const MOST: usize = 60;
    let start = String::from_utf8_lossy(&text[..text.len().min(MOST)]);
    let rest = if text.len() > MOST { "…" } else { "" };
    format!("{}{rest}", start.replace('\u{feff}', "<BOM>"))
}
