//! MSZIP, a cabinet's compression: a deflate stream for each 32 KiB, which may refer to the last.

use std::io::Read;

use zlib_rs::{Deflate, DeflateFlush};

use super::Piece;
use super::deflate::{self, CHUNK_BYTES};
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::source::{Reader, Scanned};

pub(crate) const BLOCK_BYTES: usize = 32 << 10;
/// The lowest at which a cabinet of dictionaries is no larger than wixl's.
const LEVEL: i32 = 3;
const SIGNATURE: &[u8] = b"CK";
const EMPTY_FINAL_BLOCK: &[u8] = &[3, 0];

pub(crate) struct Block {
    pub bytes: Vec<u8>,
    pub unpacked_len: u16,
}

/// Compresses the files as one run of bytes. Only the last block is short.
pub(crate) fn compress<'a>(
    files: impl Iterator<Item = &'a Scanned>,
    progress: &Progress,
    mut take: impl FnMut(Block) -> Result<()>,
) -> Result<()> {
    let mut cutter = Cutter { files, open: None };
    let chunks = std::iter::from_fn(|| cutter.next_chunk().transpose());
    let work = |pieces: Result<Vec<Piece>>| {
        let bytes = Piece::join(&pieces?, &Progress::default())?;
        progress.advance(bytes.len() as u64);
        Ok(deflate::apart(|| blocks(&bytes)))
    };
    deflate::in_order(chunks, work, |blocks| {
        blocks.into_iter().try_for_each(&mut take)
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
    let mut deflate = Deflate::new(LEVEL, false, 15);
    let mut output = vec![0; 2 * BLOCK_BYTES];
    let block = |input: &[u8]| {
        let before = deflate.total_out();
        let status = deflate.compress(input, &mut output, DeflateFlush::SyncFlush);
        let deflated = &output[..(deflate.total_out() - before) as usize];
        assert!(
            status.is_ok() && deflated.len() < output.len(),
            "no input doubles"
        );
        let unpacked_len = input.len() as u16;
        // A block may be only 12 bytes longer than a full input.
        let bytes = if deflated.len() < input.len() {
            [SIGNATURE, deflated, EMPTY_FINAL_BLOCK].concat()
        } else {
            const FINAL_AND_STORED: &[u8] = &[1];
            let lengths = [unpacked_len, !unpacked_len].map(u16::to_le_bytes);
            [SIGNATURE, FINAL_AND_STORED, lengths.as_flattened(), input].concat()
        };
        Block {
            bytes,
            unpacked_len,
        }
    };
    chunk.chunks(BLOCK_BYTES).map(block).collect()
}
