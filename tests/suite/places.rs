//! macOS and Flatpak.

use serde_json::Value;

use crate::linux_packages::{DPKG, EMPTY_ROOT, RPM};
use crate::support::*;

const POINT: &str = "org.libreoffice.LibreOffice.BundledExtension";
const BUNDLED: &str = "LibreOffice.app/Contents/Resources/extensions";

/// Flatpak keeps to the sandbox's folders, and finds no bus. The system's installation is in `root`.
const PRIVATE: &str = r#"
    export HOME="$PWD/home" XDG_RUNTIME_DIR="$PWD/home/run" FLATPAK_USER_DIR="$PWD/home/flatpak"
    export FLATPAK_SYSTEM_DIR="$PWD/root/var/lib/flatpak" FLATPAK_CONFIG_DIR="$PWD/home/etc"
    export DBUS_SYSTEM_BUS_ADDRESS="unix:path=$PWD/none" DBUS_SESSION_BUS_ADDRESS="unix:path=$PWD/none"
    unset XDG_CACHE_HOME XDG_CONFIG_HOME XDG_DATA_HOME DISPLAY WAYLAND_DISPLAY
    umask 022
"#;

/// An application with the office's name and extension point, on a runtime that has only busybox.
struct StandIn<'a>(&'a Sandbox);

impl<'a> StandIn<'a> {
    fn install(sandbox: &'a Sandbox) -> Self {
        sandbox.write("runtime/metadata", "[Runtime]\nname=org.example.Platform\n");
        let application = format!(
            "[Application]\nname=org.libreoffice.LibreOffice\ncommand=busybox\n\
             runtime=org.example.Platform/{}/1\n\
             [Extension {POINT}]\ndirectory=libreoffice/share/extensions\nsubdirectories=true\n\
             no-autodownload=true\nautodelete=true\n",
            sandbox.ok("flatpak --default-arch").trim()
        );
        sandbox.write("app/metadata", application);
        sandbox.ok(&format!(
            r#"{PRIVATE}
            mkdir -p home/run runtime/files runtime/usr/bin app/export app/files/libreoffice/share/extensions
            busybox=$(command -v busybox)
            cp "$busybox" "$(command -v ldconfig)" runtime/usr/bin
            for library in $(ldd "$busybox" | grep -o '/[^ ]*'); do
                install -D "$library" "runtime/usr/${{library#/usr/}}"
            done
            flatpak build-export --runtime repo runtime 1
            flatpak build-export --disable-sandbox repo app stable
            flatpak --user remote-add --no-gpg-verify local repo
            flatpak --user install --noninteractive local org.libreoffice.LibreOffice"#
        ));
        Self(sandbox)
    }

    fn run(&self, arguments: &str) -> String {
        self.0.ok(&format!(
            "{PRIVATE} flatpak run org.libreoffice.LibreOffice {arguments}"
        ))
    }

    /// All that the application finds among its bundled extensions.
    fn sees(&self) -> Snapshot {
        self.run(
            "tar c -C /app/libreoffice/share/extensions . >seen.tar
             rm -rf seen; mkdir seen; tar xpf seen.tar -C seen",
        );
        self.0.snapshot("seen")
    }
}

/// Two releases. In the second, one extension is upgraded, one dropped and one added.
fn releases() -> Sandbox {
    let sandbox = Sandbox::new();
    let speller = |version| {
        Oxt::new("speller", version)
            .python("x")
            .license(
                "accept-by=\"admin\"",
                "<license-text xlink:href=\"LICENSE\" lang=\"en\"/>",
            )
            .file("LICENSE", "All rights reserved.")
            .file("bin/run", "#!/bin/sh\n")
    };
    sandbox.add("1/speller.oxt", &speller("1").file("old", ""));
    sandbox.add("1/3d+.oxt", &Oxt::new("dropped", "1"));
    sandbox.add("2/speller.oxt", &speller("2").file("deep/new", "new"));
    sandbox.add("2/maths-0.9.oxt", &Oxt::new("added", "1"));
    sandbox
}

fn artifact<'a>(build: &'a Value, format: &str) -> &'a Value {
    let mut artifacts = build["artifacts"].as_array().unwrap().iter();
    artifacts.find(|it| it["format"] == format).unwrap()
}

#[test]
#[ignore = "needs flatpak, busybox, rpm and dpkg"]
fn with_tools_the_flatpak_sees_each_extension_and_nothing_else() {
    let sandbox = releases();
    let application = StandIn::install(&sandbox);
    // What an office outside a sandbox would get, under the add-ons' names.
    sandbox.ok(
        r#"for V in 1 2; do
            oxtpack build $V --target flatpak --name set --version $V --format deb,rpm,spec --out dist$V
            oxtpack build $V --format dir --out plain$V
        done
        rm plain?/share/extensions/*.json
        (cd plain1/share/extensions; mv 3d+ _3d_)
        (cd plain2/share/extensions; mv maths-0.9 maths-0_9)
        rpmbuild -bb --quiet -D "_topdir $PWD/built" -D "_sourcedir $PWD/dist1" dist1/*.spec"#,
    );
    let rpm = format!("{RPM} --nodeps");
    for (install, versions, remove) in [
        (
            "oxtpack build $V --target flatpak --format dir --out root/var/lib/flatpak".to_owned(),
            &[1, 2][..],
            None,
        ),
        (
            "tar xf dist$V/*.tar.gz -C root/var/lib/flatpak".to_owned(),
            &[1],
            None,
        ),
        (
            format!("{DPKG} -i dist$V/*.deb"),
            &[1, 2],
            Some(format!("{DPKG} -r libreoffice-flatpak-set")),
        ),
        (
            format!("{rpm} -U dist$V/*.rpm"),
            &[1, 2],
            Some(format!("{rpm} -e libreoffice-flatpak-set")),
        ),
        (format!("{rpm} -U built/RPMS/*/*.rpm"), &[1], None),
    ] {
        sandbox.ok(&format!("{EMPTY_ROOT}; mkdir root/var/lib/flatpak"));
        for version in versions {
            sandbox.ok(&format!("V={version}; {install}"));
            let expected = sandbox.snapshot(&format!("plain{version}/share/extensions"));
            assert_eq!(application.sees(), expected, "{install}, {version}");
        }
        if let Some(remove) = remove {
            sandbox.ok(&remove);
            assert_eq!(
                application.run("ls -A /app/libreoffice/share/extensions"),
                ""
            );
        }
    }

    // `unopkg` looks for changes only if this folder is newer than its last look.
    sandbox.ok("touch -d @1 root/var/lib/flatpak/extension");
    let time = application.run("stat -c %Y /app/libreoffice/share/extensions");
    let installed = sandbox.ok("stat -c %Y root/var/lib/dpkg/status");
    let seconds = |text: &str| text.trim().parse::<u64>().unwrap();
    assert!(seconds(&time) >= seconds(&installed));

    assert_eq!(sandbox.ok("dpkg-deb -f dist1/*.deb Depends"), "flatpak\n");
    sandbox.ok(r#"dpkg-deb -x dist1/*.deb unpacked
        folders=$(sed -n 's|^Files: \(.*\)/\*$|unpacked\1|p' unpacked/usr/share/doc/*/copyright)
        test -n "$folders"
        for folder in $folders; do test -f "$folder/description.xml"; done"#);
    for package in ["dist1/*.rpm", "built/RPMS/*/*.rpm"] {
        let requires = sandbox.ok(&format!("rpm -qpR {package} | grep -v ^rpmlib"));
        assert_eq!(requires, "flatpak\n");
        let licenses = sandbox.ok(&format!("rpm -qpL {package}"));
        assert!(licenses.ends_with("/stable/LICENSE\n"), "{licenses}");
    }
}

#[test]
#[ignore = "needs flatpak and busybox"]
fn with_tools_a_name_is_refused_exactly_if_flatpak_passes_it_over() {
    let sandbox = Sandbox::new();
    let application = StandIn::install(&sandbox);
    sandbox.add("a.oxt", &Oxt::sound());
    let mut accepted = Vec::new();
    for name in [
        "-a", "3d", "A_1", "_3d", "a-b.c", "a..b", "a.1", "a.b", "a.b-c", "c++", ".a",
    ] {
        sandbox.write(
            "oxtpack.toml",
            format!("[[extension]]\nsource = \"a.oxt\"\ndirectory = \"{name}\"\n"),
        );
        if sandbox.run("oxtpack check --target flatpak").status == Some(0) {
            accepted.push(name);
        }
        sandbox.ok(&format!(
            "mkdir -p root/var/lib/flatpak/extension/{POINT}.{name}/$(flatpak --default-arch)/stable"
        ));
    }
    let mounted = application.run("ls -A /app/libreoffice/share/extensions");
    assert_eq!(Vec::from_iter(mounted.lines()), accepted);
    assert_eq!(accepted.len(), 5);
}

#[test]
fn derived_names_are_mended_and_stay_distinct() {
    let sandbox = Sandbox::new();
    for (index, name) in ["3d", "a+b", "a_b", "dict-1.2", "org.example"]
        .iter()
        .enumerate()
    {
        sandbox.add(
            &format!("in/{name}.oxt"),
            &Oxt::new(&format!("e{index}"), "7"),
        );
    }
    let report = sandbox.json(0, "check in --target flatpak");
    let names = directories(&report);
    assert_eq!(
        [&names[0], &names[3], &names[4]],
        ["_3d", "dict-1_2", "org.example"]
    );
    assert!(names[1].starts_with("a_b-") && names[2].starts_with("a_b-") && names[1] != names[2]);
    assert_eq!(findings(&report), ["warning directory-clash"; 2]);

    // An earlier release's names are kept, as far as Flatpak allows.
    sandbox.ok("oxtpack build in --name set; mv in/dict-1.2.oxt in/dict-renamed.oxt");
    let later = sandbox.json(0, "check in --target flatpak --previous dist/set-1.0.json");
    assert_eq!(directories(&later)[3], "dict-1_2");

    let build_as = |status, name: &str| {
        let config = format!("[[extension]]\nsource = \"in/3d.oxt\"\ndirectory = \"{name}\"\n");
        sandbox.write("oxtpack.toml", config);
        findings(&sandbox.json(status, "build --target flatpak --allow hides-solver"))
    };
    assert_eq!(build_as(1, "3d"), ["error add-on-name"]);
    assert_eq!(build_as(1, &"a".repeat(198)), ["error add-on-name"]);
    assert_eq!(build_as(0, &"a".repeat(197)), [""; 0]);
}

#[test]
fn a_tree_of_add_ons_is_rebuilt_beside_those_of_others() {
    let sandbox = releases();
    let build = "oxtpack build --target flatpak --name set --platform";
    sandbox.write(
        &format!("dist/extension/{POINT}.Voikko/x86_64/stable/file"),
        "",
    );
    sandbox.ok(&format!("{build} linux_x86_64 1 --version 1"));
    sandbox.ok(&format!("{build} linux_aarch64 2 --version 2"));
    let expected = [
        "Voikko",
        "maths-0_9",
        "maths-0_9.oxtpack.json",
        "speller",
        "speller.oxtpack.json",
    ];
    assert_eq!(
        sandbox.list("dist/extension"),
        expected.map(|name| format!("{POINT}.{name}"))
    );
    let speller = format!("dist/extension/{POINT}.speller");
    assert_eq!(sandbox.list(&speller), ["aarch64"]);
    assert_eq!(
        sandbox.read(&format!("{speller}/aarch64/stable/deep/new")),
        "new"
    );

    sandbox.add("Voikko.oxt", &Oxt::sound());
    let run = sandbox.run(&format!("{build} linux_x86_64 Voikko.oxt"));
    run.exits(2).says("is in the way");
}

#[test]
fn add_ons_are_known_to_hide_the_solver_unless_they_bring_it() {
    let sandbox = Sandbox::new();
    sandbox.add("in/a.oxt", &Oxt::sound());
    let build = || findings(&sandbox.json(0, "build in --target flatpak"));
    assert_eq!(build(), ["warning hides-solver"]);
    let solver = Oxt::sound().replace(
        DESCRIPTION,
        "org.example.a",
        "com.sun.star.comp.Calc.NLPSolver",
    );
    sandbox.add("in/nlpsolver/", &solver);
    assert_eq!(build(), [""; 0]);
}

#[test]
fn status_sees_the_add_ons_and_no_command_works_on_the_flatpaks_own_folder() {
    const APPLICATION: &str = "root/var/lib/flatpak/app/org.libreoffice.LibreOffice";
    let sandbox = Sandbox::new();
    let deployed = format!("{APPLICATION}/x86_64/stable/0a1b/files/libreoffice");
    sandbox.add(
        &format!("{deployed}/share/extensions/own/"),
        &Oxt::new("own", "1"),
    );
    sandbox.ok(&format!(
        "ln -s x86_64/stable {APPLICATION}/current; ln -s 0a1b {APPLICATION}/current/active"
    ));
    let office = format!("--office {APPLICATION}/current/active/files/libreoffice");
    let seen = || {
        let status = sandbox.run(&format!("{PRIVATE} oxtpack status {office} --json"));
        fields(
            &status.exits(0).json()["extensions"],
            &["directory", "condition"],
        )
    };
    assert_eq!(seen(), ["own no-receipt"]);
    for (name, platform, out) in [
        ("a", "x86_64", "root/var/lib/flatpak"),
        ("b", "x86_64", "home/flatpak"),
        ("c", "aarch64", "home/flatpak"),
    ] {
        sandbox.add(&format!("{name}.oxt"), &Oxt::new(name, "1"));
        sandbox.ok(&format!(
            "oxtpack build {name}.oxt --target flatpak --format dir --platform linux_{platform} --out {out}-{name}
            mkdir -p {out}; cp -a {out}-{name}/. {out}"
        ));
    }
    let from_a_repository =
        format!("root/var/lib/flatpak/runtime/{POINT}.Voikko/x86_64/stable/active/files/");
    sandbox.add(&from_a_repository, &Oxt::new("voikko", "1"));
    assert_eq!(seen(), ["Voikko no-receipt", "a intact", "b intact"]);

    let before = sandbox.snapshot("");
    for command in ["install c.oxt", "remove own --force", "sync --state state"] {
        let run = sandbox.run(&format!("oxtpack {command} {office}"));
        run.exits(2).says("is the Flatpak");
    }
    assert_eq!(sandbox.snapshot(""), before);
}

#[test]
fn named_targets_each_have_their_own_names_and_layout() {
    let sandbox = releases();
    let config = "[package]\nname = \"set\"\n[targets.mac]\npreset = \"macos\"\n\
                  [targets.sandbox]\npreset = \"flatpak\"\nplatform = \"linux_x86_64\"\n";
    sandbox.write("oxtpack.toml", config);
    sandbox.ok("oxtpack build 1 --config oxtpack.toml --version 1");
    let build = sandbox.json(
        0,
        "build 2 --config oxtpack.toml --version 2 --previous dist/set-1.json",
    );
    assert_eq!(
        findings(&build),
        ["note license-not-shown", "warning hides-solver"]
    );
    let entries = |added: &str| {
        [added, "speller"]
            .map(|name| [name.to_owned(), format!("{name}.oxtpack.json")])
            .concat()
    };
    assert_eq!(
        sandbox.list("dist/mac/Contents/Resources/extensions"),
        entries("maths-0.9")
    );
    assert_eq!(
        sandbox.list("dist/sandbox/extension"),
        Vec::from_iter(
            entries("maths-0_9")
                .iter()
                .map(|name| format!("{POINT}.{name}"))
        )
    );
    sandbox.ok("cd dist; sha256sum -c SHA256SUMS");
}

#[test]
fn a_package_of_add_ons_is_for_one_processor_and_needs_nothing_of_the_host() {
    let build = releases().json(
        0,
        "build 1 --target flatpak --name set --format deb,rpm --platform linux_aarch64",
    );
    assert_eq!(
        fields(&build["artifacts"], &["path", "installs_to"]),
        [
            "dist/libreoffice-flatpak-set-1.0-1.aarch64.rpm /var/lib/flatpak/extension",
            "dist/libreoffice-flatpak-set_1.0-1_arm64.deb /var/lib/flatpak/extension",
        ]
    );
    assert!(!findings(&build).contains(&"warning unstated-need".to_owned()));
}

#[test]
fn the_tree_and_the_tar_fit_into_a_bundle() {
    let sandbox = releases();
    sandbox.mkdir(BUNDLED);
    sandbox.ok("oxtpack build 1 --target macos --name acme --version 1
         oxtpack build 2 --target macos --name acme --version 2
         tar xpf dist/acme-2.tar.gz -C LibreOffice.app");
    assert_eq!(
        sandbox.snapshot("dist/Contents/Resources/extensions"),
        sandbox.snapshot(BUNDLED)
    );
    let install = sandbox.json(0, "install 2 --target macos --office LibreOffice.app");
    assert_eq!(fields(&install["actions"], &["change"]), ["unchanged"; 2]);
}

#[test]
fn a_preset_brings_its_system_to_the_checks() {
    let sandbox = Sandbox::new();
    for platform in ["macosx_aarch64", "macosx_x86_64", "windows_x86_64"] {
        sandbox.add(&format!("{platform}.oxt"), &Oxt::sound().platform(platform));
    }
    for (status, arguments) in [
        (0, "macosx_aarch64.oxt --target macos"),
        (1, "macosx_x86_64.oxt --target macos"),
        (
            0,
            "macosx_x86_64.oxt --target macos --platform macosx_x86_64",
        ),
        (1, "windows_x86_64.oxt --target macos"),
        (1, "windows_x86_64.oxt --target flatpak"),
        (0, "windows_x86_64.oxt"),
    ] {
        sandbox
            .run(&format!("oxtpack check {arguments}"))
            .exits(status);
    }
}

#[test]
fn a_tar_says_where_to_unpack_it() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    for (flags, expected) in [
        ("--target macos", Some("/Applications/LibreOffice.app")),
        ("--target flatpak", Some("/var/lib/flatpak")),
        ("--target fedora", Some("/usr/lib64/libreoffice")),
        (
            "--target fedora --platform linux_x86",
            Some("/usr/lib/libreoffice"),
        ),
        (
            "--target tdf --office-version 25.2.3",
            Some("/opt/libreoffice25.2"),
        ),
        ("--format spec --prefix /opt/office", Some("/opt/office")),
        ("--target tdf", None),
        ("--target apache --platform windows_x86", None),
        ("", None),
    ] {
        let arguments = format!("build a.oxt --format tar {flags}");
        let build = sandbox.json(0, &arguments);
        let tar = artifact(&build, "tar");
        assert_eq!(tar["unpack_in"].as_str(), expected, "{flags}");
        assert_eq!(tar["installs_to"], Value::Null);
        let place = expected.unwrap_or("the office's root");
        let summary = sandbox.ok(&format!("oxtpack {arguments}"));
        assert_contains(&summary, &format!("unpack in {place}\n"));
    }
}
