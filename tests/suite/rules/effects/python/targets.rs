//! What depends on the target's Python, and files of macros.

use super::*;

#[test]
fn the_target_says_which_python_it_is() {
    const DROPPED: &[&str] = &["warning python-dropped-module"];
    const NATIVE: &[&str] = &["warning python-native-module"];
    let top = |code| with(code, &[])(active("a"), "a");
    let built = |ending| importing(ending, elf(X86_64, 3, None))(active("a"), "a");
    let for_3_8 = built("cpython-38-x86_64-linux-gnu.so");
    let linux = |version| format!("--platform linux_x86_64 --office-version {version}");
    let windows = |version| format!("--platform windows_x86_64 --office-version {version}");
    for (oxt, target, expected) in [
        (&top("import cgi"), linux("25.2"), DROPPED),
        (
            &top("import cgi"),
            windows("25.2"),
            &["note python-dropped-module"],
        ),
        (&top("import cgi"), String::new(), DROPPED),
        (
            &top("import cgi").file("pythonpath/cgi.py", ""),
            linux("25.2"),
            &[],
        ),
        (
            &top("import cgi").file("pythonpath/cgi.py", ""),
            linux("7.4"),
            &[],
        ),
        (
            &top("import tomllib"),
            windows("7.4"),
            &["warning python-import"],
        ),
        (
            &top("import fcntl"),
            windows("7.4"),
            &["warning python-import"],
        ),
        (&top("import winreg"), windows("7.4"), &[]),
        (&top("import winreg"), String::new(), &[]),
        (&top("type Number = int"), linux("25.2"), &[]),
        (&top("print 'x'"), "--target apache".into(), &[]),
        (&for_3_8, linux("7.4 --target tdf"), &[]),
        (&for_3_8, linux("7.4"), NATIVE),
        (&for_3_8, windows("7.4"), NATIVE),
        (&built("abi3.so"), linux("25.2"), &[]),
    ] {
        assert_eq!(
            judged(oxt, &target),
            expected,
            "{target}: {}",
            oxt.text(TOOL)
        );
    }
}

#[test]
fn the_offices_own_python_is_older_and_lacks_modules() {
    const NEW: &[&str] = &["warning python-too-new"];
    const IMPORT: &[&str] = &["warning python-import"];
    for (code, version, expected) in [
        ("def f(a: str | None): pass", "24.8", NEW),
        ("def f(a: str | None): pass", "25.2", &[]),
        ("class A:\n    def f(self) -> list[int]: pass", "24.2", NEW),
        ("class A:\n    a: list[int]", "24.8", &[]),
        ("Number = int | float", "24.8", NEW),
        (
            "import functools\n@functools.cache\ndef f(): pass",
            "7.4",
            NEW,
        ),
        (
            "def f(a: 'str | None', b=1 | 2):\n    c: list[int] = []",
            "7.4",
            &[],
        ),
        ("list = [1]\nlist[0]", "7.4", &[]),
        (
            "try: from typing import Self\nexcept ImportError: pass",
            "7.4",
            &[],
        ),
        ("import sqlite3", "26.2", IMPORT),
        ("import sqlite3", "26.8", &[]),
    ] {
        let oxt = with(code, &[])(active("a"), "a");
        for target in ["--platform windows_x86_64", "--target tdf"] {
            let found = judged(&oxt, &format!("{target} --office-version {version}"));
            assert_eq!(found, expected, "{target} {version}: {code}");
        }
    }
    let postponed =
        importing("py", "from __future__ import annotations\na: str | None")(active("a"), "a");
    assert_eq!(
        judged(&postponed, "--target tdf --office-version 7.4"),
        [""; 0]
    );
    let database = with("import sqlite3", &[])(active("a"), "a");
    assert_eq!(
        judged(&database, "--platform linux_x86_64 --office-version 7.4"),
        [""; 0]
    );
}

#[test]
fn macros_are_read_as_their_provider_reads_them() {
    let faults = |content: &[u8]| {
        let oxt = Oxt::sound()
            .entry("framework-script", "s")
            .file("s/m.py", content);
        judged(&oxt.file("s/pythonpath/own.py", ""), "")
    };
    assert_eq!(
        faults(b"\xef\xbb\xbfimport own\nXSCRIPTCONTEXT.getDesktop()"),
        [""; 0]
    );
    assert_eq!(faults(b"# coding: latin-1\na = '\xfc'"), [""; 0]);
    assert_eq!(
        faults(b"import own\rimport own\r"),
        ["warning python-syntax"]
    );
    assert_eq!(faults(b"a = __file__"), ["warning python-fails"]);
    assert_eq!(faults(b"def f(): return __file__"), [""; 0]);
    assert_eq!(faults(b"import absent"), ["warning python-import"]);
}

#[test]
fn a_macro_finds_the_modules_of_a_component() {
    let faults = |own: &str| {
        let oxt = super::with("import own", &[])(super::active("a"), "a")
            .file("pythonpath/own.py", own)
            .entry("framework-script", "s")
            .file("s/m.py", "import own");
        judged(&oxt, "")
    };
    assert_eq!(faults(""), [""; 0]);
    assert_eq!(faults("def f(:"), ["warning python-syntax"]);
    assert_eq!(faults("import absent"), ["warning python-import"]);
}
