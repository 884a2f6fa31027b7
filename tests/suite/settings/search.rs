use super::*;
use crate::manual::blocks;

#[test]
fn the_best_match_comes_first() {
    let sandbox = Sandbox::new();
    let level = "Office.Common/Security/Scripting/MacroSecurityLevel";
    let filter =
        "Setup/Office/Factories/com.sun.star.text.TextDocument/ooSetupFactoryDefaultFilter";
    for (words, path) in [
        ("macro security", level),
        ("MACROSECURITYLEVEL", level),
        (&format!("/org.openoffice.{level}"), level),
        ("'tip of the day'", "Office.Common/Misc/ShowTipOfTheDay"),
        ("default filter writer", filter),
        ("save format", filter),
        (
            "trusted locations",
            "Office.Common/Security/Scripting/SecureURL",
        ),
    ] {
        let found = sandbox.json(0, &format!("settings {words}"));
        assert_eq!(found["settings"][0]["path"], path, "{words}");
    }
}

#[test]
fn a_cut_list_and_an_empty_one_say_so() {
    let sandbox = Sandbox::new();
    let (cut, all) = (
        sandbox.json(0, "settings font"),
        sandbox.json(0, "settings font -v"),
    );
    let more = all["settings"].as_array().unwrap().len() - 20;
    assert_eq!(cut["more"], more);
    assert_contains(
        &sandbox.ok("oxtpack settings font"),
        &format!("# And {more} more."),
    );
    assert!(
        sandbox
            .ok("oxtpack settings macro zebra")
            .starts_with("# No setting matches `macro zebra`.")
    );
    sandbox
        .run("oxtpack settings ' '")
        .exits(2)
        .says("nothing to look for");
    sandbox.mkdir("bare/share/extensions");
    sandbox
        .run("oxtpack settings font --office bare")
        .exits(2)
        .says("bare/share/registry are missing or damaged");
}

#[test]
fn the_manuals_lines_are_taken_once_they_are_no_comments() {
    let sandbox = Sandbox::new();
    let [searches, _] = blocks("docs/organisation.md#by-words");
    let printed = sandbox.follow(&searches).exits(0).stdout;
    let lines = printed.lines().filter_map(|line| line.strip_prefix("# \""));
    let lines = std::collections::BTreeSet::from_iter(lines.map(|line| format!("\"{line}\n")));
    assert!(
        lines
            .iter()
            .filter(|line| line.starts_with("\"Office.Common/Misc/"))
            .count()
            > 40
    );
    assert_taken(&sandbox, &String::from_iter(lines), "");
}

#[test]
fn defaults_of_every_type_are_lines_that_the_config_takes() {
    let sandbox = with_small_office();
    let lines = sandbox.ok("oxtpack settings Office.Common --office office");
    insta::assert_snapshot!(lines);
    assert_taken(&sandbox, &lines, "--office office");
}
