//! Each config key takes effect. `every-key.toml` has them all.

use serde_json::Value;

use super::released_files;
use crate::support::*;

const CONFIG: &str = "--config every-key.toml";

/// The extensions that the config names, each of which needs some of its keys.
#[rustfmt::skip]
fn sandbox() -> Sandbox {
    let sandbox = released_files();
    let notes = Oxt::new("notes", "1-beta").title("Notes").with("<update-information><src/></update-information>");
    sandbox.add("more/notes.oxt", &notes.file("start", "").file("tests/data", "").file("Thumbs.db", ""));
    sandbox.add("more/too-new.oxt", &Oxt::new("new", "1").needs("<l:LibreOffice-minimal-version value='24.2'/>"));
    sandbox.add("more/usual-processors.oxt", &Oxt::new("usual", "1").platform("linux_x86_64,linux_aarch64,windows_x86_64"));
    sandbox
}

fn rules(report: &Value) -> Vec<String> {
    fields(&report["findings"], &["rule"])
}

#[test]
fn the_package_table_and_the_targets_paths() {
    let sandbox = sandbox();
    sandbox.json(0, &format!("build {CONFIG}"));
    let spec = sandbox.read("packages/libreoffice-acme.spec");
    let spec = Vec::from_iter(spec.split_whitespace()).join(" ");
    for expected in [
        "Name: libreoffice-acme ",
        "Version: 2.10 Release: 3%{?dist} ",
        "Summary: Extensions of Acme ",
        "%description What every desk at Acme needs. ",
        "License: MPL-2.0 ",
        "Vendor: Acme Ltd ",
        "Packager: Desktop team <desktop@example.org> ",
        "URL: https://example.org/acme ",
        "Requires: acme-fonts >= 1.2 ",
        "Requires: libreoffice-core ",
        "\"/opt/acme/share/extensions/",
    ] {
        assert_contains(&spec, expected);
    }
}

#[test]
fn the_target_and_check_tables() {
    let sandbox = sandbox();
    let report = sandbox.json(0, &format!("check {CONFIG}"));
    assert_eq!(
        fields(&report["skipped"], &["source"]),
        ["more/too-new.oxt", "more/usual-processors.oxt"]
    );
    assert!(!rules(&report).contains(&"update-information".into()));
    assert_contains(&report["repairs"].to_string(), "Thumbs.db");

    // This one lacks the `allow` of its own that `notes.oxt` has.
    sandbox.add("beta.oxt", &Oxt::new("beta", "1-beta"));
    let report = sandbox.json(1, &format!("check beta.oxt {CONFIG}"));
    assert!(findings(&report).contains(&"error non-numeric-version".into()));
}

#[test]
fn the_build_table() {
    let sandbox = sandbox();
    let report = sandbox.json(0, &format!("build {CONFIG}"));
    let artifacts = fields(&report["artifacts"], &["format", "path"]);
    for expected in [
        "tar packages/acme-2.10.tar.zst",
        "deb packages/libreoffice-memo_1~beta-3_all.deb",
        "deb packages/libreoffice-acme-writing_2.10-3_all.deb",
        "wix-product packages/acme-product.wxs",
    ] {
        assert!(
            artifacts.contains(&expected.into()),
            "{expected}: {artifacts:?}"
        );
    }
    // Only an RPM is signed, so only now is the key missed.
    sandbox
        .run(&format!("oxtpack build {CONFIG} --format rpm"))
        .exits(2)
        .says("absent-key.asc");
}

#[test]
fn the_extension_tables() {
    let sandbox = sandbox();
    // Without the `repair` of `[check]`, only the extension's own unwraps `legacy.oxt`.
    let config = sandbox.read("every-key.toml");
    sandbox.write("every-key.toml", config.replacen("repair = true", "", 1));
    let report = sandbox.json(0, &format!("build {CONFIG}"));
    assert_eq!(
        fields(
            &report["extensions"],
            &["directory", "identifier", "version"]
        ),
        [
            "memo org.example.notes 1-beta",
            "legacy org.example.old 0.9"
        ]
    );
    assert!(!rules(&report).contains(&"non-numeric-version".into()));
    let files = sandbox.snapshot("packages/share/extensions/memo").0;
    assert_eq!(files["start"].0, 0o755);
    assert!(!files.contains_key("tests"));
    let installer = sandbox.read("packages/acme-product.wxs");
    assert_contains(&installer, "Title=\"Writing\"");
    assert_contains(&installer, "Title=\"Notes\" Level=\"1000\"");

    sandbox.add("vendor/legacy.oxt", &Oxt::sound());
    let report = sandbox.json(1, &format!("check {CONFIG}"));
    assert!(rules(&report).contains(&"checksum-mismatch".into()));
}
