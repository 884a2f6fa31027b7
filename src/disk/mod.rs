//! Locks, staging, and the transaction that changes a folder wholly or not at all.

mod cramped;
pub(crate) mod files;
mod journal;
mod lock;
mod moves;
pub(crate) mod output;
pub(crate) mod site;
mod staging;
mod transaction;

pub(crate) use site::{LEFTOVER, Place, Site};
pub(crate) use transaction::{Durability, Transaction};
