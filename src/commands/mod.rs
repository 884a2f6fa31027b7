//! One file for each command, and the pipeline that they share.

pub(crate) mod audit;
pub(crate) mod build;
pub(crate) mod check;
pub(crate) mod depends;
pub(crate) mod init;
pub(crate) mod inspect;
pub(crate) mod install;
pub(crate) mod pipeline;
pub(crate) mod remove;
pub(crate) mod report;
pub(crate) mod rules;
mod sarif;
pub(crate) mod settings;
pub(crate) mod stage;
pub(crate) mod status;
pub(crate) mod verify;
pub(crate) mod visit;
