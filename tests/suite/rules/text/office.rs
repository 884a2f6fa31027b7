//! Findings about an installed office.

use insta::assert_snapshot;

use crate::support::*;

#[test]
#[rustfmt::skip]
fn install_and_remove() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    sandbox.add("office/share/extensions/foreign/", &Oxt::new("foreign", "1"));
    sandbox.add("tool.oxt", &Oxt::new("tool", "2"));
    sandbox.ok("oxtpack install tool.oxt --office office");
    sandbox.add("changed.oxt", &Oxt::new("tool", "2").file("more", ""));
    sandbox.add("older.oxt", &Oxt::new("tool", "1"));
    sandbox.add("successor.oxt", &Oxt::new("foreign", "2"));
    sandbox.add("foreign.oxt", &Oxt::new("namesake", "1"));
    sandbox.write("oxtpack.toml", "[[extension]]\nsource = 'tool.oxt'\ndirectory = 'elsewhere'");
    for (title, arguments) in [
        ("same version", "install changed.oxt"),
        ("lower version", "install older.oxt"),
        ("lower version, forced", "install older.oxt --force --dry-run"),
        ("check against no receipt", "check successor.oxt"),
        ("install over no receipt", "install successor.oxt"),
        ("remove with no receipt", "remove foreign"),
        ("directory of another", "check foreign.oxt"),
        ("second directory", "check"),
        ("unknown name", "remove zzzzzz"),
        ("misspelt name", "remove org.example.tol"),
    ] {
        transcript.record(title, &sandbox, &format!("{arguments} --office office --verbose"));
    }
    assert_snapshot!(transcript);
}

#[test]
#[rustfmt::skip]
fn status() {
    let mut transcript = Transcript::default();
    for (title, installed) in [
        ("character in a directory", vec![("my tool", Oxt::sound())]),
        ("ending of a directory", vec![("tool.py", Oxt::sound())]),
        ("letter case", vec![("Tool", Oxt::new("a", "1")), ("tool", Oxt::new("b", "1"))]),
        ("no x bit", vec![("tool", Oxt::sound().item("executable", "run", ""))]),
        ("no description", vec![("tool", Oxt::sound().without(DESCRIPTION))]),
    ] {
        let sandbox = Sandbox::new();
        for (directory, oxt) in installed {
            sandbox.add(&format!("office/share/extensions/{directory}/"), &oxt);
        }
        transcript.record(title, &sandbox, "status --office office --verbose");
    }
    assert_snapshot!(transcript);
}

/// An office whose two programs are these scripts. They run beside the folder `extensions`.
fn stand_in(sandbox: &Sandbox, soffice: &str, unopkg: &str) {
    for (name, script) in [("soffice.bin", soffice), ("unopkg", unopkg)] {
        sandbox.write("script", format!("#!/bin/sh\n{script}\n"));
        sandbox.ok(&format!(
            "mkdir -p office/program; install script office/program/{name}"
        ));
    }
}

#[test]
#[rustfmt::skip]
fn verify() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    sandbox.add("a.oxt", &Oxt::sound().python("x"));
    sandbox.add("b.oxt", &Oxt::new("b", "1"));
    let listing = |path| format!("echo 'URL: vnd.sun.star.expand:$BUNDLED_EXTENSIONS/{path}'; echo 'is registered: yes'\n");
    for (title, arguments, soffice, unopkg) in [
        ("crash", "a.oxt", "[ ! -d extensions/a ] || { echo 'Fatal exception' >&2; exit 1; }", String::new()),
        ("restarts", "a.oxt", "[ ! -d extensions/a ] || exit 81", String::new()),
        ("hang", "a.oxt --timeout 2", "[ ! -d extensions/a ] || sleep 600", String::new()),
        ("crash of a pair", "a.oxt b.oxt", "[ ! -d extensions/a ] || [ ! -d extensions/b ]", ["a", "a/a.xcu", "a/b.py", "b", "b/a.xcu"].map(listing).concat()),
        ("not listed", "a.oxt", "", String::new()),
        ("nothing registered", "a.oxt", "", listing("a")),
        ("part registered", "a.oxt", "", ["a", "a/a.xcu"].map(listing).concat()),
    ] {
        stand_in(&sandbox, soffice, &unopkg);
        transcript.record(title, &sandbox, &format!("verify {arguments} --office office --verbose"));
    }
    assert_snapshot!(transcript);
}

#[test]
#[rustfmt::skip]
fn what_a_run_leaves_behind() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.ok("oxtpack build a.oxt --format deb");
    sandbox.add("a.oxt", &Oxt::sound().file("more", ""));
    transcript.record("a package of other content", &sandbox, "build a.oxt --format dir");
    sandbox.write("dist/share/extensions/.oxtpack-staging/journal.json", "");
    transcript.record("status after a kill", &sandbox, "status --office dist");
    transcript.record("a dry run after a kill", &sandbox, "remove a --office dist --dry-run");
    assert_snapshot!(transcript);
}
