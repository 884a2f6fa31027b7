//! Findings that depend on the config or the flags.

use insta::assert_snapshot;

use crate::support::*;

#[test]
#[rustfmt::skip]
fn config() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    // Its digest is printed, so its bytes must not depend on a zip library.
    sandbox.write("a.oxt", raw_zip(&Oxt::sound().raw()));
    sandbox.add("b/", &Oxt::new("b", "1"));
    let pin = format!("sha256 = '{}'", "0".repeat(64));
    for (title, source, settings) in [
        ("another digest", "a.oxt", pin.as_str()),
        ("digest of a folder", "b", &pin),
        ("patterns", "a.oxt", "executables = ['bin/*']\nexclude = ['tests']"),
        ("identity", "a.oxt", "identifier = 'org.example.other'\nversion = '2'"),
        ("one directory for two", "a.oxt", "directory = 'same'\n[[extension]]\nsource = 'b'\ndirectory = 'Same'"),
    ] {
        sandbox.write("oxtpack.toml", format!("[[extension]]\nsource = '{source}'\n{settings}"));
        transcript.record(title, &sandbox, "check --verbose");
    }
    assert_snapshot!(transcript);
}

#[test]
#[rustfmt::skip]
fn target() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    let maximum = "<l:LibreOffice-maximal-version value='7.4'/>";
    sandbox.add("old.oxt", &Oxt::sound().needs(maximum));
    sandbox.add("never.oxt", &Oxt::sound().needs(&format!("<l:LibreOffice-minimal-version value='24.2'/>\n{maximum}")));
    for (title, arguments) in [
        ("no office version", "check old.oxt"),
        ("maximum below minimum", "check never.oxt"),
        ("another product", "check old.oxt --target apache"),
        ("another kind of package", "build old.oxt --target debian --format rpm"),
        ("skipped", "check old.oxt --office-version 24.2 --skip-unsupported"),
        ("all skipped", "build old.oxt --office-version 24.2 --skip-unsupported"),
    ] {
        transcript.record(title, &sandbox, &format!("{arguments} --verbose"));
    }
    assert_snapshot!(transcript);
}

#[test]
#[rustfmt::skip]
fn macros() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    let url = "vnd.sun.star.script:a-1.oxt|s|m.py$f?language=Python&amp;location=user:uno_packages";
    let with_macro = |name| Oxt::new(name, "1").entry("framework-script", "s").file("s/m.py", "def f(): pass");
    sandbox.add("a.oxt", &with_macro("a").setting("Command", url));
    sandbox.add("twin/a.oxt", &with_macro("b").setting("Folder", "vnd.sun.star.expand:$UNO_USER_PACKAGES_CACHE/a"));
    transcript.record("another name, and the same", &sandbox, "check a.oxt twin --allow directory-clash");
    transcript.record("not adapted", &sandbox, "check twin --target apache --allow per-user-url");
    assert_snapshot!(transcript);
}
