//! A deflate stream for each file, as a zip has them.

use super::deflate::{self, EMPTY_FINAL_BLOCK, LEVEL};
use super::ordered::in_order;
use super::splice::Segment;
use super::{Compressor, Piece};
use crate::base::error::Result;
use crate::source::Scanned;

pub(crate) struct Deflated<'a> {
    pub file: &'a Scanned,
    blocks: Blocks<'a>,
}

enum Blocks<'a> {
    Fresh(Vec<u8>),
    Spliced(&'a Segment),
}

impl Deflated<'_> {
    pub(crate) fn copy(&self, mut put: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        match &self.blocks {
            Blocks::Fresh(bytes) => put(bytes)?,
            Blocks::Spliced(segment) => segment.copy(self.file, &mut put)?,
        }
        put(&EMPTY_FINAL_BLOCK)
    }
}

impl Compressor {
    /// Hands the streams over in order, each with what came beside its file.
    pub(crate) fn deflate_each<'a, T: Send>(
        &'a self,
        files: impl Iterator<Item = (T, &'a Scanned)>,
        mut take: impl FnMut(T, Deflated) -> Result<()>,
    ) -> Result<()> {
        let compress = |(label, file): (T, &'a Scanned)| {
            let blocks = match self.segments.get(file) {
                Some(segment) => {
                    self.progress.advance(file.file.size);
                    Blocks::Spliced(segment)
                }
                None => {
                    let bytes = Piece::join(&[Piece::File(file)], &self.progress)?;
                    Blocks::Fresh(deflate::chunk(&bytes, LEVEL))
                }
            };
            Ok((label, Deflated { file, blocks }))
        };
        in_order(files, compress, |(label, deflated)| take(label, deflated))
    }
}
