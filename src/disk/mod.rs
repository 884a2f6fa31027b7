//! Changes to a folder: locks, staging, and the files that are being written.

pub mod output;
pub mod staging;
