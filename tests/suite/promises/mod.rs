//! What was released keeps working: programs that were written against it, and files that it stored.
//!
//! Additions pass these tests. If one fails, mend the program, and leave the test and its fixture.

mod api;
mod commands;
mod config;
mod json;
mod rules;
mod stored;

use crate::support::Sandbox;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/0.1.0");

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{FIXTURES}/{name}")).unwrap()
}

/// A copy of the files of release 0.1.0.
fn released_files() -> Sandbox {
    let sandbox = Sandbox::new();
    let mut copy =
        sandbox.command("cp -R \"$FIXTURES\"-targets/. \"$FIXTURES\"/. .; chmod -R u+w .");
    assert!(copy.env("FIXTURES", FIXTURES).status().unwrap().success());
    sandbox
}
