//! The office's own configuration: its schemas, and the nodes that it brings.

pub struct Registry;
