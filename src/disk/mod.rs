//! Locks, staging, and the transaction that changes a folder wholly or not at all.

mod cramped;
pub mod files;
mod journal;
mod lock;
mod moves;
pub mod output;
pub mod site;
mod staging;
mod transaction;

pub use site::{LEFTOVER, Place, Site};
pub use transaction::{Durability, Transaction};
