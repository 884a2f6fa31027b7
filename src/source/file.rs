//! A file's content, wherever it lies.

use std::fs;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use zlib_rs::crc32::crc32;

use super::Splice;
use super::cuts::Recorder;
use super::inflate::Inflater;
use super::reused::{self, corrupt, invalid};

pub(super) const BUFFER_BYTES: u64 = 256 << 10;

/// Bytes of a file on disk. Nothing stays open, so any number of inputs can be listed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Extent {
    pub path: Arc<Path>,
    pub range: Range<u64>,
}

impl Extent {
    pub(crate) fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    pub(crate) fn open(&self) -> io::Result<Part> {
        Opener::default().open(self)
    }
}

/// An extent, opened.
type Part = io::Take<Arc<fs::File>>;

/// Keeps the last file open, since opening a zip costs as much as reading a small entry of it.
/// Each part must be done with before the next is opened.
#[derive(Default)]
pub(super) struct Opener(Option<(Arc<Path>, Arc<fs::File>)>);

impl Opener {
    fn open(&mut self, extent: &Extent) -> io::Result<Part> {
        let mut file = match self.0.take() {
            Some((path, file)) if Arc::ptr_eq(&path, &extent.path) => file,
            _ => fs::File::open(&extent.path)?.into(),
        };
        self.0 = Some((Arc::clone(&extent.path), Arc::clone(&file)));
        file.seek(SeekFrom::Start(extent.range.start))?;
        Ok(file.take(extent.len()))
    }

    fn open_buffered(&mut self, extent: &Extent) -> io::Result<BufReader<Part>> {
        let capacity = extent.len().min(1 << 16) as usize;
        Ok(BufReader::with_capacity(capacity, self.open(extent)?))
    }
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Memory(Arc<[u8]>),
    Plain(Extent),
    Deflated(Extent),
}

#[derive(Clone, Debug)]
pub(crate) struct File {
    pub size: u64,
    /// Seconds since 1970.
    pub modified: i64,
    /// The mode's x bit, if the input has modes.
    pub x_bit: Option<bool>,
    pub(super) crc: Option<u32>,
    pub(super) content: Content,
}

impl File {
    pub(crate) fn in_memory(bytes: Vec<u8>) -> Self {
        Self {
            size: bytes.len() as u64,
            modified: 0,
            x_bit: None,
            crc: None,
            content: Content::Memory(bytes.into()),
        }
    }

    /// `None` if it was generated.
    pub(crate) fn extent(&self) -> Option<&Extent> {
        match &self.content {
            Content::Memory(_) => None,
            Content::Plain(extent) | Content::Deflated(extent) => Some(extent),
        }
    }

    /// The file on disk that holds the content, for messages.
    pub(crate) fn origin(&self) -> &Path {
        (self.extent()).map_or(Path::new("a generated file"), |extent| &extent.path)
    }

    /// Zero if it is not deflated.
    pub(super) fn deflated_size(&self) -> u64 {
        match &self.content {
            Content::Deflated(extent) => extent.len(),
            Content::Memory(_) | Content::Plain(_) => 0,
        }
    }

    pub(crate) fn open(&self) -> io::Result<Reader> {
        self.open_with(&mut Opener::default())
    }

    pub(super) fn open_with(&self, opener: &mut Opener) -> io::Result<Reader> {
        let decoder = match &self.content {
            Content::Memory(bytes) => Decoder::Memory(Cursor::new(Arc::clone(bytes))),
            Content::Plain(extent) => Decoder::Plain(opener.open(extent)?),
            Content::Deflated(extent) => Decoder::Deflated(Deflated {
                input: opener.open_buffered(extent)?,
                inflater: Inflater::new()?,
                raw_crc: 0,
                extent: extent.clone(),
            }),
        };
        Ok(self.checking(decoder))
    }

    fn checking<D>(&self, decoder: D) -> Reader<D> {
        Reader {
            decoder,
            left: self.size,
            crc: 0,
            expected_crc: self.crc,
        }
    }

    /// Like `open`, for a reader that is not kept: it needs no inflater of its own.
    pub(super) fn lend<T>(
        &self,
        opener: &mut Opener,
        read: impl FnOnce(&mut dyn Read) -> T,
    ) -> io::Result<T> {
        Ok(match &self.content {
            Content::Deflated(extent) if extent.len() > 0 => {
                let checked = |content: &mut dyn Read| read(&mut self.checking(content));
                reused::inflating(opener.open_buffered(extent)?, checked)
            }
            _ => read(&mut self.open_with(opener)?),
        })
    }

    /// Reads to the very end, where the size and the CRC are checked.
    pub(super) fn read_through(
        &self,
        opener: &mut Opener,
        show: &mut dyn FnMut(&[u8]),
    ) -> io::Result<()> {
        let mut buffer = buffer_for(self.size);
        self.lend(opener, |content| {
            while let count @ 1.. = content.read(&mut buffer)? {
                show(&buffer[..count]);
            }
            Ok(())
        })?
    }

    /// Up to `limit` bytes from the start.
    pub(crate) fn head(&self, limit: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(self.size.min(limit) as usize);
        let read = |content: &mut dyn Read| content.take(limit).read_to_end(&mut bytes);
        self.lend(&mut Opener::default(), read)??;
        Ok(bytes)
    }
}

pub(super) fn buffer_for(size: u64) -> Vec<u8> {
    // zlib's fast loop runs only while it has some room to spare.
    vec![0; size.saturating_add(512).min(BUFFER_BYTES) as usize]
}

/// Fails with `InvalidData` unless the content has the stated size and CRC.
pub(crate) struct Reader<D = Decoder> {
    decoder: D,
    left: u64,
    crc: u32,
    expected_crc: Option<u32>,
}

pub(crate) enum Decoder {
    Memory(Cursor<Arc<[u8]>>),
    Plain(Part),
    Deflated(Deflated),
}

impl Reader {
    pub(super) fn crc(&self) -> u32 {
        self.crc
    }

    /// How many bytes of the deflate stream have been used.
    pub(crate) fn deflated_bytes_read(&self) -> Option<u64> {
        match &self.decoder {
            Decoder::Deflated(deflated) => Some(deflated.inflater.consumed),
            _ => None,
        }
    }

    /// Call it before the first read.
    pub(super) fn note_cuts(&mut self) {
        if let Decoder::Deflated(deflated) = &mut self.decoder {
            deflated.inflater.recorder = Some(Recorder::new(deflated.extent.len()).into());
        }
    }

    /// The deflate stream that was just read to its end.
    pub(super) fn into_splice(self) -> Option<Splice> {
        let Decoder::Deflated(mut deflated) = self.decoder else {
            return None;
        };
        let mut extent = deflated.extent;
        extent.range.end = extent.range.start + deflated.inflater.consumed;
        Some(Splice {
            extent,
            last_block: deflated.inflater.last_block.clone(),
            raw_crc: deflated.raw_crc,
            cuts: (deflated.inflater.recorder.take()).map(|recorder| recorder.cuts.into()),
        })
    }
}

impl Read for Decoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Memory(bytes) => bytes.read(buffer),
            Self::Plain(file) => file.read(buffer),
            Self::Deflated(deflated) => deflated.read(buffer),
        }
    }
}

impl<D: Read> Read for Reader<D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        let count = self.decoder.read(buffer)?;
        self.crc = crc32(self.crc, &buffer[..count]);
        let left = self.left.checked_sub(count as u64);
        self.left = left.ok_or_else(|| invalid("it is longer than its stated size"))?;
        match count {
            0 if self.left > 0 => Err(invalid("it is shorter than its stated size")),
            0 if self.expected_crc.is_some_and(|crc| crc != self.crc) => {
                Err(invalid("its checksum is wrong"))
            }
            _ => Ok(count),
        }
    }
}

pub(crate) struct Deflated {
    input: BufReader<Part>,
    inflater: Inflater,
    raw_crc: u32,
    extent: Extent,
}

impl Deflated {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Some zip writers give an empty file no deflate stream at all.
        while !self.inflater.finished && self.extent.len() > 0 {
            let input = self.input.fill_buf()?;
            let step = self.inflater.step(input, buffer);
            let (read, written) = step.ok_or_else(corrupt)?;
            self.raw_crc = crc32(self.raw_crc, &input[..read]);
            self.input.consume(read);
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}
