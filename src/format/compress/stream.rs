//! zstd and xz, which compress every byte afresh.

use std::io::Write;
use std::path::Path;

use super::Piece;
use crate::base::error::{IoContext, Result};
use crate::base::progress::Progress;
use crate::disk::output::Output;

#[cfg(feature = "zstd")]
pub(crate) fn zstd<'a>(
    pieces: impl Iterator<Item = Piece<'a>>,
    progress: &Progress,
    out: &mut Output,
) -> Result<()> {
    use zstd::stream::raw::CParameter;
    /// It is still smaller than gzip's, and each level above costs far more time than it saves room.
    const LEVEL: i32 = 3;
    let path = out.path.clone();
    let started = zstd::Encoder::new(out, LEVEL).and_then(|mut encoder| {
        encoder.include_checksum(true)?;
        encoder.multithread(threads())?;
        encoder.set_parameter(CParameter::WindowLog(21))?;
        encoder.set_parameter(CParameter::JobSize(2 << 20))?;
        Ok(encoder)
    });
    let mut encoder = started.cannot("write", &path)?;
    feed(pieces, progress, &mut encoder, &path)?;
    encoder.finish().map(drop).cannot("write", &path)
}

#[cfg(any(feature = "xz", feature = "system-xz"))]
pub(crate) fn xz<'a>(
    pieces: impl Iterator<Item = Piece<'a>>,
    progress: &Progress,
    out: &mut Output,
) -> Result<()> {
    use liblzma::stream::{Check, Filters, LzmaOptions, MtStreamBuilder};
    let path = out.path.clone();
    let started = LzmaOptions::new_preset(6).and_then(|mut options| {
        let mut filters = Filters::new();
        // The default dictionary of 8 MiB would take 94 MiB of memory for each thread.
        filters.lzma2(options.dict_size(1 << 20));
        MtStreamBuilder::new()
            .threads(threads())
            .block_size(4 << 20)
            .filters(filters)
            .check(Check::Crc64)
            .encoder()
    });
    let stream = started
        .map_err(std::io::Error::from)
        .cannot("write", &path)?;
    let mut encoder = liblzma::write::XzEncoder::new_stream(out, stream);
    feed(pieces, progress, &mut encoder, &path)?;
    encoder.finish().map(drop).cannot("write", &path)
}

fn threads() -> u32 {
    // Each thread of these encoders holds tens of megabytes.
    const MOST: usize = 8;
    rayon::current_num_threads().min(MOST) as u32
}

fn feed<'a>(
    mut pieces: impl Iterator<Item = Piece<'a>>,
    progress: &Progress,
    encoder: &mut dyn Write,
    path: &Path,
) -> Result<()> {
    pieces.try_for_each(|piece| {
        piece.for_each_chunk(progress, |chunk| {
            encoder.write_all(chunk).cannot("write", path)
        })
    })
}
