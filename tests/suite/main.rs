//! The program, tested from outside. One test binary, so that it is linked once.
//!
//! Tests that need an office or packaging tools are ignored by default; `.ci/run` runs them.
#![cfg(unix)]
#![allow(
    clippy::disallowed_methods,
    reason = "`Shown` is private, and these run on Unix"
)]

mod adapted;
mod architecture;
mod audit;
mod blame;
mod build;
mod cli;
mod config;
mod corpus;
mod faults;
mod findings;
mod inputs;
mod inspect;
mod install;
mod installers;
mod libraries;
mod library;
mod licenses;
mod limits;
mod linux_packages;
mod made;
mod man;
mod manual;
mod moving;
mod msi;
mod msi_validation;
mod namesakes;
mod needs;
mod office;
mod other_offices;
mod overlay;
mod oxt_files;
mod places;
mod promises;
mod recipes;
mod relations;
mod releases;
mod report;
mod revisions;
mod rollout;
mod rules;
mod sarif;
mod search;
mod settings;
mod splice;
mod status;
mod support;
mod sync;
mod targets;
mod verify;
mod windows_packages;
mod xml;
