//! `supersede`, and the move to another series of the office.

use crate::manual::blocks;
use crate::support::*;

const COMPANION: &str = "oxtpack.supersede.org.example.tool";

fn superseding() -> Sandbox {
    let (sandbox, [config]) = (
        Sandbox::with_vendor(),
        blocks("docs/upgrades.md#from-per-user-installs"),
    );
    sandbox.write("oxtpack.toml", config);
    sandbox
}

#[test]
fn the_companion_is_in_its_owners_package_and_feature() {
    let sandbox = superseding();
    for flags in ["--out whole", "--split --out split"] {
        sandbox.ok(&format!(
            "oxtpack build --format deb,rpm --target tdf --office-version 25.2 --deny warnings {flags}"
        ));
    }
    for out in ["whole", "split"] {
        let record: serde_json::Value =
            serde_json::from_str(&sandbox.read(&format!("{out}/tool-1.4.json"))).unwrap();
        let artifacts = record["artifacts"].as_array().unwrap();
        assert_eq!(artifacts.len(), 2);
        for artifact in artifacts {
            assert_contains(
                &artifact["packages"][0]["extensions"].to_string(),
                COMPANION,
            );
        }
    }
    assert_contains(
        &sandbox.ok("oxtpack build --format spec --target fedora >&2; cat dist/*.spec"),
        "libreoffice-pyuno",
    );
    let record = sandbox.ok("oxtpack build --format msi --out msi >&2; cat msi/tool-1.4.json");
    let record: serde_json::Value = serde_json::from_str(&record).unwrap();
    assert_eq!(
        fields(&record["artifacts"][0]["features"], &["directory"]),
        ["tool"]
    );
    let audit = sandbox.json(0, "audit");
    assert_contains(
        &audit["extensions"][1]["modifications"].to_string(),
        "own copy below 1.4",
    );
    assert_contains(
        &audit["extensions"][0]["autostarts"].to_string(),
        "OnStartApp",
    );
}

#[test]
fn the_companion_comes_and_goes_with_its_owner() {
    let (sandbox, office) = (superseding(), "--office root/usr/lib/libreoffice");
    let has_it = |command: &str| {
        sandbox.ok(&format!("oxtpack {command} {office}"));
        sandbox.exists(&format!(
            "root/usr/lib/libreoffice/share/extensions/{COMPANION}"
        ))
    };
    assert!(has_it("install"));
    assert!(!has_it("remove tool"));
    assert!(has_it("install"));
    sandbox.write("plain.toml", "[[extension]]\nsource = 'vendor/tool.oxt'\n");
    assert!(!has_it("install --config plain.toml"));
}

/// If this fails, raise `EDITION` in `src/prepare/supersede.rs`.
#[test]
fn a_companions_content_changes_only_with_its_version() {
    let audit = superseding().json(0, "audit");
    assert_eq!(
        fields(&audit["extensions"], &["version", "digest"])[0],
        "1.1.4 f0ff462e47ab3ac004e5dce08ce178712efa93c995675daec7679ced852df3ca"
    );
}

#[test]
fn a_new_series_is_said_to_upgrade_nothing() {
    let sandbox = Sandbox::with_vendor();
    let [steps] = blocks("docs/upgrades.md#before-a-major-upgrade-of-the-office");
    let build = "oxtpack build vendor/ --name acme --version 2.1 --format deb --target tdf --office-version 25.2";
    sandbox.ok(build);
    let (said, same) = (
        "nothing upgrades `libobasis25.2-extension-acme`",
        format!("{build} --previous dist/acme-2.1.json 2>&1"),
    );
    assert!(!sandbox.ok(&same).contains("nothing upgrades"));
    assert_contains(&sandbox.ok(&format!("exec 2>&1\n{steps}")), said);
}

#[test]
#[ignore = "needs LibreOffice with Python, and root"]
fn with_office_only_an_older_copy_goes_and_only_with_a_backup() {
    let sandbox = Sandbox::new();
    let mut office = Office::new(&sandbox, "dist");
    office.profile = "profile".into();
    let oxt = |name: &str, version| Oxt::new(name, version).setting(name, version);
    let copies = [
        ("older", "1.9"),
        ("off", "1"),
        ("equal", "1.10.0"),
        ("newer", "2"),
        ("stuck", "1"),
        ("other", "1"),
    ];
    for (name, version) in copies {
        sandbox.add(&format!("own/{name}.oxt"), &oxt(name, version));
        sandbox.add(&format!("new/{name}.oxt"), &oxt(name, "1.10"));
    }
    sandbox.mkdir("dist/share/extensions");
    sandbox.skip_graphics_tests(&office.profile);
    office.add_for_user("own/*.oxt");
    office.disable("org.example.off");
    let (settings, backups) = (
        "profile/user/registrymodifications.xcu",
        "profile/user/superseded-extensions",
    );
    let chosen = "<item oor:path='/org.openoffice.Office.Embedding/MimeTypeClassIDRelations'>\
        <prop oor:name='off' oor:op='fuse' oor:type='xs:string'><value>my choice</value></prop></item></oor:items>";
    sandbox.write(
        settings,
        sandbox.read(settings).replace("</oor:items>", chosen),
    );
    // A file is where this backup's folder would be.
    sandbox.write(&format!("{backups}/org.example.stuck-1"), "");
    sandbox.write("oxtpack.toml", "[[extension]]\nsource = 'new'\nsupersede = true\nrevision = 2\n[[extension]]\nsource = 'new/other.oxt'\nsupersede = false\n");
    sandbox.ok("oxtpack build --format dir --out built; cp -r built/share/extensions dist/share");

    office.start();
    let own = || {
        let database = sandbox.ok("grep -ao 'org.example.[a-z]*' profile/user/uno_packages/cache/uno_packages.pmap | sort");
        database.replace("org.example.", "").replace('\n', " ")
    };
    assert_eq!(own(), "equal newer other stuck ");
    let registered = office.registered();
    assert!(
        ["off", "older"]
            .iter()
            .all(|name| registered.iter().any(|it| it == name)),
        "{registered:?}"
    );
    assert_contains(&sandbox.read(settings), "my choice");
    office.add_for_user(&format!("'{backups}/org.example.older-1.9/older.oxt'"));
    assert_eq!(own(), "equal newer older other stuck ");
}
