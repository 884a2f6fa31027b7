//! Native code and type libraries.

mod binaries;
mod libraries;
mod type_libraries;
pub mod types;

use std::collections::BTreeSet;

use super::case::Case;
use super::harness::effect_tests;
use crate::support::*;
use binaries::{Elf, NEEDED, RUNPATH, dll, dylib};
pub use libraries::with_system_library;
use type_libraries::Interface;

effect_tests!(cases);

pub fn cases() -> Vec<Case> {
    Vec::from_iter(libraries::cases().into_iter().chain(types::cases()))
}

/// A sound file of each format, and its media type.
fn samples() -> [(&'static str, Vec<u8>); 5] {
    let entries = ["component_writeInfo", "component_getFactory"];
    let library = Elf::exporting("a", &entries).calling("cos");
    let linked = library.asking_for("UDK_3_0_0").with(RUNPATH, "$ORIGIN");
    let (native, types) = ("uno-component;type=native", "uno-typelibrary;type=RDB");
    [
        (native, linked.with(NEEDED, "libm.so.6").bytes()),
        (types, Interface::adding("a").unoidl()),
        (types, Interface::adding("a").legacy()),
        (native, dll(entries[0])),
        (native, dylib(entries[0])),
    ]
}

/// The places of the files that get a finding, when all are in one extension.
fn faulted(media_type: &str, files: &[Vec<u8>]) -> BTreeSet<usize> {
    let add = |oxt: Oxt, (index, file)| oxt.item(media_type, &format!("f{index}"), file);
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &files.iter().enumerate().fold(Oxt::sound(), add));
    let run = sandbox.run("oxtpack check a.oxt --json");
    let report = run.json();
    let place = |message: &String| message.strip_prefix("`f")?.split('`').next()?.parse().ok();
    let messages = fields(&report["findings"], &["message"]);
    messages.iter().filter_map(place).collect()
}

#[test]
fn a_file_that_is_cut_anywhere_is_reported_and_a_whole_one_is_not() {
    let mut random = fastrand::Rng::with_seed(1);
    for (media_type, whole) in &samples()[..3] {
        let cut = |_| whole[..random.usize(..whole.len())].to_vec();
        let files = Vec::from_iter((0..150).map(cut).chain([whole.clone()]));
        assert_eq!(faulted(media_type, &files), BTreeSet::from_iter(0..150));
    }
}

#[test]
fn changed_bytes_always_end_in_a_report() {
    let mut random = fastrand::Rng::with_seed(2);
    for (media_type, whole) in samples() {
        let used = Vec::from_iter((0..whole.len()).filter(|&at| whole[at] != 0));
        let change = |_| {
            let mut file = whole.clone();
            for _ in 0..random.usize(1..4) {
                let at = (used[random.usize(..used.len())] + random.usize(..8)) % whole.len();
                file[at] = [0, 0x80, 0xff, random.u8(..)][random.usize(..4)];
            }
            file
        };
        let files = Vec::from_iter((0..300).map(change));
        assert!(!faulted(media_type, &files).is_empty());
    }
}

#[test]
fn a_large_library_is_checked() {
    let library =
        Elf::exporting("a", &["component_writeInfo", "component_getFactory"]).calling("absent");
    let sandbox = Sandbox::new();
    sandbox.add(
        "a/",
        &Oxt::sound().item("uno-component;type=native", "a.so", library.bytes()),
    );
    sandbox.ok("truncate -s 100M a/a.so");
    assert_eq!(
        findings(&sandbox.json(1, "check a")),
        ["error undefined-symbol"]
    );
}

#[test]
fn a_type_library_that_is_nested_too_deeply_is_named() {
    let deep = Interface {
        name: "a.".repeat(120) + "XAdd",
        ..Interface::adding("a")
    };
    let sandbox = Sandbox::new();
    sandbox.add(
        "a.oxt",
        &Oxt::sound().item("uno-typelibrary;type=RDB", "a.rdb", deep.unoidl()),
    );
    sandbox
        .run("oxtpack check a.oxt")
        .exits(1)
        .says("`a.rdb` is not checked in full")
        .says("100 levels of modules");
}
