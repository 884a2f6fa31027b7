//! Findings about the office's own extensions and packages.

use insta::assert_snapshot;

use crate::relations::solver;
use crate::support::*;

#[test]
#[rustfmt::skip]
fn beside_debian() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    sandbox.add("nlpsolver.oxt", &solver());
    sandbox.add("solver.oxt", &solver());
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.write("taken.toml", "[[extension]]\nsource = 'a.oxt'\ndirectory = 'texmaths'");
    sandbox.write("own.toml", "[package]\nconflicts = ['a-extension']");
    for (title, arguments) in [
        ("the same extension in an installer", "nlpsolver.oxt --format msi"),
        ("under another directory in an archive", "solver.oxt --format tar --target debian"),
        ("another extension's directory", "--config taken.toml --format deb"),
        ("the package's name", "a.oxt --name nlpsolver --target debian --format deb"),
        ("a conflict with itself", "a.oxt --config own.toml --format deb"),
    ] {
        transcript.record(title, &sandbox, &format!("build {arguments}"));
    }
    assert_snapshot!(transcript);
}
