//! Fresh compression, in chunks that can be joined.

use std::{panic, thread};

use rayon::prelude::*;
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush};

use crate::base::error::Result;

/// For large files, which are the bulk of a payload when there are any.
pub(crate) const LEVEL: i32 = 6;
/// For headers and small files, where more effort buys little.
pub(crate) const QUICK_LEVEL: i32 = 5;
/// For a great many small files: almost twice as fast again, and a fifth larger.
pub(crate) const QUICKEST_LEVEL: i32 = 2;
/// What one thread compresses at a time. Chunks share no history.
pub(crate) const CHUNK_BYTES: u64 = 512 << 10;
pub(crate) const EMPTY_FINAL_BLOCK: [u8; 2] = [3, 0];

/// Runs a compressor on a new thread, and so on a heap where nothing lasts. Among allocations that
/// do, glibc cannot put the next aligned state where the last one was, and each package of a split
/// build would cost some. A state that is reset keeps its window, which could change the output.
pub(crate) fn apart<T: Send>(compress: impl Fn() -> T + Sync) -> T {
    thread::scope(
        |scope| match thread::Builder::new().spawn_scoped(scope, &compress) {
            Ok(worker) => worker
                .join()
                .unwrap_or_else(|cause| panic::resume_unwind(cause)),
            Err(_) => compress(),
        },
    )
}

/// Deflate blocks of which none is final, and which end on a byte boundary.
pub(crate) fn chunk(bytes: &[u8], level: i32) -> Vec<u8> {
    apart(|| blocks(bytes, level))
}

fn blocks(bytes: &[u8], level: i32) -> Vec<u8> {
    let mut output = vec![0; zlib_rs::compress_bound(bytes.len()) + 16];
    let mut deflate = Deflate::new(level, false, 15);
    let status = deflate.compress(bytes, &mut output, DeflateFlush::SyncFlush);
    assert!(
        status.is_ok() && (deflate.total_out() as usize) < output.len(),
        "the bound leaves room for any input"
    );
    output.truncate(deflate.total_out() as usize);
    output.shrink_to_fit();
    output
}

/// A whole gzip file, as `gzip -9n` makes it on Linux.
pub(crate) fn gzip_small(bytes: &[u8]) -> Vec<u8> {
    const GZIP_WRAPPER: i32 = 15 + 16;
    const SYSTEM_BYTE: usize = 9;
    const UNIX: u8 = 3;
    let config = DeflateConfig {
        window_bits: GZIP_WRAPPER,
        ..DeflateConfig::new(9)
    };
    apart(|| {
        let mut output = vec![0; zlib_rs::compress_bound(bytes.len()) + 32];
        let (compressed, _) = zlib_rs::compress_slice(&mut output, bytes, config);
        // zlib names the system that it was compiled for.
        compressed[SYSTEM_BYTE] = UNIX;
        compressed.to_vec()
    })
}

/// Works on all threads, and hands the results over in order, a bounded batch at a time.
pub(crate) fn in_order<J: Send, R: Send>(
    mut jobs: impl Iterator<Item = J>,
    work: impl Fn(J) -> Result<R> + Sync,
    mut take: impl FnMut(R) -> Result<()>,
) -> Result<()> {
    let batch_size = (4 * rayon::current_num_threads()).min(32);
    let mut next_batch = || Vec::from_iter(jobs.by_ref().take(batch_size));
    let (mut batch, mut ready) = (next_batch(), Vec::new());
    while !(batch.is_empty() && ready.is_empty()) {
        let mut done = Ok(Vec::new());
        // This thread hands over the batch before and fetches the one after, and then joins in.
        let (taken, following) = rayon::in_place_scope(|scope| {
            scope.spawn(|_| done = batch.into_par_iter().with_max_len(1).map(&work).collect());
            (ready.into_iter().try_for_each(&mut take), next_batch())
        });
        taken?;
        (batch, ready) = (following, done?);
    }
    Ok(())
}
