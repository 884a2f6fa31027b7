//! RPM, deb and spec, judged by rpm, dpkg, rpmbuild and the linters.

mod accepted;
mod spec;
mod text;
mod unused;

use crate::support::*;

pub const RPM: &str = "rpm --root \"$PWD/root\"";
pub const DPKG: &str = "dpkg --root \"$PWD/root\" --log /dev/null --force-depends";
pub const EMPTY_ROOT: &str = "rm -rf root; mkdir -p root/var/lib/dpkg; : >root/var/lib/dpkg/status";
pub const RPMBUILD: &str =
    "rpmbuild -bb --quiet -D \"_topdir $PWD/built\" -D \"_sourcedir $PWD/dist\" dist/*.spec";

/// Makes an empty deb or RPM with other tools than ours, and returns its path.
pub fn stand_in_package(sandbox: &Sandbox, format: &str, name: &str, version: &str) -> String {
    let (epoch, plain) = version.split_once(':').unwrap_or(("0", version));
    if format == "deb" {
        let control = format!(
            "Package: {name}\nVersion: {version}\nArchitecture: all\nMaintainer: A <a@example.org>\nDescription: A\n"
        );
        sandbox.write("stand-in/DEBIAN/control", control);
        sandbox.ok("dpkg-deb --build stand-in");
    } else {
        let spec = format!(
            "Name: {name}\nEpoch: {epoch}\nVersion: {plain}\nRelease: 1\nSummary: A\nLicense: MIT\nBuildArch: noarch\n%description\n%files\n"
        );
        sandbox.write("stand-in.spec", spec);
        sandbox.ok("rpmbuild -bb --quiet -D \"_topdir $PWD/top\" stand-in.spec; mv top/RPMS/*/*.rpm stand-in.rpm");
    }
    format!("stand-in.{format}")
}

/// Release 2 changes one extension, drops one and adds one. Each is built into `1` and `2`.
pub fn build_two_releases(sandbox: &Sandbox, flags: &str) {
    sandbox.add(
        "in1/changed.oxt",
        &Oxt::new("changed", "1")
            .file("old/gone.txt", "")
            .file("run", "#!1"),
    );
    sandbox.add("in1/dropped.oxt", &Oxt::new("dropped", "1"));
    sandbox.add(
        "in2/changed.oxt",
        &Oxt::new("changed", "2")
            .file("new/come.txt", "")
            .file("run", "#!2"),
    );
    sandbox.add("in2/added.oxt", &Oxt::new("added", "1"));
    for release in 1..=2 {
        sandbox.add(&format!("in{release}/kept.oxt"), &Oxt::new("kept", "1"));
        sandbox.ok(&format!(
            "oxtpack build in{release} --name set --version {release} --out {release} {flags}"
        ));
    }
}

fn lives_its_whole_life(format: &str, install: &str, verify: &str, remove: &str) {
    let sandbox = Sandbox::new();
    build_two_releases(
        &sandbox,
        &format!("--format dir,{format} --prefix /opt/office"),
    );
    // The office's own package keeps this folder in being.
    sandbox.ok(&format!("{EMPTY_ROOT}; mkdir -p root/opt/office/share/extensions; touch root/opt/office/share/extensions/theirs"));
    let office = Office::debians(&sandbox, "root/opt/office");
    for (release, expected) in [
        (
            1,
            [
                "changed org.example.changed 1",
                "dropped org.example.dropped 1",
                "kept org.example.kept 1",
            ],
        ),
        (
            2,
            [
                "added org.example.added 1",
                "changed org.example.changed 2",
                "kept org.example.kept 1",
            ],
        ),
    ] {
        sandbox.ok(&format!("{install} {release}/*.{format}"));
        assert_eq!(sandbox.ok(verify), "");
        let mut installed = sandbox.snapshot("root/opt/office/share/extensions");
        installed.0.remove("theirs").unwrap();
        assert_eq!(
            installed,
            sandbox.snapshot(&format!("{release}/share/extensions"))
        );
        assert_eq!(office.start(), expected);
    }
    sandbox.ok(remove);
    assert_eq!(sandbox.list("root/opt/office/share/extensions"), ["theirs"]);
    assert!(!sandbox.exists("root/usr/share/doc/set"));
    assert_eq!(office.start(), [""; 0]);
}

#[test]
#[ignore = "needs Debian's office and rpm"]
fn with_tools_an_rpm_installs_upgrades_and_goes() {
    lives_its_whole_life(
        "rpm",
        &format!("{RPM} -U"),
        &format!("{RPM} -V set"),
        &format!("{RPM} -e set"),
    );
}

#[test]
#[ignore = "needs Debian's office and dpkg"]
fn with_tools_a_deb_installs_upgrades_and_goes() {
    lives_its_whole_life(
        "deb",
        &format!("{DPKG} -i"),
        &format!("{DPKG} --verify set"),
        &format!("{DPKG} -r set"),
    );
}

#[test]
#[ignore = "needs rpm, cpio, dpkg, zstd and xz"]
fn with_tools_every_compression_installs() {
    for compression in ["gzip", "zstd", "xz"] {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!("oxtpack build --config \"$EXAMPLE\" --format dir,tar,rpm,deb --prefix / --compression {compression}"));
        for install in [
            format!("{RPM} -i dist/*.rpm; {RPM} -Va"),
            format!("{DPKG} -i dist/*.deb"),
            "rpm2cpio dist/*.rpm >payload; cd root; cpio -id <../payload".into(),
            "tar xpf dist/*.tar.* -C root".into(),
        ] {
            sandbox.ok(&format!("{EMPTY_ROOT}; {install}"));
            assert_eq!(
                sandbox.snapshot("root/share/extensions"),
                sandbox.snapshot("dist/share/extensions")
            );
        }
        assert_eq!(
            sandbox.ok("rpm -qp --qf '%{PAYLOADCOMPRESSOR}' dist/*.rpm"),
            compression
        );
        let owned = sandbox.ok("rpm -qlp dist/*.rpm");
        assert!(
            owned
                .lines()
                .all(|path| path.starts_with("/share/extensions/")),
            "{owned}"
        );
    }
}

#[test]
#[ignore = "needs rpm"]
fn with_tools_an_rpm_can_hold_more_than_4_gib() {
    let sandbox = Sandbox::new();
    for name in ["a", "b", "c"] {
        sandbox.add(&format!("in/{name}/"), &Oxt::new(name, "1"));
        sandbox.ok(&format!("truncate -s 1400M in/{name}/zeros"));
    }
    sandbox.ok("oxtpack build in --format rpm");
    let stated = sandbox.ok("rpm -qp --qf '%{LONGARCHIVESIZE}\\n' dist/*.rpm");
    assert!(stated.trim().parse::<u64>().unwrap() > 1 << 32);
    assert_eq!(sandbox.ok("rpm2cpio dist/*.rpm | wc -c"), stated);
}

/// All that matters about the RPMs that a pattern matches.
fn describe_rpms(sandbox: &Sandbox, pattern: &str) -> String {
    let tags = "%{NVRA}|%{SUMMARY}|%{LICENSE}|%{VENDOR}|%{URL}|%{PACKAGER}\\n%{DESCRIPTION}\\n\
                [%{REQUIRENEVRS}\\n][%{FILENAMES} %{FILEMODES} %{FILEUSERNAME} %{FILEFLAGS} %{FILEDIGESTS}\\n]";
    let script = format!(
        "ls {pattern} >/dev/null; for name in $(basename -a {pattern} | sort); do rpm -qp --qf '{tags}' $(ls {pattern} | grep /$name); done"
    );
    sandbox.ok(&script)
}

#[test]
#[ignore = "needs rpm"]
fn with_tools_rpmbuild_makes_the_same_packages_from_the_spec() {
    for flags in ["", "--split --target fedora", "--prefix '/opt/my office'"] {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!(
            "oxtpack build --config \"$EXAMPLE\" --format rpm,spec {flags}; {RPMBUILD}"
        ));
        // rpmbuild's main package is `noarch` only if all are, even where it is the meta-package.
        let mut built = describe_rpms(&sandbox, "built/RPMS/*/*.rpm");
        if flags.contains("--split") {
            let set = "libreoffice-example-extensions-1.0.0-1";
            built = built.replace(
                &format!("{set}.{}", std::env::consts::ARCH),
                &format!("{set}.noarch"),
            );
        }
        assert_eq!(built, describe_rpms(&sandbox, "dist/*.rpm"), "{flags}");
    }
}

fn with_python_and_java() -> Sandbox {
    let sandbox = Sandbox::new();
    let oxt = Oxt::sound()
        .title("Tool")
        .publisher("ACME")
        .python("x")
        .item("uno-component;type=Java", "a.jar", "PK");
    let oxt = oxt.with(
        "<extension-description><src lang='en' xlink:href='about.txt'/></extension-description>",
    );
    let oxt = oxt
        .file("about.txt", "It helps.")
        .file("LICENSE", "Use it well.");
    sandbox.add(
        "My_Tool.oxt",
        &oxt.needs("<l:LibreOffice-minimal-version value='7.6.2.1'/>"),
    );
    sandbox
}

#[test]
#[ignore = "needs rpm"]
fn with_tools_each_preset_sets_the_name_the_prefix_and_the_dependencies() {
    let sandbox = with_python_and_java();
    for (preset, name, prefix, requires) in [
        (
            "fedora",
            "libreoffice-My_Tool.x86_64",
            "/usr/lib64/libreoffice",
            "(java-headless or java-11-headless or java-17-headless or java-21-headless or java-25-headless) libreoffice-core >= 1:7.6.2 libreoffice-pyuno >= 1:3.3",
        ),
        (
            "fedora --platform linux_x86",
            "libreoffice-My_Tool.i686",
            "/usr/lib/libreoffice",
            "(java-headless or",
        ),
        (
            "opensuse",
            "libreoffice-My_Tool.x86_64",
            "/usr/lib64/libreoffice",
            "jre libreoffice >= 7.6.2",
        ),
        (
            "debian --allow contradictory-config",
            "libreoffice-My_Tool.x86_64",
            "/usr/lib/libreoffice",
            "(default-jre-headless or java-runtime-headless or java8-runtime-headless)",
        ),
        (
            "tdf --office-version 24.8.1",
            "libobasis24.8-extension-My_Tool.noarch",
            "/opt/libreoffice24.8",
            "libobasis24.8-core >= 7.6.2",
        ),
        (
            "apache --allow unmet-dependency",
            "openoffice-My_Tool.noarch",
            "/opt/openoffice4",
            "openoffice-core01 openoffice-pyuno",
        ),
        (
            "collabora",
            "collaboraofficebasis-extension-My_Tool.noarch",
            "/opt/collaboraoffice",
            "collaboraofficebasis-core >= 7.6.2",
        ),
    ] {
        let platform = if preset.contains("--platform") {
            ""
        } else {
            "--platform linux_x86_64"
        };
        sandbox.ok(&format!(
            "rm -rf dist; oxtpack build *.oxt --format rpm --target {preset} {platform}"
        ));
        let found =
            sandbox.ok("rpm -qp --qf '%{NAME}.%{ARCH} %{DIRNAMES} [%{REQUIRENEVRS} ]' dist/*.rpm");
        assert!(
            found.starts_with(&format!("{name} {prefix}/share/extensions/ {requires} ")),
            "{found}"
        );
    }
}

#[test]
#[ignore = "needs dpkg"]
fn with_tools_a_debs_metadata_comes_from_the_extension_unless_the_config_gives_it() {
    let sandbox = with_python_and_java();
    sandbox.ok("oxtpack build *.oxt --format deb --target debian; dpkg-deb -x dist/*.deb root");
    let expected = "\
Package: libreoffice-my-tool
Version: 1.0-1
Architecture: all
Maintainer: Unspecified <unspecified@example.invalid>
Installed-Size: 21
Depends: libreoffice-core (>= 4:7.6.2) | libreoffice-core-nogui (>= 4:7.6.2), python3, python3-uno, libreoffice-java-common, default-jre-headless | java-runtime-headless | java8-runtime-headless
Conflicts: oxt-org-example-a-1805a79a
Provides: oxt-org-example-a-1805a79a
Section: text
Priority: optional
Homepage: https://example.org/?a=1&b=%20
Description: Tool extension
 It helps.
 .
 This package installs this extension for every user of the office:
 .
  * Tool 1.0, by ACME
";
    assert_eq!(sandbox.ok("dpkg-deb -f dist/*.deb"), expected);
    assert_contains(
        &sandbox.read("root/usr/share/doc/libreoffice-my-tool/copyright"),
        "Use it well.",
    );

    sandbox.add(
        "native.oxt",
        &Oxt::new("b", "4.1-beta").file("a.so", elf(AARCH64, 3, None)),
    );
    let config = "[package]\nsummary = 'Ours'\ndescription = 'All ours.'\nrelease = 3\nrequires = ['a < 2', 'b (>= 1:3)']\n\
                  [target]\nprefix = '/opt/x'\nplatform = 'linux_aarch64'\n[[extension]]\nsource = 'native.oxt'";
    sandbox.write("oxtpack.toml", config);
    let found = sandbox.ok("oxtpack build --format deb >&2; dpkg-deb -f dist/native_4.1~beta-3_arm64.deb Depends Description");
    assert_eq!(
        found,
        "Depends: a (<< 2), b (>= 1:3)\nDescription: Ours\n All ours.\n"
    );
}

#[test]
#[ignore = "needs rpm and dpkg"]
fn with_tools_package_versions_keep_the_offices_order() {
    let sandbox = Sandbox::new();
    let ascending = [
        "0.9",
        "1",
        "1..1",
        "1.02",
        "1.9",
        "1.10-beta",
        "1.10",
        "1.10-2",
        "2024.01.05",
    ];
    for (index, version) in ascending.iter().enumerate() {
        sandbox.add("tool.oxt", &Oxt::new("a", version));
        sandbox.ok(&format!(
            "oxtpack build tool.oxt --format rpm,deb --out {index}"
        ));
        // Both refuse, or skip, anything but an upgrade.
        sandbox.ok(&format!("test -d root || {{ {EMPTY_ROOT}; }}; {RPM} -U {index}/*.rpm; {DPKG} --refuse-downgrade -i {index}/*.deb"));
        assert_contains(
            &sandbox.read("root/usr/lib/libreoffice/share/extensions/tool/description.xml"),
            &format!("\"{version}\""),
        );
    }
}

#[test]
#[ignore = "needs rpm and dpkg"]
fn with_tools_split_gives_a_package_for_each_extension_and_one_for_each_group() {
    let sandbox = Sandbox::new();
    let report = sandbox.json(
        0,
        "build --config \"$EXAMPLE\" --format dir,rpm,deb --split --prefix /",
    );
    assert_eq!(fields(&report["artifacts"], &["format"]).len(), 1 + 6 + 6);
    assert!(sandbox.exists("dist/disk-report_2.0.1-1_all.deb"));
    let members = "defaults-1afaea (>= 1.0-1), defaults-891f1a (>= 1.0-1)\n";
    assert_eq!(
        sandbox.ok("dpkg-deb -f dist/example-extensions-departments_1.0.0-1_all.deb Depends"),
        members
    );
    sandbox
        .run(&format!("{EMPTY_ROOT}; {RPM} -i dist/*departments*.rpm"))
        .exits(1)
        .says("defaults-891f1a >= 1.0-1 is needed");
    for install in [
        format!("{RPM} -i dist/*.rpm"),
        DPKG.replace("--force-depends", "-i dist/*.deb"),
    ] {
        sandbox.ok(&format!("{EMPTY_ROOT}; {install}"));
        assert_eq!(
            sandbox.snapshot("root/share/extensions"),
            sandbox.snapshot("dist/share/extensions")
        );
    }
}

pub const AWKWARD: &str = "R&D <a> \"b\" 'c' 100% $$ $(x) %{x} %(touch pwned) [x] Привет";

/// With paths of about 100 bytes and of 260, counted from wherever a format starts counting.
pub fn with_awkward_files(oxt: Oxt) -> Oxt {
    let names = [
        "R&D",
        "100%.txt",
        "A$$anon$1.class",
        "$(var.x) %{x} [x] 'y' #;",
        "!(loc.x)",
    ]
    .map(str::to_owned);
    let long = (35..105)
        .map(|length| "n".repeat(length))
        .chain([format!("{0}/{0}", "é".repeat(65))]);
    names
        .into_iter()
        .chain(long)
        .fold(oxt, |oxt, name| oxt.file(&name, &name))
}

#[test]
#[ignore = "needs rpm and dpkg"]
fn with_tools_a_line_break_in_an_identity_begins_no_line() {
    let sandbox = Sandbox::new();
    let lines = "&#10;Requires: evil&#13;Depends: evil&#10;%files evil";
    let oxt = Oxt::new("a", &format!("1{lines}"));
    let identifier = format!("org.example.a{lines}");
    sandbox.add(
        "tool.oxt",
        &oxt.replace(DESCRIPTION, "org.example.a", &identifier),
    );
    for flags in ["", "--split"] {
        sandbox.ok(&format!(
            "rm -rf dist built; oxtpack build tool.oxt --format deb,spec --allow unsafe-identity {flags} && {RPMBUILD}"
        ));
        for reader in [
            "cat dist/*.spec",
            "dpkg-deb --field dist/*.deb",
            "rpm -qpi built/RPMS/*/*.rpm",
        ] {
            let text = sandbox.ok(reader).replace("%%", "%");
            assert_contains(&text, " 1 Requires: evil Depends: evil %files evil\n");
            assert_eq!(text.matches(" evil").count(), 3, "{text}");
        }
    }
}

#[test]
#[ignore = "needs rpm and dpkg"]
fn with_tools_users_text_stays_text() {
    let sandbox = Sandbox::new();
    let title = format!("{AWKWARD}\nRequires: evil\n%include /etc/passwd\n# x\n.\n\nEnd \\");
    let oxt = with_awkward_files(
        Oxt::sound()
            .title(&title)
            .with("<extension-description><src lang='en' xlink:href='about'/></extension-description>")
            .file("about", title.clone())
            .publisher(&format!("{AWKWARD}\nDepends: evil")),
    );
    sandbox.add("tool.oxt", &oxt.file(AWKWARD, "").file("LICENSE %{x}*", ""));
    sandbox.ok(&format!(
        "oxtpack build tool.oxt --format dir,tar,rpm,deb,spec --prefix /; {RPMBUILD}"
    ));
    assert_eq!(sandbox.ok("find . -name pwned"), "");

    let one_line = title.replace("\n\n", " ").replace('\n', " ");
    for rpm in ["dist/*.rpm", "built/RPMS/*/*.rpm"] {
        let query = |tags| sandbox.ok(&format!("rpm -qp --qf '{tags}' {rpm}"));
        assert_eq!(
            query("%{SUMMARY}|%{VENDOR}"),
            format!("{one_line}|{AWKWARD} Depends: evil")
        );
        assert_contains(&query("%{DESCRIPTION}").replace('\u{200b}', ""), &title);
        assert!(
            query("[%{REQUIRENAME}\\n]")
                .lines()
                .all(|name| name.starts_with("rpmlib("))
        );
    }
    assert_eq!(sandbox.ok("dpkg-deb -f dist/*.deb Depends Requires"), "");
    assert_contains(
        &sandbox.ok("dpkg-deb -f dist/*.deb Description"),
        &format!("{one_line}\n"),
    );
    for install in [
        format!("{RPM} -i dist/*.rpm; {RPM} -Va"),
        format!("{RPM} -i built/RPMS/*/*.rpm"),
        format!("{DPKG} -i dist/*.deb; test -z \"$({DPKG} --verify)\""),
        "tar xpf dist/*.tar.gz -C root".into(),
    ] {
        sandbox.ok(&format!("{EMPTY_ROOT}; {install}"));
        assert_eq!(
            sandbox.snapshot("root/share/extensions"),
            sandbox.snapshot("dist/share/extensions")
        );
    }
}

#[test]
#[ignore = "needs rpm"]
fn with_tools_a_line_break_in_a_name_is_refused_for_a_deb_and_fine_in_an_rpm() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound().file("two\nlines", ""));
    sandbox
        .run("oxtpack build a.oxt --format deb")
        .exits(1)
        .says("has a line break");
    sandbox.ok(&format!(
        "oxtpack build a.oxt --format rpm --prefix /; {RPM} -i dist/*.rpm"
    ));
    assert!(sandbox.exists("root/share/extensions/a/two\nlines"));
}

#[test]
fn two_packages_cannot_have_one_name() {
    let sandbox = Sandbox::new();
    sandbox.add("a_b.oxt", &Oxt::new("a", "1"));
    sandbox.add("a-b.oxt", &Oxt::new("b", "1"));
    assert_eq!(
        findings(&sandbox.json(1, "build *.oxt --split --format deb")),
        ["error unpackageable"]
    );
    assert_eq!(
        findings(&sandbox.json(0, "build *.oxt --split --format rpm")),
        [""; 0]
    );
}

pub fn with_key(algorithm: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!(
        "mkdir -m 700 gnupg; export GNUPGHOME=\"$PWD/gnupg\"; trap 'gpgconf --kill gpg-agent' EXIT
         echo s2k-count 65536 >gnupg/gpg-agent.conf # The default takes seconds to unlock.
         gpg='gpg --batch --quiet --pinentry-mode loopback --passphrase swordfish'
         $gpg --quick-generate-key 'Test key <test@example.org>' {algorithm} sign
         $gpg --armor --export-secret-keys >secret.asc; $gpg --armor --export >public.asc"
    ));
    sandbox
}

const SIGNED_BUILD: &str = "oxtpack build --config \"$EXAMPLE\" --sign-key secret.asc";

#[test]
#[ignore = "needs rpm and gnupg"]
fn with_tools_rpm_accepts_a_signed_package() {
    for algorithm in ["rsa2048", "ed25519"] {
        let sandbox = with_key(algorithm);
        let run = sandbox
            .run(&format!("OXTPACK_SIGN_PASSPHRASE=guess {SIGNED_BUILD}"))
            .exits(2)
            .says("OXTPACK_SIGN_PASSPHRASE");
        assert!(!run.stderr.contains("guess") && !sandbox.exists("dist"));
        sandbox
            .run(&SIGNED_BUILD.replace("secret", "public"))
            .exits(2)
            .says("--export-secret-keys");

        sandbox.ok(&format!("OXTPACK_SIGN_PASSPHRASE=swordfish {SIGNED_BUILD} --json >log 2>&1; ! grep -r swordfish log dist"));
        sandbox.run(&format!("{RPM} -K dist/*.rpm")).exits(1);
        assert_contains(
            &sandbox.ok(&format!("{RPM} --import public.asc; {RPM} -K dist/*.rpm")),
            "digests signatures OK",
        );
    }
}

#[test]
#[ignore = "needs lintian, rpmlint and gnupg"]
fn with_tools_the_linters_find_no_error_in_the_example() {
    let sandbox = with_key("ed25519");
    for (out, flags) in [("whole", ""), ("split", "--split")] {
        let build = format!("OXTPACK_SIGN_PASSPHRASE=swordfish {SIGNED_BUILD} --out {out} {flags}");
        sandbox.ok(&format!(
            "{build} --format deb --target debian; {build} --format rpm,spec --target fedora"
        ));
    }
    sandbox.ok("lintian --fail-on error */*.deb");
    // rpmlint looks for the key in the system's database, unless it is told of another.
    sandbox.write(
        "home/.rpmmacros",
        format!("%_dbpath {}", sandbox.path("rpmdb").display()),
    );
    let report = sandbox
        .ok("export HOME=\"$PWD/home\"; rpm --import public.asc; rpmlint */*.rpm whole/*.spec");
    assert_contains(&report, "7 packages and 1 specfiles checked; 0 errors");
}
