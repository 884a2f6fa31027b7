//! For work that gives up rights. On Linux they are a thread's own, and pass to all that it starts.

use std::{panic, thread};

/// Waits for the work, and leaves the caller's thread as it was.
pub(crate) fn on_own_thread<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let outcome = thread::scope(|scope| scope.spawn(work).join());
    outcome.unwrap_or_else(|cause| panic::resume_unwind(cause))
}
