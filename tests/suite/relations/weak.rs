//! `recommends`, `suggests` and `enhances`.

use crate::linux_packages::{DPKG, EMPTY_ROOT, RPM, RPMBUILD};
use crate::support::*;

const WEAK: &str =
    "recommends = ['aa >= 1~rc1', 'bb | cc < 2']\nsuggests = ['two']\nenhances = ['dd | ee']";

fn with_config(lines: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.add("in/one.oxt", &Oxt::new("one", "1"));
    sandbox.add("in/two.oxt", &Oxt::new("two", "1"));
    configure(&sandbox, lines);
    sandbox
}

fn configure(sandbox: &Sandbox, lines: &str) {
    let head =
        "[[extension]]\nsource = 'in'\n[package]\nname = 'set'\nversion = '1'\nlicense = 'MIT'";
    sandbox.write("oxtpack.toml", format!("{head}\n{lines}"));
}

#[test]
#[ignore = "needs dpkg, rpm and rpmbuild"]
fn with_tools_each_member_has_them_and_installs_without_them() {
    let sandbox = with_config(WEAK);
    sandbox.ok(&format!(
        "oxtpack build --format deb,rpm,spec --split; {RPMBUILD}
        {EMPTY_ROOT}; {DPKG} -i dist/*.deb; rm -rf root; {RPM} -i dist/*.rpm"
    ));
    let of_deb = |name| {
        sandbox.ok(&format!(
            "dpkg-deb -f dist/{name}_*.deb Recommends Suggests Enhances"
        ))
    };
    assert_eq!(
        of_deb("one"),
        "Recommends: aa (>= 1~rc1), bb | cc (<< 2)\nSuggests: two\nEnhances: dd, ee\n"
    );
    assert!(!of_deb("two").contains("Suggests"));
    assert_eq!(of_deb("set"), "");
    for folder in ["dist", "built/RPMS/*"] {
        let query = |what| sandbox.ok(&format!("rpm -qp --{what} {folder}/one-*.rpm"));
        assert_eq!(query("recommends"), "(bb or cc < 2)\naa >= 1~rc1\n");
        assert_eq!(
            [query("suggests"), query("enhances")],
            ["two\n", "(dd or ee)\n"]
        );
        assert_contains(&query("requires"), "rpmlib(RichDependencies)");
    }
}

#[test]
fn a_new_one_is_a_change_of_the_package() {
    let sandbox = with_config("recommends = ['aa']");
    let again = "oxtpack build --format deb --previous old/set-1.json";
    sandbox.ok(&format!("oxtpack build --format deb --out old; {again}"));
    configure(&sandbox, "suggests = ['aa']");
    sandbox
        .run(again)
        .exits(1)
        .says("package-version-not-raised");
}

#[test]
fn one_that_cannot_take_effect_is_reported() {
    for (lines, status, said) in [
        (
            "[targets.a]\nformats = ['tar']\nenhances = ['aa']",
            1,
            "no format of this build uses `enhances`",
        ),
        (
            "[targets.a]\nformats = ['deb']\nsuggests = ['set']",
            1,
            "names the package itself",
        ),
        (
            "[targets.a]\nformats = ['deb']\nrecommends = ['aa | B']",
            2,
            "cannot have `B` in `recommends`",
        ),
    ] {
        with_config(lines)
            .run("oxtpack build --deny warnings")
            .exits(status)
            .says(said);
    }
}
