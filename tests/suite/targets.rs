//! `[targets.*]`.

use serde_json::{Value, json};

use crate::support::*;

const CONFIG: &str = "
[package]
name = 'set'
version = '1'

[targets.debian]
preset = 'debian'
formats = ['deb', 'dir']
requires = ['libspeller1']

[targets.fedora]
preset = 'fedora'
formats = ['rpm']

[targets.windows]
formats = ['msi']

[[extension]]
source = 'in/speller.oxt'
targets = ['debian', 'fedora']

[[extension]]
source = 'in/maths.oxt'

[[extension]]
source = 'in/maths.oxt'
targets = ['windows']
exclude = ['Diamond.svg']
";

fn maths() -> Oxt {
    let oxt = Oxt::new("maths", "1").file("Diamond.svg", "big");
    oxt.file("diamond.svg", "small")
}

fn release() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.add("in/speller.oxt", &Oxt::new("speller", "1"));
    sandbox.add("in/maths.oxt", &maths());
    sandbox.write("oxtpack.toml", CONFIG);
    sandbox
}

impl Sandbox {
    fn edit_config(&self, old: &str, new: &str) {
        assert_contains(CONFIG, old);
        self.write("oxtpack.toml", CONFIG.replacen(old, new, 1));
    }
}

/// Those that are no notes, each with its targets.
fn problems(report: &Value) -> Vec<String> {
    let mut all = fields(&report["findings"], &["severity", "rule", "targets"]);
    all.retain(|finding| !finding.starts_with("note"));
    all
}

#[test]
fn one_build_writes_every_target_one_record_and_checksums() {
    let sandbox = release();
    let build = sandbox.json(0, "build");
    assert_eq!(
        fields(&build["artifacts"], &["path", "targets"]),
        [
            r#"dist/debian/share/extensions ["debian"]"#,
            r#"dist/debian/libreoffice-set_1-1_all.deb ["debian"]"#,
            r#"dist/fedora/libreoffice-set-1-1.x86_64.rpm ["fedora"]"#,
            r#"dist/windows/set-1-x64.msi ["windows"]"#,
        ]
    );
    assert_eq!(
        sandbox.list("dist"),
        ["SHA256SUMS", "debian", "fedora", "set-1.json", "windows"]
    );
    let checked = sandbox.ok("cd dist; sha256sum --strict -c SHA256SUMS");
    assert_eq!(checked.lines().count(), 4);

    let record: Value = serde_json::from_str(&sandbox.read("dist/set-1.json")).unwrap();
    assert_eq!(record["format"], 2);
    assert_eq!(
        fields(&record["extensions"], &["directory", "targets"]),
        [
            r#"maths ["debian","fedora"]"#,
            r#"maths ["windows"]"#,
            r#"speller ["debian","fedora"]"#
        ]
    );
    let summary = sandbox.ok("oxtpack build");
    assert_contains(&summary, "-> speller (for debian, fedora)");
    assert_contains(
        &summary,
        "2 extensions packaged for debian, fedora, windows",
    );
}

#[test]
fn a_target_gets_the_bytes_that_a_config_of_its_own_would_give() {
    let sandbox = release();
    let big = prose(&mut fastrand::Rng::with_seed(1), 100_000);
    sandbox.add("in/maths.oxt", &maths().file("big", big));
    sandbox.write(
        "windows.toml",
        "[[extension]]\nsource = 'in/maths.oxt'\nexclude = ['Diamond.svg']",
    );
    sandbox.ok("oxtpack build
        oxtpack build in --name set --version 1 --target fedora --format rpm --out alone
        cmp alone/*.rpm dist/fedora/*.rpm
        oxtpack build --config windows.toml --name set --version 1 --format msi --out alone
        cmp alone/*.msi dist/windows/*.msi");
}

#[test]
fn a_finding_is_shown_once_with_the_targets_for_which_it_holds() {
    let sandbox = release();
    sandbox.edit_config("exclude = ['Diamond.svg']", "default = false");
    let broken = maths().entry("application/vnd.sun.star.configuration-data", "gone.xcu");
    sandbox.add("in/maths.oxt", &broken);
    let report = sandbox.json(1, "check");
    assert_eq!(report["targets"], json!(["debian", "fedora", "windows"]));
    let found = problems(&report);
    let count = |text: &str| found.iter().filter(|it| *it == text).count();
    assert_eq!(count(r#"error case-collision ["windows"]"#), 1, "{found:?}");
    let missing = r#"warning skipped-entry ["debian","fedora","windows"]"#;
    assert_eq!(count(missing), 1, "{found:?}");
    assert_eq!(problems(&sandbox.json(1, "build")), found);
    assert!(!sandbox.exists("dist"));
    sandbox
        .run("oxtpack check")
        .exits(1)
        .says("= for: windows\n");
    sandbox.json(0, "check --only debian,fedora");
}

#[test]
fn a_flaw_in_a_dictionary_that_is_read_once_holds_for_every_target() {
    let sandbox = release();
    let speller = Oxt::new("speller", "1").dictionary("d");
    let words = speller.files.keys().find(|path| path.ends_with(".dic"));
    let words = words.unwrap().clone();
    sandbox.add("in/speller.oxt", &speller.file(&words, "no count\n"));
    let found = problems(&sandbox.json(0, "check --allow case-collision"));
    assert_eq!(found.len(), 1, "{found:?}");
    assert!(found[0].ends_with(r#"["debian","fedora"]"#), "{found:?}");
}

#[test]
#[ignore = "needs strace"]
fn with_tools_an_input_is_read_whole_once() {
    const SIZE: usize = 2 << 20;
    let sandbox = release();
    let big = noise(&mut fastrand::Rng::with_seed(1), SIZE);
    sandbox.add("in/maths.oxt", &maths().file("big", big));
    sandbox.ok("strace -ff -y -e trace=read,pread64 -o trace oxtpack check");
    let calls = sandbox.ok("cat trace.* | grep maths.oxt");
    let count = |call: &str| call.rsplit(' ').next().unwrap().parse::<usize>().unwrap();
    let read: usize = calls.lines().map(count).sum();
    assert!((SIZE..SIZE * 5 / 4).contains(&read), "{read}");
}

#[test]
fn targets_that_are_built_one_by_one_make_the_same_release() {
    let sandbox = release();
    sandbox.ok("oxtpack build --out whole; oxtpack build --only windows");
    assert_eq!(
        sandbox.list("dist"),
        ["SHA256SUMS", "set-1.json", "windows"]
    );
    sandbox.ok("oxtpack build --only fedora,debian");
    assert_eq!(sandbox.snapshot("dist"), sandbox.snapshot("whole"));
}

#[test]
fn a_rebuild_replaces_only_what_builds_wrote() {
    let sandbox = release();
    sandbox
        .ok("oxtpack build; touch dist/debian/Packages; mkdir dist/debian/share/extensions/mine");
    sandbox.edit_config("['debian', 'fedora']", "['fedora']");
    sandbox.ok("oxtpack build --version 2 --previous dist/set-1.json");
    assert_eq!(
        sandbox.list("dist/debian"),
        [
            "Packages",
            "libreoffice-set_1-1_all.deb",
            "libreoffice-set_2-1_all.deb",
            "share"
        ]
    );
    let tree = sandbox.list("dist/debian/share/extensions");
    assert!(tree.contains(&"mine".into()) && !tree.iter().any(|it| it.starts_with("speller")));

    let without = CONFIG
        .replace("'windows'", "'win'")
        .replace(".windows", ".win");
    sandbox.write("oxtpack.toml", without);
    assert_eq!(
        problems(&sandbox.json(0, "build")),
        ["warning leftover null"]
    );
    assert!(sandbox.exists("dist/windows/set-1-x64.msi"));
}

#[test]
fn a_failure_in_the_last_target_leaves_the_first_unwritten() {
    let sandbox = release();
    for obstacle in [
        "mkdir -p dist/windows/set-1-x64.msi",
        "ln -s ../in dist/windows",
    ] {
        sandbox.ok(&format!("rm -rf dist; mkdir dist; {obstacle}"));
        sandbox.run("oxtpack build").exits(2).says("dist/windows");
        assert_eq!(sandbox.list("dist"), ["windows"]);
    }
}

#[test]
fn each_target_is_compared_with_its_own_past() {
    let sandbox = release();
    sandbox.ok("oxtpack build; oxtpack build in/speller.oxt --out plain --name set --version 0");
    let changes = |arguments: &str| {
        let report = sandbox.json(0, &format!("check {arguments}"));
        fields(&report["changes"], &["change", "directory", "targets"])
    };
    assert_eq!(changes("--previous dist/set-1.json"), [""; 0]);
    // A record of format 1 stands for every target.
    assert_eq!(
        changes("--previous plain/set-0.json"),
        [
            r#"added maths ["debian","fedora","windows"]"#,
            r#"removed speller ["windows"]"#
        ]
    );
    assert_eq!(changes("in --previous dist/set-1.json"), [""; 0]);

    sandbox.edit_config("['Diamond.svg']", "['diamond.svg']");
    let found = problems(&sandbox.json(1, "check --previous dist/set-1.json"));
    assert_eq!(
        found,
        [
            r#"error msi-version ["windows"]"#,
            r#"error version-not-bumped ["windows"]"#
        ]
    );
    sandbox.edit_config("[targets.windows]", "[targets.new]\n[targets.windows]");
    let found = problems(&sandbox.json(0, "check --only new --previous dist/set-1.json"));
    assert!(found.contains(&r#"warning unused-setting ["new"]"#.into()));
}

#[test]
fn a_setting_is_idle_only_if_no_target_that_has_it_uses_it() {
    let sandbox = release();
    let idle = |arguments: &str| problems(&sandbox.json(0, arguments));
    sandbox.edit_config(
        "version = '1'",
        "version = '1'\nrequires = ['a']\nmsi-version = '3'",
    );
    for arguments in [
        "check",
        "build --split",
        "build --only windows",
        "build --format tar --allow case-collision",
    ] {
        assert_eq!(idle(arguments), [""; 0], "{arguments}");
    }
    let on_windows = [r#"warning unused-setting ["windows"]"#];
    assert_eq!(idle("build --only windows --compression xz"), on_windows);
    sandbox.edit_config("['msi']", "['msi']\nconflicts = ['a']");
    assert_eq!(idle("check"), on_windows);
    sandbox.edit_config("source = 'in/maths.oxt'", "source = 'in/*.oxt'");
    let found = problems(&sandbox.json(1, "check"));
    assert_eq!(found[0], r#"error contradictory-config ["windows"]"#);
}

#[test]
fn an_argument_keeps_the_targets_of_its_tables() {
    let sandbox = release();
    let check = "check in/speller.oxt --config oxtpack.toml";
    assert_eq!(
        sandbox.json(0, check)["targets"],
        json!(["debian", "fedora"])
    );
    let on_windows = sandbox.run(&format!("oxtpack {check} --only windows"));
    on_windows.exits(2).says("only for other targets");
}

#[test]
fn install_takes_one_target() {
    let sandbox = release();
    sandbox.mkdir("office");
    let all = sandbox.run("oxtpack install --office office").exits(2);
    all.says("pick one with --only: debian, fedora, windows");
    let report = sandbox.json(0, "install --office office --only windows");
    assert_eq!(directories(&report), ["maths"]);
    assert!(!sandbox.exists("office/share/extensions/maths/Diamond.svg"));
}

#[test]
#[rustfmt::skip]
fn mistakes_are_refused_with_their_line() {
    let sandbox = release();
    for (old, new, said) in [
        ("['windows']", "['windos']", "did you mean `windows`?"),
        ("['windows']", "[]", "an empty `targets`"),
        ("['windows']", "'windows'", "`targets` takes a list"),
        ("formats = ['msi']", "format = ['msi']", "did you mean `formats`?"),
        ("formats = ['msi']", "out = 'elsewhere'", "no `out` of its own"),
        ("[targets.windows]", "[targets.'../up']", "cannot name a target's folder"),
        ("[targets.windows]", "[targets.sha256sums]", "cannot name a target's folder"),
        ("[targets.windows]", "[targets.Debian]\n[targets.windows]", "differ only in letter case"),
        ("[targets.windows]", "[targets.lo-26.2]", "write `[targets.\"lo-26.2\"]`"),
        ("[targets.debian]", "[targets]", "write `[targets.NAME]`"),
        ("source = 'in/maths.oxt'\n", "source = 'in/maths.oxt'\ntargets = ['debian']\n[targets.bare]\n", "the target `bare` has no extension"),
    ] {
        sandbox.edit_config(old, new);
        sandbox.run("oxtpack build").exits(2).says("oxtpack.toml:").says(said);
    }
    sandbox.edit_config("name = 'set'", "");
    for (arguments, said) in [
        ("build", "give the release a `name`"),
        ("check", "give the release a `name`"),
        ("check --only debian --target macos", "oxtpack.toml, target `debian`: the format `deb`"),
        ("build --only debain", "did you mean `debian`?"),
        ("build --target debian", "pick one with --only"),
        ("build in --only debian", "no config has `[targets.*]`"),
    ] {
        sandbox.run(&format!("oxtpack {arguments}")).exits(2).says(said);
    }
    assert!(!sandbox.exists("dist"));
}

#[test]
fn a_strangers_copy_of_an_extension_refuses_the_tree() {
    let sandbox = release();
    sandbox.add("dist/debian/share/extensions/unzipped/", &maths());
    let build = sandbox.run("oxtpack build").exits(2);
    build.says("also holds `org.example.maths`");
}

#[test]
fn checksums_are_neither_left_stale_nor_written_over_a_users_own() {
    let sandbox = release();
    sandbox.ok("oxtpack build; oxtpack build in --name set --version 1 --format tar");
    assert!(!sandbox.exists("dist/SHA256SUMS"));
    sandbox.ok("cd dist; sha256sum *.tar.gz *.json >SHA256SUMS");
    let own = sandbox.read("dist/SHA256SUMS");
    sandbox
        .run("oxtpack build")
        .exits(2)
        .says("SHA256SUMS is in the way");
    sandbox.ok("oxtpack build in --name set --version 1 --format tar");
    assert_eq!(sandbox.read("dist/SHA256SUMS"), own);
}
