//! One file for each command, and the pipeline that they share.

pub mod audit;
pub mod build;
pub mod check;
pub mod init;
pub mod inspect;
pub mod install;
pub mod pipeline;
pub mod remove;
pub mod report;
pub mod rules;
mod sarif;
pub mod status;
pub mod verify;
pub mod visit;
