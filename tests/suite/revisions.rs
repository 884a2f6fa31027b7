//! `revision`, and the versions of packages.

use serde_json::Value;

use crate::support::*;

const NOT_RAISED: &str = "error package-version-not-raised";
const PRE_RELEASE: &str = "note pre-release-version";

fn revise(sandbox: &Sandbox, source: &str, revision: u32, more: &str) {
    let table = format!("[[extension]]\nsource = '{source}'\nrevision = {revision}\n{more}");
    sandbox.write("oxtpack.toml", table);
}

fn count(report: &Value, finding: &str) -> usize {
    findings(report).iter().filter(|it| *it == finding).count()
}

/// The version and release of the first deb of a build.
fn package_version(sandbox: &Sandbox, report: &Value) -> String {
    let path = report["artifacts"][0]["path"].as_str().unwrap();
    let field = sandbox.ok(&format!("dpkg-deb --field '{path}' Version"));
    field.trim().to_owned()
}

/// Whether dpkg, and whether rpm, ranks the first version and release above the second.
fn rises(sandbox: &Sandbox, new: &str, old: &str) -> [bool; 2] {
    let dpkg = sandbox.run(&format!("dpkg --compare-versions '{new}' gt '{old}'"));
    assert_eq!(dpkg.stderr, "");
    let lua = format!("print(rpm.ver(\"{new}\") > rpm.ver(\"{old}\"))");
    let rpm = sandbox.ok(&format!("rpm --eval '%{{lua:{lua}}}'"));
    [dpkg.status == Some(0), rpm.trim().parse().unwrap()]
}

#[test]
fn the_help_for_changed_content_leads_to_the_next_revision() {
    let sandbox = Sandbox::new();
    let oxt = Oxt::new("maths", "1.2").file("x", "").file("y", "");
    sandbox.add("maths-1.2.oxt", &oxt);
    revise(&sandbox, "maths-1.2.oxt", 1, "");
    let first = sandbox.json(0, "build");
    assert_eq!(first["repairs"], Value::Array(Vec::new()));
    let packaged = "dist/share/extensions/maths/description.xml";
    assert_eq!(sandbox.read(packaged), oxt.text(DESCRIPTION));

    let mut record = first["record"].as_str().unwrap().to_owned();
    for (file, revision) in [("x", 2), ("y", 3)] {
        let config = sandbox.read("oxtpack.toml") + &format!("exclude = ['{file}']\n");
        sandbox.write("oxtpack.toml", &config);
        let build = format!("build --format dir,deb --previous {record}");
        let refused = sandbox.json(1, &build);
        let helps = fields(&refused["findings"], &["rule", "help"]);
        let help = helps.iter().find(|it| it.starts_with("version-not-bumped"));
        let (_, lines) = help.unwrap().split_once('\n').unwrap();
        sandbox.write("oxtpack.toml", format!("{config}{lines}\n"));

        let (report, version) = (sandbox.json(0, &build), format!("1.2.0.0.{revision}"));
        assert_eq!(count(&report, NOT_RAISED), 0);
        assert_eq!(
            fields(&report["changes"], &["change", "to"]),
            [format!("upgraded {version}")]
        );
        assert_eq!(
            fields(&report["repairs"], &["message"]).pop().unwrap(),
            format!("raised the version 1.2 to {version} (revision {revision})")
        );
        assert_eq!(
            sandbox.read(packaged),
            oxt.text(DESCRIPTION).replace("1.2", &version)
        );
        assert!(sandbox.exists(&format!("dist/maths_{version}-1_all.deb")));
        record = report["record"].as_str().unwrap().to_owned();
    }
    // Without a record too, the file's name loses the upstream version.
    assert_eq!(directories(&sandbox.json(0, "check")), ["maths"]);
}

/// Each is version 1.0, and has an `é`.
fn odd_descriptions() -> Vec<Oxt> {
    let plain = |name| Oxt::new(name, "1.0").title("é");
    let with = |name, tag| plain(name).replace(DESCRIPTION, "<version value=\"1.0\"/>", tag);
    let encoded = |name, declaration: &str, encode: fn(&str) -> Vec<u8>| {
        let text = declaration.to_owned() + &plain(name).text(DESCRIPTION);
        plain(name).file(DESCRIPTION, encode(&text))
    };
    vec![
        with(
            "a",
            "<d:version d:value='0' x=\" value='>'\"\n value = '1&#46;0' ></d:version>",
        ),
        with(
            "b",
            "<!-- <version value='0'/> --><version/><version value='1.0'/><version value='7'/>",
        ),
        encoded("c", "<?xml\tversion='1.0' encoding='ISO-8859-1'?>", latin1),
        encoded(
            "d",
            "\u{feff}<?xml version='1.0' encoding='UTF-16'?>",
            utf16,
        ),
    ]
}

#[test]
fn any_description_takes_a_revision() {
    let sandbox = Sandbox::new();
    for (index, oxt) in odd_descriptions().iter().enumerate() {
        sandbox.add(&format!("in/{index}.oxt"), oxt);
    }
    sandbox.add("in/supplied.oxt", &Oxt::new("supplied", "").title("é"));
    revise(&sandbox, "in/*", 2, "version = '1.0'");
    assert_eq!(findings(&sandbox.json(0, "build")), [""; 0]);
    for name in ["0", "1", "2", "3", "supplied"] {
        let read = sandbox.json(0, &format!("inspect dist/share/extensions/{name}"));
        assert_eq!([&read["version"], &read["name"]], ["1.0.0.0.2", "é"]);
    }
    revise(&sandbox, "in/supplied.oxt", 2, "");
    assert_eq!(
        findings(&sandbox.json(1, "check")),
        ["error missing-version"]
    );
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_the_office_notices_a_revision() {
    let sandbox = Sandbox::new();
    let office = Office::new(&sandbox, "dist");
    for (index, oxt) in odd_descriptions().into_iter().enumerate() {
        let oxt = oxt.setting(&format!("p{index}"), "%origin%/file");
        sandbox.add(&format!("in/{index}.oxt"), &oxt.file("file", ""));
    }
    for (revision, version) in [(1, "1.0"), (2, "1.0.0.0.2")] {
        revise(&sandbox, "in/*", revision, "");
        sandbox.ok("oxtpack build");
        let expected = [
            "0 org.example.a",
            "1 org.example.b",
            "2 org.example.c",
            "3 org.example.d",
        ];
        assert_eq!(office.start(), expected.map(|it| format!("{it} {version}")));
    }
}

#[test]
#[ignore = "needs dpkg and rpm"]
fn with_tools_a_revision_ranks_between_its_version_and_the_next() {
    for (upstream, next) in [
        ("1", "1.0.0.1"),
        ("1.0", "1.0.0.1"),
        ("1.02.4.7.0", "1.02.4.7.0.1"),
        ("2024.01.31", "2024.02.01"),
        ("2.9.2b", "2.9.2c"),
        ("1.0_rc2", "1.0_rc3"),
        ("1.0-2", "1.0-3"),
        ("2.4.6 bêta", "2.4.7 bêta"),
        ("v2.", "v2.1"),
    ] {
        let (sandbox, mut before) = (Sandbox::new(), None::<(String, String)>);
        for (version, revision) in [(upstream, 1), (upstream, 9), (upstream, 10), (next, 1)] {
            sandbox.add("a.oxt", &Oxt::new("a", version));
            revise(&sandbox, "a.oxt", revision, "");
            let previous = before
                .as_ref()
                .map(|(_, path)| format!("--previous '{path}'"));
            let build = format!(
                "build --format deb --split {}",
                previous.unwrap_or_default()
            );
            let report = sandbox.json(0, &build);
            let packaged = package_version(&sandbox, &report);
            if let Some((old, _)) = before {
                assert_eq!(
                    rises(&sandbox, &packaged, &old),
                    [true; 2],
                    "{packaged} {old}"
                );
                // This is the office's order.
                assert_eq!(
                    fields(&report["changes"], &["change"]),
                    ["upgraded"],
                    "{packaged}"
                );
            }
            before = Some((packaged, report["record"].as_str().unwrap().to_owned()));
        }
    }
}

#[test]
#[ignore = "needs dpkg and rpm"]
fn with_tools_the_error_comes_when_dpkg_or_rpm_sees_no_upgrade() {
    #[rustfmt::skip]
    let pairs = [
        ("1.0-1", "1.0-2"), ("1.9-7", "1.10-1"), ("1.0-1", "1.00-1"), ("1.0-1", "1.0.0-1"),
        ("1.0~rc1-1", "1.0-1"), ("1.0~~-1", "1.0~-1"), ("1.0+1-1", "1.0.1-1"), ("1.a-1", "1.1-1"),
        ("1.0a-1", "1.0.1-1"), ("1c-1", "1c0-1"), ("1A-1", "1a-1"), ("1ab-1", "1a.b-1"),
        ("1-1.el9", "1-1.el10"), ("1-1.", "1-1"), ("1-a", "1-0"), ("1-0~a", "1-0"),
        ("1:1.0-1", "2.0-1"), ("2:1-1", "10:1-1"), ("0:1-1", "1-1"),
        ("99999999999999999999-1", "100000000000000000000-1"),
    ];
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::new("a", "1"));
    sandbox.add("b.oxt", &Oxt::new("b", "1"));
    let build = |full: &str, arguments: &str| {
        let (version, release) = full.split_once('-').unwrap();
        let config = format!("[package]\nname = 's'\nversion = '{version}'\nrelease = '{release}'");
        sandbox.write("set.toml", config);
        let command = format!("oxtpack build --config set.toml --json {arguments}");
        sandbox.run(&command).json()
    };
    for (old, new) in pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]) {
        for (format, rises) in ["deb", "rpm"].into_iter().zip(rises(&sandbox, new, old)) {
            let first = build(old, &format!("a.oxt --format {format} --out old-{format}"));
            let record = first["record"].as_str().unwrap();
            let second = build(
                new,
                &format!("b.oxt --format {format} --previous '{record}'"),
            );
            assert_eq!(
                count(&second, NOT_RAISED) == 0,
                rises,
                "{format}: {old} to {new}"
            );
        }
    }
}

#[test]
fn only_a_changed_package_of_the_same_name_must_rise() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::new("a", "1"));
    sandbox.add("b.oxt", &Oxt::new("b", "1.0"));
    sandbox.add("c.oxt", &Oxt::new("c", "1"));
    sandbox.add("newer/b.oxt", &Oxt::new("b", "1.1"));
    sandbox.add("equal/b.oxt", &Oxt::new("b", "1.00"));
    let first = "oxtpack build a.oxt b.oxt --name set --version 1 --format deb";
    sandbox.ok(&format!("{first} --out whole; {first} --split --out split"));
    for (previous, arguments, expected) in [
        ("whole", "a.oxt b.oxt --name set --version 1", 0),
        ("whole", "a.oxt --name set --version 1", 1),
        ("whole", "a.oxt b.oxt c.oxt --name set --version 1", 1),
        ("whole", "a.oxt newer/b.oxt --name set --version 1", 1),
        ("whole", "a.oxt newer/b.oxt --name set --version 2", 0),
        ("whole", "a.oxt newer/b.oxt --name other --version 1", 0),
        ("whole", "a.oxt newer/b.oxt --name SET --version 1", 1),
        (
            "whole",
            "a.oxt equal/b.oxt --name set --version 2 --split",
            0,
        ),
        (
            "split",
            "a.oxt equal/b.oxt --name set --version 2 --split",
            1,
        ),
        (
            "split",
            "a.oxt equal/b.oxt --name other --version 1 --split",
            1,
        ),
        (
            "split",
            "a.oxt newer/b.oxt --name set --version 2 --split",
            0,
        ),
        (
            "split",
            "a.oxt b.oxt c.oxt --name set --version 1 --split",
            1,
        ),
    ] {
        let build = format!("build {arguments} --format deb --previous {previous}/set-1.json");
        assert_eq!(
            count(&sandbox.json(expected.min(1) as i32, &build), NOT_RAISED),
            expected,
            "{build}"
        );
    }
    let no_package = "build a.oxt --name set --version 1 --format tar --previous whole/set-1.json";
    assert_eq!(count(&sandbox.json(0, no_package), NOT_RAISED), 0);
}

const PRE_RELEASES: [(&str, &str); 7] = [
    ("1.0.0-rc1", "1.0.0~rc1"),
    ("1.0.0+RC.1", "1.0.0~RC.1"),
    ("1.0.beta", "1.0~beta"),
    ("2 Alpha 3", "2~Alpha+3"),
    ("1.0b2", "1.0~b2"),
    ("v1.0_pre", "0+v1.0~pre"),
    ("1.0-SNAPSHOT", "1.0~SNAPSHOT"),
];

fn build_version(sandbox: &Sandbox, version: &str) -> Value {
    sandbox.json(
        0,
        &format!("build a.oxt --format deb --version '{version}'"),
    )
}

#[test]
fn a_pre_release_is_told_from_other_suffixes() {
    let sandbox = Sandbox::new();
    // The package has a version of its own, so this one does not matter.
    sandbox.add("a.oxt", &Oxt::new("a", "1.0-beta"));
    for (version, better) in PRE_RELEASES {
        let report = build_version(&sandbox, version);
        assert_eq!(count(&report, PRE_RELEASE), 1, "{version}");
        assert!(sandbox.exists(&format!("dist/a-extension_{better}-1_all.deb")));
    }
    #[rustfmt::skip]
    let others = [
        "1.0-2", "2027-01-15", "2.9.2b", "1.0-b2", "1.0~rc1", "1.0~rc1-beta", "1.0+dev3",
        "1.0-premium", "1.0+g3a1b2", "1.0p1", "beta",
    ];
    for version in others {
        assert_eq!(
            count(&build_version(&sandbox, version), PRE_RELEASE),
            0,
            "{version}"
        );
    }
}

#[test]
#[ignore = "needs dpkg and rpm"]
fn with_tools_the_final_version_upgrades_a_pre_release() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    let packaged = |version| package_version(&sandbox, &build_version(&sandbox, version));
    for (version, better) in PRE_RELEASES {
        let last = packaged(better.split_once('~').unwrap().0);
        let order = rises(&sandbox, &last, &packaged(version));
        assert_eq!(order, [true; 2], "{version}");
    }
}

#[test]
fn the_final_version_of_an_extension_is_no_downgrade() {
    let sandbox = Sandbox::new();
    sandbox.mkdir("office/share/extensions");
    for (version, status, change) in [
        ("2.0-beta", 0, "added"),
        ("2.0-rc1", 0, "upgraded"),
        ("2.0", 0, "upgraded"),
        ("2.0-rc2", 1, "downgraded"),
    ] {
        sandbox.add("a.oxt", &Oxt::new("a", version));
        let report = sandbox.json(status, "install a.oxt --office office");
        match status {
            0 => assert_eq!(fields(&report["actions"], &["change"]), [change]),
            _ => assert_eq!(count(&report, "error downgrade"), 1),
        }
    }
}

#[test]
#[ignore = "needs dpkg and rpm"]
fn with_tools_an_epoch_is_one_for_each_package_manager_and_in_no_files_name() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.ok("oxtpack build a.oxt --format deb,rpm,spec --version 4:1.2 --prefix /opt/x");
    sandbox.ok(crate::linux_packages::RPMBUILD);
    let versions = sandbox.ok("dpkg-deb -f dist/a-extension_1.2-1_all.deb Version
        rpm -qp --qf '%{EVR}\\n' dist/a-1.2-1.noarch.rpm built/RPMS/*/*.rpm");
    assert_eq!(versions, "4:1.2-1\n".repeat(3));
    let next = "build a.oxt --format deb --previous dist/a-1.2.json --version";
    assert_eq!(count(&sandbox.json(1, &format!("{next} 2")), NOT_RAISED), 1);
    sandbox.json(0, &format!("{next} 5:1"));
}

#[test]
fn a_package_whose_modes_or_relations_changed_must_rise_too() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound().file("run", ""));
    sandbox.ok("oxtpack build a.oxt --format deb --out old");
    for (line, errors) in [
        ("", 0),
        ("executables = ['run']", 1),
        ("requires = ['b']", 1),
    ] {
        revise(&sandbox, "a.oxt", 1, line);
        let report = sandbox.json(errors, "build --format deb --previous old/a-1.0.json");
        assert_eq!(count(&report, NOT_RAISED), errors as usize, "{line}");
    }
}
