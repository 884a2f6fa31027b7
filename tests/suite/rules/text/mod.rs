//! The text of the findings, as snapshots, so that a changed message is a diff to review.
//!
//! `INSTA_UPDATE=always cargo test` rewrites them.

mod containers;
mod groups;
mod licenses;
mod office;
mod packages;
mod places;
mod relations;
mod revisions;
mod settings;
mod status;

use std::fs;

/// It reads the files, so it may need a second run after a new rule's snapshot is written.
#[test]
fn every_rule_is_in_some_snapshot() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/suite/rules");
    let snapshots = walkdir::WalkDir::new(folder)
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        // A failed run leaves `.snap.new` files, which nobody has reviewed.
        .filter(|path| path.extension() == Some("snap".as_ref()));
    let text = String::from_iter(snapshots.map(|path| fs::read_to_string(path).unwrap()));
    let names = oxtpack::RULES.iter().map(|rule| rule.name);
    let missing = names.filter(|name| !text.contains(&format!("[{name}]: ")));
    assert_eq!(Vec::from_iter(missing), [""; 0]);
}
