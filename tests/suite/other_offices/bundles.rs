//! The application bundle of macOS.

use super::*;

const APP: &str = "LibreOffice.app";

fn with_a_bundle() -> Sandbox {
    let sandbox = Sandbox::new();
    let write = |path, content: &[u8]| sandbox.write(&format!("{APP}/Contents/{path}"), content);
    write("MacOS/soffice", &mach_o(2));
    let main = branding("LibreOffice", "25.2.3.2");
    write("Resources/registry/main.xcd", main.as_bytes());
    write(
        "Resources/services/services.rdb",
        components("org.example.Own").as_bytes(),
    );
    sandbox.mkdir(&format!("{APP}/Contents/Resources/extensions"));
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox
}

#[test]
fn a_bundle_has_its_extensions_among_its_resources() {
    let sandbox = with_a_bundle();
    let before = sandbox.snapshot(APP);
    let synced = |change: &str| {
        let changes = sandbox.json(0, &format!("sync --office {APP} --state state"));
        fields(&changes[change], &["directory"])
    };
    assert_eq!(facts(&sandbox, APP), "25.2.3.2 macosx_aarch64");

    sandbox.ok(&format!("oxtpack install a.oxt --office {APP}"));
    assert!(sandbox.exists(&format!("{APP}/Contents/Resources/extensions/a/a.xcu")));
    assert_eq!(sandbox.list(APP), ["Contents"]);
    let status = sandbox.json(0, &format!("status --office {APP}"));
    assert_eq!(directories(&status), ["a"]);
    assert_eq!(synced("added"), ["a"]);

    sandbox.ok(&format!("oxtpack remove a --office {APP}"));
    assert_eq!(synced("removed"), ["a"]);
    assert_eq!(sandbox.snapshot(APP), before);
}

#[test]
fn a_bundle_gives_its_own_facts_and_is_not_started_elsewhere() {
    let sandbox = with_a_bundle();
    sandbox.add("own.oxt", &Oxt::sound().passive("org.example.Own"));
    assert_eq!(
        found(&sandbox, &format!("check own.oxt --office {APP}")),
        ["error duplicate-implementation"]
    );
    sandbox.add("toml.oxt", &importing("tomllib"));
    sandbox.mkdir(&format!(
        "{APP}/Contents/Frameworks/LibreOfficePython.framework/Versions/3.11"
    ));
    assert_eq!(
        found(&sandbox, &format!("check toml.oxt --office {APP}")),
        NONE
    );
    if cfg!(not(target_os = "macos")) {
        let run = sandbox.run(&format!("oxtpack verify a.oxt --office {APP}"));
        run.exits(2).says("it is made for `macosx_aarch64`");
    }
}

#[test]
fn a_folder_inside_an_office_is_refused_by_every_command() {
    let sandbox = with_a_bundle();
    sandbox.write("usual/program/soffice.bin", "");
    sandbox.mkdir("usual/share");
    let before = sandbox.snapshot("");
    for (root, inner) in [
        (APP, "Contents"),
        (APP, "Contents/MacOS"),
        (APP, "Contents/Resources"),
        (APP, "Contents/Resources/extensions"),
        ("usual", "share"),
    ] {
        for command in [
            "install a.oxt",
            "check a.oxt",
            "remove a",
            "status",
            "sync --state state",
        ] {
            let run = sandbox.run(&format!("oxtpack {command} --office {root}/{inner}"));
            let run = run.exits(2).says("is not the root of an office");
            run.says(&format!("/{root}\n"));
        }
    }
    assert_eq!(sandbox.snapshot(""), before);
}
