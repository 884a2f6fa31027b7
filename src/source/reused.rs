//! Inflates with one state for each thread.
//!
//! Small files are read between allocations that last. glibc cannot put a new state, which
//! is aligned, in the hole that the last one left, so each would cost 40 KB until the run ends.

use std::cell::Cell;
use std::io::{self, BufRead, Read};

use zlib_rs::{Inflate, InflateFlush, Status};

const HAS_ZLIB_HEADER: bool = false;

thread_local! {
    static SPARE: Cell<Option<Inflate>> = const { Cell::new(None) };
}

/// Lends `read` a reader of what a raw deflate stream holds.
pub(crate) fn inflating<T>(input: impl BufRead, read: impl FnOnce(&mut dyn Read) -> T) -> T {
    let fresh = || Inflate::new(HAS_ZLIB_HEADER, 15);
    let mut reader = Inflating {
        input,
        state: SPARE.take().unwrap_or_else(fresh),
        is_finished: false,
    };
    let outcome = read(&mut reader);
    reader.state.reset(HAS_ZLIB_HEADER);
    SPARE.set(Some(reader.state));
    outcome
}

struct Inflating<R> {
    input: R,
    state: Inflate,
    is_finished: bool,
}

impl<R: BufRead> Read for Inflating<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.is_finished {
            let (input, state) = (self.input.fill_buf()?, &mut self.state);
            let (read_before, written_before) = (state.total_in(), state.total_out());
            let status = state.decompress(input, buffer, InflateFlush::NoFlush);
            self.is_finished = status.map_err(|_| corrupt())? == Status::StreamEnd;
            let read = (state.total_in() - read_before) as usize;
            let written = (state.total_out() - written_before) as usize;
            self.input.consume(read);
            if written > 0 {
                return Ok(written);
            } else if read == 0 && !self.is_finished {
                return Err(corrupt());
            }
        }
        Ok(0)
    }
}

pub(crate) fn corrupt() -> io::Error {
    invalid("its compressed data is corrupt")
}

pub(crate) fn invalid(cause: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause)
}
