//! What oxtpack passes, a real office runs.

use crate::support::*;
use crate::{build, inputs, sync, windows_packages};

fn listed(list: &serde_json::Value) -> Vec<String> {
    let mut rows = fields(list, &["directory", "identifier", "version"]);
    rows.sort();
    rows
}

#[track_caller]
fn assert_runs_all(office: &Office, report: &serde_json::Value) {
    let profile = &office.profile;
    assert_eq!(office.start(), listed(&report["extensions"]), "{profile}");
    assert_eq!(
        office.registered().len(),
        directories(report).len(),
        "{profile}"
    );
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_the_example_runs() {
    let sandbox = Sandbox::new();
    let report = sandbox.json(0, "build --config \"$EXAMPLE\" --format dir");
    assert_eq!(directories(&report).len(), 4);
    assert_runs_all(&Office::new(&sandbox, "dist"), &report);
}

#[test]
#[ignore = "needs Debian's office, rpm, wixl and msitools"]
fn with_tools_the_example_runs_from_every_format() {
    let sandbox = Sandbox::new();
    let report = sandbox.json(0, "build --config \"$EXAMPLE\"");
    assert_eq!(directories(&report).len(), 4);
    sandbox.write("dist/host.wxs", windows_packages::HOST);
    sandbox.ok(
        "umask 022; mkdir tar rpm; tar xzpf dist/*.tar.gz -C tar
         rpm --root \"$PWD/rpm\" -i dist/*.rpm
         cd dist; wixl -a x64 -o ../a.msi host.wxs example-extensions.wxs; msiextract -C ../msi ../a.msi",
    );
    let files = |root: &str| sandbox.snapshot(&format!("{root}/share/extensions"));
    for root in ["tar", "rpm/usr/lib64/libreoffice", "msi/Office"] {
        match root {
            "msi/Office" => assert_eq!(files(root).contents(), files("dist").contents()),
            _ => assert_eq!(files(root), files("dist")),
        }
        assert_runs_all(&Office::debians(&sandbox, root), &report);
    }
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_awkward_names_and_a_repaired_bundle_run() {
    let sandbox = Sandbox::new();
    build::add_awkward_names(&sandbox);
    sandbox.add("old.zip", &inputs::legacy_bundle());
    sandbox.write(
        "oxtpack.toml",
        format!("{}\n[[extension]]\nsource = 'in'", inputs::LEGACY_CONFIG),
    );
    let report = sandbox.json(0, "build");
    assert_eq!(directories(&report).len(), 9);
    // What a killed `install` leaves behind is nothing to the office.
    sandbox.ok(
        "cd dist/share/extensions; mkdir -p .oxtpack-staging/new; cp -r old .oxtpack-staging/new",
    );
    assert_runs_all(&Office::new(&sandbox, "dist"), &report);
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_the_offices_database_holds_what_sync_and_status_say() {
    for uses_unopkg in [false, true] {
        let sandbox = Sandbox::new();
        sandbox.mkdir("root/share/extensions");
        let office = Office::new(&sandbox, "root");
        office.start();
        sandbox.add("a.oxt", &Oxt::new("a", "1"));
        sandbox.add("b.oxt", &Oxt::new("b", "1").library("L"));
        sandbox.add("a-2.oxt", &Oxt::new("a", "2"));
        for (step, expected) in [
            ("install a.oxt b.oxt", &["+a 1", "+b 1"][..]),
            ("install a-2.oxt", &["-a 1", "+a 2"]),
            ("remove b", &["-b 1"]),
        ] {
            sandbox.ok(&format!("oxtpack {step} --office root"));
            let status = format!("status --office root --profile {}", office.profile);
            let profile = sandbox.snapshot(&office.profile);
            assert_eq!(
                sync::changes(&sandbox.json(0, &status)["next_start"]),
                expected
            );
            assert_eq!(
                sync::changes(&sandbox.json(0, "sync --office root --state state")),
                expected
            );
            assert!(sandbox.snapshot(&office.profile) == profile);
            match uses_unopkg {
                true => drop(office.unopkg("list --bundled")),
                false => drop(office.start()),
            }
            let status = sandbox.json(0, &status);
            assert_eq!(office.database(), listed(&status["extensions"]), "{step}");
            assert_eq!(sync::changes(&status["next_start"]), [""; 0]);
        }
    }
}

#[test]
#[ignore = "needs LibreOffice and rpm"]
fn with_office_an_upgrade_in_place_is_noticed_with_no_touch() {
    for install in [
        "tar xzf dist/a-$V.tar.gz -C root",
        "rpm --root \"$PWD/root\" -U dist/a-$V-1.*.rpm",
    ] {
        let sandbox = Sandbox::new();
        sandbox.mkdir("root");
        let office = Office::new(&sandbox, "root");
        for (version, expected) in [("1", &["+a 1"][..]), ("2", &["-a 1", "+a 2"])] {
            sandbox.add("a.oxt", &Oxt::new("a", version));
            // `unopkg` compares whole seconds.
            sandbox.ok(&format!(
                "V={version}; oxtpack build a.oxt --format tar,rpm --prefix /; sleep 1.1; {install}"
            ));
            assert_eq!(
                sync::changes(&sandbox.json(0, "sync --office root --state state")),
                expected
            );
            office.unopkg("list --bundled");
            assert_eq!(office.database(), [format!("a org.example.a {version}")]);
        }
    }
}

#[test]
#[ignore = "needs LibreOffice, python3-uno and root"]
fn with_office_status_knows_which_copy_the_office_uses() {
    let sandbox = Sandbox::new();
    sandbox.mkdir("root/share/uno_packages/cache");
    let office = Office::new(&sandbox, "root");
    for name in ["alone", "by-shared", "by-user", "disabled", "empty", "gone"] {
        sandbox.add(&format!("in/{name}.oxt"), &Oxt::new(name, "2"));
    }
    sandbox.ok("oxtpack install in --office root");
    office.start();
    for name in ["by-shared", "gone"] {
        sandbox.add("shared.oxt", &Oxt::new(name, "3"));
        office.unopkg("add --shared shared.oxt");
    }
    for oxt in [
        Oxt::new("by-user", "1"),
        Oxt::new("disabled", "1"),
        Oxt::new("empty", "1").without("a.xcu"),
    ] {
        sandbox.add("user.oxt", &oxt);
        office.add_for_user("user.oxt");
    }
    office.unopkg("remove --shared org.example.gone");
    office.disable("org.example.disabled");
    office.start();

    assert_eq!(office.registered(), ["alone", "disabled", "empty", "gone"]);
    // Those starts were root's, and 26.8 writes a database anew, which its owner then cannot.
    sandbox.ok(&format!("chown -R 65534 {}", office.profile));
    for profile in [office.profile.clone(), format!("{}/user", office.profile)] {
        let status = sandbox.json(0, &format!("status --office root --profile {profile}"));
        let hidden = fields(
            &status["next_start"]["hidden"],
            &[
                "directory",
                "hidden_by",
                "hiding_version",
                "hiding_copy_is_older",
            ],
        );
        assert_eq!(hidden, ["by-shared shared 3 false", "by-user user 1 true"]);
    }
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_status_knows_that_a_rejected_extension_stays_hidden_when_mended() {
    let sandbox = Sandbox::new();
    let office = Office::new(&sandbox, "root");
    for oxt in [Oxt::sound().platform("windows_x86"), Oxt::sound()] {
        sandbox.add("root/share/extensions/a/", &oxt);
        assert_eq!(office.start(), [""; 0]);
    }
    let status = sandbox.json(
        0,
        &format!("status --office root --profile {}", office.profile),
    );
    assert_eq!(
        listed(&status["next_start"]["rejected"]),
        ["a org.example.a 1.0"]
    );
}
