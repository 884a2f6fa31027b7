//! What macOS and the Flatpak refuse.

use insta::assert_snapshot;

use crate::support::*;

#[test]
#[rustfmt::skip]
fn places() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    sandbox.add("a.oxt", &Oxt::new("a", "1"));
    let python = Oxt::sound().python("x");
    sandbox.add("module.oxt", &python.clone().file("b.py", python.text("b.py") + "\nimport numpy\n"));
    sandbox.write("dots.toml", "[[extension]]\nsource = \"a.oxt\"\ndirectory = \"a-1.2\"\n");
    sandbox.mkdir("office");
    for (title, arguments) in [
        ("no name for an add-on", "check --config dots.toml --target flatpak"),
        ("a need outside the sandbox", "build module.oxt --target flatpak --format deb"),
        ("an installer for the Flatpak", "build a.oxt --target flatpak --format msi"),
        ("a package for macOS", "build a.oxt --target macos --format tar,deb"),
        ("a platform of another system", "check a.oxt --target macos --platform linux_x86_64"),
        ("installing an add-on", "install a.oxt --target flatpak --office office"),
        ("installing outside a bundle", "install a.oxt --target macos --office office"),
    ] {
        transcript.record(title, &sandbox, arguments);
    }
    assert_snapshot!(transcript);
}
