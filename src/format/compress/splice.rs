//! Large files, as deflate blocks that can be copied into any gzip stream.
//!
//! A zip holds such blocks already. They need two changes: the last one must not be marked as
//! final, and they must end on a byte boundary.

use std::collections::{HashMap, HashSet};
use std::io::{self, Read, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use zlib_rs::crc32::crc32;

use super::deflate::{self, CHUNK_BYTES, LEVEL};
use super::ordered::in_order;
use crate::base::error::{IoContext, Result};
use crate::base::progress::Progress;
use crate::disk::files;
use crate::source::{Extent, Harvest, Scanned, Splice};

const SAMPLE_BYTES: u64 = 32 << 10;
/// How much larger than our own compression a sample may be.
const TOLERANCE: f64 = 1.06;

pub(crate) struct Segment {
    extent: Extent,
    raw_crc: u32,
    /// In bits. `None` if the blocks are our own, and need no change.
    last_block: Option<Range<u64>>,
}

/// By the SHA-256 of the content.
pub(crate) struct Segments(HashMap<[u8; 32], Segment>);

impl Segments {
    /// What was zipped poorly, or not at all, is compressed into a file in `scratch`.
    pub(crate) fn prepare<'a>(
        files: impl Iterator<Item = &'a Scanned>,
        scratch: &Path,
        progress: &Progress,
    ) -> Result<Self> {
        let mut seen = HashSet::new();
        let large = Vec::from_iter(files.filter(|scanned| {
            scanned.file.size >= Harvest::SMALL_BYTES && seen.insert(scanned.sha256)
        }));
        let reused = large
            .par_iter()
            .with_max_len(1)
            .map(|file| reuse(file))
            .collect::<Result<Vec<_>>>()?;
        let mut segments = HashMap::new();
        let mut poor = Vec::new();
        for (file, segment) in large.into_iter().zip(reused) {
            match segment {
                Some(segment) => {
                    segments.insert(file.sha256, segment);
                }
                None => poor.push(file),
            }
        }
        if !poor.is_empty() {
            segments.extend(recompress(
                &poor,
                scratch.join(".deflated").into(),
                progress,
            )?);
        }
        Ok(Self(segments))
    }

    pub(crate) fn get(&self, file: &Scanned) -> Option<&Segment> {
        self.0.get(&file.sha256)
    }
}

fn reuse(file: &Scanned) -> Result<Option<Segment>> {
    let Some(splice) = &file.splice else {
        return Ok(None);
    };
    let is_poor = is_poorly_zipped(file, splice).map_err(|error| file.reread_error(error))?;
    Ok((!is_poor).then(|| Segment {
        extent: splice.extent.clone(),
        raw_crc: splice.raw_crc,
        last_block: Some(splice.last_block.clone()),
    }))
}

/// Judges by samples: whether we would compress the start better, and whether the stream itself
/// still compresses, as blocks that were merely stored do.
pub(super) fn is_poorly_zipped(file: &Scanned, splice: &Splice) -> io::Result<bool> {
    const PROBE_BYTES: u64 = 4 << 10;
    const PROBES: u64 = 4;
    // Spares a file that is nearly all zeros, where a few bytes are a large share.
    const NEGLIGIBLE: f64 = 64.0;
    let shrinks = |sample: &[u8], level, theirs: u64| {
        theirs as f64 > deflate::chunk(sample, level).len() as f64 * TOLERANCE + NEGLIGIBLE
    };
    let mut reader = file.file.open()?;
    let mut start = vec![0; SAMPLE_BYTES as usize];
    reader.read_exact(&mut start)?;
    if shrinks(&start, LEVEL, reader.deflated_bytes_read().unwrap_or(0)) {
        return Ok(true);
    }
    let Extent { path, range } = &splice.extent;
    // Only a stream that has barely shrunk can hide many stored blocks.
    if splice.extent.len() < file.file.size / 10 * 9 {
        return Ok(false);
    }
    let mut probes = Vec::new();
    for index in 1..=PROBES {
        let end = range.start + splice.extent.len() * index / PROBES;
        let (path, range) = (Arc::clone(path), end - PROBE_BYTES..end);
        Extent { path, range }.open()?.read_to_end(&mut probes)?;
    }
    Ok(shrinks(&probes, LEVEL, probes.len() as u64))
}

fn recompress(
    files: &[&Scanned],
    path: Arc<Path>,
    progress: &Progress,
) -> Result<HashMap<[u8; 32], Segment>> {
    progress.expect(files.iter().map(|scanned| scanned.file.size).sum());
    let mut spool = files::create_file(&path, 0o600)?;
    let jobs = files
        .iter()
        .flat_map(|&file| chunks(file).map(move |chunk| (file, chunk)));
    let compress = |(file, chunk): (&Scanned, io::Result<Vec<u8>>)| {
        let chunk = chunk.map_err(|error| file.reread_error(error))?;
        progress.advance(chunk.len() as u64);
        Ok((file.sha256, deflate::chunk(&chunk, LEVEL)))
    };
    let mut segments = HashMap::new();
    let mut end = 0;
    in_order(jobs, compress, |(sha256, blocks)| {
        let segment = segments.entry(sha256).or_insert_with(|| Segment {
            extent: Extent {
                path: Arc::clone(&path),
                range: end..end,
            },
            raw_crc: 0,
            last_block: None,
        });
        end += blocks.len() as u64;
        segment.extent.range.end = end;
        segment.raw_crc = crc32(segment.raw_crc, &blocks);
        spool.write_all(&blocks).cannot("write", &path)
    })?;
    Ok(segments)
}

/// Reads to the very end, where the CRC is checked, or to the first error.
fn chunks(file: &Scanned) -> impl Iterator<Item = io::Result<Vec<u8>>> {
    let mut opened = Some(file.file.open());
    std::iter::from_fn(move || {
        let mut chunk = Vec::with_capacity(CHUNK_BYTES as usize);
        let read = opened.take()?.and_then(|mut reader| {
            reader.by_ref().take(CHUNK_BYTES).read_to_end(&mut chunk)?;
            opened = (chunk.len() as u64 == CHUNK_BYTES).then_some(Ok(reader));
            Ok(())
        });
        Some(read.map(|()| chunk))
    })
}

impl Segment {
    pub(crate) fn copy(
        &self,
        file: &Scanned,
        mut put: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let failed = |error| file.reread_error(error);
        let mut input = self.extent.open().map_err(failed)?;
        let mut buffer = vec![0; self.extent.len().min(256 << 10) as usize];
        let (mut position, mut crc) = (0, 0);
        while let count @ 1.. = input.read(&mut buffer).map_err(failed)? {
            let bytes = &mut buffer[..count];
            crc = crc32(crc, bytes);
            self.patch(bytes, position);
            put(bytes)?;
            position += count as u64;
        }
        if (position, crc) != (self.extent.len(), self.raw_crc) {
            return Err(failed(io::ErrorKind::InvalidData.into()));
        }
        // An empty stored block reaches the boundary: three zero bits, padding, and its length.
        put(
            match self.last_block.as_ref().map_or(0, |bits| bits.end % 8) {
                0 => &[],
                1..=5 => &[0, 0, 0xff, 0xff],
                _ => &[0, 0, 0, 0xff, 0xff],
            },
        )
    }

    /// Clears the bit that marks the last block as final, and the spare bits after that block.
    fn patch(&self, bytes: &mut [u8], position: u64) {
        let Some(Range { start, end }) = self.last_block else {
            return;
        };
        for (bit, keep) in [(start, !(1 << (start % 8))), (end, (1 << (end % 8)) - 1)] {
            let index = (bit / 8).checked_sub(position);
            if let Some(byte) = index.and_then(|index| bytes.get_mut(index as usize)) {
                *byte &= keep;
            }
        }
    }
}
