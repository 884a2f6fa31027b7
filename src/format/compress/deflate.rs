//! Fresh compression, in chunks that can be joined.

use std::cell::Cell;

use zlib_rs::{Deflate, DeflateFlush};

/// For large files, which are the bulk of a payload when there are any.
pub(crate) const LEVEL: i32 = 6;
/// For headers and small files, where more effort buys little.
pub(crate) const QUICK_LEVEL: i32 = 5;
/// For a great many small files: almost twice as fast again, and a fifth larger.
pub(crate) const QUICKEST_LEVEL: i32 = 2;
/// What one thread compresses at a time. Chunks share no history.
pub(crate) const CHUNK_BYTES: u64 = 512 << 10;
pub(crate) const EMPTY_FINAL_BLOCK: [u8; 2] = [3, 0];

thread_local! {
    static SPARE: Cell<Option<Deflate>> = const { Cell::new(None) };
}

/// Lends `compress` this thread's one state. Among allocations that last, glibc cannot put a new
/// state, which is aligned, where the last one was, so each package of a split build would cost one.
pub(crate) fn with_state<T>(level: i32, compress: impl FnOnce(&mut Deflate) -> T) -> T {
    let mut state = SPARE
        .take()
        .unwrap_or_else(|| Deflate::new(level, false, 15));
    state.reset();
    state.set_level(level).expect("nothing is pending");
    let outcome = compress(&mut state);
    SPARE.set(Some(state));
    outcome
}

/// Deflate blocks of which none is final, and which end on a byte boundary.
pub(crate) fn chunk(bytes: &[u8], level: i32) -> Vec<u8> {
    with_state(level, |state| blocks(state, bytes, DeflateFlush::SyncFlush))
}

pub(crate) fn blocks(state: &mut Deflate, bytes: &[u8], flush: DeflateFlush) -> Vec<u8> {
    let mut output = vec![0; zlib_rs::compress_bound(bytes.len()) + 16];
    let before = state.total_out();
    let status = state.compress(bytes, &mut output, flush);
    let written = (state.total_out() - before) as usize;
    assert!(
        status.is_ok() && written < output.len(),
        "the bound leaves room for any input"
    );
    output.truncate(written);
    output.shrink_to_fit();
    output
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_thread_compressed_before_changes_nothing() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..100 {
            let level = [QUICKEST_LEVEL, 3, QUICK_LEVEL, LEVEL, 9][round % 5];
            let len = if round % 50 < 5 { 100_000 } else { 2_000 };
            let bytes = Vec::from_iter((0..random.usize(..len)).map(|_| random.u8(..3)));
            let new = &mut Deflate::new(level, false, 15);
            let expected = blocks(new, &bytes, DeflateFlush::SyncFlush);
            assert!(chunk(&bytes, level) == expected, "{round}");
        }
    }
}
