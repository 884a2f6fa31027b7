//! Files that the released program wrote open whole.

use serde_json::{Value, json};

use super::released_files;
use crate::support::*;

const CHANGE: &[&str] = &["change", "identifier", "directory", "from", "to"];
const EXTENSION: &[&str] = &["directory", "identifier", "version"];

fn edit(sandbox: &Sandbox, path: &str, old: &str, new: &str) {
    let text = sandbox.read(path);
    assert_contains(&text, old);
    sandbox.write(path, text.replace(old, new));
}

fn assert_version_is_not_bumped(report: &Value) {
    let found = findings(report);
    assert!(
        found.contains(&"error version-not-bumped".into()),
        "{found:?}"
    );
}

#[test]
fn a_config_from_init_builds_the_same_files() {
    let sandbox = released_files();
    let report = sandbox.json(0, "build");
    assert_eq!(report["record"], "dist/acme-1.0.json");
    assert_eq!(directories(&report), ["dictionary", "legacy", "tool"]);
    for directory in directories(&report) {
        let files = |root| sandbox.snapshot(&format!("{root}/share/extensions/{directory}"));
        assert_eq!(files("dist").contents(), files("office").contents());
    }
}

#[test]
fn the_settings_that_init_left_as_comments_work() {
    let sandbox = released_files();
    sandbox.ok("sed -i -E 's/^# ([a-z0-9-]+ = )/\\1/' oxtpack.toml");
    let report = sandbox.json(0, "build --format deb");
    assert_eq!(
        fields(&report["artifacts"], &["path"]),
        ["dist/libreoffice-acme_1.0-1_all.deb"]
    );
}

#[test]
fn receipts_tell_intact_from_modified() {
    let sandbox = released_files();
    sandbox.write("office/share/extensions/tool/__pycache__/a.pyc", "");
    let conditions = || {
        let status = sandbox.json(0, "status --office office");
        fields(&status["extensions"], &["directory", "condition"])
    };
    assert_eq!(
        conditions(),
        [
            "dictionary intact",
            "foreign no-receipt",
            "legacy intact",
            "tool intact"
        ]
    );
    sandbox.write("office/share/extensions/tool/bin.txt", "edited");
    assert_eq!(conditions()[3], "tool modified");
}

#[test]
fn installing_the_same_inputs_changes_nothing() {
    let sandbox = released_files();
    let before = sandbox.snapshot("office");
    assert_eq!(
        fields(
            &sandbox.json(0, "install --office office")["actions"],
            CHANGE
        ),
        [
            "unchanged org.example.dictionary dictionary 1.5 1.5",
            "unchanged org.example.legacy legacy 1.0 1.0",
            "unchanged org.example.tool tool 2.0 2.0",
        ]
    );
    assert_eq!(sandbox.snapshot("office"), before);
}

#[test]
fn receipts_permit_an_upgrade_and_a_removal() {
    let sandbox = released_files();
    sandbox.write("vendor/tool/bin.txt", "edited");
    let install = "install vendor/tool --office office";
    assert_version_is_not_bumped(&sandbox.json(1, install));
    edit(&sandbox, "vendor/tool/description.xml", "2.0", "2.1");
    assert_eq!(
        fields(&sandbox.json(0, install)["actions"], CHANGE),
        ["upgraded org.example.tool tool 2.0 2.1"]
    );
    sandbox.ok("oxtpack remove dictionary org.example.legacy --office office");
    assert_eq!(
        sandbox.list("office/share/extensions"),
        ["foreign", "tool", "tool.oxtpack.json"]
    );
}

#[test]
fn a_record_tells_the_same_content_from_other() {
    let sandbox = released_files();
    let check = "check --previous acme-1.0.json";
    assert_eq!(sandbox.json(0, check)["changes"], json!([]));
    sandbox.write("vendor/tool/bin.txt", "edited");
    let report = sandbox.json(1, check);
    assert_version_is_not_bumped(&report);
    assert_eq!(
        fields(&report["changes"], CHANGE),
        ["replaced org.example.tool tool 2.0 2.0"]
    );
}

#[test]
fn a_record_gives_the_changes_and_keeps_the_directories() {
    let sandbox = released_files();
    sandbox.add("next/new.oxt", &Oxt::new("new", "1"));
    sandbox.add("next/renamed.oxt", &Oxt::new("tool", "2.1"));
    sandbox.add("next/words.oxt", &Oxt::new("dictionary", "1.4"));
    let report = sandbox.json(0, "build next --previous acme-1.0.json");
    assert_eq!(
        fields(&report["changes"], CHANGE),
        [
            "downgraded org.example.dictionary dictionary 1.5 1.4",
            "added org.example.new new null 1",
            "upgraded org.example.tool tool 2.0 2.1",
            "removed org.example.legacy legacy 1.0 null",
        ]
    );
    assert_eq!(directories(&report), ["new", "tool", "dictionary"]);
}

#[test]
fn a_record_with_targets_says_what_an_upgrade_must_outrank_and_remove() {
    let sandbox = released_files();
    edit(&sandbox, "targets.toml", "dictionary-1.5", "tool");
    let build = "build --config targets.toml --previous acme-1.0+beta.json --version";
    // Machines have the pre-release as `1.0+beta`.
    let refused = findings(&sandbox.json(1, &format!("{build} 1.0")));
    assert!(refused.contains(&"error package-version-not-raised".into()));
    let report = sandbox.json(0, &format!("{build} 1:1.0"));
    assert_eq!(
        fields(&report["changes"], &["change", "directory", "targets"]),
        [r#"removed dictionary ["debian","windows"]"#]
    );
    assert!(sandbox.exists("dist/debian/libreoffice-dictionary_1.5+empty-1_all.deb"));
    let record: Value = sandbox.read("acme-1.0+beta.json").parse().unwrap();
    let code = |of: &Value| fields(&of["artifacts"], &["upgrade_code"]).pop().unwrap();
    assert!(code(&record).starts_with('{'));
    assert_eq!(code(&report), code(&record));
}

/// Only this uses the record's artifacts.
#[test]
fn a_record_in_the_output_folder_says_what_is_stale() {
    const SHA256_OF_NOTHING: &str =
        "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";
    let sandbox = released_files();
    sandbox.ok("cp -R office dist; cp acme-1.0.json dist");
    // The packages are not kept, so empty files stand in for them, and the record gets their digest.
    let record: Value = serde_json::from_str(&sandbox.read("acme-1.0.json")).unwrap();
    for digest in fields(&record["artifacts"], &["sha256"]) {
        edit(&sandbox, "dist/acme-1.0.json", &digest, SHA256_OF_NOTHING);
    }
    let stale = [
        "acme-1.0.tar.gz",
        "acme-1.0-1.x86_64.rpm",
        "acme_1.0-1_all.deb",
    ];
    for name in stale {
        sandbox.write(&format!("dist/{name}"), "");
    }
    sandbox.ok(
        "oxtpack build vendor/tool --name acme --version 1.0 --platform linux_x86_64 \
                --format dir,tar,rpm,deb --split --target collabora --compression zstd",
    );
    for name in stale {
        assert!(!sandbox.exists(&format!("dist/{name}")), "{name}");
    }
    assert_eq!(
        sandbox.list("dist/share/extensions"),
        ["foreign", "tool", "tool.oxtpack.json"]
    );
}

fn sync(sandbox: &Sandbox) -> Value {
    let changes = sandbox.json(0, "sync --office office --state state");
    assert_eq!(changes["warnings"], json!([]));
    changes
}

#[test]
fn a_sync_state_gives_no_false_change() {
    let changes = sync(&released_files());
    // The copy has other inodes than the stamp, so the database is read too.
    assert_eq!(changes["scanned"], true);
    assert_eq!(changes["restart"], false);
    assert_eq!(changes["added"], json!([]));
    assert_eq!(changes["removed"], json!([]));
}

#[test]
fn a_sync_state_shows_a_real_change() {
    let sandbox = released_files();
    sandbox.ok("rm -r office/share/extensions/foreign");
    sandbox.add("office/share/extensions/new/", &Oxt::new("new", "1"));
    edit(
        &sandbox,
        "office/share/extensions/tool/description.xml",
        "2.0",
        "2.1",
    );
    let changes = sync(&sandbox);
    assert_eq!(changes["restart"], true);
    assert_eq!(
        fields(&changes["added"], EXTENSION),
        ["new org.example.new 1", "tool org.example.tool 2.1"]
    );
    assert_eq!(
        fields(&changes["removed"], EXTENSION),
        [
            "foreign org.openoffice.legacy.foreign ",
            "tool org.example.tool 2.0"
        ]
    );
}
