//! One finding hides another only where that one follows from it, and one policy ranks them.

use crate::support::*;

fn entry(name: &str, properties: &[(&str, &str)]) -> String {
    let property =
        |(name, value): &(_, _)| format!("<prop oor:name='{name}'><value>{value}</value></prop>");
    let body = String::from_iter(properties.iter().map(property));
    format!("<node oor:name='{name}' oor:op='replace'>{body}</node>")
}

fn menu(entries: &str) -> String {
    xcu(
        "Addons",
        &format!("<node oor:name='AddonUI'><node oor:name='AddonMenu'>{entries}</node></node>"),
    )
}

#[test]
fn a_misspelt_setting_silences_only_what_it_may_have_cost() {
    const SLIP: &str = "warning unknown-setting";
    let dead = entry("a", &[("Title", "A"), ("URL", "org.example:go")]);
    let without_url = entry("b", &[("Title", "B")]);
    let misspelt = entry("c", &[("Title", "C"), ("URl", ".uno:Open")]);
    let elsewhere = xcu(
        "Common",
        "<node oor:name='Misk'><prop oor:name='A'/></node>",
    );
    let handler = xcu(
        "ProtocolHandler",
        "<node oor:name='HandlerSett'><node oor:name='a'/></node>",
    );
    let sandbox = Sandbox::new();
    for (entries, other_file, expected) in [
        (
            dead.clone(),
            &elsewhere,
            &["warning dead-command", SLIP][..],
        ),
        (dead.clone(), &handler, &[SLIP]),
        (
            dead + &misspelt,
            &xcu("Common", ""),
            &["warning dead-command", SLIP],
        ),
        (
            without_url + &misspelt,
            &xcu("Common", ""),
            &["warning hidden-entry", SLIP],
        ),
    ] {
        let oxt = Oxt::sound().file("a.xcu", menu(&entries));
        sandbox.add(
            "a.oxt",
            &oxt.item("configuration-data", "b.xcu", other_file),
        );
        let mut found = findings(&sandbox.json(0, "check a.oxt"));
        found.sort();
        assert_eq!(found, expected, "{entries} {other_file}");
    }
}

#[test]
fn a_skipped_entry_silences_only_names_of_its_kind() {
    let sandbox = Sandbox::new();
    let oxt = Oxt::sound().file(
        "a.xcu",
        menu(&entry("a", &[("Title", "A"), ("URL", "macro:///L.M.Go")])),
    );
    sandbox.add(
        "a.oxt",
        &oxt.clone().item("configuration_data", "b.xcu", ""),
    );
    let found = findings(&sandbox.json(0, "check a.oxt"));
    assert_eq!(found, ["warning skipped-entry", "warning dead-command"]);
    sandbox.add("a.oxt", &oxt.entry("basic_library", "L/"));
    assert_eq!(
        findings(&sandbox.json(0, "check a.oxt")),
        ["warning skipped-entry"]
    );
}

#[test]
fn a_denied_misfit_is_refused_with_a_help_that_says_so() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound().platform("windows_x86"));
    let check = "check a.oxt --platform linux_x86_64 --skip-unsupported";
    let skipped = sandbox.json(0, &format!("{check} --deny warnings"));
    assert_eq!(
        fields(&skipped["findings"], &["severity", "help"]),
        ["note nothing to do: it is left out"]
    );
    let refused = sandbox.json(1, &format!("{check} --deny platform-mismatch"));
    assert_contains(
        &fields(&refused["findings"], &["help"]).concat(),
        "do not deny the rule",
    );
    assert_eq!(refused["skipped"], serde_json::json!([]));
}
