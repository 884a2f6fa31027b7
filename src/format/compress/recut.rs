//! Cuts a zip's deflate stream into whole streams of 32 KiB of output, and copies its codes.
//!
//! A block that is cut is ended there, and its header is repeated in the next part. The two halves
//! of a match that is cut are stored.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::sync::Arc;
use std::{mem, slice};

use zlib_rs::crc32::crc32;

use super::bits::{BitReader, BitWriter};
use super::header::{self, Kind};
use crate::source::{Cuts, Part, Splice};

pub(super) struct Recutter<'a> {
    splice: &'a Splice,
    input: Input,
    block_ends: slice::Iter<'a, u64>,
    block: Block,
}

/// Positions are in bits from the start of the stream.
#[derive(Default)]
struct Block {
    bits: Range<u64>,
    /// Without the header and the code that ends it.
    content: Range<u64>,
    kind: Kind,
    /// Its first bytes.
    header: Vec<u8>,
}

impl<'a> Recutter<'a> {
    pub(super) fn open(splice: &'a Splice, cuts: &'a Cuts) -> io::Result<Self> {
        let input = Input {
            file: splice.extent.open()?,
            window: Vec::new(),
            start: 0,
            crc: 0,
        };
        Ok(Self {
            splice,
            input,
            block_ends: cuts.block_ends.iter(),
            block: Block::default(),
        })
    }

    /// Takes the parts in their order. `None` if one has codes that not every reader takes.
    pub(super) fn stream_of(&mut self, part: &Part) -> io::Result<Option<Vec<u8>>> {
        let (mut out, mut plain, mut is_fit) = (BitWriter::default(), part.head.to_vec(), true);
        loop {
            let Block { bits, content, .. } = &self.block;
            let taken = part.bits.start.max(content.start)..part.bits.end.min(content.end);
            if !taken.is_empty() {
                let codes = self.input.load(&taken)?;
                match self.block.kind {
                    Kind::Stored => plain.extend(codes.bytes),
                    Kind::Incomplete => is_fit = false,
                    Kind::Coded { end } => {
                        if !plain.is_empty() {
                            put_stored(&mem::take(&mut plain), false, &mut out);
                        }
                        self.block.put_header(&mut out);
                        out.copy(codes, taken.end - taken.start);
                        out.put(end.bits, end.len);
                    }
                }
            }
            if part.bits.end <= bits.end || !self.next_block()? {
                break;
            }
        }
        plain.extend(part.tail);
        put_stored(&plain, true, &mut out);
        Ok(is_fit.then(|| mem::take(out.aligned())))
    }

    fn next_block(&mut self) -> io::Result<bool> {
        let (start, Some(&end)) = (self.block.bits.end, self.block_ends.next()) else {
            return Ok(false);
        };
        let mut bits = (self.input).load(&(start..end.min(start + header::MOST_BITS)))?;
        let kind = header::read(&mut bits);
        let end_len = match kind {
            Kind::Coded { end } => end.len,
            Kind::Stored | Kind::Incomplete => 0,
        };
        self.block = Block {
            bits: start..end,
            content: start / 8 * 8 + bits.position..end.saturating_sub(end_len),
            kind,
            header: bits.bytes.to_vec(),
        };
        Ok(true)
    }

    /// Fails unless the stream was the one that was scanned.
    pub(super) fn finish(mut self) -> io::Result<()> {
        let end = self.splice.last_block.end;
        self.input.load(&(end..end))?;
        if self.input.crc != self.splice.raw_crc {
            return Err(io::ErrorKind::InvalidData.into());
        }
        Ok(())
    }
}

impl Block {
    /// As that of a block that is not final.
    fn put_header(&self, out: &mut BitWriter) {
        let rest = BitReader {
            bytes: &self.header,
            position: self.bits.start % 8 + 1,
        };
        out.put(0, 1);
        out.copy(rest, self.content.start - self.bits.start - 1);
    }
}

pub(super) fn put_stored(bytes: &[u8], is_final: bool, out: &mut BitWriter) {
    let len = bytes.len() as u16;
    out.put(is_final.into(), 3);
    let out = out.aligned();
    out.extend([len, !len].map(u16::to_le_bytes).as_flattened());
    out.extend(bytes);
}

/// Reads each byte once, so that the CRC is of what was copied.
struct Input {
    file: io::Take<Arc<File>>,
    window: Vec<u8>,
    /// Of the window, in bytes.
    start: u64,
    crc: u32,
}

impl Input {
    /// No range may begin before the last one did.
    fn load(&mut self, bits: &Range<u64>) -> io::Result<BitReader<'_>> {
        const READ_BYTES: u64 = 256 << 10;
        let (start, end) = (bits.start / 8, bits.end.div_ceil(8));
        let loaded = self.start + self.window.len() as u64;
        if end > loaded {
            let first = start.min(loaded);
            self.window.drain(..(first - self.start) as usize);
            self.start = first;
            let (kept, wanted) = (self.window.len(), READ_BYTES.max(end - loaded));
            let mut more = self.file.by_ref().take(wanted);
            more.read_to_end(&mut self.window)?;
            self.crc = crc32(self.crc, &self.window[kept..]);
        }
        let bytes = (self.window).get((start - self.start) as usize..(end - self.start) as usize);
        Ok(BitReader {
            bytes: bytes.ok_or(io::ErrorKind::UnexpectedEof)?,
            position: bits.start % 8,
        })
    }
}
