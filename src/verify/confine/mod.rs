//! Keeps an office, and all that it starts, away from what is the caller's.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(target_os = "linux")]
pub(crate) use linux::{Confinement, Guard, Warden};

#[cfg(not(target_os = "linux"))]
mod elsewhere;
#[cfg(not(target_os = "linux"))]
pub(crate) use elsewhere::{Confinement, Guard, Warden};

use std::path::PathBuf;

use serde::Serialize;

/// Something that held for the office, and for all that it started.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Protection {
    /// It read only the system, the office and its own folder, and wrote only into its own home.
    Files,
    /// It got none of the caller's variables or open files.
    Environment,
    /// It reached no other program's local socket.
    Sockets,
    /// It signalled no other process.
    Signals,
    /// It was not root.
    OrdinaryUser,
    /// It had no capability, and could gain none.
    NoCapabilities,
    /// Its processes, memory and files were capped.
    Caps,
    /// None of its processes outlived the run.
    Lifetime,
    /// It had no network.
    Network,
}

impl std::fmt::Display for Protection {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.serialize(formatter)
    }
}

/// What one run of an office may use, beside the system and itself.
#[cfg_attr(
    not(target_os = "linux"),
    expect(dead_code, reason = "only Linux confines")
)]
pub(crate) struct Room {
    pub readable: PathBuf,
    /// Of these, a file can be written and not replaced.
    pub writable: Vec<PathBuf>,
}
