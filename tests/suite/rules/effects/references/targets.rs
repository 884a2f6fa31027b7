//! How the target changes what a name leads to, and names of any shape.

use super::super::native::types::ADD_IN;
use super::commands::with_macro;
use super::entries::MERGED;
use super::{menu, shortcut};
use crate::support::*;

fn found(oxt: &Oxt, options: &str) -> Vec<String> {
    let mut all = judged(oxt, options);
    all.retain(|finding| !finding.starts_with("note"));
    all
}

#[test]
fn a_key_is_judged_by_the_version_of_the_office() {
    let oxt = Oxt::sound().file("a.xcu", shortcut("NUMBERSIGN_MOD1", ".uno:About"));
    assert_eq!(found(&oxt, "--office-version 7.4"), ["error unknown-key"]);
    assert_eq!(
        found(&oxt, "--office-version 24.2"),
        ["warning unknown-key"]
    );
    assert_eq!(found(&oxt, ""), ["warning unknown-key"]);
    assert_eq!(found(&oxt, "--office-version 25.2"), [""; 0]);
    assert_eq!(found(&oxt, "--office-version 30.2"), [""; 0]);
}

#[test]
fn an_office_older_than_the_table_may_have_any_command() {
    let oxt = Oxt::sound().file("a.xcu", menu("a", ".uno:LongGone"));
    assert_eq!(
        found(&oxt, "--office-version 7.4"),
        ["warning dead-command"]
    );
    assert_eq!(found(&oxt, "--office-version 5.4"), [""; 0]);
}

#[test]
fn the_menus_of_an_installation_count_in_place_of_the_table() {
    let sandbox = Sandbox::new();
    let bar = "<menubar xmlns:m='urn:m'><menu m:id='.uno:ToolsMenu'><popup><item m:id='.uno:Own'/></popup></menu></menubar>";
    sandbox.write("office/program/soffice.bin", "");
    sandbox.write("office/share/extensions/.keep", "");
    sandbox.write(
        "office/share/config/soffice.cfg/modules/swriter/menubar/menubar.xml",
        bar,
    );
    let usual = (MERGED.make)("a");
    sandbox.add(
        "own.oxt",
        &usual.clone().replace("a.xcu", "WordCountDialog", "Own"),
    );
    sandbox.add("usual.oxt", &usual);
    let is_hidden = |name: &str| {
        let run = sandbox.run(&format!("oxtpack check {name} --office office --json"));
        findings(&run.json()).contains(&"warning hidden-entry".to_owned())
    };
    assert!(is_hidden("usual.oxt"));
    assert!(!is_hidden("own.oxt"));
}

#[test]
fn any_url_gets_one_warning_at_most_and_a_right_one_none() {
    #[rustfmt::skip]
    const PIECES: [&str; 20] = [
        "vnd.sun.star.script:", "vnd.sun.star.job:", "macro:///", "service:", ".uno:", "language=", "location=",
        "Basic", "application", "alias=", "a.Main.Mark", "?", "&", ";", ".", "%", "(", "é", " ", ":",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let sandbox = Sandbox::new();
    let add = |path: String, url: &str| {
        sandbox.add(&path, &with_macro("a").file("a.xcu", menu("a", url)))
    };
    for index in 0..60 {
        let pieces = String::from_iter((0..random.usize(..6)).map(|_| PIECES[random.usize(..20)]));
        let url = format!("{}{pieces}", PIECES[random.usize(..6)]);
        add(format!("any/{index}.oxt"), &url);

        let respell = |letter: char| match random.u8(..3) {
            0 => format!("%{:02X}", u32::from(letter)),
            1 => letter.to_uppercase().collect(),
            _ => letter.to_string(),
        };
        let name = String::from_iter("a.Main.Mark".chars().map(respell));
        add(format!("right/{index}.oxt"), &format!("macro:///{name}"));
    }
    sandbox.ok("oxtpack check right --each --deny warnings");

    let report = sandbox.json(0, "check any --each");
    let mut warned = fields(&report["findings"], &["severity", "source"]);
    warned.retain(|finding| !finding.starts_with("note"));
    warned.sort();
    assert!(
        !warned.is_empty() && warned.is_sorted_by(|a, b| a < b),
        "{report:#}"
    );
}

#[test]
fn what_appears_in_one_application_only_needs_it() {
    let needs = |oxt: &Oxt| {
        let sandbox = Sandbox::new();
        sandbox.add("a.oxt", oxt);
        let report = sandbox.json(0, "check a.oxt");
        let mut all = fields(&report["extensions"][0]["needs"], &["kind", "name"]);
        all.retain(|need| need.starts_with("application"));
        all
    };
    let in_writer = with_macro("a");
    let in_two = in_writer.clone().replace(
        "a.xcu",
        "TextDocument",
        "TextDocument,com.sun.star.sheet.SpreadsheetDocument",
    );
    assert_eq!(needs(&in_writer), ["application writer"]);
    assert_eq!(needs(&in_two), [""; 0]);
    assert_eq!(needs(&(ADD_IN.make)("a")), ["application calc"]);
}
