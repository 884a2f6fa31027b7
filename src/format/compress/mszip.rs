//! MSZIP, a cabinet's compression: a deflate stream for each 32 KiB, which may refer to the last.
//! Large files are spliced in, and the others are compressed afresh.

use std::io::{self, Read};
use std::iter;

use zlib_rs::DeflateFlush;

use super::Piece;
use super::bits::BitWriter;
use super::deflate::{self, CHUNK_BYTES, EMPTY_FINAL_BLOCK};
use super::ordered::in_order;
use super::recut::{Recutter, put_stored};
use super::splice::is_poorly_zipped;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::source::{Cuts, PART_BYTES, Reader, Scanned, Splice};

/// The lowest at which a cabinet of dictionaries is no larger than wixl's.
const LEVEL: i32 = 3;
const SIGNATURE: &[u8] = b"CK";

pub(crate) struct Block {
    pub bytes: Vec<u8>,
    pub unpacked_len: u16,
}

impl Block {
    /// `None` if a stored one is smaller. A block may be only 12 bytes over 32 KiB.
    fn deflated(stream: &[u8], unpacked_len: usize) -> Option<Self> {
        const STORED_HEADER_BYTES: usize = 5;
        (stream.len() <= unpacked_len + STORED_HEADER_BYTES)
            .then(|| Self::new(stream, unpacked_len))
    }

    fn stored(input: &[u8]) -> Self {
        let mut stream = BitWriter::default();
        put_stored(input, true, &mut stream);
        Self::new(stream.aligned(), input.len())
    }

    fn new(stream: &[u8], unpacked_len: usize) -> Self {
        Self {
            bytes: [SIGNATURE, stream].concat(),
            unpacked_len: unpacked_len as u16,
        }
    }
}

/// What becomes one run of blocks, of which only the last is short.
pub(crate) enum Run<'a> {
    Fresh(Vec<&'a Scanned>),
    Spliced(Spliced<'a>),
}

/// A file whose codes are copied from its zip.
#[derive(Clone, Copy)]
pub(crate) struct Spliced<'a> {
    file: &'a Scanned,
    splice: &'a Splice,
    cuts: &'a Cuts,
}

impl<'a> Spliced<'a> {
    /// `None` if the file is better compressed afresh.
    pub(crate) fn of(file: &'a Scanned) -> Result<Option<Self>> {
        let Some(
            splice @ Splice {
                cuts: Some(cuts), ..
            },
        ) = file.splice.as_deref()
        else {
            return Ok(None);
        };
        let is_poor = is_poorly_zipped(file, splice).map_err(|error| file.reread_error(error))?;
        Ok((!is_poor).then_some(Self { file, splice, cuts }))
    }

    fn copy(self, progress: &Progress, mut take: impl FnMut(Block) -> Result<()>) -> Result<()> {
        let failed = |error| self.file.reread_error(error);
        let mut recutter = Recutter::open(self.splice, self.cuts).map_err(failed)?;
        let mut content = Content {
            reader: None,
            position: 0,
        };
        for (part, start) in self.cuts.parts().zip((0..).step_by(PART_BYTES)) {
            let len = (self.file.file.size - start).min(PART_BYTES as u64) as usize;
            let mut inflated = || content.read(self.file, start, len).map_err(failed);
            match recutter.stream_of(&part).map_err(failed)? {
                Some(stream) => match Block::deflated(&stream, len) {
                    Some(block) => take(block)?,
                    None => take(Block::stored(&inflated()?))?,
                },
                None => blocks(&inflated()?).into_iter().try_for_each(&mut take)?,
            }
            progress.advance(len as u64);
        }
        recutter.finish().and(content.finish()).map_err(failed)
    }
}

/// Inflates a spliced file only if a part of it cannot be copied.
struct Content {
    reader: Option<Reader>,
    position: u64,
}

impl Content {
    fn read(&mut self, file: &Scanned, start: u64, len: usize) -> io::Result<Vec<u8>> {
        let reader = match &mut self.reader {
            Some(reader) => reader,
            unopened => unopened.insert(file.file.open()?),
        };
        io::copy(&mut reader.take(start - self.position), &mut io::sink())?;
        let mut bytes = vec![0; len];
        reader.read_exact(&mut bytes)?;
        self.position = start + len as u64;
        Ok(bytes)
    }

    /// The CRC is checked at the very end.
    fn finish(self) -> io::Result<()> {
        let read_rest = |mut reader| io::copy(&mut reader, &mut io::sink()).map(drop);
        self.reader.map_or(Ok(()), read_rest)
    }
}

/// Hands the blocks over in order, each with the index of its run.
pub(crate) fn compress(
    runs: &[Run],
    progress: &Progress,
    mut take: impl FnMut(usize, Block) -> Result<()>,
) -> Result<()> {
    // Each job is a chunk to compress, or has nothing to do before its file is copied.
    let jobs = runs.iter().enumerate().flat_map(|(index, run)| {
        let (files, copy) = match run {
            Run::Fresh(files) => (&files[..], None),
            Run::Spliced(_) => (&[][..], Some(Ok(Vec::new()))),
        };
        let files = files.iter().copied();
        let mut cutter = Cutter { files, open: None };
        let chunks = iter::from_fn(move || cutter.next_chunk().transpose());
        chunks.chain(copy).map(move |pieces| (index, pieces))
    });
    let work = |(index, pieces): (usize, Result<Vec<Piece>>)| {
        let bytes = Piece::join(&pieces?, &Progress::default())?;
        progress.advance(bytes.len() as u64);
        Ok((index, blocks(&bytes)))
    };
    in_order(jobs, work, |(index, blocks)| {
        let take = |block| take(index, block);
        match runs[index] {
            Run::Fresh(_) => blocks.into_iter().try_for_each(take),
            Run::Spliced(spliced) => spliced.copy(progress, take),
        }
    })
}

/// Cuts files into chunks of one size. It reads only a file that crosses the end of a chunk, and
/// leaves the others to the threads.
struct Cutter<'a, Files> {
    files: Files,
    open: Option<(&'a Scanned, Reader)>,
}

impl<'a, Files: Iterator<Item = &'a Scanned>> Cutter<'a, Files> {
    fn next_chunk(&mut self) -> Result<Option<Vec<Piece<'a>>>> {
        let (mut pieces, mut room) = (Vec::new(), CHUNK_BYTES);
        while room > 0 {
            if let Some((file, mut reader)) = self.open.take() {
                let mut bytes = Vec::with_capacity(room as usize);
                let read = reader.by_ref().take(room).read_to_end(&mut bytes);
                room -= read.map_err(|error| file.reread_error(error))? as u64;
                pieces.push(Piece::Bytes(bytes));
                // It is read until it gives no more, which is when its CRC is checked.
                self.open = (room == 0).then_some((file, reader));
            } else if let Some(file) = self.files.next() {
                if file.file.size <= room {
                    room -= pieces.push_mut(Piece::File(file)).len();
                } else {
                    let reader = file.file.open().map_err(|error| file.reread_error(error))?;
                    self.open = Some((file, reader));
                }
            } else {
                break;
            }
        }
        Ok((!pieces.is_empty()).then_some(pieces))
    }
}

fn blocks(chunk: &[u8]) -> Vec<Block> {
    deflate::with_state(LEVEL, |state| {
        let block = |input: &[u8]| {
            let mut deflated = deflate::blocks(state, input, DeflateFlush::SyncFlush);
            deflated.extend(EMPTY_FINAL_BLOCK);
            Block::deflated(&deflated, input.len()).unwrap_or_else(|| Block::stored(input))
        };
        chunk.chunks(PART_BYTES).map(block).collect()
    })
}
