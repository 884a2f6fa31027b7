//! `check` and `build`.

use std::fs;

use oxtpack::{Compression, Format};
use sha2::{Digest, Sha256};

use crate::oxt::Oxt;
use crate::sandbox::*;

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/office-set");

/// What the tests of this file build stays in `OXTPACK_KEEP`, to be compared with another system's.
fn out(sandbox: &Sandbox, name: &str) -> std::path::PathBuf {
    std::env::var_os("OXTPACK_KEEP")
        .map_or_else(|| sandbox.path("dist"), Into::into)
        .join(name)
}

/// Returns the format of each artifact, whose file must have the digest that is reported.
#[track_caller]
fn build(sandbox: &Sandbox, name: &str, arguments: &[&str]) -> Vec<String> {
    let out = out(sandbox, name);
    let mut command = sandbox.command("build --json");
    command.args(arguments).arg("--out").arg(&out);
    let built: serde_json::Value = serde_json::from_str(&finish(0, &mut command)).unwrap();
    for artifact in built["artifacts"].as_array().unwrap() {
        let path = sandbox.path(artifact["path"].as_str().unwrap());
        if !path.is_dir() {
            let digest = Sha256::digest(fs::read(path).unwrap());
            assert_eq!(artifact["sha256"], hex::encode(digest));
        }
    }
    for entry in fs::read_dir(out).unwrap() {
        let name = entry.unwrap().file_name();
        assert!(!name.to_string_lossy().starts_with('.'), "{name:?} is left");
    }
    fields(&built["artifacts"], &["format"])
}

#[test]
fn the_example_set_is_built_in_every_format() {
    let (sandbox, config) = (Sandbox::new(), format!("{EXAMPLE}/oxtpack.toml"));
    for format in Format::NAMES {
        let built = build(&sandbox, format, &["--config", &config, "--format", format]);
        assert!(built.iter().any(|it| it == format), "{format}: {built:?}");
    }
    let file = "disk-report/bin/report.sh";
    assert_eq!(
        fs::read(out(&sandbox, "dir").join("share/extensions").join(file)).unwrap(),
        fs::read(format!("{EXAMPLE}/{file}")).unwrap()
    );
}

#[test]
fn a_zip_is_built_with_every_compression_over_an_earlier_build() {
    let sandbox = Sandbox::new();
    let mut random = fastrand::Rng::with_seed(1);
    // Large enough to be spliced.
    let large = String::from_iter((0..200_000).map(|_| random.lowercase()));
    let oxt = Oxt::sound().file("words/словарь.txt", large);
    sandbox.add("a.oxt", &oxt.file("run", "").mode("run", 0o755));
    for compression in Compression::NAMES {
        let formats = "--format=dir,tar,rpm,deb";
        let arguments = ["a.oxt", formats, "--compression", compression];
        let first = build(&sandbox, compression, &arguments);
        assert_eq!(first, ["dir", "tar", "rpm", "deb"]);
        assert_eq!(build(&sandbox, compression, &arguments), first);
    }
    let installer = build(&sandbox, "spliced", &["a.oxt", "--format=msi"]);
    assert_eq!(installer, ["msi"]);
}

#[test]
fn a_mistake_is_found_zipped_or_not_and_nothing_is_built() {
    let sandbox = Sandbox::new();
    for input in ["a.oxt", "a/"] {
        sandbox.add(input, &Oxt::sound());
        let report = sandbox.json(0, &format!("check {input}"));
        assert_eq!(fields(&report["extensions"], &["directory"]), ["a"]);

        // The case of a name counts, also where the file system ignores it.
        sandbox.add(input, &Oxt::sound().entry("configuration-data", "A.xcu"));
        let report = sandbox.json(1, &format!("build {input} --deny warnings"));
        assert_eq!(
            fields(&report["findings"], &["severity", "rule", "path"]),
            ["error missing-file META-INF/manifest.xml"]
        );
        assert!(!sandbox.path("dist").exists());
    }
}

#[test]
#[cfg(windows)]
fn a_name_that_windows_cannot_hold_goes_into_an_archive_and_into_no_tree() {
    for path in ["a.xcu:stream", "dot.", "space /file", "NUL", "aux.txt"] {
        let sandbox = Sandbox::new();
        sandbox.add("a.oxt", &Oxt::sound().file(path, "content"));
        let name = path.split('/').next().unwrap();
        let text = sandbox.run(2, "build a.oxt --format dir");
        assert_contains(&text, &format!("cannot create `{name}` on this system"));
        assert_eq!(sandbox.list("dist"), [""; 0]);
        sandbox.run(0, "build a.oxt --format tar");
    }
}
