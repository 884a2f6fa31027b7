//! The threads that a command runs on.

use std::num::NonZeroUsize;
use std::thread::available_parallelism;

use crate::base::error::{Error, Result};
use crate::config::Options;

const MOST_THREADS: usize = 256;

/// Under a cap on memory, each thread needs this much of it. glibc reserves 64 MiB of addresses
/// for a thread's heap, and twice that while it aligns one. That leaves half.
const BYTES_PER_THREAD: u64 = 256 << 20;

/// Runs a command on as many threads as the caller allows, and the process's limits hold.
pub(crate) fn on_threads<T: Send>(
    options: &Options,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let wanted = options.jobs.or_else(|| available_parallelism().ok());
    let affordable = (memory_cap() / BYTES_PER_THREAD).clamp(1, MOST_THREADS as u64);
    let threads = wanted.map_or(1, NonZeroUsize::get).min(affordable as usize);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let no_threads = |error| Error::usage(format!("cannot start threads: {error}"), "lower --jobs");
    pool.map_err(no_threads)?.install(work)
}

/// The lower of `ulimit -v` and `ulimit -d`.
#[cfg(target_os = "linux")]
pub(crate) fn memory_cap() -> u64 {
    use rustix::process::{Resource, getrlimit};
    let cap = |resource| getrlimit(resource).current.unwrap_or(u64::MAX);
    cap(Resource::As).min(cap(Resource::Data))
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn memory_cap() -> u64 {
    u64::MAX
}
