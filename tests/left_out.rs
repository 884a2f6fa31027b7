//! Without `sign`, `xz` and `zstd`, the library builds with gzip, and refuses the rest by name.
#![cfg(not(any(
    feature = "sign",
    feature = "xz",
    feature = "system-xz",
    feature = "zstd"
)))]

use oxtpack::{BuildOptions, Compression, Format, Options};

/// How many files the build wrote, or why it did not.
fn build(change: impl Fn(&mut BuildOptions)) -> Result<usize, String> {
    let out = tempfile::tempdir().unwrap();
    let mut what = BuildOptions::default();
    what.formats = vec![Format::Tar, Format::Rpm, Format::Deb];
    what.out = Some(out.path().to_owned());
    change(&mut what);
    let result = oxtpack::try_build(&Options::new(["examples/office-set/dict-pirate"]), &what);
    let written = out.path().read_dir().unwrap().count();
    assert!(result.is_ok() || written == 0);
    result.map(|_| written).map_err(|error| error.to_string())
}

#[test]
fn gzip_needs_none_of_them() {
    assert_eq!(build(|_| {}), Ok(4));
}

#[test]
fn what_was_left_out_is_refused() {
    for (feature, result) in [
        ("xz", build(|what| what.compression = Some(Compression::Xz))),
        (
            "zstd",
            build(|what| what.compression = Some(Compression::Zstd)),
        ),
        ("sign", build(|what| what.sign_key = Some("key.asc".into()))),
    ] {
        assert!(
            result
                .unwrap_err()
                .contains(&format!("turn on the feature `{feature}`"))
        );
    }
}
