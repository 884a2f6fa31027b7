//! The program as a distribution builds it: without signing, and with the system's liblzma and zstd.
#![cfg(all(target_os = "linux", not(any(feature = "sign", feature = "xz"))))]

use std::process::Command;

/// Its status, and all that it printed.
fn run(script: &str) -> (Option<i32>, String) {
    let out = tempfile::tempdir().unwrap();
    let output = Command::new("sh")
        .args(["-ec", script])
        .env("OXTPACK", env!("CARGO_BIN_EXE_oxtpack"))
        .env("INPUT", "examples/office-set/dict-pirate")
        .env("OUT", out.path())
        .output()
        .unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat());
    (output.status.code(), printed.unwrap())
}

#[test]
fn it_compresses_with_the_systems_libraries() {
    for (compression, library) in [("xz", "liblzma.so"), ("zstd", "libzstd.so")] {
        let (status, printed) = run(&format!(
            r#"ldd "$OXTPACK"
            "$OXTPACK" build "$INPUT" --format tar --compression {compression} --out "$OUT"
            {compression} -dc "$OUT"/*.tar.* | tar t"#
        ));
        assert_eq!(status, Some(0), "{printed}");
        assert!(printed.contains(library), "{printed}");
        assert!(printed.contains("/pirate.dic"), "{printed}");
    }
}

#[test]
fn it_refuses_to_sign() {
    let (status, printed) =
        run(r#""$OXTPACK" build "$INPUT" --format rpm --sign-key key.asc --out "$OUT""#);
    assert_eq!(status, Some(2), "{printed}");
    assert!(printed.contains("built without `sign`"), "{printed}");
}
