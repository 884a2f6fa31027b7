//! One file for each command, and the pipeline that they share.

pub mod build;
pub mod init;
pub mod inspect;
pub mod install;
pub mod pipeline;
pub mod report;
pub mod status;
pub mod verify;
