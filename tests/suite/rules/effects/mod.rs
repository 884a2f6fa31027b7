//! Each rule's stated effect, shown on a real office beside a sound twin that works.

pub mod basic;
pub mod case;
mod configuration;
pub mod content;
mod descriptors;
mod dictionaries;
pub mod harness;
pub mod java;
pub mod native;
pub mod python;
pub mod references;
