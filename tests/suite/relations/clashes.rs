//! The office's own extensions, and those of other packages, come to no harm.

use super::solver;
use crate::linux_packages::{DPKG, EMPTY_ROOT, RPM, stand_in_package};
use crate::support::*;

fn french() -> Oxt {
    let identifier = "French.linguistic.resources.from.Dicollecte.by.OlivierR";
    Oxt::sound().replace(DESCRIPTION, "org.example.a", identifier)
}

const TDF: &str = "--target tdf --office-version 25.2";

#[test]
fn a_derived_directory_avoids_what_the_targets_office_may_have() {
    let sandbox = Sandbox::new();
    for name in ["Dict-EN", "nlpsolver", "texmaths"] {
        sandbox.add(&format!("in/{name}.oxt"), &Oxt::new(name, "1"));
    }
    for (flags, moved) in [
        ("build", [false; 3]),
        ("build --format msi", [true, true, false]),
        ("build --format wix", [true, true, false]),
        ("build --target macos", [true, true, false]),
        ("check --platform windows_x86_64", [true, true, false]),
        ("build --format msi --target apache", [false; 3]),
        (&format!("build --format tar {TDF}"), [true, true, false]),
        (
            "build --format rpm --prefix /opt/libreoffice25.2",
            [true, true, false],
        ),
        ("build --format deb --target collabora", [true, true, false]),
        ("build --format deb", [false, true, true]),
        ("build --format deb --prefix /opt/own", [false; 3]),
        ("build --format rpm", [false, true, false]),
    ] {
        sandbox.ok("rm -rf dist");
        let report = sandbox.json(0, &format!("{flags} in --deny warnings"));
        let has_suffix = |name: &String| !sandbox.exists(&format!("in/{name}.oxt"));
        let found = Vec::from_iter(directories(&report).iter().map(has_suffix));
        assert_eq!(found, moved, "{flags}");
        let told = report["precautions"].as_array().unwrap().len();
        assert_eq!(told, moved.iter().filter(|&&it| it).count(), "{flags}");
    }
}

#[test]
fn a_directory_that_an_earlier_release_had_is_left_if_it_is_the_offices() {
    let sandbox = Sandbox::new();
    sandbox.add("dict-en.oxt", &Oxt::sound());
    sandbox.ok("oxtpack build dict-en.oxt --name set --version 1");
    let next = "build dict-en.oxt --name set --version 2 --format msi --previous dist/set-1.json";
    assert_ne!(directories(&sandbox.json(0, next)), ["dict-en"]);
}

#[test]
fn what_can_neither_replace_the_offices_copy_nor_refuse_it_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.add("grammar.oxt", &french());
    for (flags, is_error) in [
        ("build --format msi", true),
        ("build --format wix-product", true),
        ("build --target macos", true),
        ("check --platform windows_x86_64", true),
        (&format!("build --format tar {TDF}"), true),
        ("build --format dir --target debian", true),
        (&format!("build --format deb,rpm,spec,sbom {TDF}"), false),
        (&format!("check {TDF}"), false),
        ("build --format tar --target fedora", false),
        ("build --format tar", false),
        ("build --format msi --allow office-clash", false),
    ] {
        let report = sandbox.json(is_error.into(), &format!("{flags} grammar.oxt"));
        let expected = Vec::from_iter(is_error.then_some("error office-clash"));
        assert_eq!(findings(&report), expected, "{flags}");
    }
}

#[test]
fn a_configured_directory_or_name_that_is_taken_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    for (package, flags, expected) in [
        ("", "--format msi", Some("error office-clash")),
        ("", "--format deb", Some("error office-clash")),
        (
            "conflicts = ['libreoffice-nlpsolver < 1']",
            "--format deb",
            Some("error office-clash"),
        ),
        (
            "conflicts = ['libreoffice-nlpsolver']",
            "--format deb",
            None,
        ),
        ("", "--format deb --prefix /opt/own", None),
        (
            "name = 'libreoffice-voikko'",
            "--format deb --prefix /opt/own",
            Some("error debian-clash"),
        ),
    ] {
        let table = "[[extension]]\nsource = 'a.oxt'\ndirectory = 'nlpsolver'";
        sandbox.write("oxtpack.toml", format!("[package]\n{package}\n{table}"));
        let report = sandbox.json(expected.is_some().into(), &format!("build {flags}"));
        assert_eq!(
            findings(&report),
            Vec::from_iter(expected),
            "{package} {flags}"
        );
    }
}

#[test]
fn a_derived_name_is_not_that_of_the_makers_package() {
    let sandbox = Sandbox::new();
    sandbox.add("nlpsolver.oxt", &solver());
    sandbox.ok("oxtpack build nlpsolver.oxt --format deb --target debian --deny warnings");
    assert!(sandbox.exists("dist/libreoffice-nlpsolver-local_1-1_all.deb"));
}

#[test]
#[ignore = "needs dpkg and rpm"]
fn with_tools_a_package_replaces_the_makers_copy_or_refuses_to_install_beside_it() {
    let sandbox = Sandbox::new();
    sandbox.add("in/grammar.oxt", &french());
    sandbox.add("in/solver.oxt", &solver());
    for (flags, theirs) in [
        (TDF, "libreoffice25.2-dict-fr"),
        (TDF, "libobasis25.2-extension-nlpsolver"),
        ("--target collabora", "collaboraoffice-dict-fr"),
        ("", "libreoffice-nlpsolver"),
    ] {
        sandbox.ok(&format!(
            "rm -rf dist; oxtpack build in --name set --format deb,rpm {flags}"
        ));
        let [deb, rpm] = ["deb", "rpm"].map(|it| stand_in_package(&sandbox, it, theirs, "1"));
        let left = sandbox.ok(&format!(
            "{EMPTY_ROOT}; ({DPKG} -i {deb}; {DPKG} -i dist/*.deb) >&2; {DPKG} --get-selections"
        ));
        assert!(left.contains("set") && !left.contains(theirs), "{left}");
        let run = sandbox.run(&format!("{RPM} -i {rpm}; {RPM} -i dist/*.rpm"));
        run.exits(1).says(&format!("{theirs} conflicts with"));
    }
}

#[test]
#[ignore = "needs dpkg, rpm and Debian's office"]
fn with_tools_two_packages_with_one_identifier_never_share_an_office() {
    let sandbox = Sandbox::new();
    for (name, prefix) in [("one", "office"), ("two", "office"), ("three", "other")] {
        sandbox.add(&format!("{name}.oxt"), &Oxt::sound());
        sandbox.ok(&format!(
            "oxtpack build {name}.oxt --format deb,rpm --prefix /opt/{prefix}"
        ));
    }
    let office = Office::debians(&sandbox, "root/opt/office");
    for (install, format) in [(DPKG, "deb"), (RPM, "rpm")] {
        sandbox.ok(&format!(
            "{EMPTY_ROOT}; {install} -i dist/one*.{format} dist/three*.{format}"
        ));
        let second = sandbox.run(&format!("{install} -i dist/two*.{format}"));
        second.exits(1).says("oxt-org-example-a-");
        assert_eq!(office.start(), ["one org.example.a 1.0"]);
    }
    // What the refusal spares the machine.
    sandbox.ok(&format!("{RPM} -i --nodeps dist/two*.rpm"));
    assert_eq!(office.try_start(), Err("restart loop".into()));
}
