//! Two releases, through apt, dnf and wine. The commands are those of `docs/rollout.md`.

use crate::manual::blocks;
use crate::support::*;

const PAGE: &str = include_str!("../../docs/rollout.md");

/// Whatever the page's commands would change on a machine, they change in the sandbox.
const CONFINED: &str = r#"
    export HOME="$PWD" GNUPGHOME="$PWD/gnupg" APT_CONFIG="$PWD/apt.conf"
    trap 'gpgconf --kill gpg-agent' EXIT
    gpg() { command gpg --batch --pinentry-mode loopback --passphrase '' "$@"; }
    dnf() {
        command dnf --installroot "$PWD/fedora" --config dnf.conf --releasever 42 --noplugins \
            --setopt reposdir="$PWD/fedora/etc/yum.repos.d" "$@"
    }
"#;

const STAND_IN_DEB: &str = "Package: libreoffice-core\nVersion: 1:7.4\nArchitecture: all\n\
    Maintainer: Test <test@example.org>\nDescription: Stands in for the office\n";

const STAND_IN_SPEC: &str = "Name: libreoffice-core\nEpoch: 1\nVersion: 25.2\nRelease: 1\n\
    Summary: Stands in for the office\nLicense: MIT\nBuildArch: noarch\n%description\n%files\n";

struct Fleet<'a> {
    sandbox: &'a Sandbox,
    windows: Wine<'a>,
}

impl<'a> Fleet<'a> {
    fn new(sandbox: &'a Sandbox) -> Self {
        sandbox.ok("mkdir -m 700 gnupg debian; cd debian
            mkdir -p etc/apt/keyrings etc/apt/preferences.d etc/apt/apt.conf.d
            mkdir -p var/lib/dpkg var/cache/apt/archives/partial var/log/apt");
        sandbox.write("dnf.conf", "[main]\n");
        let root = sandbox.path("debian").display().to_string();
        let apt = format!(
            "Dir \"{root}\";\nDir::State::status \"{root}/var/lib/dpkg/status\";\n\
             DPkg::Options {{ \"--root={root}\"; \"--log={root}/dpkg.log\"; }};\n\
             APT::Sandbox::User \"root\";\nAPT::Update::Error-Mode \"any\";\n"
        );
        sandbox.write("apt.conf", apt);
        Self {
            sandbox,
            windows: Wine(sandbox),
        }
    }

    #[track_caller]
    fn run(&self, script: &str) -> String {
        self.sandbox.ok(&format!("{CONFINED}{script}"))
    }

    #[track_caller]
    fn publish(&self) {
        self.run(&blocks::<3>("docs/rollout.md#publish").concat());
    }

    /// Saves a file of the page on a machine.
    fn configure(&self, machine: &str, path: &str, text: &str) {
        assert_contains(PAGE, &format!("`{path}`"));
        let here = |relative| self.sandbox.path(relative).display().to_string();
        let text = text
            .replace(" /etc/", &format!(" {}/etc/", here(machine)))
            .replace(
                "https://packages.example.org",
                &format!("file://{}", here("site")),
            );
        assert!(!text.contains("http"), "{text}");
        self.sandbox.write(&format!("{machine}{path}"), text);
    }

    fn install_on_debian(&self) {
        self.sandbox.write("stand-in/DEBIAN/control", STAND_IN_DEB);
        self.run(
            "dpkg-deb --build stand-in
             dpkg --root=\"$PWD/debian\" --log=\"$PWD/debian/dpkg.log\" --install stand-in.deb
             cp site/key.asc debian/etc/apt/keyrings/example.asc",
        );
        let [source, install] = blocks("docs/rollout.md#install-on-debian");
        self.configure("debian", "/etc/apt/sources.list.d/example.sources", &source);
        self.run(&install);
    }

    fn install_on_fedora(&self) {
        self.sandbox.write("stand-in.spec", STAND_IN_SPEC);
        self.run(
            "rpmbuild -bb stand-in.spec
             rpm --root \"$PWD/fedora\" --install rpmbuild/RPMS/noarch/*.rpm",
        );
        let [repository, install] = blocks("docs/rollout.md#install-on-fedora");
        self.configure("fedora", "/etc/yum.repos.d/example.repo", &repository);
        self.run(&install);
    }

    fn install_on_windows(&self) {
        let key = r"HKLM\SOFTWARE\LibreOffice\UNO\InstallPath";
        let register = format!(r"wine reg add '{key}' /ve /d 'C:\Office\program' /f");
        self.windows.run(&register).exits(0);
        self.sandbox.mkdir("wine/drive_c/Office/program");
        self.run_on_windows("docs/rollout.md#install-on-windows");
    }

    fn run_on_windows(&self, section: &str) {
        let [line] = blocks(section);
        let local = line.trim().replace(r"\\files\packages", "site");
        let command = format!("wine {}", local.replace('\\', r"\\"));
        self.windows.run(&command).exits(0);
    }

    /// Each machine keeps its profile, so the office has to notice what changed.
    #[track_caller]
    fn assert_offices_run(&self, everywhere: [&str; 2]) {
        const HOUSE: &str = "org.example.house org.example.house 1";
        const ON_LINUX: &str = "disk-report org.example.disk-report 2.0.1";
        for (root, more) in [
            ("debian/usr/lib/libreoffice", Some(ON_LINUX)),
            ("fedora/usr/lib64/libreoffice", Some(ON_LINUX)),
            ("wine/drive_c/Office", None),
        ] {
            let mut expected = Vec::from_iter(everywhere.into_iter().chain(more).chain([HOUSE]));
            expected.sort();
            let office = Office::debians(self.sandbox, root);
            assert_eq!(office.start(), expected, "{root}");
            let directories = Vec::from_iter(expected.iter().flat_map(|it| it.split(' ').next()));
            assert_eq!(office.registered(), directories, "{root}");
            let listed = self.sandbox.list(&format!("{root}/share/extensions"));
            assert_eq!(listed, with_receipts(&directories), "{root}");
        }
    }
}

fn with_receipts(directories: &[&str]) -> Vec<String> {
    let both = |name: &&str| [name.to_string(), format!("{name}.oxtpack.json")];
    directories.iter().flat_map(both).collect()
}

#[test]
#[ignore = "needs apt-utils, dnf, createrepo-c, rpm, gnupg, wine, Debian's office, and root"]
fn with_tools_two_releases_reach_each_system() {
    let sandbox = Sandbox::checkout();
    let fleet = Fleet::new(&sandbox);
    fleet.run(&blocks::<1>("docs/rollout.md#make-a-key").concat());
    let [build, _] = blocks("docs/rollout.md#build");
    fleet.run(&build);
    fleet.publish();
    fleet.install_on_debian();
    fleet.install_on_fedora();
    fleet.install_on_windows();
    fleet.assert_offices_run([
        "dict-pirate org.example.dict-pirate 1.2",
        "sales-defaults org.example.sales.defaults 1.0",
    ]);

    let summary = fleet.run(&blocks::<1>("docs/rollout.md#build-the-next-release").concat());
    assert_contains(&summary, "1.2 -> 1.3");
    fleet.publish();
    fleet.run(&blocks::<1>("docs/rollout.md#upgrade-on-debian").concat());
    fleet.run(&blocks::<1>("docs/rollout.md#upgrade-on-fedora").concat());
    fleet.run_on_windows("docs/rollout.md#upgrade-on-windows");
    fleet.assert_offices_run([
        "dict-pirate org.example.dict-pirate 1.3",
        "support-defaults org.example.support.defaults 1.0",
    ]);
}

#[test]
fn the_example_builds_the_listed_files_with_no_warning() {
    let sandbox = Sandbox::checkout();
    sandbox.ok("oxtpack build --config examples/release/oxtpack.toml --deny warnings");
    let [_, files] = blocks("docs/rollout.md#build");
    assert_eq!(sandbox.ok("find dist -type f | sort"), files);
}
