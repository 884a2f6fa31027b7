//! Findings about revisions, and the versions of packages.

use insta::assert_snapshot;

use crate::support::*;

#[test]
#[rustfmt::skip]
fn package_versions() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    sandbox.add("a.oxt", &Oxt::new("a", "1.0"));
    sandbox.add("b.oxt", &Oxt::new("b", "2.0-beta"));
    sandbox.add("1/c.oxt", &Oxt::new("c", "1").file("data/x", ""));
    sandbox.add("2/c.oxt", &Oxt::new("c", "2").file("data", ""));
    sandbox.ok("oxtpack build 1 --format rpm --out old");
    sandbox.add("older/b.oxt", &Oxt::new("b", "1.0"));
    sandbox.write("third.toml", "[[extension]]\nsource = 'a.oxt'\nrevision = 3\n");
    sandbox.write("zero.toml", "[[extension]]\nsource = 'a.oxt'\nrevision = 0\n");
    sandbox.ok("oxtpack build a.oxt b.oxt --name set --version 2 --format deb --split --out old");
    sandbox.ok("oxtpack build --config third.toml --out old");
    let after = "--name set --previous old/set-2.json --allow downgrade";
    for (title, arguments) in [
        ("the same version", format!("a.oxt --version 2 {after}")),
        ("a lower version", format!("a.oxt --version 1.9 {after}")),
        ("split, to a lower version", format!("a.oxt older/b.oxt --split --version 3 {after}")),
        ("a pre-release", "a.oxt --version 1.0.0-rc1 --verbose --allow unknown-license".into()),
    ] {
        transcript.record(title, &sandbox, &format!("build {arguments} --format deb"));
    }
    for (title, arguments) in [
        ("a forgotten revision", "check a.oxt --previous old/a-1.0.0.0.3.json"),
        ("a file for a folder", "build 2 --format rpm --previous old/c-1.json"),
        ("no revision", "check --config zero.toml"),
    ] {
        transcript.record(title, &sandbox, arguments);
    }
    assert_snapshot!(transcript);
}
