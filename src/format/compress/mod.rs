//! The one compressor: pieces of an archive go in, and a compressed stream comes out.

mod deflate;
mod gzip;
mod splice;

use std::io::{self, Write};

pub use deflate::gzip_small;

use crate::base::error::{IoContext, Result};
use crate::base::progress::Progress;
use crate::commands::build::publish::Destination;
use crate::config::Settings;
use crate::disk::output::Output;
use crate::options::{Compression, Format};
use crate::plan::Plan;
use crate::source::Scanned;
use splice::Segments;

/// An archive is a sequence of these.
pub enum Piece<'a> {
    /// Headers and padding.
    Bytes(Vec<u8>),
    File(&'a Scanned),
}

impl Piece<'_> {
    pub fn len(&self) -> u64 {
        match self {
            Self::Bytes(bytes) => bytes.len() as u64,
            Self::File(scanned) => scanned.file.size,
        }
    }

    fn for_each_chunk(
        &self,
        progress: &Progress,
        mut take: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        match self {
            Self::Bytes(bytes) => take(bytes),
            Self::File(scanned) => scanned.for_each_chunk(|chunk| {
                progress.advance(chunk.len() as u64);
                take(chunk)
            }),
        }
    }
}

pub struct Compressor {
    pub compression: Compression,
    /// The large files, compressed once for all archives of a build.
    segments: Segments,
    progress: Progress,
}

impl Compressor {
    pub fn new(settings: &Settings, plan: &Plan, destination: &Destination) -> Result<Self> {
        let is_needed = settings.compression == Compression::Gzip
            && settings.builds_any(&[Format::Tar, Format::Rpm, Format::Deb]);
        let files = plan.bundles.iter().flat_map(|bundle| bundle.files());
        let files = files.map(|(_, file)| file).filter(|_| is_needed);
        Ok(Self {
            compression: settings.compression,
            segments: Segments::prepare(files, &destination.scratch_folder(), &settings.progress)?,
            progress: settings.progress.clone(),
        })
    }

    pub fn extension(&self) -> &'static str {
        match self.compression {
            Compression::Gzip => "gz",
            Compression::Zstd => "zst",
            Compression::Xz => "xz",
        }
    }

    /// The bytes do not depend on the number of threads.
    pub fn write<'a>(
        &self,
        mut pieces: impl Iterator<Item = Piece<'a>>,
        out: &mut Output,
    ) -> Result<()> {
        // Each thread of these encoders holds tens of megabytes.
        const MOST_THREADS: usize = 8;
        let threads = rayon::current_num_threads().min(MOST_THREADS) as u32;
        let path = out.path.clone();
        let feed = |encoder: &mut dyn Write, piece: Piece| {
            piece.for_each_chunk(&self.progress, |chunk| {
                encoder.write_all(chunk).cannot("write", &path)
            })
        };
        match self.compression {
            Compression::Gzip => gzip::write(pieces, &self.segments, &self.progress, out)?,
            Compression::Zstd => {
                let mut encoder = zstd_encoder(out, threads).cannot("write", &path)?;
                pieces.try_for_each(|piece| feed(&mut encoder, piece))?;
                encoder.finish().cannot("write", &path)?;
            }
            Compression::Xz => {
                let mut encoder = xz_encoder(out, threads).cannot("write", &path)?;
                pieces.try_for_each(|piece| feed(&mut encoder, piece))?;
                encoder.finish().cannot("write", &path)?;
            }
        }
        Ok(())
    }
}

fn zstd_encoder(out: &mut Output, threads: u32) -> io::Result<zstd::Encoder<'static, &mut Output>> {
    use zstd::stream::raw::CParameter;
    let mut encoder = zstd::Encoder::new(out, 9)?;
    encoder.include_checksum(true)?;
    encoder.multithread(threads)?;
    encoder.set_parameter(CParameter::WindowLog(21))?;
    encoder.set_parameter(CParameter::JobSize(2 << 20))?;
    Ok(encoder)
}

fn xz_encoder(
    out: &mut Output,
    threads: u32,
) -> io::Result<liblzma::write::XzEncoder<&mut Output>> {
    use liblzma::stream::{Check, Filters, LzmaOptions, MtStreamBuilder};
    // The default dictionary of 8 MiB would take 94 MiB of memory for each thread.
    let mut filters = Filters::new();
    filters.lzma2(LzmaOptions::new_preset(6)?.dict_size(1 << 20));
    let stream = MtStreamBuilder::new()
        .threads(threads)
        .block_size(4 << 20)
        .filters(filters)
        .check(Check::Crc64)
        .encoder()?;
    Ok(liblzma::write::XzEncoder::new_stream(out, stream))
}
