//! What a native library is called, needs and exports, and type libraries.

pub(crate) mod install_name;
pub(crate) mod library;
pub(crate) mod types;
pub(crate) mod version_info;

use crate::diagnostic::{Meter, Skipped};

/// Pays for one record that holds so many bytes. A file's tables can name one place many times.
fn record(meter: Meter, bytes: usize) -> Result<(), Skipped> {
    meter.work(64 + bytes)?;
    meter.hold(96 + bytes)
}

/// What comes before the first NUL.
fn terminated(bytes: &[u8]) -> Option<&[u8]> {
    Some(std::ffi::CStr::from_bytes_until_nul(bytes).ok()?.to_bytes())
}
