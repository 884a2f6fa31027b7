//! The names that the office itself supplies: services, commands, modules, events and the like.

pub struct Inventory;
