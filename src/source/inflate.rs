//! Inflates a raw deflate stream, and notes where its last block lies and where it can be cut.
//!
//! It needs `unsafe`. The safe interface of `zlib-rs` hides the bit position of a block boundary
//! and of a code, which splicing needs. `miniz_oxide` shows only the first, and is slower by the
//! ratio in `docs/performance.md`.
#![allow(unsafe_code)]

use std::io;

use libz_rs_sys as zlib;

use super::cuts::Recorder;

const RAW_DEFLATE: i32 = -15;
// What `data_type` holds after each call.
const UNUSED_BITS: i32 = 63;
const IN_LAST_BLOCK: i32 = 64;
const AT_BOUNDARY: i32 = 128;

pub(crate) struct Inflater {
    /// Boxed, because zlib wants it to stay at one address.
    stream: Box<zlib::z_stream>,
    pub consumed: u64,
    /// In bits from the start of the stream.
    pub last_block: std::ops::Range<u64>,
    pub finished: bool,
    pub(super) recorder: Option<Box<Recorder>>,
}

impl Inflater {
    pub(crate) fn new() -> io::Result<Self> {
        let mut stream = Box::new(zlib::z_stream::default());
        let size = size_of::<zlib::z_stream>() as i32;
        // SAFETY: `stream` is valid, and its default has Rust's allocator.
        let status =
            unsafe { zlib::inflateInit2_(&mut *stream, RAW_DEFLATE, zlib::zlibVersion(), size) };
        if status != zlib::Z_OK {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        Ok(Self {
            stream,
            consumed: 0,
            last_block: 0..0,
            finished: false,
            recorder: None,
        })
    }

    /// Runs to the next block boundary at most. Returns the bytes read and written, or `None` if
    /// the stream is corrupt or stops short.
    pub(crate) fn step(&mut self, input: &[u8], output: &mut [u8]) -> Option<(usize, usize)> {
        let offered = u32::try_from(input.len()).unwrap_or(u32::MAX);
        let allowed = self.recorder.as_ref().map_or(usize::MAX, |it| it.room);
        let room = u32::try_from(output.len().min(allowed)).unwrap_or(u32::MAX);
        let stream = &mut *self.stream;
        (stream.next_in, stream.avail_in) = (input.as_ptr(), offered);
        (stream.next_out, stream.avail_out) = (output.as_mut_ptr(), room);
        // SAFETY: `new` initialised the stream, and both buffers outlive the call.
        let status = unsafe { zlib::inflate(stream, zlib::Z_BLOCK) };

        let read = (offered - stream.avail_in) as usize;
        let written = (room - stream.avail_out) as usize;
        self.consumed += read as u64;
        let bit = self.consumed * 8 - (stream.data_type & UNUSED_BITS) as u64;
        if let Some(recorder) = &mut self.recorder {
            recorder.see(&output[..written]);
        }
        // A block that ends within bits read earlier makes no progress, which zlib calls an error.
        if stream.data_type & AT_BOUNDARY != 0 && matches!(status, zlib::Z_OK | zlib::Z_BUF_ERROR) {
            self.finished = stream.data_type & IN_LAST_BLOCK != 0;
            self.last_block = if self.finished {
                self.last_block.start
            } else {
                bit
            }..bit;
            if let Some(recorder) = &mut self.recorder {
                recorder.cuts.block_ends.push(bit);
            }
        } else if let (Some(recorder), 0, zlib::Z_BUF_ERROR) = (&mut self.recorder, room, status) {
            // SAFETY: `new` initialised the stream, and the call only reads its state.
            match unsafe { zlib::inflateMark(stream) } {
                // How many bits ago the waiting code began, and how many bytes it has given.
                mark @ 0.. => recorder.stop(bit - (mark >> 16) as u64, mark as u16),
                _in_stored_block => recorder.stop(bit, 0),
            }
        } else if status != zlib::Z_OK {
            return None;
        }
        self.recorder.take_if(|it| it.is_wasteful());
        Some((read, written))
    }
}

impl Drop for Inflater {
    fn drop(&mut self) {
        // SAFETY: `new` initialised the stream, and nothing uses it after this.
        unsafe { zlib::inflateEnd(&mut *self.stream) };
    }
}
