//! `--format msi`, held to the Windows Installer's documentation of its tables and of its
//! consistency checks (ICEs). Microsoft's own validator runs only on Windows.
//!
//! The ICEs that are left out concern tables that we do not write, such as fonts (ICE07), dialogs
//! and shortcuts. A table that `schema.txt` lacks is a breach, so a new one brings them to mind.

mod categories;
mod contents;
mod package;
mod product;
mod schema;
mod sequences;
mod storage;
mod verdict;

use std::collections::BTreeSet;

use crate::support::*;
use package::{Package, Row};
use verdict::Verdict;

/// A later release can have the same three numbers, or lower ones, and ICE61 warns of just that.
const BY_DESIGN: &str = "ICE61 removes only lower versions";
const LARGE_FEATURE: &str = "ICE47 under 1600 components";

fn validate(package: &Package) -> Verdict {
    let mut verdict = Verdict::default();
    let checks = [
        storage::check,
        schema::check,
        contents::check,
        sequences::check,
        product::check,
    ];
    for check in checks {
        check(package, &mut verdict);
    }
    verdict
}

fn build(sandbox: &Sandbox, arguments: &str) -> Package {
    sandbox.ok(&format!(
        "oxtpack build --format msi --allow long-windows-path {arguments}; mv dist/*.msi set.msi"
    ));
    Package::read(sandbox, "set.msi")
}

/// Two groups, an extension that is not selected, and an empty folder.
fn plain_set() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.add("in/words.oxt", &Oxt::new("words", "1").dictionary("A"));
    sandbox.add("in/law.oxt", &Oxt::new("law", "1"));
    sandbox.add("in/tool/", &Oxt::new("tool", "1"));
    sandbox.mkdir("in/tool/empty");
    sandbox.write(
        "oxtpack.toml",
        "[package]\nname = 'set'\nversion = '2.1'\n[[extension]]\nsource = 'in/*'\n\
         [[extension]]\nsource = 'in/law.oxt'\ngroup = 'Law'\ndefault = false\n",
    );
    sandbox
}

/// Text that is too long for any column, and full of what the installer gives a meaning.
fn awkward_set() -> Sandbox {
    let text = "Словарь [x] {[y]} [ a|b;c #1 ".repeat(12);
    let alike =
        (0..120).flat_map(|n| [format!("long name {n}.text"), format!("long folder {n}/a")]);
    let odd = [
        "LONGNA~1.TEX",
        "longna~2.tex",
        "LONGFO~1",
        "longfo~2/a",
        ".hidden",
        "a.b.c",
        "a b",
        "a+b",
        "a,b",
        "a=b",
        "[x];{y}",
        "слово.dic",
        "слова.dic",
        "папка/я",
        "ninechars",
        "a.four",
    ];
    let long = ["n".repeat(242), format!("{}/a", "я".repeat(120))];
    let names = alike.chain(odd.map(str::to_owned)).chain(long);
    let minimum = "<l:LibreOffice-minimal-version value='7.4.3'/>";
    let oxt = Oxt::new("odd", "1")
        .needs(minimum)
        .title(&text)
        .publisher(&text);
    let sandbox = plain_set();
    sandbox.add(
        "in/odd.oxt",
        &names.fold(oxt, |oxt, name| oxt.file(&name, &name)),
    );
    let (name, directory) = ("n".repeat(100), "d".repeat(60));
    sandbox.write(
        "oxtpack.toml",
        format!(
            "[package]\nname = '{name}'\nversion = '2026.1'\nsummary = '{text}'\n\
             description = '{text}'\nvendor = '{text}'\nurl = 'https://example.org/[x]'\n\
             [[extension]]\nsource = 'in/*'\n\
             [[extension]]\nsource = 'in/odd.oxt'\ngroup = '{text}'\ndirectory = '{directory}'\n"
        ),
    );
    sandbox
}

#[test]
#[ignore = "needs msitools and cabextract"]
fn with_tools_awkward_names_and_text_are_valid_on_each_architecture() {
    let sandbox = awkward_set();
    for (arguments, template) in [
        ("--platform windows_x86_64", "x64;1033"),
        ("--platform windows_x86", "Intel;1033"),
        ("--platform windows_aarch64", "Arm64;1033"),
        ("--target apache --allow unmet-dependency", "Intel;1033"),
    ] {
        let package = build(&sandbox, arguments);
        validate(&package).breaks_only(&[BY_DESIGN]);
        assert_eq!(package.summary(product::TEMPLATE), template);
        assert!(
            package
                .property("ProductName")
                .starts_with("Словарь [x] {[y]}")
        );
    }
}

/// Both offices have 32 bits, so their installers read one registry.
#[test]
#[ignore = "needs msitools and cabextract"]
fn with_tools_installers_for_two_offices_share_no_key_path_and_no_component() {
    let sandbox = plain_set();
    let packages = ["--platform windows_x86", "--target apache"].map(|it| build(&sandbox, it));
    for (table, column) in [("Registry", "Key"), ("Component", "ComponentId")] {
        let [first, second] = packages.each_ref().map(|it| it.by(table, column));
        let shared = first.keys().find(|cell| second.contains_key(*cell));
        assert_eq!(shared, None);
    }
}

/// Each file is a component, so ICE47 warns, of problems on Windows 9x.
#[test]
#[ignore = "needs msitools and cabextract"]
fn with_tools_a_large_extension_is_valid_but_for_windows_9x() {
    let sandbox = plain_set();
    let names = (0..1600).map(|n| format!("a long name {n}"));
    sandbox.add(
        "in/large.oxt",
        &names.fold(Oxt::sound(), |oxt, name| oxt.file(&name, "")),
    );
    validate(&build(&sandbox, "")).breaks_only(&[LARGE_FEATURE, BY_DESIGN]);
}

#[test]
#[ignore = "needs msitools and cabextract"]
fn with_tools_each_rule_finds_its_fault() {
    let sound = build(&plain_set(), "");
    let verdict = validate(&sound);
    verdict.breaks_only(&[BY_DESIGN]);

    let mut shown = BTreeSet::from([BY_DESIGN, LARGE_FEATURE]);
    let lines = include_str!("faults.txt").lines();
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (rule, edits) = line.split_once(':').unwrap();
        let mut package = sound.clone();
        for edit in edits.split(" & ") {
            doctor(&mut package, edit.trim());
        }
        assert!(validate(&package).broken().contains(&rule), "{line}");
        shown.insert(rule);
    }
    let unshown = Vec::from_iter(verdict.0.keys().filter(|rule| !shown.contains(*rule)));
    assert!(unshown.is_empty(), "faults.txt lacks {unshown:?}");
}

/// Makes one edit of `faults.txt`.
fn doctor(package: &mut Package, edit: &str) {
    let [table, choice, change] = Vec::from_iter(edit.splitn(3, ' '))[..] else {
        panic!("{edit}");
    };
    let is_chosen = |row: &Row| {
        let choice = choice.split_once('=');
        choice.is_none_or(|(column, start)| row[column].starts_with(start))
    };
    let rows = package.0.get_mut(table).unwrap();
    assert!(rows.iter().any(is_chosen), "no row for {edit}");
    match change.split_once('=') {
        Some((column, value)) => {
            for row in rows.iter_mut().filter(|row| is_chosen(row)) {
                *row.0.get_mut(column).unwrap() = value.to_owned();
            }
        }
        None => rows.retain(|row| !is_chosen(row)),
    }
}
