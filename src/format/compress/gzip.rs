//! One gzip member: large files are spliced in, and what lies between is compressed afresh.

use zlib_rs::DeflateFlush;
use zlib_rs::crc32::{crc32, crc32_combine};

use super::Piece;
use super::deflate::{self, CHUNK_BYTES, EMPTY_FINAL_BLOCK, QUICK_LEVEL, QUICKEST_LEVEL};
use super::ordered::in_order;
use super::splice::{Segment, Segments};
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::disk::output::Output;
use crate::source::Scanned;

/// Deflate, with no name and no time, from Unix.
const HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3];

/// How hard small files are compressed.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    /// Less hard after the start, which is all that an ordinary package has.
    Waning,
    Steady,
}

impl Effort {
    fn level_after(self, fresh_bytes: u64) -> i32 {
        const START_BYTES: u64 = 8 << 20;
        match self {
            Self::Waning if fresh_bytes >= START_BYTES => QUICKEST_LEVEL,
            _ => QUICK_LEVEL,
        }
    }
}

/// Pieces to compress together, and the large file that follows them.
#[derive(Default)]
struct Job<'a> {
    fresh: Vec<Piece<'a>>,
    spliced: Option<(&'a Scanned, &'a Segment)>,
    level: i32,
}

pub(crate) fn write<'a: 'b, 'b>(
    mut pieces: impl Iterator<Item = Piece<'a>>,
    segments: &'b Segments,
    effort: Effort,
    progress: &Progress,
    out: &mut Output,
) -> Result<()> {
    let mut fresh_bytes = 0;
    let jobs = std::iter::from_fn(|| {
        let (mut job, start) = (Job::<'b>::default(), fresh_bytes);
        job.level = effort.level_after(start);
        while fresh_bytes < start + CHUNK_BYTES && job.spliced.is_none() {
            match pieces.next() {
                Some(Piece::File(file)) if let Some(segment) = segments.get(file) => {
                    job.spliced = Some((file, segment));
                }
                Some(piece) => fresh_bytes += job.fresh.push_mut(piece).len(),
                None => return Some(job).filter(|job| !job.fresh.is_empty()),
            }
        }
        Some(job)
    });
    let compress = |job: Job<'b>| {
        let bytes = Piece::join(&job.fresh, progress)?;
        let summary = (crc32(0, &bytes), bytes.len() as u64);
        Ok((deflate::chunk(&bytes, job.level), summary, job.spliced))
    };

    let (mut crc, mut size) = (0, 0);
    let mut count = |(part_crc, part_size)| {
        crc = crc32_combine(crc, part_crc, part_size);
        size += part_size;
    };
    out.put(&HEADER)?;
    in_order(jobs, compress, |(blocks, summary, spliced)| {
        out.put(&blocks)?;
        count(summary);
        if let Some((file, segment)) = spliced {
            segment.copy(file, |bytes| out.put(bytes))?;
            count((file.crc, file.file.size));
            progress.advance(file.file.size);
        }
        Ok(())
    })?;
    out.put(&EMPTY_FINAL_BLOCK)?;
    out.put(&crc.to_le_bytes())?;
    out.put(&(size as u32).to_le_bytes())
}

/// A whole gzip file, as `gzip -9n` makes it on Linux.
pub(crate) fn gzip_small(bytes: &[u8]) -> Vec<u8> {
    const HARDEST: [u8; 1] = [2];
    let (before, after) = (&HEADER[..8], &HEADER[9..]);
    let stream = deflate::with_state(9, |it| deflate::blocks(it, bytes, DeflateFlush::Finish));
    let [crc, size] = [crc32(0, bytes), bytes.len() as u32].map(u32::to_le_bytes);
    [before, &HARDEST, after, &stream, &crc, &size].concat()
}
