//! Work on all threads whose results are needed in order.

use std::collections::VecDeque;
use std::sync::mpsc;

use rayon::Yield;

use crate::base::error::Result;

/// Only a few jobs run ahead of the one that is taken next, which bounds the memory.
pub(super) fn in_order<J: Send, R: Send>(
    jobs: impl Iterator<Item = J>,
    work: impl Fn(J) -> Result<R> + Sync,
    mut take: impl FnMut(R) -> Result<()>,
) -> Result<()> {
    let (ahead, work) = ((4 * rayon::current_num_threads()).min(32), &work);
    rayon::in_place_scope_fifo(|scope| {
        let mut started = jobs.fuse().map(|job| {
            let (sender, receiver) = mpsc::sync_channel(1);
            scope.spawn_fifo(move |_| drop(sender.send(work(job))));
            receiver
        });
        let mut awaited = VecDeque::from_iter(started.by_ref().take(ahead));
        // A job with no result has panicked, and the scope passes that on.
        while let Some(result) = awaited.pop_front().and_then(help_until_done) {
            awaited.extend(started.next());
            take(result?)?;
        }
        Ok(())
    })
}

/// Once this thread has no job left to do, another is doing the awaited one.
fn help_until_done<T>(job: mpsc::Receiver<T>) -> Option<T> {
    loop {
        match job.try_recv() {
            Ok(result) => return Some(result),
            Err(_) if rayon::yield_local() == Some(Yield::Executed) => {}
            Err(_) => return job.recv().ok(),
        }
    }
}
