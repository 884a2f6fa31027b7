//! `--previous`.

use crate::support::*;

fn after_release_1() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["dict", "dropped", "tool"] {
        sandbox.add(&format!("in/{name}.oxt"), &Oxt::new(name, "1.5"));
    }
    sandbox.ok("oxtpack build in --name set --version 1");
    sandbox
}

const BUILD_2: &str = "build in --name set --version 2 --previous dist/set-1.json";

#[test]
fn changes_are_listed_and_an_extension_keeps_its_directory() {
    let sandbox = after_release_1();
    sandbox.ok("rm in/dropped.oxt in/tool.oxt");
    sandbox.add("in/new-name.oxt", &Oxt::new("tool", "1.10"));
    sandbox.add("in/a/Dict.oxt", &Oxt::new("a-newcomer", "1"));
    let report = sandbox.json(0, BUILD_2);
    let expected = [
        "added org.example.a-newcomer null 1",
        "upgraded org.example.tool 1.5 1.10",
        "removed org.example.dropped 1.5 null",
    ];
    assert_eq!(
        fields(&report["changes"], &["change", "identifier", "from", "to"]),
        expected
    );
    let names = directories(&report);
    assert!(
        names[0].starts_with("Dict-") && names[1..] == ["dict", "tool"],
        "{names:?}"
    );
    assert_contains(&sandbox.ok(&format!("oxtpack {BUILD_2}")), "1.5 -> 1.10");
}

#[test]
fn changed_content_needs_a_new_version() {
    let sandbox = after_release_1();
    // Zipping the same files again is no change.
    sandbox.write("in/dict.oxt", raw_zip(&Oxt::new("dict", "1.5").raw()));
    assert_eq!(
        findings(&sandbox.json(0, "check in --previous dist/set-1.json")),
        [""; 0]
    );
    sandbox.add("in/dict.oxt", &Oxt::new("dict", "1.5").file("more", ""));
    sandbox.add("in/tool.oxt", &Oxt::new("tool", "1.4"));
    assert_eq!(
        findings(&sandbox.json(1, BUILD_2)),
        ["error version-not-bumped", "warning downgrade"]
    );
    assert!(!sandbox.exists("dist/set-2.json"));
}

#[test]
fn a_record_cannot_steer_a_build_out_of_its_folder() {
    let sandbox = after_release_1();
    sandbox.write(
        "bad.json",
        sandbox
            .read("dist/set-1.json")
            .replace("\"tool\"", "\"../../x\""),
    );
    sandbox
        .run("oxtpack build in --previous bad.json")
        .exits(2)
        .says("not a release record");
    sandbox.write("new.json", "{\"format\": 3}");
    sandbox
        .run("oxtpack build in --previous new.json")
        .exits(2)
        .says("upgrade oxtpack");
}
