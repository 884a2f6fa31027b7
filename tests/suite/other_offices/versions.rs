//! What follows the office's version, and its Python.

use super::*;

fn presenter_console() -> Oxt {
    let identifier = "com.sun.PresenterScreen-linux_x86_64";
    Oxt::new("a", "1.0.2").replace(DESCRIPTION, "org.example.a", identifier)
}

#[test]
fn what_only_newer_offices_refuse_follows_the_target() {
    let root = "<manifest:manifest ";
    let manifest = Oxt::sound().replace(MANIFEST, root, &format!("<?xml version='2.0'?>{root}"));
    let basic = Oxt::sound().library("L").file(
        "L/Main.xba",
        "<script:module xmlns:script='http://openoffice.org/2000/script'>\
         Sub Main\nFor a = 1 To 2\nIf a Then\nNext\nNext\nEnd Sub</script:module>",
    );
    for (oxt, version, expected) in [
        (&manifest, "25.2.2", "note manifest-xml-version"),
        (&manifest, "25.2.3", "error manifest-xml-version"),
        (&basic, "26.8.2", "note basic-syntax"),
        (&basic, "26.8.3", "warning basic-syntax"),
    ] {
        let target = format!("--office-version {version}");
        assert_eq!(judged(oxt, &target), [expected], "{version}");
        assert_eq!(judged(oxt, "--target apache"), NONE);
    }
    assert_eq!(judged(&manifest, ""), ["warning manifest-xml-version"]);
    assert_eq!(judged(&basic, ""), ["warning basic-syntax"]);
}

#[test]
fn a_service_is_imported_only_where_it_exists_and_the_office_can() {
    let fault = &["warning python-uno-type"][..];
    for (name, target, expected) in [
        ("Desktop", "--office-version 26.8.3", &[][..]),
        ("Desktop", "--office-version 26.8.2", fault),
        ("Desktop", "", fault),
        ("Desktopp", "--office-version 26.8.3", fault),
    ] {
        let oxt = importing(&format!("uno\nfrom com.sun.star.frame import {name}"));
        assert_eq!(judged(&oxt, target), expected, "{name} {target}");
    }
}

#[test]
fn what_26_8_takes_is_an_error_up_to_the_release_that_was_seen() {
    for (oxt, error) in [
        (Oxt::new("a%b", "1"), "error unsafe-identity"),
        (presenter_console(), "error unmet-dependency"),
    ] {
        assert_eq!(judged(&oxt, ""), [error]);
        for (version, expected) in [("25.2", &[error][..]), ("26.8.2", &[error]), ("26.8", &[])] {
            let target = format!("--office-version {version}");
            assert_eq!(judged(&oxt, &target), expected, "{version}");
        }
    }
}

#[test]
fn a_line_break_in_a_version_never_reaches_a_package() {
    let oxt = Oxt::new("a", "1&#10;Depends: b");
    let all = judged(&oxt, "--office-version 26.8");
    assert!(all.contains(&"error unsafe-identity".into()), "{all:?}");
}

#[test]
fn an_installed_directory_is_judged_by_the_version_of_its_office() {
    for (version, directory, is_unsafe) in [
        ("25.2.3.2", "a é#", true),
        ("26.8.3.1", "a é#", false),
        ("26.8.3.1", "a.py", true),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "o/share/registry/main.xcd",
            branding("LibreOffice", version),
        );
        sandbox.add(&format!("o/share/extensions/{directory}/"), &Oxt::sound());
        let all = found(&sandbox, "status --office o");
        let error = "error unsafe-directory".to_owned();
        assert_eq!(all.contains(&error), is_unsafe, "{version} {directory}");
    }
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_the_rules_that_depend_on_the_version_agree_with_the_office() {
    for (directory, oxt) in [
        ("a é#", Oxt::sound()),
        ("a", Oxt::new("a%b", "1")),
        ("a", presenter_console()),
    ] {
        let sandbox = Sandbox::new();
        sandbox.add(&format!("o/share/extensions/{directory}/"), &oxt);
        sandbox.ok(&format!(
            "mkdir o/share/registry; cp {OFFICE}/share/registry/main.xcd o/share/registry"
        ));
        let office = Office::new(&sandbox, "o");
        let works = office.try_start().is_ok() && office.database().len() == 1;
        let status = sandbox.run("oxtpack status --office o");
        status.exits(if works { 0 } else { 1 });
    }
}

#[test]
fn the_python_is_the_one_that_comes_with_the_office() {
    let sandbox = Sandbox::new();
    sandbox.add("cgi.oxt", &importing("cgi"));
    sandbox.add("toml.oxt", &importing("tomllib"));
    sandbox.write("o/share/registry/main.xcd", branding("LibreOffice", "25.2"));
    sandbox.write("o/program/soffice.bin", elf(X86_64, 3, None));
    assert_eq!(found(&sandbox, "check toml.oxt --office o"), NONE);

    sandbox.mkdir("o/program/python-core-3.10.17");
    sandbox.mkdir("o/program/python-core-3.9.2");
    let report = sandbox.json(0, "check toml.oxt --office o");
    assert_eq!(findings(&report), ["warning python-import"]);
    assert_eq!(
        found(&sandbox, "check cgi.oxt --office o"),
        ["note python-dropped-module"]
    );
    let another = "check toml.oxt --office o --office-version 26.8";
    assert_eq!(found(&sandbox, another), NONE);
}

#[test]
#[ignore = "needs LibreOffice, with Python, and readelf"]
fn with_office_the_python_is_the_one_that_the_office_is_linked_with() {
    let sandbox = Sandbox::new();
    let linked = sandbox.ok(&format!(
        "readelf -d {OFFICE}/program/libpyuno.so | grep -o 'libpython3.[0-9]*'"
    ));
    let minor: u8 = linked.trim()["libpython3.".len()..].parse().unwrap();
    // With no version, the table would allow any Python.
    sandbox.ok(&format!(
        "mkdir -p o/program; cp {OFFICE}/program/libpyuno.so o/program"
    ));
    for (built_for, expected) in [
        (minor, &[][..]),
        (minor + 1, &["warning python-native-module"]),
    ] {
        let module = format!("pythonpath/m.cpython-3{built_for}-x86_64-linux-gnu.so");
        let oxt = importing("m").file(&module, elf(X86_64, 3, None));
        sandbox.add("a.oxt", &oxt.platform("linux_x86_64"));
        assert_eq!(found(&sandbox, "check a.oxt --office o"), expected);
    }
}
