//! How packages stand to others, judged by apt, dpkg and rpm.

pub mod apt;
mod clashes;
mod succession;
mod weak;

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
    a_deb_takes_the_place_of_debians_copy(&sandbox, &apt);
}

fn a_deb_takes_the_place_of_debians_copy(sandbox: &Sandbox, apt: &Apt) {
    sandbox.add("set/solver.oxt", &solver());
    sandbox.add("set/other.oxt", &Oxt::sound());
    sandbox.ok("oxtpack build set --name set --format deb --deny warnings");
    apt.assume("libreoffice-nlpsolver");
    assert_eq!(
        apt.would_install("./dist/*.deb").removed,
        ["libreoffice-nlpsolver"]
    );
    apt.get("download libreoffice-nlpsolver").exits(0);
    let dpkg = format!("{DPKG} --force-unsafe-io");
    sandbox.ok(&format!(
        "{EMPTY_ROOT}; {dpkg} --unpack libreoffice-nlpsolver_*.deb"
    ));
    let folder = "root/usr/lib/libreoffice/share/extensions";
    let theirs = format!("{folder}/nlpsolver/{DESCRIPTION}");
    assert_contains(&sandbox.read(&theirs), NLPSOLVER);
    sandbox.ok(&format!("{dpkg} -i dist/*.deb"));
    assert!(!sandbox.exists(&theirs) && sandbox.exists(&format!("{folder}/solver")));
}

#[test]
#[ignore = "needs apt, and a Debian mirror"]
fn with_tools_a_deb_fits_debian_12() {
    apt_keeps_the_office_that_is_there("bookworm", "17");
}

#[test]
#[ignore = "needs apt, and a Debian mirror"]
fn with_tools_a_deb_fits_debian_13() {
    apt_keeps_the_office_that_is_there("trixie", "21");
}

#[test]
fn only_requires_takes_alternatives_and_provides_takes_no_range() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    for (line, cause) in [
        ("conflicts = ['b | c']", "takes no alternatives"),
        ("replaces = ['b | c']", "takes no alternatives"),
        ("provides = ['b | c']", "takes no alternatives"),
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

/// Leaves out the names by which a package claims its extensions' identifiers.
const WITHOUT_TOKENS: &str = "sed -E 's/(, )?oxt-[a-z0-9-]+,?//g'";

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
fn with_tools_relations_reach_each_format_and_split_packages_install_together() {
    let sandbox = Sandbox::new();
    sandbox.add("nlpsolver.oxt", &solver());
    sandbox.add("other.oxt", &Oxt::new("other", "1"));
    sandbox.write("oxtpack.toml", RELATED);
    let report = sandbox.json(0, "build --format deb,rpm,spec --split --prefix /opt/x");
    assert_eq!(findings(&report), ["warning unused-setting"]);
    let format = "${Package}|${Depends}|${Conflicts}|${Replaces}|${Provides}\\n";
    assert_eq!(
        sandbox.ok(&format!(
            "for deb in dist/*.deb; do dpkg-deb -W --showformat '{format}' $deb; done | {WITHOUT_TOKENS}"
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
            // A spec's way to say "any version".
            (sandbox.ok(&format!("{query} {rpms} | {WITHOUT_TOKENS}"))).replace(" < 9999:0", ""),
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

#[test]
#[ignore = "needs rpm"]
fn with_tools_a_spec_takes_the_distributions_tag() {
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
