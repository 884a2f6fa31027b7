//! Apache OpenOffice.

use super::*;

fn with_apache() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("o/program/soffice.bin", elf(X86_64, 3, None));
    sandbox.write("o/share/registry/main.xcd", branding("", ""));
    sandbox.write(
        "o/share/registry/brand.xcd",
        branding("OpenOffice", "4.1.15"),
    );
    sandbox
}

#[test]
fn apache_openoffice_is_recognised_and_never_started() {
    let sandbox = with_apache();
    assert_eq!(facts(&sandbox, "o"), "4.1.15 linux_x86_64");
    let oxt = Oxt::sound().needs("<l:LibreOffice-minimal-version value='3'/>");
    sandbox.add("a.oxt", &oxt);
    let run = sandbox.run("oxtpack check a.oxt --office o");
    assert_contains(&format!("{run:?}"), "the office is Apache OpenOffice");
    let run = sandbox.run("oxtpack verify a.oxt --office o");
    run.exits(2)
        .says("cannot be started: it is Apache OpenOffice");
}

#[test]
fn apache_openoffice_compares_dependencies_with_its_own_version() {
    const UNMET: &[&str] = &["error unmet-dependency"];
    for (side, bound, version, expected) in [
        ("minimal", "4.1.5", "4.1.15", &[][..]),
        ("minimal", "4.1.5", "4.1.4", UNMET),
        ("minimal", "4.1.5", "4.1", &[]),
        ("minimal", "4.1.5", "", &[]),
        ("minimal", "4.2", "", UNMET),
        ("minimal", "4.2", "4.2.0", &[]),
        ("maximal", "4.1.15", "4.1.15", &[]),
        ("maximal", "4.1", "4.1.15", UNMET),
        ("maximal", "4.1.5", "", &["note maximal-version"]),
        ("maximal", "3.4", "", UNMET),
    ] {
        let oxt = Oxt::sound().needs(&format!("<OpenOffice.org-{side}-version value='{bound}'/>"));
        let flag = if version.is_empty() {
            ""
        } else {
            "--office-version"
        };
        let target = format!("--target apache {flag} {version}");
        assert_eq!(judged(&oxt, &target), expected, "{side} {bound} {version}");
    }
}

#[test]
fn each_product_knows_its_own_platforms() {
    for (token, knows, lacks) in [
        ("macosx_x86", "--target apache", ""),
        ("windows_x86_64", "", "--target apache"),
    ] {
        let oxt = Oxt::sound().platform(token);
        assert_eq!(judged(&oxt, &format!("{knows} --platform {token}")), NONE);
        assert_eq!(judged(&oxt, lacks), ["error unknown-platform"]);

        let sandbox = Sandbox::new();
        sandbox.add("a.oxt", &oxt);
        let run = sandbox.run(&format!("oxtpack check a.oxt {lacks} --platform {token}"));
        run.exits(2).says("does not know the platform");
    }
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound().platform("windows_x86"));
    let build = "build a.oxt --format wix --name a --version 1";
    sandbox.json(0, &format!("{build} --target apache"));
    assert_eq!(found(&sandbox, build), ["error platform-mismatch"]);
}

#[test]
fn apache_openoffice_takes_fewer_attributes_in_a_components_file() {
    let plain = Oxt::sound().passive("org.example.Tool");
    assert_eq!(judged(&plain, "--target apache"), NONE);
    for (element, attribute) in [
        ("<component ", "environment='x' "),
        ("<implementation ", "single-instance='true' "),
    ] {
        let oxt = (plain.clone()).replace("a.components", element, &[element, attribute].concat());
        assert_eq!(judged(&oxt, ""), NONE);
        assert_eq!(
            judged(&oxt, "--target apache"),
            ["error malformed-components"]
        );
    }
}

#[test]
fn the_bundle_of_apache_openoffice_has_the_usual_folders_in_its_contents() {
    for root in ["OpenOffice.app", "OpenOffice.app/Contents"] {
        let sandbox = with_apache();
        sandbox.ok("mkdir OpenOffice.app o/Resources; mv o OpenOffice.app/Contents");
        sandbox.add("a.oxt", &Oxt::sound());
        sandbox.ok(&format!("oxtpack install a.oxt --office {root}"));
        assert!(sandbox.exists("OpenOffice.app/Contents/share/extensions/a"));
    }
}
