//! A later release replaces an earlier one, and never the other way.

use super::machine::{Machine, with_each_maker};
use crate::support::*;

const LATER: &str = "A later version of [ProductName] is installed";

/// Each has an extension of its own, which is named like the installer.
fn build(machine: &Machine, name: &str, package: &str) {
    (machine.sandbox).add(&format!("{name}.oxt"), &Oxt::new(name, "1"));
    let config =
        format!("[package]\nname = 'set'\n{package}\n[[extension]]\nsource = '{name}.oxt'");
    machine.sandbox.write("oxtpack.toml", config);
    machine.build(name, "");
}

#[track_caller]
fn assert_rising(machine: &Machine, packages: &[&str]) {
    for (number, package) in packages.iter().enumerate() {
        let name = format!("r{number}");
        build(machine, &name, package);
        machine.install(&name, "");
        if let Some(before) = number.checked_sub(1) {
            machine.refuses(&format!("r{before}"), "", LATER);
        }
        assert_eq!(machine.extensions("Office"), [name], "{package}");
    }
}

#[test]
#[ignore = "needs wixl, msitools and wine"]
fn with_tools_any_spelling_of_a_version_keeps_its_order() {
    let packages = [
        "version = '1.0-rc.1'",
        "version = '1.0'",
        "version = '1.2.3.4'",
        "version = '1.2.3.5'",
        "version = '1.2.3.5'\nrelease = '2'",
        "version = '1.300.2'",
        "version = '1.300.10'",
        "version = '20270115'",
        "version = '20270116'",
        "version = '1:0.1'",
    ];
    with_each_maker(|machine| assert_rising(machine, &packages));
}

#[test]
#[ignore = "needs wixl, msitools and wine"]
fn with_tools_a_given_msi_version_counts_before_the_packages() {
    let packages = [
        "version = '9'\nmsi-version = '1'",
        "version = '2'\nmsi-version = '2'",
        "version = '3'\nmsi-version = '2'",
    ];
    with_each_maker(|machine| assert_rising(machine, &packages));
}

#[test]
#[ignore = "needs wixl, msitools and wine"]
fn with_tools_a_release_without_a_rank_is_judged_by_its_three_numbers() {
    with_each_maker(|machine| {
        for (name, version) in [
            ("a", "4.2"),
            ("lower", "4.1"),
            ("b", "4.2.0.1"),
            ("c", "4:1.3"),
        ] {
            build(machine, name, &format!("version = '{version}'"));
        }
        machine.install("a", "");
        for name in ["b", "c"] {
            machine.forget_all_but_location(r"C:\Office\");
            machine.refuses("lower", "", LATER);
            machine.install(name, "");
            assert_eq!(machine.extensions("Office"), [name]);
        }
    });
}

#[test]
#[ignore = "needs dpkg"]
fn with_tools_ranks_are_in_the_order_of_dpkg() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    let versions = "0 1~~ 1~a 1 1A 1a 1+a 1.0~rc2 1.0~rc10 1.0 1.00 1.0.0.0.2 1.0.0.0.10 1.0.0.1 \
                    1.9 1.10 1.a 1999 2027.1 99999999999999999999 2:0 10:0";
    let rank = |version| {
        let report = sandbox.json(0, &format!("build a.oxt --format msi --version {version}"));
        (fields(&report["artifacts"], &["rank"]).remove(0), version)
    };
    let ranked = Vec::from_iter(versions.split_whitespace().map(rank));
    for [(low_rank, low), (high_rank, high)] in ranked.array_windows() {
        assert!(low_rank <= high_rank, "{low} {high}");
        let relation = if low_rank == high_rank { "eq" } else { "lt" };
        sandbox.ok(&format!("dpkg --compare-versions {low} {relation} {high}"));
    }
    // Machines hold this value.
    assert_eq!(rank("1.2~b").0, "r01000101011710101200430100010101101");
}
