//! Zips, as `unopkg add` takes them.

use rayon::prelude::*;
use zip::write::SimpleFileOptions;

use crate::support::*;

#[derive(Clone, Copy, PartialEq)]
enum Refused {
    Never,
    Always,
    /// By 7.4.
    ByOld,
    /// By 25.2 and later.
    ByNew,
    /// Always, and by `check` with this error.
    AsFaulty(&'static str),
}

fn with(entries: &[RawEntry]) -> Vec<u8> {
    raw_zip(&[entries, &Oxt::sound().raw()].concat())
}

fn named(name: &str) -> Vec<u8> {
    with(&[RawEntry::stored(name, "text")])
}

fn folder(name: &str) -> RawEntry {
    RawEntry {
        mode: 0o40_755,
        ..RawEntry::stored(name, "")
    }
}

/// With another number in the first local header.
fn patched(offset: usize, number: u32) -> Vec<u8> {
    let mut zip = named("b");
    zip[offset..][..4].copy_from_slice(&number.to_le_bytes());
    zip
}

fn with_bytes_before_the_directory() -> Vec<u8> {
    let mut zip = named("b");
    let field = zip.len() - 6;
    let directory = u32::from_le_bytes(zip[field..][..4].try_into().unwrap());
    zip[field..][..4].copy_from_slice(&(directory + 4).to_le_bytes());
    zip.splice(directory as usize..directory as usize, *b"junk");
    zip
}

fn with_unicode_name(written: &[u8], name: &str) -> Vec<u8> {
    let header = [0x75, 0x70, 5 + name.len() as u8, 0, 1];
    let checksum = rawzip::crc32(written).to_le_bytes();
    with(&[RawEntry {
        extra: [&header[..], &checksum, name.as_bytes()].concat(),
        ..RawEntry::stored(written, "text")
    }])
}

fn streamed_with_a_wrong_crc() -> Vec<u8> {
    let mut zip = Oxt::sound().streamed();
    let descriptor = zip.array_windows().position(|bytes| bytes == b"PK\x07\x08");
    zip[descriptor.unwrap() + 4] ^= 1;
    zip
}

#[rustfmt::skip]
fn zips() -> Vec<(&'static str, Refused, Vec<u8>)> {
    use Refused::*;
    const CRC: usize = 14;
    const SIZE: usize = 22;
    let file = || RawEntry::stored("d/b", "text");
    vec![
        ("sound", Never, with(&[folder("d/"), file(), RawEntry::stored("ä*#%.", "")])),
        ("streamed", Never, Oxt::sound().streamed()),
        ("a local CRC of zero", Never, patched(CRC, 0)),
        ("bytes at the end", Never, [named("b"), b"junk".to_vec()].concat()),
        ("one name in both places", Never, with_unicode_name("ä".as_bytes(), "ä")),
        ("a backslash", Always, named("d\\b")),
        ("a question mark", Always, named("b?")),
        ("an emoji", Always, named("🙂")),
        ("zip64", ByOld, Oxt::sound().zip_with(SimpleFileOptions::default().large_file(true))),
        ("bytes at the start", ByNew, [b"junk".to_vec(), named("b")].concat()),
        ("bytes before the directory", ByNew, with_bytes_before_the_directory()),
        ("another local CRC", ByNew, patched(CRC, 7)),
        ("another local size", ByNew, patched(SIZE, 7)),
        ("another CRC after the data", ByNew, streamed_with_a_wrong_crc()),
        ("a folder twice", ByNew, with(&[folder("d/"), folder("d/")])),
        ("a file twice", ByNew, with(&[file(), file()])),
        ("a dot", ByNew, with(&[folder("./")])),
        ("a name in a code page", ByNew, with_unicode_name(b"\x84", "ä")),
        ("encrypted", AsFaulty("error unsupported-archive"), with(&[RawEntry { flags: 1, ..file() }])),
        ("bzip2", AsFaulty("error unsupported-archive"), with(&[RawEntry { method: 12, ..file() }])),
        ("cut short", AsFaulty("error damaged-archive"), named("b")[..500].to_vec()),
    ]
}

#[test]
fn check_names_the_offices_that_refuse_each_zip() {
    let mut transcript = Transcript::default();
    for (title, refused, zip) in zips() {
        let sandbox = Sandbox::new();
        sandbox.write("a.oxt", zip);
        let status = matches!(refused, Refused::AsFaulty(_)).into();
        let mut found = fields(
            &sandbox.json(status, "check a.oxt --platform linux_x86_64")["findings"],
            &["severity", "rule", "message"],
        );
        found.retain(|finding| !finding.contains("windows-name"));
        let (finding, offices) = match refused {
            Refused::Never => ("", ""),
            Refused::Always => ("note not-installable", "LibreOffice will"),
            Refused::ByOld => ("note not-installable", "LibreOffice 7.4 will"),
            Refused::ByNew => ("note not-installable", "LibreOffice 25.2 and later will"),
            Refused::AsFaulty(error) => (error, ""),
        };
        let is_expected = |said: &String| said.starts_with(finding) && said.contains(offices);
        assert_eq!(
            found.len(),
            usize::from(refused != Refused::Never),
            "{title}: {found:?}"
        );
        assert!(found.iter().all(is_expected), "{title}: {found:?}");
        if !offices.is_empty() {
            transcript.record(
                title,
                &sandbox,
                "check a.oxt --platform linux_x86_64 --verbose",
            );
        }
    }
    insta::assert_snapshot!("findings", transcript);
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_unopkg_refuses_what_check_says() {
    let run = |sandbox: &Sandbox, program: &str| {
        let home = sandbox.path("").display().to_string();
        sandbox.run(&format!(
            "HOME={home} UserInstallation=file://{home}profile BUNDLED_EXTENSIONS=file://{home}bundled \
             UNO_SHARED_PACKAGES_CACHE=file://{home}shared timeout 200 {OFFICE}/program/{program}"
        ))
    };
    let series = OFFICE.series();
    let (is_old, is_new) = (series <= (7, 4), series >= (25, 2));
    let disagreement = |(title, refused, zip): (&'static str, Refused, Vec<u8>)| {
        let is_refused = match refused {
            Refused::Never => false,
            Refused::Always | Refused::AsFaulty(_) => true,
            // Which release between the two changed is not known.
            _ if !is_old && !is_new => return None,
            Refused::ByOld => is_old,
            Refused::ByNew => is_new,
        };
        let sandbox = Sandbox::new();
        sandbox.write("a.oxt", zip);
        let added = run(&sandbox, "unopkg add --shared a.oxt");
        let unpacked = sandbox.run("ls shared/uno_packages/*/a.oxt/a.xcu");
        let seen = [&added, &unpacked].map(|run| run.status != Some(0));
        (seen != [is_refused; 2]).then(|| format!("{title}: {added:?}"))
    };
    let wrong: Vec<String> = zips().into_par_iter().filter_map(disagreement).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
