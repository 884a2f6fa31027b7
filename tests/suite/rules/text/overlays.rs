//! Findings about `overlay` and `supersede`.

use insta::assert_snapshot;

use crate::support::*;

#[test]
#[rustfmt::skip]
fn overlays() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    let first = Oxt::new("a", "1").file("data/x", "").file("changed", "1").file("gone", "").file("kept", "");
    sandbox.add("a.oxt", &first);
    sandbox.ok("mkdir -p empty/.git clash/kept clash/Data same own
        touch clash/data clash/kept/x clash/Data/y clash/GONE same/kept
        for name in changed gone kept new; do echo ours > own/$name; done");
    let with = |line: &str| sandbox.write("oxtpack.toml", format!("[[extension]]\nsource = 'a.oxt'\n{line}\n"));
    for folder in ["missing", "a.oxt", "empty", "clash", "same"] {
        with(&format!("overlay = '{folder}'"));
        transcript.record(folder, &sandbox, "check");
    }
    with("overlay = 'own'");
    transcript.record("into the overlay", &sandbox, "build --out own/dist");
    sandbox.ok("oxtpack build");
    sandbox.add("a.oxt", &Oxt::new("a", "2").file("changed", "2").file("kept", "").file("new", ""));
    transcript.record("a new upstream", &sandbox, "check --previous dist/a-1.json");
    with("supersede = true");
    transcript.record("supersede for Apache", &sandbox, "check --target apache");
    sandbox.add("a.oxt", &first.replace(DESCRIPTION, "<identifier", "<other"));
    transcript.record("supersede with no identifier", &sandbox, "check --allow missing-identifier");
    assert_snapshot!(transcript);
}
