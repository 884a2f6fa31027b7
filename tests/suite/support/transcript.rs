//! Collects diagnostics for a snapshot.

use super::{Run, Sandbox};

/// What commands printed on standard error. Each has a title and no number, so that a new one
/// changes only its own lines of the snapshot.
#[derive(Default)]
pub struct Transcript(String);

impl Transcript {
    /// Runs `oxtpack ARGUMENTS`, which must have something to say.
    #[track_caller]
    pub fn record(&mut self, title: &str, sandbox: &Sandbox, arguments: &str) {
        self.add(title, &sandbox.run(&format!("oxtpack {arguments}")));
    }

    #[track_caller]
    pub fn add(&mut self, title: &str, run: &Run) {
        let (said, status) = (run.stderr.trim_end(), run.status.unwrap());
        assert!(!said.is_empty(), "{title}: {run:?}");
        self.0 += &format!("## {title} (status {status})\n\n{said}\n\n");
    }
}

impl std::fmt::Display for Transcript {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}
