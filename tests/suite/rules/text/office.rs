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
fn owned_by_a_package() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    sandbox.add("tool.oxt", &Oxt::sound());
    sandbox.ok("mkdir -p opt/office; oxtpack install tool.oxt --office opt/office");
    sandbox.write("var/lib/dpkg/info/acme.list", "/opt/office/share/extensions/tool.oxtpack.json\n");
    transcript.record("remove", &sandbox, "remove tool --office opt/office");
    assert_eq!(findings(&sandbox.json(0, "remove tool --office opt/office --force")), ["warning owned-by-package"]);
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

#[test]
#[rustfmt::skip]
fn verify() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    let bare = |name| Oxt::new(name, "1").replace(MANIFEST, "configuration-data", "executable");
    sandbox.add("a.oxt", &bare("a"));
    sandbox.add("b.oxt", &bare("b"));
    sandbox.add("service.oxt", &bare("service").passive("x"));
    sandbox.add("absent.oxt", &bare("absent").entry("executable", "absent"));
    let failure = |call: &str, words: &str| format!("[[ $step != *{call} || ! -d extensions/a ]] || answer=$'\\025{words}'");
    for (title, arguments, at_start, at_step) in [
        ("crash", "a.oxt", "[ ! -d extensions/a ] || { echo \"Fatal: $PWD/extensions/a/x\" >&2; exit 1; }", ""),
        ("restarts", "a.oxt", "[ ! -d extensions/a ] || exit 81", ""),
        ("hang", "a.oxt --timeout 2", "[ ! -d extensions/a ] || sleep 600", ""),
        ("flood", "a.oxt", "[ ! -d extensions/a ] || yes $'\\n'", ""),
        ("crash of a pair", "a.oxt b.oxt", "[ ! -d extensions/a ] || [ ! -d extensions/b ] || exit 1", ""),
        ("crash in a step", "a.oxt b.oxt", "", "[[ $step != *extensions/a* ]] || exit 0"),
        ("no document", "a.oxt b.oxt", "", &failure("SaveDocument", "An exception occurred \\nType: com.sun.star.io.IOException\\nMessage: no filter.")),
        ("no macros", "a.oxt b.oxt", "[ ! -d extensions/a ] || { echo 'Error: source file could not be loaded'; exit; }", ""),
        ("not listed", "a.oxt", "", &failure("AreRegistered", "the office does not list the extension")),
        ("not registered", "a.oxt", "", "answer="),
        ("a service fails", "service.oxt", "", "[[ $step != *MakeImplementations ]] || answer=$'\\025no such library'"),
        ("no such file", "absent.oxt", "", ""),
    ] {
        sandbox.stand_in_office(at_start, at_step);
        transcript.record(title, &sandbox, &format!("verify {arguments} --office office --unconfined --verbose"));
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
