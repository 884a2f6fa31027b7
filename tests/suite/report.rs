//! How a long report ends, and the flags that shorten it.

use crate::support::*;

const LONG_FOLDER: &str = "downloads/from/somewhere/far/away/and/deep/down";

/// Six versions of one extension, a sound one, one with a warning, and a file that is no zip.
fn downloads() -> Sandbox {
    let sandbox = Sandbox::new();
    for version in 1..=6 {
        let oxt = Oxt::new("tool", &version.to_string());
        sandbox.add(&format!("{LONG_FOLDER}/tool-{version}.oxt"), &oxt);
    }
    sandbox.add("downloads/辞書辞書.oxt", &Oxt::new("sound", "1"));
    let lame = Oxt::new("lame", "1").entry("help", "absent");
    sandbox.add("downloads/lame.oxt", &lame);
    sandbox.write("downloads/broken.oxt", "<html>");
    sandbox
}

#[test]
fn it_ends_with_a_verdict_for_each_input_and_a_count_by_rule() {
    let run = downloads()
        .run("COLUMNS=60 oxtpack check downloads")
        .exits(1);
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn a_file_that_is_no_input_gets_no_verdict() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.ok("oxtpack build a.oxt --format tar");
    sandbox.add("a.oxt", &Oxt::sound().file("more", ""));
    let summary = sandbox.ok("oxtpack build a.oxt --format dir");
    assert_contains(&summary, "1 warning  leftover");
    assert!(!summary.contains("a-1.0.tar.gz"), "{summary}");
}

#[test]
fn the_tables_fit_any_terminal() {
    let sandbox = downloads();
    for width in [40, 72, 100, 140] {
        let run = sandbox.run(&format!("COLUMNS={width} oxtpack check downloads"));
        let rows = run.stdout.lines().filter(|line| line.starts_with(' '));
        let widest = rows.map(unicode_width::UnicodeWidthStr::width).max();
        assert!(widest.unwrap() <= width, "{}", run.stdout);
    }
    let piped = sandbox.run("oxtpack check downloads").stdout;
    assert_contains(&piped, &format!("{LONG_FOLDER}/tool-6.oxt"));
}

#[test]
fn clashes_are_printed_as_one_and_an_inputs_own_errors_last() {
    let said = downloads().run("oxtpack check downloads").stderr;
    let is_title = |line: &&str| line.starts_with("error[") || line.starts_with("warning[");
    let titles = said.lines().filter(is_title);
    let kinds = Vec::from_iter(titles.filter_map(|line| line.split(':').next()));
    assert_eq!(kinds.len(), 3, "{said}");
    assert_eq!(
        kinds[..2],
        ["warning[missing-file]", "error[duplicate-identifier]"]
    );
}

#[test]
fn each_gives_what_one_run_for_every_input_would() {
    let sandbox = downloads();
    let together = sandbox.json(1, "check downloads --each");
    assert_eq!(
        directories(&together)
            .iter()
            .filter(|name| *name == "tool")
            .count(),
        6
    );
    let mut alone = findings(&sandbox.json(1, "check downloads/broken.oxt"));
    alone.extend(findings(&sandbox.json(0, "check downloads/lame.oxt")));
    assert_eq!(findings(&together), alone);
    sandbox.ok(&format!(
        "oxtpack check {LONG_FOLDER} --each --deny warnings"
    ));
}

#[test]
fn each_still_counts_the_office() {
    let sandbox = Sandbox::new();
    for name in ["a", "b", "c"] {
        sandbox.add(&format!("{name}.oxt"), &Oxt::new(name, "1").library("Same"));
    }
    sandbox.ok("oxtpack check a.oxt b.oxt --each --deny warnings; oxtpack build c.oxt");
    let report = sandbox.json(0, "check a.oxt b.oxt --each --office dist");
    let found = fields(&report["findings"], &["source", "rule"]);
    assert_eq!(
        found,
        ["a.oxt duplicate-library", "b.oxt duplicate-library"]
    );
}

#[test]
fn quiet_prints_only_errors() {
    let sandbox = downloads();
    let run = sandbox
        .run("oxtpack check downloads --each --quiet")
        .exits(1);
    assert_eq!(run.stdout, "");
    assert!(run.stderr.starts_with("error[") && !run.stderr.contains("warning"));
    sandbox.mkdir("office/share/extensions");
    for command in [
        "check downloads/lame.oxt",
        "build downloads/lame.oxt",
        "inspect downloads/lame.oxt",
        "install downloads/lame.oxt --office office",
        "status --office office",
        "sync --office office --state state",
        "remove lame --office office",
        "init downloads/lame.oxt",
    ] {
        assert_eq!(sandbox.ok(&format!("oxtpack {command} -q 2>&1")), "");
    }
    assert_eq!(
        findings(&sandbox.json(0, "check downloads/lame.oxt -q")).len(),
        1
    );
    let both = sandbox.run("oxtpack -v check downloads -q");
    both.exits(2).says("pass only one");
}

#[test]
fn what_several_versions_share_is_printed_once() {
    let sandbox = Sandbox::new();
    for (name, absent) in [("a", "x"), ("b", "x"), ("c", "y")] {
        sandbox.add(&format!("{name}.oxt"), &Oxt::sound().entry("help", absent));
    }
    let run = sandbox.run("oxtpack check . --each").exits(0);
    assert_eq!(run.stderr.matches("warning[missing-file]").count(), 2);
    run.says("the same in: ./b.oxt\n");
}
