//! Findings about a distribution's own packages.

use insta::assert_snapshot;

use crate::relations::solver;
use crate::support::*;

#[test]
#[rustfmt::skip]
fn beside_debian() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    sandbox.add("nlpsolver.oxt", &solver());
    sandbox.add("solver.oxt", &solver());
    sandbox.add("texmaths.oxt", &Oxt::sound());
    sandbox.write("own.toml", "[package]\nconflicts = ['texmaths']");
    for (title, arguments) in [
        ("the same extension", "nlpsolver.oxt"),
        ("under another directory", "solver.oxt"),
        ("another extension's directory", "texmaths.oxt"),
        ("the package's name", "nlpsolver.oxt --target debian"),
        ("the name of a split package", "nlpsolver.oxt --target debian --split"),
        ("a conflict with itself", "texmaths.oxt --config own.toml --prefix /opt/office"),
    ] {
        transcript.record(title, &sandbox, &format!("build {arguments} --format deb"));
    }
    assert_snapshot!(transcript);
}
