//! How packages stand to others, judged by apt, dpkg and rpm.

pub mod apt;

use crate::linux_packages::{DPKG, EMPTY_ROOT, RPM, RPMBUILD};
use crate::rules::effects::java::for_java;
use crate::rules::effects::references::{nodes, props};
use crate::support::*;
use apt::Apt;

const NLPSOLVER: &str = "com.sun.star.comp.Calc.NLPSolver";

/// With the identifier of the extension in Debian's `libreoffice-nlpsolver`.
pub fn solver() -> Oxt {
    Oxt::new("solver", "1").replace(DESCRIPTION, "org.example.solver", NLPSOLVER)
}

/// Its one menu entry shows only in Calc.
fn for_calc() -> Oxt {
    let entry = props(&[
        ("Title", "About"),
        ("URL", ".uno:About"),
        ("Context", "com.sun.star.sheet.SpreadsheetDocument"),
    ]);
    let menu = xcu(
        "Addons",
        &nodes("AddonUI AddonMenu +org.example.calc", &entry),
    );
    Oxt::new("calc", "1").file("a.xcu", menu)
}

/// One deb with every kind of need, on a server and on a desktop.
fn apt_keeps_the_office_that_is_there(suite: &str, java: &str) {
    let sandbox = Sandbox::new();
    let apt = Apt::new(&sandbox, suite);
    sandbox.add("in/calc.oxt", &for_calc());
    sandbox.add("in/python.oxt", &Oxt::new("python", "1").python("x"));
    let macros = Oxt::new("macros", "1").entry("framework-script", "scripts");
    sandbox.add(
        "in/macros.oxt",
        &macros.file("scripts/a.py", "def a(): pass\n"),
    );
    for (out, release) in [("old", 8), ("new", 17)] {
        sandbox.add("in/java.oxt", &for_java(release));
        sandbox.ok(&format!(
            "oxtpack build in --format deb --target debian --out {out}"
        ));
    }
    let headless = format!("openjdk-{java}-jre-headless");
    for (office, calc) in [
        ("libreoffice-core-nogui", "libreoffice-calc-nogui"),
        ("libreoffice-core", "libreoffice-calc"),
    ] {
        apt.assume(office);
        for deb in ["./old/*.deb", "./new/*.deb"] {
            let changes = apt.would_install(deb);
            assert_eq!(changes.removed, [""; 0], "{office}");
            let has = |name: &str| changes.installed.iter().any(|one| one == name);
            for needed in [
                calc,
                &headless,
                "python3-uno",
                "libreoffice-script-provider-python",
            ] {
                assert!(has(needed), "{office}: no {needed} in {changes:?}");
            }
            for graphical in ["libreoffice-core", "default-jre", "libxtst6"] {
                assert!(!has(graphical), "{office}: {graphical} in {changes:?}");
            }
        }
    }
    the_lines_of_the_warning_settle_a_clash(&sandbox, &apt);
}

fn the_lines_of_the_warning_settle_a_clash(sandbox: &Sandbox, apt: &Apt) {
    sandbox.add("set/nlpsolver.oxt", &solver());
    sandbox.add("set/other.oxt", &Oxt::sound());
    let build = "build set --name set --format deb";
    let report = sandbox.json(0, &format!("{build} --out clash"));
    assert_eq!(findings(&report), ["warning debian-clash"]);
    sandbox.write("cure.toml", lines_of_help(&report));
    let report = sandbox.json(0, &format!("{build} --out cured --config cure.toml"));
    assert_eq!(findings(&report), [""; 0]);

    apt.assume("libreoffice-nlpsolver");
    assert_eq!(
        apt.would_install("./cured/*.deb").removed,
        ["libreoffice-nlpsolver"]
    );
    apt.get("download libreoffice-nlpsolver").exits(0);
    let dpkg = format!("{DPKG} --force-unsafe-io");
    sandbox.ok(&format!(
        "{EMPTY_ROOT}; {dpkg} --unpack libreoffice-nlpsolver_*.deb"
    ));
    let theirs = "root/usr/lib/libreoffice/share/extensions/nlpsolver";
    assert_contains(&sandbox.read(&format!("{theirs}/{DESCRIPTION}")), NLPSOLVER);
    let clash = sandbox.run(&format!("{dpkg} -i clash/*.deb"));
    clash.exits(1).says("trying to overwrite");
    sandbox.ok(&format!("{dpkg} -i cured/*.deb"));
    assert_eq!(sandbox.list(theirs), ["META-INF", "a.xcu", DESCRIPTION]);
}

fn lines_of_help(report: &serde_json::Value) -> &str {
    let help = report["findings"][0]["help"].as_str().unwrap();
    help.split_once('\n').unwrap().1
}

#[test]
#[ignore = "needs apt, and a Debian mirror"]
fn a_deb_fits_debian_12() {
    apt_keeps_the_office_that_is_there("bookworm", "17");
}

#[test]
#[ignore = "needs apt, and a Debian mirror"]
fn a_deb_fits_debian_13() {
    apt_keeps_the_office_that_is_there("trixie", "21");
}

#[test]
fn each_clash_with_debian_ends_with_the_lines_that_its_warning_gives() {
    for (file, oxt, flags) in [
        ("nlpsolver.oxt", solver(), ""),
        ("nlpsolver.oxt", solver(), "--target debian"),
        ("nlpsolver.oxt", solver(), "--target debian --split"),
        ("nlpsolver.oxt", solver(), "--split --name set"),
        ("nlpsolver.oxt", Oxt::sound(), ""),
        ("nlpsolver.oxt", Oxt::sound(), "--target debian --split"),
        ("solver.oxt", solver(), ""),
        ("lightproof-en.oxt", Oxt::sound(), "--target debian"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.add(file, &oxt);
        let table = format!("[[extension]]\nsource = '{file}'\n");
        sandbox.write("oxtpack.toml", &table);
        let build = format!("build --format deb {flags}");
        let report = sandbox.json(0, &build);
        assert_eq!(
            findings(&report),
            ["warning debian-clash"],
            "{file} {flags}"
        );
        let lines = lines_of_help(&report);
        let cured = match lines.contains("[[extension]]") {
            true => lines.replace("# in its [[extension]] table\n", &table),
            false => format!("{lines}\n{table}"),
        };
        sandbox.write("oxtpack.toml", &cured);
        assert_eq!(
            findings(&sandbox.json(0, &build)),
            [""; 0],
            "{flags}\n{cured}"
        );
    }
}

#[test]
fn a_clash_with_debian_is_reported_only_where_it_can_happen() {
    let sandbox = Sandbox::new();
    sandbox.add("nlpsolver.oxt", &solver());
    for (flags, package, warnings) in [
        ("--format rpm,tar", "", 0),
        ("--format deb --prefix /opt/office", "", 0),
        ("--format deb", "conflicts = ['libreoffice-nlpsolver']", 0),
        (
            "--format deb",
            "conflicts = ['libreoffice-nlpsolver < 1']",
            1,
        ),
        ("--format deb", "replaces = ['libreoffice-nlpsolver']", 1),
    ] {
        sandbox.write("given.toml", format!("[package]\n{package}"));
        let report = sandbox.json(0, &format!("build *.oxt --config given.toml {flags}"));
        assert_eq!(findings(&report).len(), warnings, "{flags} {package}");
    }
}

#[test]
fn only_requires_takes_alternatives_and_provides_takes_no_range() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    for (line, cause) in [
        ("conflicts = ['b | c']", "only `requires` takes"),
        ("replaces = ['b | c']", "only `requires` takes"),
        ("provides = ['b | c']", "only `requires` takes"),
        ("provides = ['b >= 1']", "write `b = 1`"),
        ("conflicts = ['b, c']", "is not a requirement"),
    ] {
        sandbox.write("given.toml", format!("[package]\n{line}"));
        let run = sandbox.run("oxtpack build a.oxt --format deb --config given.toml");
        run.exits(2).says(cause);
    }
}

#[test]
fn an_extensions_requires_states_a_need_of_its_own_package() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::new("a", "1").python("a"));
    sandbox.add("b.oxt", &Oxt::new("b", "1").python("b"));
    let config = "[[extension]]\nsource = 'a.oxt'\nrequires = ['libreoffice-pyuno']\n[[extension]]\nsource = 'b.oxt'";
    sandbox.write("oxtpack.toml", config);
    assert_eq!(findings(&sandbox.json(0, "build --format rpm")), [""; 0]);
    let report = sandbox.json(0, "build --format rpm --split");
    assert_eq!(
        fields(&report["findings"], &["rule", "source"]),
        ["unstated-need b.oxt"]
    );
}

const RELATED: &str = "
[package]
name = 'set'
conflicts = ['rival < 2~a', 'libreoffice-nlpsolver', 'tools', 'other']
replaces = ['former', 'libreoffice-nlpsolver']
provides = ['tools = 3', 'libreoffice-nlpsolver']
[[extension]]
source = 'nlpsolver.oxt'
[[extension]]
source = 'other.oxt'
requires = ['set']
";

#[test]
#[ignore = "needs rpm and dpkg"]
fn relations_reach_each_format_and_split_packages_install_together() {
    let sandbox = Sandbox::new();
    sandbox.add("nlpsolver.oxt", &solver());
    sandbox.add("other.oxt", &Oxt::new("other", "1"));
    sandbox.write("oxtpack.toml", RELATED);
    let report = sandbox.json(0, "build --format deb,rpm,spec --split --prefix /opt/x");
    assert_eq!(findings(&report), ["warning unused-setting"]);
    let format = "${Package}|${Depends}|${Conflicts}|${Replaces}|${Provides}\\n";
    assert_eq!(
        sandbox.ok(&format!(
            "for deb in dist/*.deb; do dpkg-deb -W --showformat '{format}' $deb; done"
        )),
        "nlpsolver||rival (<< 2~a), libreoffice-nlpsolver|former, libreoffice-nlpsolver|libreoffice-nlpsolver\n\
         other|set|rival (<< 2~a)|former|\n\
         set|nlpsolver (>= 1-1), other (>= 1-1)|rival (<< 2~a), tools|former|tools (= 3)\n"
    );
    sandbox.ok(&format!(
        "{EMPTY_ROOT}; {}",
        DPKG.replace("--force-depends", "-i dist/*.deb")
    ));

    sandbox.ok(RPMBUILD);
    let query = "rpm -qp --qf '[%{CONFLICTNEVRS},]|[%{OBSOLETENEVRS},]|[%{PROVIDENEVRS},]\\n'";
    for rpms in ["dist/*.rpm", "built/RPMS/*/*.rpm"] {
        assert_eq!(
            sandbox.ok(&format!("{query} {rpms}")),
            "libreoffice-nlpsolver,rival < 2~a,|former,libreoffice-nlpsolver,|libreoffice-nlpsolver,nlpsolver = 1-1,\n\
             rival < 2~a,|former,|other = 1-1,\n\
             rival < 2~a,tools,|former,|set = 1.0-1,tools = 3,\n"
        );
        sandbox.ok(&format!("{EMPTY_ROOT}; {RPM} -i {rpms}"));
    }

    sandbox.add("x.oxt", &Oxt::new("x", "1"));
    sandbox.write("none.toml", "");
    sandbox.ok("for name in former rival; do oxtpack build x.oxt --config none.toml --name $name --format rpm --out $name; done");
    sandbox
        .run(&format!("{RPM} -i rival/*.rpm"))
        .exits(1)
        .says("rival < 2~a conflicts with");
    let left = sandbox.ok(&format!(
        "{EMPTY_ROOT}; {RPM} -i former/*.rpm; {RPM} -U dist/*.rpm; {RPM} -qa --qf '%{{NAME}}\\n' | sort"
    ));
    assert_eq!(left, "nlpsolver\nother\nset\n");
}

#[test]
fn the_meta_package_of_the_set_takes_no_other_packages_name() {
    let sandbox = Sandbox::new();
    sandbox.add("one.oxt", &Oxt::new("a", "1"));
    sandbox.add("two.oxt", &Oxt::new("b", "1"));
    for (arguments, expected) in [
        ("one.oxt", "one"),
        ("one.oxt --name set", "one set"),
        ("one.oxt two.oxt", "bundled-extensions one two"),
        ("one.oxt two.oxt --name one", "one one-all two"),
    ] {
        let names = sandbox.ok(&format!(
            "rm -rf dist; oxtpack build {arguments} --split --format deb >&2; cd dist; echo $(ls *.deb | cut -d_ -f1 | sort)"
        ));
        assert_eq!(names.trim(), expected);
    }
}

/// Release 1 is one package. Release 2 is split, and release 3 raises only `release`.
#[test]
#[ignore = "needs apt and apt-utils"]
fn apt_upgrades_the_members_with_their_meta_package() {
    let sandbox = Sandbox::new();
    sandbox.add("in/one.oxt", &Oxt::new("a", "1"));
    sandbox.add("in/two.oxt", &Oxt::new("b", "1"));
    let here = sandbox.path("").display().to_string();
    sandbox.write(
        "sources.list",
        format!("deb [trusted=yes] file:{here}dist ./"),
    );
    sandbox.write(
        "apt.conf",
        format!(
            r#"Dir "{here}root"; Dir::Etc::sourcelist "{here}sources.list"; APT::Sandbox::User "root";
            Dir::State::status "{here}root/var/lib/dpkg/status";
            DPkg::Options {{ "--root={here}root"; "--log=/dev/null"; "--force-not-root"; }}"#
        ),
    );
    sandbox.ok(&format!("{EMPTY_ROOT}; cd root; mkdir -p etc/apt/preferences.d var/lib/apt/lists/partial var/cache/apt/archives/partial var/log/apt"));
    for (package, flags, expected) in [
        ("version = '1'", "", "set 1-1\n"),
        (
            "version = '2'\nreplaces = ['set < 2']",
            "--split",
            "one 1-1\nset 2-1\ntwo 1-1\n",
        ),
        (
            "version = '2'\nrelease = 2",
            "--split",
            "one 1-2\nset 2-2\ntwo 1-2\n",
        ),
    ] {
        sandbox.write("given.toml", format!("[package]\nname = 'set'\n{package}"));
        let installed = sandbox.ok(&format!(
            "rm -rf dist root/var/lib/apt/lists/*Packages*; export APT_CONFIG=\"$PWD/apt.conf\"
            {{ oxtpack build in --config given.toml --format deb --prefix /opt/x {flags}
              (cd dist; apt-ftparchive packages . >Packages); apt-get update; apt-get -y install set; }} >&2
            dpkg-query --admindir root/var/lib/dpkg -W -f '${{Package}} ${{Version}}\\n'"
        ));
        assert_eq!(installed, expected);
        assert!(sandbox.exists("root/opt/x/share/extensions/one/a.xcu"));
    }
}

#[test]
#[ignore = "needs rpm"]
fn a_spec_takes_the_distributions_tag() {
    let sandbox = Sandbox::new();
    sandbox.add("one.oxt", &Oxt::new("a", "1"));
    let installed = sandbox.ok(&format!(
        "oxtpack build one.oxt --name set --format spec --split --prefix /opt/x >&2; {RPMBUILD} -D 'dist .fc42'
        {EMPTY_ROOT}; {RPM} -i built/RPMS/*/*.rpm; {RPM} -qa | sort"
    ));
    assert_eq!(installed, "one-1-1.fc42.noarch\nset-1-1.fc42.noarch\n");
}

#[test]
fn a_release_with_a_distributions_tag_gets_no_second_one() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    for (release, written) in [("2.el9", " 2.el9\n"), ("2.beta1", " 2.beta1%{?dist}\n")] {
        sandbox.write("a.toml", format!("[package]\nrelease = '{release}'"));
        sandbox.ok("oxtpack build a.oxt --config a.toml --format spec");
        assert_contains(&sandbox.read("dist/a.spec"), written);
    }
}
