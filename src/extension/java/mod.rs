//! Jars and class files.

mod bytecode;
pub mod class;
pub mod jar;
pub mod manifest;
#[cfg(test)]
mod tests;
