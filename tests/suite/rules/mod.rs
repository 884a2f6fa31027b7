//! Each rule fires where it should, stays silent where it should, and is right about the office.

mod cases;
pub mod effects;
mod text;

use rayon::prelude::*;

use crate::support::*;

const TARGET: &str = "--platform linux_x86_64 --office-version 7.4.7.2";

/// Unzips the extensions into `root/share/extensions`, as a packager without oxtpack would.
fn lay_out(extensions: &[Oxt]) -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    let mut inputs = String::new();
    for (index, oxt) in extensions.iter().enumerate() {
        sandbox.add(&format!("root/share/extensions/e{index}/"), oxt);
        sandbox.add(&format!("e{index}.oxt"), oxt);
        inputs += &format!(" e{index}.oxt");
    }
    (sandbox, inputs)
}

fn check(extensions: &[Oxt], status: i32) -> Vec<String> {
    let (sandbox, inputs) = lay_out(extensions);
    let report = sandbox.json(status, &format!("check {inputs} {TARGET}"));
    for finding in report["findings"].as_array().unwrap() {
        for field in ["message", "help", "effect", "source", "path"] {
            assert!(
                finding[field].as_str().is_some_and(|it| !it.is_empty()),
                "{finding}"
            );
        }
    }
    findings(&report)
}

#[test]
fn each_mistake_is_found_and_its_sound_twin_is_not() {
    for (index, case) in cases::all().iter().enumerate() {
        let found = check(&case.faulty, case.finding.starts_with("error").into());
        assert!(
            found.iter().any(|it| it == case.finding),
            "{index}, {}: {found:?}",
            case.finding
        );
        let (_, rule) = case.finding.split_once(' ').unwrap();
        let found = check(&case.sound, 0);
        assert!(
            !found.iter().any(|it| it.ends_with(rule)),
            "{index}, {rule}: {found:?}"
        );
    }
}

#[test]
fn a_sound_extension_has_no_finding_at_all() {
    let oxt = Oxt::sound()
        .dictionary("D")
        .passive("x")
        .python("y")
        .library("L");
    assert_eq!(check(&[oxt], 0), [""; 0]);
}

#[test]
fn the_page_of_rules_is_current() {
    let page = Sandbox::new().ok("oxtpack explain --markdown");
    assert!(
        page == include_str!("../../../docs/rules.md"),
        "run `oxtpack explain --markdown > docs/rules.md`"
    );
}

#[test]
fn names_are_errors_only_for_windows() {
    let sandbox = Sandbox::new();
    sandbox.add(
        "a.oxt",
        &Oxt::sound()
            .file("D/x", "")
            .file("d/x", "")
            .file("what*", ""),
    );
    for (flags, status, expected) in [
        (
            "--platform windows_x86",
            1,
            ["error case-collision", "error windows-name"],
        ),
        (
            "--platform macosx_aarch64",
            0,
            ["warning case-collision", "note windows-name"],
        ),
        ("", 0, ["warning case-collision", "warning windows-name"]),
    ] {
        assert_eq!(
            findings(&sandbox.json(status, &format!("check a.oxt {flags}"))),
            expected
        );
    }
    sandbox.ok("oxtpack build a.oxt --format rpm");
    sandbox
        .run("oxtpack build a.oxt --format wix")
        .exits(1)
        .says("`D` and `d` differ only in letter case");
}

#[test]
fn office_versions_and_products() {
    let sandbox = Sandbox::new();
    sandbox.add(
        "min.oxt",
        &Oxt::sound().needs("<l:LibreOffice-minimal-version value='7.4.3'/>"),
    );
    sandbox.add(
        "max.oxt",
        &Oxt::sound().needs("<l:LibreOffice-maximal-version value='7.4'/>"),
    );
    for (arguments, expected) in [
        ("min.oxt", None),
        ("min.oxt --office-version 7.4", None),
        (
            "min.oxt --office-version 7.4.2",
            Some("error unmet-dependency"),
        ),
        ("min.oxt --target apache", Some("error unmet-dependency")),
        ("max.oxt", Some("note maximal-version")),
        ("max.oxt --office-version 7.3", None),
        (
            "max.oxt --office-version 7.4",
            Some("error unmet-dependency"),
        ),
    ] {
        let status = expected.is_some_and(|it| it.starts_with("error")).into();
        let report = sandbox.json(status, &format!("check {arguments}"));
        assert_eq!(findings(&report), expected.as_slice(), "{arguments}");
    }
}

#[test]
fn names_also_collide_with_what_the_office_has() {
    let sandbox = Sandbox::new();
    let full = |name| {
        Oxt::new(name, "1")
            .dictionary("D")
            .passive("x")
            .library("L")
    };
    sandbox.add("office/share/extensions/old/", &full("old"));
    sandbox.write("office/program/services/own.rdb", components("own"));
    sandbox.add("new.oxt", &full("new").python("own"));
    let mut found = findings(&sandbox.json(1, "check new.oxt --office office"));
    found.sort();
    let fatal = "error duplicate-implementation";
    assert_eq!(
        found,
        [
            fatal,
            fatal,
            "warning duplicate-dictionary",
            "warning duplicate-library"
        ]
    );

    // An upgrade does not collide with the copy that it replaces.
    sandbox.add("upgrade.oxt", &full("old"));
    let report = sandbox.json(0, "check upgrade.oxt --office office");
    assert_eq!(findings(&report), ["warning no-receipt"]);
    assert_eq!(directories(&report), ["old"]);
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_the_offices_own_implementations_count() {
    let name = "org.openoffice.comp.pyuno.Loader";
    for oxt in [Oxt::sound().passive(name), Oxt::sound().python(name)] {
        let extensions = [oxt];
        let (sandbox, inputs) = lay_out(&extensions);
        let report = sandbox.json(1, &format!("check {inputs} --office {OFFICE}"));
        assert_eq!(findings(&report), ["error duplicate-implementation"]);
        assert!(Office::new(&sandbox, "root").try_start().is_err());
    }
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_status_and_the_office_agree_on_directory_names() {
    let mut fatal = vec!["a.py", "a.RDB", "a.so", "a.jar"];
    let mut harmless = vec!["a(1)&,=@!'~", "a.dll", "a.xcu", ".a+_-"];
    let fatal_before_26_8 = "a b|ä|a%b|a#b|a;b|a?b|a[b]|a{b}|a^b|a\"b|a\\b|a<b|a`b".split('|');
    match OFFICE.series() < (26, 8) {
        true => fatal.extend(fatal_before_26_8),
        false => harmless.extend(fatal_before_26_8),
    }
    // The harmless names share one office.
    let alone = fatal.chunks(1).map(|name| (name, true));
    let groups = Vec::from_iter(alone.chain([(&harmless[..], false)]));
    groups.into_par_iter().for_each(|(names, is_fatal)| {
        let sandbox = Sandbox::new();
        for (index, name) in names.iter().enumerate() {
            let oxt = Oxt::new(&format!("e{index}"), "1");
            sandbox.add(&format!("root/share/extensions/{name}/"), &oxt);
        }
        // This tells `status` the office's version, and spares it the reading of every schema.
        let version = "ooSetupVersionAboutBox\">";
        let main = sandbox.ok(&format!(
            "grep -A2 '{version}' {OFFICE}/share/registry/main.xcd"
        ));
        sandbox.write("root/share/registry/main.xcd", main);
        let office = Office::new(&sandbox, "root");
        let usable = office.try_start().map_or(0, |()| office.database().len());
        assert_eq!(usable, if is_fatal { 0 } else { names.len() }, "{names:?}");
        let found = findings(&sandbox.json(is_fatal.into(), "status --office root"));
        assert_eq!(
            found,
            is_fatal.then_some("error unsafe-directory").as_slice()
        );
    });
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_the_office_hides_a_directory_that_differs_only_in_case() {
    let sandbox = Sandbox::new();
    let office = Office::new(&sandbox, "root");
    sandbox.add("root/share/extensions/Foo/", &Oxt::new("a", "1"));
    office.start();
    sandbox.add("root/share/extensions/foo/", &Oxt::new("b", "1"));
    assert_eq!(office.start(), ["Foo org.example.a 1"]);
    assert_eq!(
        findings(&sandbox.json(1, "status --office root")),
        ["error directory-clash"]
    );
}

/// The effects that show only in a profile that knew the extension before.
#[test]
#[ignore = "needs LibreOffice"]
fn with_office_the_office_crashes_over_what_it_knew_before() {
    let too_new = Oxt::sound().needs("<l:LibreOffice-minimal-version value='99'/>");
    for (before, change) in [
        (Oxt::sound().platform("windows_x86"), "rm -r e0"),
        (too_new, "sed -i s/1.0/2.0/ e0/description.xml"),
        (Oxt::sound(), "echo '<' >>e0/description.xml"),
    ] {
        let (sandbox, _) = lay_out(&[before]);
        let office = Office::new(&sandbox, "root");
        office.start();
        sandbox.ok(&format!("cd root/share/extensions; {change}"));
        assert_contains(&office.try_start().unwrap_err(), "crash");
    }
}
