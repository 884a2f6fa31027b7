//! A progress bar on a terminal, for work that lasts over a second.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError::Timeout};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use oxtpack::{Options, Progress};

use super::findings::Detail;

pub fn showing<T>(detail: Detail, options: Options, work: impl FnOnce(&Options) -> T) -> T {
    if detail == Detail::Errors || !io::stderr().is_terminal() {
        return work(&options);
    }
    thread::scope(|scope| {
        // Dropping the sender is what tells the bar to go.
        let (_working, ended) = mpsc::channel();
        let progress = &options.progress;
        scope.spawn(move || draw(progress, &ended));
        work(&options)
    })
}

fn draw(progress: &Progress, ended: &Receiver<()>) {
    if ended.recv_timeout(Duration::from_secs(1)) != Err(Timeout) {
        return;
    }
    let style = ProgressStyle::with_template("{spinner} {wide_bar} {bytes}/{total_bytes}");
    let bar = ProgressBar::new(0).with_style(style.unwrap_or(ProgressStyle::default_bar()));
    loop {
        bar.set_length(progress.total().max(progress.done()));
        bar.set_position(progress.done());
        bar.tick();
        if ended.recv_timeout(Duration::from_millis(100)) != Err(Timeout) {
            return bar.finish_and_clear();
        }
    }
}
