//! Exit 0 means that the package manager takes it.

use fastrand::Rng;

use super::{DPKG, EMPTY_ROOT, RPM, RPMBUILD};
use crate::support::*;

const FORMATS: [&str; 3] = ["deb", "rpm", "spec"];

/// Installs what a build of this format wrote into `dist`.
fn install(format: &str) -> String {
    let install = match format {
        "deb" => format!("{DPKG} --force-unsafe-io --unpack dist/*.deb"),
        "rpm" => format!("{RPM} -i --nodeps dist/*.rpm"),
        _ => format!("rm -rf built; {RPMBUILD}; {RPM} -i --nodeps built/RPMS/*/*.rpm"),
    };
    format!("{EMPTY_ROOT}; {install}")
}

/// A lone extension, `a.oxt`, with these lines in `[package]` and in its own table.
fn configured(oxt: &Oxt, package: &str, extension: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", oxt);
    let config = format!("[package]\n{package}\n[[extension]]\nsource = 'a.oxt'\n{extension}");
    sandbox.write("oxtpack.toml", config);
    sandbox
}

/// The formats that build. Each other one must give a fix, and write nothing.
fn formats_that_build(sandbox: &Sandbox, flags: &str) -> String {
    let builds = |format: &&str| {
        let run = sandbox.run(&format!(
            "rm -rf dist; oxtpack build --format {format} {flags}"
        ));
        let is_built = sandbox.exists("dist");
        match is_built {
            true => run.exits(0),
            false => run.says("help: "),
        };
        is_built
    };
    Vec::from_iter(FORMATS.into_iter().filter(builds)).join(" ")
}

#[test]
fn a_setting_is_refused_only_by_the_formats_that_cannot_hold_it() {
    let requirements = [
        ("foo >= 4:1.2~rc1-3", "deb rpm spec"),
        ("foo:any | bar", "deb rpm spec"),
        ("foo >= v1.2", "rpm spec"),
        ("foo >= 1.0_1", "rpm spec"),
        ("foo >= 1-", "rpm spec"),
        ("foo >= 9999999999:1", "rpm spec"),
        ("foo:", "rpm spec"),
        ("perl(A::B) >= 1^2", "rpm spec"),
        ("(foo)", "rpm spec"),
        ("foo >= 1-2-3", "deb rpm"),
        ("bar | foo >= 1..2", "deb rpm"),
        ("foo >= 1:2:3", "deb rpm"),
        ("foo >= a:1", "rpm"),
        ("/bin/sh >= 1", "rpm"),
        ("-foo", ""),
        ("(foo >= 1)", ""),
        ("bar | foo(x", ""),
    ]
    .map(|(requirement, formats)| (format!("requires = ['{requirement}']"), formats));
    let others = [
        ("release = '1..2'".to_owned(), "deb rpm"),
        ("name = 'a..b'".to_owned(), "deb rpm"),
        ("conflicts = ['foo < 1.0_1']".to_owned(), "rpm spec"),
        ("conflicts = ['(foo)']".to_owned(), ""),
        ("replaces = ['foo:any']".to_owned(), "deb"),
        ("replaces = ['f..o']".to_owned(), "deb rpm"),
        ("provides = ['perl(A) = 1']".to_owned(), "rpm spec"),
        ("provides = ['foo = 1-2-3']".to_owned(), "deb rpm"),
    ];
    for (setting, formats) in requirements.into_iter().chain(others) {
        let sandbox = configured(&Oxt::sound(), &setting, "");
        sandbox.ok("oxtpack check; oxtpack build --format tar");
        assert_eq!(formats_that_build(&sandbox, ""), formats, "{setting}");
    }
}

#[test]
fn a_spec_refuses_a_release_that_no_file_can_be_named_after() {
    let sandbox = configured(
        &Oxt::sound(),
        &format!("release = '{}'", "1".repeat(250)),
        "",
    );
    sandbox
        .run("oxtpack build --format spec")
        .exits(2)
        .says("too long");
}

#[test]
fn a_file_is_refused_only_by_the_formats_that_would_fail_on_it() {
    for (path, formats) in [
        ("a\tb", "deb rpm"),
        ("a\nb", "rpm"),
        ("description.xml.dpkg-tmp", "rpm spec"),
        ("other.dpkg-tmp", "deb rpm spec"),
    ] {
        let sandbox = configured(&Oxt::sound().file(path, ""), "", "");
        assert_eq!(formats_that_build(&sandbox, ""), formats, "{path}");
    }
}

#[test]
fn a_spec_refuses_a_given_name_with_two_dots() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    let report = sandbox.json(1, "build a.oxt --format spec --name a..b");
    assert_eq!(findings(&report), ["error unpackageable"]);
}

#[test]
fn a_directory_with_no_letter_leaves_the_name_to_the_identifier() {
    let sandbox = configured(&Oxt::new("a", "1"), "", "directory = '_'");
    for flags in ["", "--split --name set"] {
        sandbox.ok(&format!("rm -rf dist; oxtpack build --format deb {flags}"));
        assert!(sandbox.exists("dist/org.example.a_1-1_all.deb"));
    }
}

#[test]
#[ignore = "needs rpm and dpkg"]
fn with_tools_a_name_leaves_room_for_the_ending_that_it_is_unpacked_with() {
    let name = |length| "n".repeat(length);
    for (path, prefix, formats) in [
        (name(246), name(246), "deb rpm spec"),
        (name(247), name(1), ""),
        (name(255) + "/a", name(1), "rpm spec"),
        (name(1), name(255), "rpm spec"),
        (name(1), name(256), ""),
        (name(1), "n/".repeat(2040), ""),
    ] {
        let sandbox = configured(&Oxt::sound().file(&path, ""), "", "");
        let flags = format!("--prefix /{prefix}");
        assert_eq!(formats_that_build(&sandbox, &flags), formats, "{path}");
        for format in formats.split_whitespace() {
            sandbox.ok(&format!(
                "oxtpack build --format {format} {flags}; {}",
                install(format)
            ));
        }
    }
}

/// Each file lies in ten folders of its own, which count as entries and cost a zip nothing.
fn with_deep_extensions(count: usize, files: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    let folders = "d/".repeat(9);
    let deep = (0..files).map(|index| RawEntry::stored(format!("{index}/{folders}f"), ""));
    for index in 0..count {
        let mut entries = Oxt::new(&format!("e{index}"), "1").raw();
        entries.extend(deep.clone());
        sandbox.write(&format!("e{index}.oxt"), raw_zip(&entries));
    }
    sandbox
}

#[test]
#[ignore = "needs 1 GB of memory"]
fn with_tools_an_rpm_holds_no_more_than_its_header_can_list() {
    // Each folder's name in the header repeats the prefix.
    let long_prefix = format!("/{}", "p".repeat(199)).repeat(19);
    for (sandbox, prefix, cause) in [
        (with_deep_extensions(11, 8700), "/", "holds 1048575 files"),
        (with_deep_extensions(2, 3500), &long_prefix, "256 MiB"),
    ] {
        let build = format!("oxtpack build *.oxt --format rpm,spec --prefix {prefix}");
        let run = sandbox.run(&build).exits(1).says(cause).says("--split");
        assert_eq!(
            (run.stdout + &run.stderr)
                .matches("[unpackageable]")
                .count(),
            1
        );
    }
}

/// Texts that are mostly ordinary, with each character that some grammar treats apart.
struct Generator(Rng);

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.0.usize(..choices.len())]
    }

    fn text(&mut self, odd: &[&str]) -> String {
        let piece = |_| match self.0.u8(..4) {
            0 => self.pick(odd),
            _ => self.pick(&["1", "20", "0", "1a", "3b", "7", "v"]),
        };
        let pieces = Vec::from_iter((0..4).map(piece));
        pieces[..self.0.usize(1..=4)].concat()
    }

    fn requirement(&mut self) -> String {
        let name = self.text(&["-", ".", "+", ":", ":any", "_", "/", "(x)", "(", ")", "or"]);
        let relation = self.pick(&["<", "<=", "=", ">=", ">>"]);
        let version = self.text(&[".", "..", "-", "-1-", ":", "~", "+", "_", "^"]);
        match self.0.u8(..5) {
            0 => name,
            1 => format!("{name} | {}", self.requirement()),
            _ => format!("{name} {relation} {version}"),
        }
    }

    /// A sandbox with two extensions and a config, and the command that builds it.
    fn case(&mut self) -> (Sandbox, String) {
        const IN_NAME: &[&str] = &[".", "..", "_", "-", "+", "Z"];
        const ANY: &[&str] = &[
            ".", "..", "-", "_", ":", "~", "^", " ", "%", "%{", "#", "é", "辞",
        ];
        let sandbox = Sandbox::new();
        let mut config = "[package]\n".to_owned();
        if self.0.u8(..3) > 0 {
            let key = self.pick(&["requires", "requires", "conflicts", "replaces", "provides"]);
            config += &format!("{key} = ['{}']\n", self.requirement());
        }
        for (key, odd) in [
            ("name", IN_NAME),
            ("version", ANY),
            ("release", &[".", "..", "+", "~"]),
        ] {
            if self.0.bool() {
                config += &format!("{key} = '1{}'\n", self.text(odd));
            }
        }
        for index in 0..self.0.usize(1..=2) {
            let source = format!("{index}/{}.oxt", self.text(ANY));
            let oxt = Oxt::new(&format!("e{index}"), &format!("{}1", self.text(ANY)));
            let oxt = oxt
                .title(&self.text(ANY))
                .file(&format!("LICENSE{}x", self.text(ANY)), "");
            sandbox.add(&source, &oxt);
            config += &format!(
                "[[extension]]\nsource = '{source}'\ngroup = 'g{}'\n",
                self.text(ANY)
            );
            match self.0.u8(..4) {
                0 => config += &format!("directory = '{}'\n", self.pick(&["_", "+", "-_"])),
                1 => config += &format!("directory = '{}'\n", self.text(IN_NAME)),
                _ => {}
            }
        }
        sandbox.write("oxtpack.toml", config);
        let time = self.pick(&["0", "315532800", "1700000000", "4294967295"]);
        let flags = self.pick(&["", "--split", "--target collabora"]);
        (
            sandbox,
            format!("SOURCE_DATE_EPOCH={time} oxtpack build {flags}"),
        )
    }
}

#[test]
#[ignore = "needs rpm and dpkg"]
fn with_tools_whatever_builds_is_installed() {
    const CASES: usize = 80;
    let mut generator = Generator(Rng::with_seed(11));
    let mut built = [0; 3];
    for _ in 0..CASES {
        let (sandbox, build) = generator.case();
        // Shown if the test fails.
        println!("{build}\n{}", sandbox.read("oxtpack.toml"));
        for (format, count) in FORMATS.into_iter().zip(&mut built) {
            let run = sandbox.run(&format!("rm -rf dist; {build} --format {format}"));
            if !sandbox.exists("dist") {
                run.says("help: ");
                continue;
            }
            run.exits(0);
            sandbox.ok(&install(format));
            *count += 1;
        }
    }
    println!("built of {CASES}: {built:?}");
    assert!(built.iter().all(|count| (CASES / 3..CASES).contains(count)));
}
