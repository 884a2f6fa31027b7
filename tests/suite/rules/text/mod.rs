//! The text of the findings, as snapshots, so that a changed message is a diff to review.
//!
//! `INSTA_UPDATE=always cargo test` rewrites them.

mod containers;
mod groups;
mod licenses;
mod office;
mod overlays;
mod packages;
mod places;
mod relations;
mod revisions;
mod settings;
mod status;

use std::collections::BTreeSet;
use std::process::Command;
use std::{env, fs};

/// A snapshot is what its test sees, as long as its tests are there. This reads the files, so it may
/// need a second run after a new rule's snapshot is written.
#[test]
fn some_test_sees_each_rule_raised() {
    let tests = Command::new(env::current_exe().unwrap())
        .arg("--list")
        .output();
    let tests = String::from_utf8(tests.unwrap().stdout).unwrap();
    let mut raised = BTreeSet::new();
    for entry in walkdir::WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/suite/rules")) {
        let entry = entry.unwrap();
        let name = entry.file_name().to_string_lossy();
        let Some(test) = name
            .strip_prefix("suite__")
            .and_then(|it| it.strip_suffix(".snap"))
        else {
            continue;
        };
        let module = test.rsplit_once("__").unwrap().0.replace("__", "::");
        assert!(
            tests.contains(&format!("\n{module}::")),
            "no test has {name}"
        );
        for line in fs::read_to_string(entry.path()).unwrap().lines() {
            if let Some((start, rest)) = line.split_once('[')
                && ["error", "warning", "note"]
                    .iter()
                    .any(|it| start.ends_with(it))
            {
                raised.extend(rest.split_once("]: ").map(|(rule, _)| rule.to_owned()));
            }
        }
    }
    let mut listed = Vec::from_iter(oxtpack::RULES.iter().map(|rule| rule.name));
    listed.sort();
    assert_eq!(listed, Vec::from_iter(&raised));
}
