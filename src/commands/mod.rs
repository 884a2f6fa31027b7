//! One file for each command, and the pipeline that they share.

pub mod audit;
pub mod build;
pub mod check;
pub mod explain;
pub mod init;
pub mod inspect;
pub mod install;
mod pipeline;
pub mod remove;
pub mod report;
mod sarif;
pub mod status;
pub mod verify;
mod visit;
