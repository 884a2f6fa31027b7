//! The man pages.

use std::collections::BTreeSet;

use crate::support::*;

const CONFIG: &str = include_str!("../../docs/config.md");

#[test]
fn each_page_has_the_version_and_lies_in_its_section() {
    let sandbox = Sandbox::new();
    sandbox.ok("oxtpack man man1 && oxtpack man flat && test -s flat/oxtpack.toml.5");
    let version = concat!(" \"\" \"oxtpack ", env!("CARGO_PKG_VERSION"), "\"");
    let titles = sandbox.ok("grep -h '^.TH' man1/*.1 man5/oxtpack.toml.5");
    assert_eq!(titles.lines().count(), sandbox.list("flat").len());
    for title in titles.lines() {
        assert_contains(title, version);
    }
}

#[test]
fn the_main_page_names_each_variable_that_is_read() {
    let sandbox = Sandbox::new();
    let page = sandbox.ok("oxtpack man");
    let read = sandbox.ok(&format!(
        r#"grep -rhoE '(env::var|var_os|\bvariable)\("[A-Z_]+|_VARIABLE: &str = "[A-Z_]+' --include=*.rs '{}/src'"#,
        env!("CARGO_MANIFEST_DIR")
    ));
    let names = BTreeSet::from_iter(read.lines().filter_map(|line| line.rsplit('"').next()));
    assert!(names.contains("SOURCE_DATE_EPOCH"), "{names:?}");
    for name in names {
        assert_contains(&page, &format!("\\fB{name}\\fR"));
    }
}

#[test]
#[ignore = "needs man"]
fn with_tools_man_shows_all_of_the_configs_reference_without_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.ok("oxtpack man m/man1");
    let man = "LC_ALL=C.UTF-8 MANWIDTH=2000 man --warnings -M \"$PWD/m\"";
    assert_eq!(
        sandbox.ok(&format!("{man} oxtpack oxtpack.toml 2>&1 >/dev/null")),
        ""
    );
    let shown = sandbox.ok(&format!("{man} oxtpack.toml"));
    assert!(!shown.contains("](") && !shown.contains('`'), "{shown}");
    let prose = String::from_iter(CONFIG.split("```").step_by(2));
    for code in prose.split('`').skip(1).step_by(2) {
        assert_contains(&shown, &code.replace("\\|", "|").replace('\n', " "));
    }
}
