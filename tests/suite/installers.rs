//! What every Windows installer has from the model: its version, its codes and its limits.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::*;
use crate::windows_packages::values;

const NONE: [&str; 0] = [];

fn with_one_extension() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox
}

fn build(sandbox: &Sandbox, flags: &str) -> Value {
    sandbox.json(0, &format!("build a.oxt --format wix-product {flags}"))
}

#[track_caller]
fn assert_verdict(sandbox: &Sandbox, flags: &str, error: Option<&str>) {
    let command = format!("build a.oxt --format wix-product {flags}");
    let report = sandbox.json(error.is_some().into(), &command);
    assert_eq!(findings(&report), error.as_slice(), "{flags}");
    if let Some((_, rule)) = error.and_then(|it| it.split_once(' ')) {
        sandbox.json(0, &format!("{command} --allow {rule}"));
    }
}

/// From a report or a record.
fn installer(document: &Value) -> &Value {
    document["artifacts"].as_array().unwrap().last().unwrap()
}

fn messages(report: &Value) -> Vec<String> {
    fields(&report["findings"], &["severity", "rule", "message"])
}

#[test]
fn a_year_is_shortened_and_any_other_misfit_is_cut() {
    let sandbox = with_one_extension();
    for (version, expected) in [
        ("2.1", "2.1.0"),
        ("255.255.65535", "255.255.65535"),
        ("1.2.3.0", "1.2.3"),
        ("2026.1", "26.1.0"),
        ("2027.01.15", "27.1.15"),
        ("1.2026", "1.255.65535"),
        ("1999.1", "255.255.65535"),
        ("2100.1", "255.255.65535"),
        ("20261225", "255.255.65535"),
        ("2026.300.2", "26.255.65535"),
        ("1.2.99999999999", "1.2.65535"),
        ("1.2.3.4", "1.2.3"),
        ("1.2-beta.3", "1.2.3"),
        ("4:1.2", "1.2.0"),
    ] {
        let report = build(&sandbox, &format!("--version {version}"));
        assert_eq!(installer(&report)["product_version"], expected);
        assert_eq!(findings(&report), NONE, "{version}");
    }
}

#[test]
fn the_key_or_the_flag_settles_the_version() {
    let sandbox = with_one_extension();
    sandbox.write(
        "c.toml",
        "[package]\nversion = '20261225'\nmsi-version = 26.10",
    );
    for (flags, expected) in [("", "26.10.0"), ("--msi-version 3.2.1", "3.2.1")] {
        let report = build(&sandbox, &format!("--config c.toml {flags}"));
        assert_eq!(findings(&report), NONE);
        let source = sandbox.read("dist/a-product.wxs");
        assert_eq!(values(&source, "Product", " Version"), [expected]);
    }
    for version in [
        "256",
        "1.256",
        "1.1.65536",
        "1.2.3.4",
        "1.",
        "+1",
        "2026.1",
        "x",
    ] {
        sandbox
            .run(&format!("oxtpack build a.oxt --msi-version {version}"))
            .exits(2)
            .says("is not an MSI version");
    }
}

#[test]
fn a_setting_that_no_format_uses_is_reported() {
    let sandbox = with_one_extension();
    for (format, flag, value, is_used) in [
        ("wix", "--msi-version", 1, false),
        ("wix-product", "--wix-version", 4, false),
        ("wix-product", "--wix-version", 3, true),
        ("tar", "--wix-version", 3, false),
        ("wix", "--wix-version", 4, true),
    ] {
        let report = sandbox.json(0, &format!("build a.oxt --format {format} {flag} {value}"));
        let warning = format!("warning unused-setting no format of this build uses `{flag}`");
        assert_eq!(messages(&report), (!is_used).then_some(warning).as_slice());
    }
}

#[test]
fn an_installer_that_would_not_upgrade_the_previous_one_is_refused() {
    let sandbox = with_one_extension();
    build(&sandbox, "--version 1.2.3.4 --out 1");
    let assert_next = |flags: &str, error| {
        assert_verdict(
            &sandbox,
            &format!("--previous 1/a-1.2.3.4.json {flags}"),
            error,
        );
    };
    for (flags, error) in [
        ("--version 1.2.3.4", None),
        ("--version 1.2.3.5", None),
        ("--version 1:0.1", None),
        ("--version 1 --msi-version 2", None),
        ("--version 2 --name A", None),
        ("--version 1.2.3.3", Some("error msi-version")),
        ("--version 1.2.3.4-rc1", Some("error msi-version")),
        ("--version 2 --msi-version 1", Some("error msi-version")),
        ("--version 2 --name b", Some("error msi-upgrade-code")),
        ("--platform windows_x86", Some("error msi-upgrade-code")),
    ] {
        assert_next(flags, error);
    }
    sandbox.add("a.oxt", &Oxt::new("a", "2"));
    sandbox.write("c.toml", "[package]\nrelease = '2'");
    assert_next("--version 1.2.3.4", Some("error msi-version"));
    assert_next("--version 1.2.3.4 --config c.toml", None);
    assert_next("--version 1.2.3.4 --msi-version 1.2.4", None);

    // A release that had no installer leaves nothing to upgrade.
    sandbox.ok("oxtpack build a.oxt --version 9 --out 9");
    assert_eq!(findings(&build(&sandbox, "--previous 9/a-9.json")), NONE);
}

#[test]
fn a_changed_default_is_reported_if_the_record_tells() {
    let sandbox = with_one_extension();
    build(&sandbox, "--version 1 --out 1");
    sandbox.write("c.toml", "[[extension]]\nsource = 'a.oxt'\ndefault = false");
    let next = "build --config c.toml --format msi --version 2 --previous 1/a-1.json";
    assert_eq!(findings(&sandbox.json(0, next)), ["warning msi-default"]);
    let mut record: Value = serde_json::from_str(&sandbox.read("1/a-1.json")).unwrap();
    let artifact = record["artifacts"][1].as_object_mut().unwrap();
    artifact.remove("rank").unwrap();
    let feature = artifact["features"][0].as_object_mut().unwrap();
    feature.remove("default").unwrap();
    sandbox.write("1/a-1.json", record.to_string());
    assert_eq!(findings(&sandbox.json(0, next)), NONE);
}

#[test]
fn the_name_of_a_variable_is_refused_in_an_installer() {
    let sandbox = Sandbox::new();
    for (path, is_refused) in [
        ("%Path%/a", true),
        ("a %ProgramFiles(x86)%.txt", true),
        ("%CD%", true),
        ("100%.png", false),
        ("5% to 10%.txt", false),
        ("caf%C3%A9%20menu.txt", false),
    ] {
        sandbox.add("a.oxt", &Oxt::sound().file(path, ""));
        assert_verdict(
            &sandbox,
            "",
            is_refused.then_some("error msi-variable-name"),
        );
        for (format, status) in [("msi", is_refused), ("wix", is_refused), ("tar", false)] {
            let command =
                format!("build a.oxt --platform windows_x86_64 --format {format} --out more");
            sandbox.json(status.into(), &command);
        }
    }
}

#[test]
fn a_record_of_0_1_0_stands_for_the_installer_of_that_time() {
    let sandbox = with_one_extension();
    let record = json!({
        "format": 1, "name": "a", "version": "2026.1", "release": "1", "extensions": [],
        "artifacts": [{"format": "wix-product", "path": "a-product.wxs", "sha256": "0"}],
    });
    sandbox.write("old.json", record.to_string());
    for (flags, error) in [
        ("", Some("error msi-version")),
        ("--msi-version 255.255.65535", None),
        ("--target apache", Some("error msi-upgrade-code")),
    ] {
        let flags = format!("--version 2027.1 --previous old.json {flags}");
        assert_verdict(&sandbox, &flags, error);
    }
    assert_verdict(&sandbox, "--version 1:2027.1 --previous old.json", None);
    sandbox.write("old.json", record.to_string().replace("2026.1", "4+1.2"));
    for (version, error) in [("4:1.3", None), ("4:1.1", Some("error msi-version"))] {
        assert_verdict(
            &sandbox,
            &format!("--version {version} --previous old.json"),
            error,
        );
    }
}

#[test]
fn apache_openoffice_shares_nothing_with_libreoffice() {
    let sandbox = with_one_extension();
    let source = |flags| {
        build(&sandbox, flags);
        sandbox.read("dist/a-product.wxs")
    };
    let (apache, libre) = (source("--target apache"), source("--platform windows_x86"));
    assert_contains(&apache, "Platform=\"x86\"");
    assert!(!apache.contains("Win64=\"yes\""));
    for (element, attribute) in [
        ("Product", "Id"),
        ("Product", "UpgradeCode"),
        ("Component", "Guid"),
        ("RegistrySearch", "Key"),
        ("RegistryValue", "Key"),
    ] {
        let [ours, theirs] =
            [&apache, &libre].map(|it| BTreeSet::from_iter(values(it, element, attribute)));
        assert!(!ours.is_empty() && ours.is_disjoint(&theirs), "{ours:?}");
    }
    // Installers that users have shipped depend on these values.
    let lasting = |source| {
        let code = values(source, "Product", "UpgradeCode").remove(0);
        let key = values(source, "RegistryValue", "Key").remove(0);
        [code, key, values(source, "Component", "Guid").remove(2)]
    };
    assert_eq!(
        lasting(&libre),
        [
            "385877E1-36D5-59FC-8DFC-6F4D5530E99B",
            r"SOFTWARE\oxtpack\a",
            "AA6897D4-11D5-5762-A235-E7AC1BE890B4"
        ]
    );
    assert_eq!(
        lasting(&apache),
        [
            "B67B1A22-8C7E-5F2C-AB3E-C8BCD5EFE23F",
            r"SOFTWARE\oxtpack\a for OpenOffice",
            "12CB403F-C34E-53B7-BA87-52F09667C0D0"
        ]
    );
}

#[test]
fn the_json_the_record_and_the_summary_give_the_codes_and_features() {
    let sandbox = Sandbox::new();
    sandbox.add(
        "in/dict-xx.oxt",
        &Oxt::new("fr", "1").title("French").dictionary("F"),
    );
    sandbox.add("in/tool.oxt", &Oxt::new("tool", "1").title("A tool"));
    let command = "build in --name set --version 2027.1 --format wix-product";
    let report = sandbox.json(0, command);
    let summary = sandbox.ok(&format!("oxtpack {command} --verbose"));
    // The record keeps them when another format is added to the release.
    sandbox.ok("oxtpack build in --name set --version 2027.1 --format tar");
    let record: Value = serde_json::from_str(&sandbox.read("dist/set-2027.1.json")).unwrap();
    assert_eq!(record["format"], 2);

    let source = sandbox.read("dist/set-product.wxs");
    let code = |attribute| format!("{{{}}}", values(&source, "Product", attribute)[0]);
    let french = values(&source, "Feature", "Id").pop().unwrap();
    for (field, expected) in [
        ("product_code", code("Id")),
        ("upgrade_code", code("UpgradeCode")),
        ("product_version", "27.1.0".to_owned()),
    ] {
        assert_contains(&summary, &expected);
        for document in [&report, &record] {
            assert_eq!(installer(document)[field], expected);
            assert!(document["artifacts"][0].get(field).is_none());
        }
    }
    assert_contains(&summary, "3010");
    assert_contains(&summary, &format!("{french}  dict-xx  French"));
    let features = json!([
        {"id": "Ext_tool", "title": "A tool", "directory": "tool", "default": true},
        {"id": "Group_Dictionaries", "title": "Dictionaries", "directory": null},
        {"id": french, "title": "French", "directory": "dict-xx", "default": true},
    ]);
    for document in [&report, &record] {
        assert_eq!(installer(document)["features"], features);
    }
}

#[test]
fn the_product_code_changes_with_all_that_is_installed_or_shown() {
    let sandbox = Sandbox::new();
    sandbox.add("a/", &Oxt::sound());
    let code = |package: &str, extension: &str| {
        let config = format!("[package]\n{package}\n[[extension]]\nsource = 'a'\n{extension}");
        sandbox.write("oxtpack.toml", config);
        let report = sandbox.ok("SOURCE_DATE_EPOCH=1 oxtpack build --format wix-product --json");
        installer(&serde_json::from_str(&report).unwrap())["product_code"].to_string()
    };
    assert_eq!(code("", ""), code("", ""));
    let mut seen = BTreeSet::from([code("", "")]);
    for key in [
        "name = 'A'",
        "version = 2",
        "msi-version = 2",
        "release = 2",
        "summary = 'x'",
        "vendor = 'x'",
        "url = 'https://x'",
        "description = 'x'",
    ] {
        assert!(seen.insert(code(key, "")), "{key}");
    }
    for key in ["group = 'x'", "default = false", "directory = 'x'"] {
        assert!(seen.insert(code("", key)), "{key}");
    }
    // An extension's own digest leaves out empty folders and `__pycache__`.
    for change in [
        "mkdir a/__pycache__",
        "echo 1 >a/__pycache__/x",
        "echo 2 >a/__pycache__/x",
    ] {
        sandbox.ok(change);
        assert!(seen.insert(code("", "")), "{change}");
    }
}

#[test]
fn long_text_is_cut_to_fit() {
    let sandbox = Sandbox::new();
    // The emoji would take the 64th and the 65th unit.
    let title = format!("{}😀", "é".repeat(63));
    sandbox.add("a.oxt", &Oxt::new("a", "1").title(&title));
    sandbox.add("b.oxt", &Oxt::new("b", "1").title("b"));
    let long = |letter: &str| letter.repeat(300);
    let (summary, vendor, group) = (long("s"), long("v"), long("g"));
    sandbox.write(
        "oxtpack.toml",
        format!(
            "[package]\nname = 'set'\nsummary = '{summary}'\nvendor = '{vendor}'\n\
             [[extension]]\nsource = 'a.oxt'\ngroup = '{group}1'\n\
             [[extension]]\nsource = 'b.oxt'\ngroup = '{group}2'"
        ),
    );
    assert_eq!(
        findings(&sandbox.json(0, "build --format wix-product")),
        NONE
    );
    let source = sandbox.read("dist/set-product.wxs");
    assert_eq!(values(&source, "Product", "Name"), [&summary[..63]]);
    assert_eq!(values(&source, "Product", "Manufacturer"), [&vendor[..255]]);
    assert_eq!(
        values(&source, "Feature", "Title"),
        [
            &summary[..63],
            &group[..64],
            &"é".repeat(63),
            &group[..64],
            "b"
        ]
    );
    assert_eq!(
        BTreeSet::from_iter(values(&source, "Feature", "Id")).len(),
        5
    );
}

#[test]
fn a_path_that_is_too_long_in_the_usual_folder_is_refused() {
    let sandbox = Sandbox::new();
    for (flags, root) in [
        ("", r"C:\Program Files\LibreOffice"),
        (
            "--platform windows_x86",
            r"C:\Program Files (x86)\LibreOffice",
        ),
        ("--target apache", r"C:\Program Files (x86)\OpenOffice 4"),
    ] {
        for (length, expected) in [(259, None), (260, Some("error long-windows-path"))] {
            let name = "n".repeat(length - root.len() - r"\share\extensions\a\e\".len());
            sandbox.add("a.oxt", &Oxt::sound().file(&format!("é/{name}"), ""));
            assert_verdict(&sandbox, flags, expected);
        }
    }
}
