//! Inputs that cannot be unpacked, or not safely.

use insta::assert_snapshot;

use crate::support::*;

/// Checks each content as the file `a.oxt`.
fn checked<const N: usize>(files: [(&str, Vec<u8>); N]) -> Transcript {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    for (title, content) in files {
        sandbox.write("a.oxt", content);
        transcript.record(title, &sandbox, "check a.oxt");
    }
    transcript
}

fn with_file(name: &str) -> Vec<u8> {
    sound_zip_with([RawEntry::stored(name, "x")])
}

/// A sound extension with one more entry, which is then spoilt.
fn with_spoilt(spoil: fn(&mut RawEntry)) -> Vec<u8> {
    let mut entry = RawEntry::deflated("zeros", &[0; 1000], 6);
    spoil(&mut entry);
    sound_zip_with([entry])
}

#[test]
#[rustfmt::skip]
fn other_kinds_of_file() {
    let files = [
        ("empty", b"".to_vec()),
        ("Git LFS", b"version https://git-lfs.github.com/spec/v1\n".to_vec()),
        ("HTML", b"<!DOCTYPE html>".to_vec()),
        ("gzip", b"\x1f\x8b".to_vec()),
        ("7-Zip", b"7z\xbc\xaf".to_vec()),
        ("RAR", b"Rar!".to_vec()),
        ("xz", b"\xfd7zXZ".to_vec()),
        ("PDF", b"%PDF".to_vec()),
        ("Windows program", b"MZ".to_vec()),
        ("text", b"words".to_vec()),
        ("encrypted zip", with_spoilt(|entry| entry.flags = 1)),
        ("bzip2 in a zip", with_spoilt(|entry| entry.method = 12)),
    ];
    assert_snapshot!(checked(files));
}

#[test]
#[rustfmt::skip]
fn damaged_zips() {
    let sound = sound_zip_with([]);
    let overwritten = |at: usize, bytes: &[u8]| [&sound[..at], bytes, &sound[at + bytes.len()..]].concat();
    let last_record = sound.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    let entry_counts = sound.len() - 14;
    let inner = RawEntry::stored("inner", "x");
    let outer = RawEntry::stored("outer", inner.local());
    let inner = RawEntry { offset: Some(30 + 5), ..inner };
    let files = [
        ("cut short", sound[..100].to_vec()),
        ("table of contents", overwritten(last_record, b"XX")),
        ("count of entries", overwritten(entry_counts, &[9, 0, 9, 0])),
        ("overlap", raw_zip(&[outer, inner])),
        ("offset past the end", with_spoilt(|entry| entry.offset = Some(1 << 30))),
        ("offset of no header", with_spoilt(|entry| entry.offset = Some(1))),
        ("two names", with_spoilt(|entry| entry.local_name = Some(b"other".to_vec()))),
        ("size too small", with_spoilt(|entry| entry.size -= 1)),
        ("size too large", with_spoilt(|entry| entry.size += 1)),
        ("checksum", with_spoilt(|entry| entry.crc = 1)),
        ("data", with_spoilt(|entry| entry.data.fill(0xff))),
        ("link", sound_zip_with([RawEntry { method: 8, data: vec![0xff], ..RawEntry::link("link", "a.xcu") }])),
    ];
    assert_snapshot!(checked(files));
}

#[test]
fn unsafe_entries() {
    let files = [
        ("absolute", with_file("/x")),
        ("drive", with_file("C:\\x")),
        ("climbing", with_file("../x")),
        ("NUL", with_file("x\0y")),
        ("nameless", with_file(".")),
        ("twice", with_file("a.xcu")),
        ("below a file", with_file("a.xcu/x")),
        ("link", sound_zip_with([RawEntry::link("x", "../outside")])),
    ];
    assert_snapshot!(checked(files));
}

#[test]
fn special_files() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    sandbox.add("a/", &Oxt::sound());
    sandbox.ok("mkfifo a/pipe; touch \"a/$(printf 'caf\\351')\"");
    transcript.record("as the input", &sandbox, "check a/pipe");
    transcript.record("in a folder", &sandbox, "check a --verbose");
    assert_snapshot!(transcript);
}

#[test]
#[rustfmt::skip]
fn limits() {
    let described = |xml: &str| raw_zip(&Oxt::sound().with(xml).raw());
    let deep_files = (0..300).map(|n| RawEntry::stored(format!("{n}/{}x", "a/".repeat(400)), ""));
    let attributes = String::from_iter((0..300).map(|n| format!(" a{n}=''")));
    let endless = Oxt::sound().replace(DESCRIPTION, "<description", "<!DOCTYPE a [<!ENTITY e '&e;'>]>\n<description").with("&e;");
    let large = Oxt::sound().file("a.xcu", xcu("Common", "") + &"\0".repeat(7 << 20));
    let listed_often = (1..30).fold(large, |oxt, n| oxt.entry("configuration-data", &format!("{}a.xcu", "./".repeat(n))));
    let files = [
        ("entries", sound_zip_with(deep_files)),
        ("unpacked size", with_spoilt(|entry| entry.size = 3 << 30)),
        ("length of a name", with_file(&"a".repeat(256))),
        ("size of XML", described(&" ".repeat(9 << 20))),
        ("depth", described(&"<a>\n".repeat(200))),
        ("elements", described(&"<a/>\n".repeat(400_000))),
        ("attributes", described(&format!("<a{attributes}/>"))),
        ("entities", endless.zip()),
        ("all XML together", listed_often.zip()),
        ("findings", Oxt::sound().setting("A", &"%origin%/x\n".repeat(20_001)).zip()),
    ];
    assert_snapshot!(checked(files));
}
