//! Installing extensions that have no identifier, and whose names clash.

use crate::support::*;

fn add(sandbox: &Sandbox, path: &str, version: &str) {
    let oxt =
        Oxt::new("a", version).replace(DESCRIPTION, "<identifier value=\"org.example.a\"/>", "");
    sandbox.add(path, &oxt.file("origin", path));
}

fn arguments(inputs: &str) -> String {
    format!("install {inputs} --office office --allow missing-identifier")
}

fn install(sandbox: &Sandbox, inputs: &str) -> Vec<String> {
    sandbox.mkdir("office");
    let report = sandbox.json(0, &arguments(inputs));
    fields(&report["actions"], &["change", "directory"])
}

#[test]
fn one_that_gave_way_to_an_installed_extension_keeps_its_directory() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    install(&sandbox, "a.oxt");
    add(&sandbox, "x/a-1.oxt", "1");
    assert_eq!(install(&sandbox, "x/a-1.oxt"), ["added a-e3b0c4"]);
    assert_eq!(install(&sandbox, "x/a-1.oxt"), ["unchanged a-e3b0c4"]);
    add(&sandbox, "x/a-2.oxt", "2");
    assert_eq!(install(&sandbox, "x/a-2.oxt"), ["upgraded a-e3b0c4"]);
    assert_eq!(sandbox.list("office/share/extensions").len(), 4);
}

#[test]
fn it_does_not_collide_with_the_copy_that_it_replaces() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.add(
        "x/a.oxt",
        &Oxt::sound()
            .library("Own")
            .replace(DESCRIPTION, "<identifier ", "<other "),
    );
    install(&sandbox, "a.oxt");
    install(&sandbox, "x");
    assert_eq!(findings(&sandbox.json(0, &arguments("x"))), [""; 0]);
}

#[test]
fn two_of_one_name_each_keep_their_own_directory() {
    let sandbox = Sandbox::new();
    add(&sandbox, "x/a.oxt", "1");
    add(&sandbox, "y/a.oxt", "1");
    assert_eq!(
        install(&sandbox, "x y"),
        ["added a-a318c2", "added a-e3b0c4"]
    );
    assert_eq!(install(&sandbox, "y"), ["unchanged a-a318c2"]);

    add(&sandbox, "y/a.oxt", "2");
    let alone = sandbox.run(&format!("oxtpack {}", arguments("y")));
    alone.exits(1).says("could replace").says("`directory`");
    assert_eq!(
        install(&sandbox, "x y"),
        ["upgraded a-a318c2", "unchanged a-e3b0c4"]
    );

    add(&sandbox, "x/a.oxt", "3");
    add(&sandbox, "y/a.oxt", "3");
    install(&sandbox, "x y");
    assert_eq!(
        sandbox.read("office/share/extensions/a-a318c2/origin"),
        "y/a.oxt"
    );
    assert_eq!(sandbox.list("office/share/extensions").len(), 4);
}

#[test]
fn a_newcomer_does_not_take_the_place_of_the_first() {
    let sandbox = Sandbox::new();
    add(&sandbox, "x/a.oxt", "1");
    add(&sandbox, "y/a.oxt", "2");
    assert_eq!(install(&sandbox, "x"), ["added a"]);
    assert_eq!(install(&sandbox, "x y"), ["unchanged a", "added a-e3b0c4"]);
}

#[test]
fn the_file_name_tells_which_one_is_upgraded() {
    let sandbox = Sandbox::new();
    add(&sandbox, "in/a b.oxt", "1");
    add(&sandbox, "in/a-b.oxt", "1");
    install(&sandbox, "in");
    add(&sandbox, "in/a-b.oxt", "2");
    assert_eq!(install(&sandbox, "in/a-b.oxt"), ["upgraded a-b-a318c2"]);
}
