//! The compressors: pieces of an archive go in, and a compressed stream comes out.

mod bits;
mod deflate;
mod entries;
mod gzip;
mod header;
pub(crate) mod mszip;
mod ordered;
mod recut;
mod splice;
#[cfg(any(feature = "xz", feature = "system-xz", feature = "zstd"))]
mod stream;

use std::path::Path;
use std::sync::Arc;

pub(crate) use gzip::gzip_small;

use super::named::named;
use crate::base::error::{Error, Result};
use crate::base::progress::Progress;
use crate::disk::output::Output;
use crate::source::Scanned;
use gzip::Effort;
use splice::Segments;

named! {
    /// How a payload is compressed.
    "compression" Compression, fn ending() -> &'static str {
        /// The default and the fastest: it reuses the compression of the `.oxt` files.
        Gzip "gzip" => "gz",
        /// Zstandard. It needs the feature `zstd`.
        Zstd "zstd" => "zst",
        /// The smallest and the slowest. It needs the feature `xz`.
        Xz "xz" => "xz",
    }
}

/// An archive is a sequence of these.
pub(crate) enum Piece<'a> {
    /// Headers and padding.
    Bytes(Vec<u8>),
    File(&'a Scanned),
}

impl Piece<'_> {
    pub(crate) fn len(&self) -> u64 {
        match self {
            Self::Bytes(bytes) => bytes.len() as u64,
            Self::File(scanned) => scanned.file.size,
        }
    }

    fn join(pieces: &[Self], progress: &Progress) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(pieces.iter().map(Self::len).sum::<u64>() as usize);
        for piece in pieces {
            piece.for_each_chunk(progress, |chunk| {
                bytes.extend_from_slice(chunk);
                Ok(())
            })?;
        }
        Ok(bytes)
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

#[derive(Clone)]
pub(crate) struct Compressor {
    pub compression: Compression,
    /// The large files, compressed once for all archives of a build.
    segments: Arc<Segments>,
    effort: Effort,
    progress: Progress,
}

impl Compressor {
    /// `files` are those that gzip archives and zips will hold. `scratch` is a folder for its own use.
    pub(crate) fn gzip<'a>(
        files: impl Iterator<Item = &'a Scanned>,
        scratch: &Path,
        progress: &Progress,
    ) -> Result<Self> {
        Ok(Self {
            compression: Compression::Gzip,
            segments: Arc::new(Segments::prepare(files, scratch, progress)?),
            effort: Effort::Waning,
            progress: progress.clone(),
        })
    }

    /// One that shares this one's work.
    pub(crate) fn switched_to(&self, compression: Compression) -> Self {
        Self {
            compression,
            ..self.clone()
        }
    }

    /// One that spares no effort on the later files of a large archive.
    pub(crate) fn steady(&self) -> Self {
        Self {
            effort: Effort::Steady,
            ..self.clone()
        }
    }

    /// The bytes do not depend on the number of threads.
    pub(crate) fn write<'a>(
        &self,
        pieces: impl Iterator<Item = Piece<'a>>,
        out: &mut Output,
    ) -> Result<()> {
        match self.compression {
            Compression::Gzip => {
                gzip::write(pieces, &self.segments, self.effort, &self.progress, out)
            }
            #[cfg(feature = "zstd")]
            Compression::Zstd => stream::zstd(pieces, &self.progress, out),
            #[cfg(any(feature = "xz", feature = "system-xz"))]
            Compression::Xz => stream::xz(pieces, &self.progress, out),
            #[allow(unreachable_patterns, reason = "the features may all be on")]
            left_out => Err(Error::left_out(&left_out.to_string())),
        }
    }
}
