//! The program's manners.

use serde_json::{Value, json};

use crate::support::*;

/// Every command, as the man pages have them. They do not depend on the groups in `--help`.
fn commands(sandbox: &Sandbox) -> Vec<String> {
    sandbox.ok("oxtpack man pages");
    let name = |page: &String| {
        Some(
            page.strip_prefix("oxtpack-")?
                .strip_suffix(".1")?
                .to_owned(),
        )
    };
    let commands = Vec::from_iter(sandbox.list("pages").iter().filter_map(name));
    assert!(commands.len() >= 13, "{commands:?}");
    commands
}

#[test]
fn every_command_is_in_one_group_with_its_own_description() {
    let sandbox = Sandbox::new();
    assert_contains(&sandbox.ok("oxtpack man"), ".TH oxtpack 1");
    let overview = sandbox.ok("oxtpack --help");
    for command in commands(&sandbox) {
        let help = sandbox.ok(&format!("oxtpack {command} --help"));
        let start = format!("  {command} ");
        let rows = overview.lines().filter_map(|row| row.strip_prefix(&start));
        assert_eq!(
            Vec::from_iter(rows.map(str::trim)),
            Vec::from_iter(help.lines().take(1))
        );
    }
}

#[test]
fn every_help_has_an_example_that_works() {
    let sandbox = Sandbox::with_vendor();
    sandbox.mkdir("home/.local/share/bash-completion/completions");
    sandbox.ok("oxtpack build vendor --name acme --version 2.0");
    for command in [String::new()].into_iter().chain(commands(&sandbox)) {
        let help = sandbox.ok(&format!("oxtpack {command} --help"));
        let (_, rest) = help.split_once("Example:\n  ").expect(&help);
        let example = rest.lines().next().unwrap();
        assert!(example.starts_with(&format!("oxtpack {command}")), "{help}");
        // These two start an office, and have tests that do.
        if !["verify", "status"].contains(&command.as_str()) {
            sandbox.follow(example).exits(0);
        }
    }
}

#[test]
fn completions_serve_four_shells() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert_contains(
            &Sandbox::new().ok(&format!("oxtpack completions {shell}")),
            "skip-unsupported",
        );
    }
}

#[test]
fn wrong_usage_is_status_2_with_nothing_on_standard_output() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    for (arguments, words) in [
        ("check", "oxtpack init"),
        ("check a.oxt --platform linux", "unknown platform"),
        ("check a.oxt --deny nonsense", "oxtpack explain"),
        ("check a.oxt --jobs 0", "--jobs"),
        ("check a.oxt --office absent", "cannot read absent"),
        ("check a.oxt --previous a.oxt", "not a release record"),
        ("build a.oxt --format zip", "possible values"),
        ("build a.oxt --format rpm --target tdf", "--office-version"),
        (
            "build a.oxt --format rpm --prefix /opt/x/share/extensions",
            "the office's root",
        ),
        ("install a.oxt", "--office"),
        (
            "explain missing-identifer",
            "did you mean `missing-identifier`?",
        ),
    ] {
        let run = sandbox
            .run(&format!("oxtpack {arguments} --json"))
            .exits(2)
            .says(words);
        assert_eq!(run.stdout, "");
    }
    assert_eq!(sandbox.list(""), ["a.oxt"]);
}

#[test]
fn another_tools_name_for_a_platform_leads_to_the_token() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    for (written, token) in [
        ("linux_amd64", "linux_x86_64"),
        ("Linux-x86-64", "linux_x86_64"),
        ("linux/arm64", "linux_aarch64"),
        ("linux_i386", "linux_x86"),
        ("i686", "linux_x86"),
        ("x86_64", "linux_x86_64"),
        ("win_x64", "windows_x86_64"),
        ("win32", "windows_x86"),
        ("win", "windows_x86_64"),
        ("macos_arm64", "macosx_aarch64"),
        ("freebsd_amd64", "freebsd_x86_64"),
        ("linux_aarch46", "linux_aarch64"),
    ] {
        let run = sandbox.run(&format!("oxtpack check a.oxt --platform {written}"));
        run.exits(2).says(&format!("did you mean `{token}`?"));
    }
    sandbox.add("b.oxt", &Oxt::sound().platform("linux_amd64"));
    sandbox.run("oxtpack check b.oxt").says("`linux_x86_64`");
}

#[test]
fn findings_go_to_standard_error_and_many_of_a_kind_are_folded() {
    let sandbox = Sandbox::new();
    let oxt = (0..10).fold(Oxt::sound(), |oxt, n| {
        oxt.entry("help", &format!("absent{n}"))
    });
    sandbox.add("a.oxt", &oxt.file("Thumbs.db", ""));
    let run = sandbox
        .run("oxtpack check a.oxt")
        .exits(0)
        .says("and 6 more, which --verbose shows");
    assert_eq!(run.stderr.matches("warning[missing-file]").count(), 1);
    assert!(!run.stderr.contains("litter"));
    assert_contains(
        &run.stdout,
        "1 extension checked: no errors, 10 warnings, 1 note",
    );

    let run = sandbox
        .run("oxtpack check a.oxt --verbose")
        .says("note[litter]");
    assert_eq!(run.stderr.matches("warning[missing-file]").count(), 10);
    assert_eq!(findings(&sandbox.json(0, "check a.oxt")).len(), 11);
}

#[test]
fn explain_lists_the_rules_and_describes_one() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.ok("oxtpack explain").lines().count(),
        oxtpack::RULES.len()
    );
    assert_contains(
        &sandbox.ok("oxtpack explain duplicate-identifier"),
        "restarts endlessly",
    );
    assert_eq!(
        fields(
            &sandbox.json(0, "explain litter")["rules"],
            &["name", "severity"]
        ),
        ["litter note"]
    );
}

#[test]
fn sarif_names_the_rule_and_the_place() {
    let sandbox = Sandbox::new();
    sandbox.add("my folder/", &Oxt::new("a", "1").platform("os2_x86"));
    sandbox.add("zipped.oxt", &Oxt::new("b", "1").platform("os2_x86"));
    sandbox
        .run("oxtpack check 'my folder' zipped.oxt --sarif out.sarif")
        .exits(1);
    let log: Value = serde_json::from_str(&sandbox.read("out.sarif")).unwrap();
    assert_eq!(log["version"], "2.1.0");
    let (driver, results) = (
        &log["runs"][0]["tool"]["driver"],
        &log["runs"][0]["results"],
    );
    assert_eq!(
        fields(results, &["level", "ruleId"]),
        ["error unknown-platform"; 2]
    );
    assert_eq!(
        driver["rules"][results[0]["ruleIndex"].as_u64().unwrap() as usize]["id"],
        "unknown-platform"
    );
    let place = |index: usize| &results[index]["locations"][0]["physicalLocation"];
    assert_eq!(
        place(0),
        &json!({"artifactLocation": {"uri": "my%20folder/description.xml"}, "region": {"startLine": 4}})
    );
    assert_eq!(
        place(1),
        &json!({"artifactLocation": {"uri": "zipped.oxt"}, "region": {"startLine": 1}})
    );
    assert_contains(
        results[1]["message"]["text"].as_str().unwrap(),
        "description.xml:4: ",
    );
}

fn on_a_terminal(sandbox: &Sandbox, script: &str) -> String {
    sandbox.write("script.sh", format!("stty cols 80 rows 24; {script}"));
    sandbox
        .run("unset NO_COLOR CI; TERM=xterm script -qec 'sh script.sh' /dev/null")
        .stdout
}

#[test]
#[ignore = "needs script from util-linux"]
fn with_tools_colour_follows_the_terminal_and_no_color() {
    let sandbox = Sandbox::new();
    sandbox.write("a.oxt", "");
    assert_contains(&on_a_terminal(&sandbox, "oxtpack check a.oxt"), "\x1b[");
    let plain = on_a_terminal(&sandbox, "NO_COLOR=1 oxtpack check a.oxt");
    let piped = sandbox.run("oxtpack check a.oxt").stderr;
    assert!(
        [plain, piped]
            .iter()
            .all(|text| text.contains("error[") && !text.contains('\x1b'))
    );
}

#[test]
#[ignore = "needs script and flock from util-linux"]
fn with_tools_long_work_shows_a_bar_on_a_terminal_and_none_in_a_pipe() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    // The build waits for the lock on its output folder.
    let slow = "mkdir -p dist; exec 9<dist; flock 9; sleep 3 & exec 9<&-; oxtpack build a.oxt";
    assert_contains(&on_a_terminal(&sandbox, slow), "█");
    assert_eq!(sandbox.run(slow).exits(0).stderr, "");
}
