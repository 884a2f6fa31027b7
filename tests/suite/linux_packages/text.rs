//! What a stranger's text and a file's name become in a package.

use super::RPMBUILD;
use crate::support::*;

#[test]
#[ignore = "needs dpkg and rpm"]
fn with_tools_no_control_character_of_an_extension_reaches_what_a_package_says() {
    let sandbox = Sandbox::new();
    let nasty = "a\u{9b}b\u{7f}c\u{85}d\ne";
    let oxt = Oxt::new("a", "1\u{9b}2").title(nasty).publisher(nasty);
    let oxt = oxt.with(
        "<extension-description><src lang='en' xlink:href='about.txt'/></extension-description>",
    );
    let oxt = oxt.file("about.txt", format!("\u{1b}[2J{nasty}"));
    let oxt = oxt.file("LICENSE\u{9b}.txt", "Copyright 2020 A\u{85}B\r\n\u{c}x\ry");
    let oxt = oxt.file("COPYING", format!("Copyright 2020 \u{1b}[2J{nasty}"));
    sandbox.add("a.oxt", &oxt);
    let said = sandbox.ok("oxtpack build a.oxt -q --format deb,rpm,spec
        dpkg-deb -f dist/*.deb; rpm -qpi --changelog --provides dist/*.rpm; grep -v share/ext dist/*.spec
        dpkg-deb --fsys-tarfile dist/*.deb | tar xO ./usr/share/doc/a-extension/copyright");
    assert_contains(&said, "a b c d e");
    assert_eq!(
        said.matches(|c: char| c.is_control() && c != '\n').next(),
        None,
        "{said}"
    );
}

#[test]
#[ignore = "needs rpm"]
fn with_tools_a_name_that_is_derived_is_one_that_rpmbuild_takes() {
    for flags in ["", "--split --name set"] {
        let sandbox = Sandbox::new();
        sandbox.add("Save as...PDF.oxt", &Oxt::sound());
        let group = "[[extension]]\nsource = '*.oxt'\ngroup = 'And so on... more'";
        sandbox.write("oxtpack.toml", group);
        let names = sandbox.ok(&format!(
            "oxtpack build -q --format spec {flags}; {RPMBUILD}; rpm -qp --qf '%{{NAME}}\\n' built/RPMS/*/*"
        ));
        assert_contains(&names, "Save-as.PDF\n");
    }
}
