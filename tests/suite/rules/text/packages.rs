//! Findings about what a build would write.

use insta::assert_snapshot;

use crate::support::*;

#[test]
#[rustfmt::skip]
fn formats() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    sandbox.add("Tool.oxt", &Oxt::new("a", "1"));
    sandbox.add("other/tool.oxt", &Oxt::new("b", "1"));
    sandbox.add("a-b.oxt", &Oxt::new("a", "1"));
    sandbox.add("a_b.oxt", &Oxt::new("b", "1"));
    sandbox.add("break.oxt", &Oxt::sound().file("a\nb", ""));
    sandbox.add("illegal.oxt", &Oxt::sound().file("a\u{fffe}", ""));
    sandbox.add("japanese.oxt", &Oxt::sound().title("辞書 one").file("辞書.txt", ""));
    sandbox.add("python.oxt", &Oxt::sound().python("x"));
    for (title, arguments) in [
        ("a need and no preset", "python.oxt --format rpm"),
        ("one directory for two", "Tool.oxt other/tool.oxt"),
        ("one package name for two", "a-b.oxt a_b.oxt --format deb --split"),
        ("line break in a deb", "break.oxt --format deb"),
        ("no character of XML", "illegal.oxt --format wix"),
        ("outside Windows-1252", "japanese.oxt --format wix-product"),
    ] {
        transcript.record(title, &sandbox, &format!("build {arguments} --platform linux_x86_64 --verbose --allow unknown-license"));
    }
    assert_snapshot!(transcript);
}

#[test]
fn previous_release() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    sandbox.add("a.oxt", &Oxt::new("a", "2"));
    sandbox.ok("oxtpack build a.oxt");
    for (title, oxt) in [
        ("same version", Oxt::new("a", "2").file("more", "")),
        ("lower version", Oxt::new("a", "1")),
    ] {
        sandbox.add("a.oxt", &oxt);
        transcript.record(title, &sandbox, "check a.oxt --previous dist/a-2.json");
    }
    assert_snapshot!(transcript);
}

#[test]
#[rustfmt::skip]
fn installers() {
    let (sandbox, mut transcript) = (Sandbox::new(), Transcript::default());
    sandbox.add("a.oxt", &Oxt::new("a", "2"));
    sandbox.add("changed/a.oxt", &Oxt::new("a", "3"));
    sandbox.add("variable.oxt", &Oxt::sound().file("%Path%/a", ""));
    sandbox.write("off.toml", "[[extension]]\nsource = 'a.oxt'\ndefault = false");
    let folder = "folder/".repeat(30);
    sandbox.add("deep.oxt", &Oxt::sound().file(&format!("{folder}a"), "").file(&format!("{folder}longest"), ""));
    sandbox.ok("oxtpack build a.oxt --format wix-product --out old");
    for (title, arguments) in [
        ("the same version", "changed/a.oxt --version 2 --previous old/a-2.json"),
        ("a lower msi-version", "a.oxt --msi-version 1 --previous old/a-2.json"),
        ("another default", "--config off.toml --version 3 --previous old/a-2.json"),
        ("a variable", "variable.oxt"),
        ("a lower version", "a.oxt --version 1 --previous old/a-2.json"),
        ("another name", "a.oxt --name b --previous old/a-2.json"),
        ("long paths", "deep.oxt"),
    ] {
        transcript.record(title, &sandbox, &format!("build {arguments} --format wix-product"));
    }
    sandbox.add("mixed.oxt", &Oxt::sound().title("Wörter").file("Словарь.txt", ""));
    transcript.record("two scripts", &sandbox, "build mixed.oxt --format msi");
    assert_snapshot!(transcript);
}
