//! Jars and class files.

mod bytecode;
pub(crate) mod class;
pub(crate) mod jar;
pub(crate) mod manifest;
#[cfg(test)]
mod tests;
