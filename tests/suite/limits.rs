//! Hostile input is refused, within a memory cap.

use crate::support::*;

/// Checks a zip under a cap of 512 MiB, and returns the first finding's message.
#[track_caller]
fn refused(zip: Vec<u8>, finding: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("a.oxt", zip);
    let run = sandbox
        .run("ulimit -v 524288; oxtpack build a.oxt --jobs 2 --json")
        .exits(1);
    let report = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(findings(&report), [finding]);
    assert_eq!(sandbox.list(""), ["a.oxt"]);
    fields(&report["findings"], &["message"]).remove(0)
}

fn with(entries: impl IntoIterator<Item = RawEntry>) -> Vec<u8> {
    raw_zip(&Vec::from_iter(
        Oxt::sound().raw().into_iter().chain(entries),
    ))
}

#[test]
fn archives_past_a_limit() {
    let empty = |name: String| RawEntry::stored(name, "");
    let huge = |name| RawEntry {
        size: 1 << 30,
        ..RawEntry::stored(name, "")
    };
    for (zip, words) in [
        (
            with((0..100_001).map(|n| empty(n.to_string()))),
            "100000 files",
        ),
        (
            with((0..300).map(|n| empty(format!("{n}/{}x", "a/".repeat(400))))),
            "100000 files",
        ),
        (with([huge("a"), huge("b")]), "2 GiB"),
        (with([huge("a"), RawEntry::link("b", "a")]), "2 GiB"),
        (with([empty("a/".repeat(600) + "x")]), "1024 bytes"),
        (with([empty("a".repeat(256))]), "255 in one name"),
    ] {
        assert_contains(&refused(zip, "error limit-exceeded"), words);
    }
}

#[test]
fn descriptors_past_a_limit() {
    let with_doctype = |entities: String| {
        Oxt::sound()
            .replace(
                DESCRIPTION,
                "<description",
                &format!("<!DOCTYPE a [{entities}]><description"),
            )
            .with("&e0;")
    };
    let laughs =
        (0..30).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n + 1).repeat(10)));
    let attributes = String::from_iter((0..300).map(|n| format!(" a{n}=''")));
    for (oxt, words) in [
        (Oxt::sound().with(&" ".repeat(9 << 20)), "8 MiB"),
        (Oxt::sound().with(&"<a>".repeat(100_000)), "100 deep"),
        (
            Oxt::sound().with(&"<a/>".repeat(500_000)),
            "400000 elements",
        ),
        (
            Oxt::sound().with(&format!("<a{attributes}/>")),
            "256 attributes",
        ),
        (with_doctype(laughs.collect()), "entities expand"),
        (
            with_doctype("<!ENTITY e0 '&e0;'>".into()),
            "entities expand",
        ),
        (Oxt::sound().file("a.xcu", "<a>".repeat(200)), "100 deep"),
    ] {
        assert_contains(&refused(raw_zip(&oxt.raw()), "error limit-exceeded"), words);
    }
}

#[test]
fn a_small_zip_cannot_ask_for_endless_work() {
    let large = xcu("Common", "") + &"\0".repeat(7 << 20);
    let listed = (1..30).fold(Oxt::sound().file("a.xcu", large), |oxt, n| {
        oxt.entry("configuration-data", &format!("{}a.xcu", "./".repeat(n)))
    });
    assert_contains(&refused(listed.zip(), "error limit-exceeded"), "128 MiB");

    let sandbox = Sandbox::new();
    sandbox.add(
        "a.oxt",
        &Oxt::sound().setting("A", &"%origin%/x".repeat(30_000)),
    );
    sandbox
        .run("oxtpack check a.oxt")
        .exits(1)
        .says("more than 20000 findings");
}

#[test]
fn zips_that_lie() {
    let zeros = RawEntry::deflated("zeros", &vec![0; 1 << 20], 6);
    let inner = RawEntry::stored("inner", "x");
    let outer = RawEntry::stored("outer", inner.local());
    let inner = RawEntry {
        offset: Some(30 + 5),
        ..inner
    };
    for (zip, words) in [
        (
            with([RawEntry {
                size: 10,
                ..zeros.clone()
            }]),
            "longer than its stated size",
        ),
        (
            with([RawEntry {
                size: 1 << 30,
                ..zeros.clone()
            }]),
            "shorter than its stated size",
        ),
        (
            with([RawEntry {
                crc: 1,
                ..zeros.clone()
            }]),
            "checksum is wrong",
        ),
        (
            with([RawEntry {
                data: zeros.data[..100].to_vec(),
                ..zeros.clone()
            }]),
            "corrupt",
        ),
        (
            with([RawEntry {
                local_name: Some(b"other".to_vec()),
                ..zeros.clone()
            }]),
            "headers disagree",
        ),
        (
            with([RawEntry {
                offset: Some(1 << 30),
                ..zeros
            }]),
            "beyond the end",
        ),
        (raw_zip(&[outer, inner]), "overlap"),
    ] {
        assert_contains(&refused(zip, "error damaged-archive"), words);
    }
}

#[test]
fn no_external_entity_is_read() {
    let sandbox = Sandbox::new();
    sandbox.write("secret", "swordfish");
    let url = format!("file://{}", sandbox.path("secret").display());
    let doctype = format!("<!DOCTYPE a SYSTEM '{url}' [<!ENTITY e SYSTEM '{url}'>]><description");
    let oxt = Oxt::sound().replace(DESCRIPTION, "<description", &doctype);
    sandbox.add(
        "a.oxt",
        &oxt.with("<display-name><name>[&e;]</name></display-name>"),
    );
    assert_eq!(sandbox.json(0, "inspect a.oxt")["name"], "[]");
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let sandbox = Sandbox::new();
    let oxt = Oxt::new("\u{9b}31m\u{202e}", "1")
        .title("\u{9b}2J")
        .file("\x1b]0;x\x07.xcu", "#!");
    sandbox.add("in/\x1b[2J\r.oxt", &oxt.platform("all,\u{9b}"));
    sandbox.add("office/share/extensions/\x1b[2J/", &Oxt::sound().with("&"));
    for arguments in [
        "check in --verbose",
        "check in --json",
        "build in",
        "inspect in",
        "install in --office office",
        "status --office office",
        "sync --office office --state state",
        "check \"$(printf '\\033[2J')\"",
    ] {
        // With colour on, nothing strips escapes on the way out.
        let run = sandbox.run(&format!("CLICOLOR_FORCE=1 oxtpack {arguments}"));
        let text = run.stdout + &run.stderr;
        assert!(text.contains("\\u"), "{arguments}: {text}");
        for raw in ["\x1b[2J", "\x1b]", "\x07", "\r", "\u{9b}", "\u{202e}"] {
            assert!(!text.contains(raw), "{arguments}: {text:?}");
        }
    }
}

/// A file that is twice the cap: it cannot be held in memory on any path.
#[test]
fn memory_does_not_grow_with_a_files_size() {
    let sandbox = Sandbox::new();
    sandbox.add("a/", &Oxt::sound());
    sandbox.ok("truncate -s 200M a/large; ulimit -d 100000; oxtpack build a --format dir,tar,rpm,deb --jobs 2");
    assert_eq!(
        sandbox
            .ok("tar xzOf dist/a-1.0.tar.gz share/extensions/a/large | wc -c")
            .trim(),
        (200 << 20).to_string()
    );
}
