//! Which extensions a folder, a glob and a config from `init` stand for.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;

use crate::support::*;

fn sources(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let report = sandbox.json(0, &format!("check {arguments}"));
    fields(&report["extensions"], &["source"])
}

fn add_as(sandbox: &Sandbox, name: &[u8], oxt: &Oxt) {
    let path = sandbox.path("").join(OsStr::from_bytes(name));
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, oxt.zip()).unwrap();
}

#[test]
fn an_oxt_inside_an_unzipped_extension_is_its_content() {
    let sandbox = Sandbox::new();
    sandbox.add("in/a/", &Oxt::new("a", "1"));
    sandbox.add("in/b/", &Oxt::new("b", "1"));
    sandbox.add("in/b/samples/c.oxt", &Oxt::new("c", "1"));
    assert_eq!(sources(&sandbox, "in"), ["in/a", "in/b"]);
}

#[test]
fn a_mixed_folder_gives_each_extension_once() {
    let sandbox = Sandbox::new();
    for (name, identifier) in [
        ("in/only-unzipped/", "a"),
        ("in/only-zipped.oxt", "b"),
        ("in/src/", "c"),
        ("in/out/c-1.oxt", "c"),
        ("in/d/", "d"),
        ("in/d/build/d.oxt", "d"),
        ("in/template/", "@ID@"),
        ("in/template.oxt", "e"),
        ("in/namesake/", "f"),
        ("in/namesake.oxt", "g"),
    ] {
        sandbox.add(name, &Oxt::new(identifier, "1"));
    }
    sandbox.write("in/out/META-INF/MANIFEST.MF", "");
    let expected = [
        "in/d/build/d.oxt",
        "in/namesake",
        "in/namesake.oxt",
        "in/only-unzipped",
        "in/only-zipped.oxt",
        "in/out/c-1.oxt",
        "in/template.oxt",
    ];
    assert_eq!(sources(&sandbox, "in"), expected);
}

#[test]
fn a_glob_crosses_folders_and_passes_over_hidden_names_and_bad_links() {
    let sandbox = Sandbox::new();
    for (index, name) in ["v/a.oxt", "v/x/y/B.OXT", "v/.git/c.oxt", "v/.d.oxt", "w/e/"]
        .iter()
        .enumerate()
    {
        sandbox.add(name, &Oxt::new(&index.to_string(), "1"));
    }
    sandbox.ok("ln -s .. v/x/up; ln -s nowhere v/gone; ln -s self v/self; touch w/README");
    for (glob, expected) in [
        ("**/*.oxt", &["v/a.oxt", "v/x/y/B.OXT"][..]),
        ("v/x/y/../y/[a-c].oxt", &["v/x/y/../y/B.OXT"]),
        ("./*/a.oxt", &["v/a.oxt"]),
        ("w/**", &["w/e"]),
        ("w/*/", &["w/e"]),
    ] {
        sandbox.write("oxtpack.toml", format!("[[extension]]\nsource = '{glob}'"));
        assert_eq!(sources(&sandbox, ""), expected, "{glob}");
    }
}

#[test]
fn a_glob_takes_names_that_are_not_utf_8() {
    let sandbox = Sandbox::new();
    add_as(&sandbox, b"[\xff]/a.oxt", &Oxt::new("a", "1"));
    add_as(&sandbox, b"[\xff]/\xfe/b\xe4.oxt", &Oxt::new("b", "1"));
    add_as(&sandbox, b"[\xff]/other\xff", &Oxt::new("c", "1"));
    sandbox.write("config", "[[extension]]\nsource = '**/*.oxt'");
    sandbox.ok("mv config ./*/");
    let report = sandbox.json(0, "build --config */config");
    assert_eq!(directories(&report), ["a", "b"]);
}

#[test]
fn check_finds_what_init_found() {
    let names: [&[u8]; 14] = [
        b"a\xff.oxt",
        b"\xfe/.\xfd/../in.oxt",
        b"back\\slash.oxt",
        b"line\nbreak [1].oxt",
        b"\x1b\x7f\t.oxt",
        b"*.oxt",
        b"[.oxt",
        b"'''\"\"\" #.oxt",
        b"100%.oxt",
        b"one/same.oxt",
        b"two/same.oxt",
        b"taken.oxt",
        "辞書.oxt".as_bytes(),
        "工具.oxt".as_bytes(),
    ];
    for folder in [&b"\xff"[..], b"_", b"-a b\n", "辞".as_bytes(), &[b'x'; 200]] {
        let sandbox = Sandbox::new();
        let add = |name: &[u8], oxt: &Oxt| add_as(&sandbox, &[folder, b"/", name].concat(), oxt);
        for name in names {
            add(name, &Oxt::sound().without(DESCRIPTION));
        }
        add(b"z.oxt", &Oxt::new("taken", "1"));
        let printed = sandbox.ok("cd ./*/; oxtpack init >/dev/null; oxtpack check --json");
        let report: serde_json::Value = serde_json::from_str(&printed).unwrap();
        assert_eq!(directories(&report).len(), names.len() + 1);
    }
}

#[test]
fn init_refuses_a_file_that_no_glob_can_single_out() {
    let sandbox = Sandbox::new();
    add_as(&sandbox, b"a\xff.oxt", &Oxt::new("a", "1"));
    sandbox.add("ab.oxt", &Oxt::new("b", "1"));
    let run = sandbox.run("oxtpack init").exits(2);
    run.says(r#"cannot name "a\xFF.oxt""#).says("rename it");
    assert!(!sandbox.exists("oxtpack.toml"));
}
