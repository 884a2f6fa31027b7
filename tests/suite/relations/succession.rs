//! Whatever becomes of a set's packages, the usual upgrade takes a machine to the next release.

use crate::linux_packages::{DPKG, EMPTY_ROOT, RPM, RPMBUILD};
use crate::support::*;

/// A machine with a repository that holds one release at a time.
struct Machine<'a> {
    sandbox: &'a Sandbox,
    format: &'a str,
}

impl<'a> Machine<'a> {
    fn new(sandbox: &'a Sandbox, format: &'a str) -> Self {
        let here = sandbox.path("").display().to_string();
        sandbox.write(
            "sources.list",
            format!("deb [trusted=yes] file:{here}site ./"),
        );
        sandbox.write(
            "apt.conf",
            format!(
                r#"Dir "{here}root"; Dir::Etc::sourcelist "{here}sources.list"; APT::Sandbox::User "root";
                Dir::State::status "{here}root/var/lib/dpkg/status";
                DPkg::Options {{ "--root={here}root"; "--log=/dev/null"; "--force-unsafe-io"; }}"#
            ),
        );
        sandbox.write(
            "dnf.conf",
            format!("[main]\n[site]\nbaseurl=file://{here}site\ngpgcheck=0\n"),
        );
        sandbox.ok(&format!("{EMPTY_ROOT}; cd root; mkdir -p etc/apt/preferences.d var/lib/apt/lists/partial var/cache/apt/archives/partial var/log/apt"));
        Self { sandbox, format }
    }

    /// Publishes that release, runs `apt` or `dnf`, and returns the directories that the office has.
    #[track_caller]
    fn run(&self, release: u32, arguments: &str) -> Vec<String> {
        let manager = match self.format {
            "deb" => "(cd site; apt-ftparchive packages . >Packages); rm -f root/var/lib/apt/lists/*Packages*
                export APT_CONFIG=\"$PWD/apt.conf\"; apt-get update; apt -y",
            _ => "createrepo_c site
                dnf -y --refresh --installroot \"$PWD/root\" --config dnf.conf --releasever 42 --noplugins --setopt reposdir=/dev/null",
        };
        let format = self.format;
        (self.sandbox).ok(&format!(
            "rm -rf site; mkdir site; cp {release}/*.{format} site; {manager} {arguments}"
        ));
        directories_in_root(self.sandbox)
    }
}

fn directories_in_root(sandbox: &Sandbox) -> Vec<String> {
    let found = sandbox.ok("find root -name description.xml | awk -F/ '{ print $(NF-1) }' | sort");
    found.lines().map(str::to_owned).collect()
}

/// Builds each after the one before, into `1`, `2` and so on.
fn build_releases(formats: &str, releases: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["aa", "bb", "cc"] {
        sandbox.add(&format!("{name}.oxt"), &Oxt::new(name, "1"));
    }
    let mut previous = String::new();
    for (number, arguments) in (1..).zip(releases) {
        let report = sandbox.json(0, &format!(
            "build {arguments} --format {formats} --prefix /opt/x --version {number} --out {number} --deny warnings {previous}"
        ));
        previous = format!("--previous {}", report["record"]);
    }
    sandbox
}

const DROPPING: [&str; 3] = [
    "aa.oxt bb.oxt cc.oxt --name set --split",
    "aa.oxt cc.oxt --name set --split",
    "aa.oxt cc.oxt --name set --split",
];

#[test]
#[ignore = "needs apt, apt-utils, dnf, createrepo-c, and root"]
fn with_tools_a_dropped_member_goes_and_brings_no_other() {
    let sandbox = build_releases("deb,rpm", &DROPPING);
    for format in ["deb", "rpm"] {
        // Each machine skips a release.
        for (wanted, upgrade, left) in [
            ("set", "upgrade", &["aa", "cc"][..]),
            (
                "set",
                if format == "deb" {
                    "install set"
                } else {
                    "upgrade set"
                },
                &["aa", "cc"],
            ),
            ("aa bb", "upgrade", &["aa"]),
        ] {
            let machine = Machine::new(&sandbox, format);
            assert!(
                machine
                    .run(1, &format!("install {wanted}"))
                    .contains(&"bb".into())
            );
            assert_eq!(
                machine.run(3, upgrade),
                left,
                "{format}: {wanted}, {upgrade}"
            );
        }
    }
}

#[test]
#[ignore = "needs apt, apt-utils, dnf, createrepo-c, and root"]
fn with_tools_a_set_can_be_split_renamed_and_joined_again() {
    let releases = [
        "aa.oxt bb.oxt --name set",
        "aa.oxt bb.oxt --name set --split",
        "aa.oxt bb.oxt cc.oxt --name renamed --split",
        "aa.oxt cc.oxt --name renamed",
    ];
    let sandbox = build_releases("deb,rpm", &releases);
    let expected = [
        &["aa", "bb"][..],
        &["aa", "bb"],
        &["aa", "bb", "cc"],
        &["aa", "cc"],
    ];
    for format in ["deb", "rpm"] {
        for steps in [&[2, 3, 4][..], &[3], &[4]] {
            let machine = Machine::new(&sandbox, format);
            machine.run(1, "install set");
            for &release in steps {
                let found = machine.run(release, "upgrade");
                assert_eq!(found, expected[release as usize - 1], "{format}: {steps:?}");
            }
        }
    }
}

#[test]
#[ignore = "needs dpkg and rpm"]
fn with_tools_the_files_of_a_release_upgrade_one_whose_record_lists_no_packages() {
    let sandbox = build_releases("deb,rpm", &DROPPING[..1]);
    let mut record: serde_json::Value = sandbox.read("1/set-1.json").parse().unwrap();
    for artifact in record["artifacts"].as_array_mut().unwrap() {
        artifact
            .as_object_mut()
            .unwrap()
            .remove("packages")
            .unwrap();
    }
    sandbox.write("old.json", record.to_string());
    let summary = sandbox.ok(&format!(
        "oxtpack build {} --format deb,rpm,spec --prefix /opt/x --version 2 --previous old.json; {RPMBUILD} -D 'dist .fc42'",
        DROPPING[1]
    ));
    assert_contains(&summary, "`bb` is now an empty package");
    for script in [
        format!("{DPKG} -i 1/*.deb; {DPKG} -i dist/*.deb"),
        format!("{RPM} -i 1/*.rpm; {RPM} -U --replacepkgs dist/*.rpm"),
        format!("{RPM} -i 1/*.rpm; {RPM} -U built/RPMS/*/*.rpm"),
    ] {
        sandbox.ok(&format!("{EMPTY_ROOT}; {script}"));
        assert_eq!(directories_in_root(&sandbox), ["aa", "cc"], "{script}");
    }
}

#[test]
fn a_member_that_comes_back_must_rank_above_its_empty_package() {
    let sandbox = build_releases("deb", &DROPPING[..2]);
    let build = format!(
        "build {} --format deb --prefix /opt/x --version 3 --previous 2/set-2.json",
        DROPPING[0]
    );
    let refused = sandbox.json(1, &build);
    let [help] = &fields(&refused["findings"], &["help"])[..] else {
        panic!("{refused}");
    };
    sandbox.write("oxtpack.toml", help.split_once('\n').unwrap().1);
    let report = sandbox.json(0, &format!("{build} --config oxtpack.toml"));
    assert_eq!(report["precautions"], serde_json::json!([]));
}

#[test]
fn the_packages_of_another_office_are_left_alone() {
    let sandbox = Sandbox::new();
    sandbox.add("aa.oxt", &Oxt::sound());
    let build = "build aa.oxt --format deb --target";
    sandbox.json(0, &format!("{build} tdf --office-version 24.8 --out old"));
    for target in ["tdf --office-version 25.2", "debian", "collabora"] {
        let report = sandbox.json(0, &format!("{build} {target} --previous old/aa-1.0.json"));
        assert_eq!(
            fields(&report["artifacts"], &["format"]),
            ["deb"],
            "{target}"
        );
    }
}

#[test]
#[ignore = "needs dpkg and rpm"]
fn with_tools_only_rpm_refuses_a_file_where_a_folder_was() {
    let sandbox = Sandbox::new();
    sandbox.add(
        "1/aa.oxt",
        &Oxt::new("aa", "1").file("data/x", "").file("other", ""),
    );
    sandbox.add(
        "2/aa.oxt",
        &Oxt::new("aa", "2").file("data", "").file("other/x", ""),
    );
    sandbox.ok("oxtpack build 1 --format deb,rpm --prefix /opt/x --out old");
    let build = "build 2 --prefix /opt/x --previous old/aa-1.json --format";
    let refused = sandbox.json(1, &format!("{build} rpm"));
    assert_eq!(findings(&refused), ["error folder-became-file"]);

    sandbox.json(
        0,
        &format!("{build} rpm --allow folder-became-file --out forced"),
    );
    let upgrade = |out| {
        sandbox.run(&format!(
            "{EMPTY_ROOT}; {RPM} -i old/*.rpm; {RPM} -U {out}/*.rpm"
        ))
    };
    upgrade("forced").exits(2).says("aa/data from install of");
    sandbox.write(
        "moved.toml",
        "[package]\nname = 'aa'\n[[extension]]\nsource = '2/aa.oxt'\ndirectory = 'a2'",
    );
    sandbox.json(0, &format!("{build} rpm --config moved.toml --out moved"));
    upgrade("moved").exits(0);
    assert_eq!(directories_in_root(&sandbox), ["a2"]);

    sandbox.json(0, &format!("{build} deb"));
    sandbox.ok(&format!("{EMPTY_ROOT}; {DPKG} -i old/*.deb; {DPKG} -i dist/*.deb; test -f root/opt/x/share/extensions/aa/data"));
}
