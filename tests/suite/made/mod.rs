//! An `[[extension]]` with no `source`.

mod office;

use insta::assert_snapshot;

use crate::manual::blocks;
use crate::support::*;

const HEAD: &str = "[[extension]]\nidentifier = 'org.example.house'\nversion = '1'";
const MADE: &str = "dist/share/extensions/org.example.house";

fn with_house() -> Sandbox {
    let sandbox = Sandbox::checkout();
    sandbox.ok("mv examples/release/house .; rm -r examples");
    sandbox
}

/// Follows the manual.
fn manual_page(edit: impl Fn(&str, &Sandbox) -> String) -> Sandbox {
    let (sandbox, [config, build]) = (
        with_house(),
        blocks("docs/organisation.md#from-nothing-to-a-package"),
    );
    sandbox.write("oxtpack.toml", edit(&config, &sandbox));
    sandbox.ok(&build);
    sandbox
}

#[test]
fn the_manuals_lines_suit_each_office_and_show_in_the_audit() {
    let sandbox = manual_page(|config, _| config.to_owned());
    for version in ["7.4", "25.2", "26.2", "26.8"] {
        let report = sandbox.json(0, &format!("check --office-version {version}"));
        assert_eq!(findings(&report), [""; 0], "{version}");
    }
    let audit = sandbox.ok("oxtpack audit");
    assert_contains(
        &audit,
        "Office.Common/Security/Scripting/MacroSecurityLevel = \"3\", locked",
    );
}

#[test]
fn the_commented_one_of_init_builds() {
    let sandbox = with_house();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.ok(r"oxtpack init a.oxt; sed -i '/^#   \[\[extension/,$s/^#//' oxtpack.toml; oxtpack build --deny warnings");
    assert_eq!(sandbox.list(&format!("{MADE}/templates")), ["letter.ott"]);
}

#[test]
#[rustfmt::skip]
fn each_mistake_is_named_at_its_line() {
    let (sandbox, mut transcript) = (with_house(), Transcript::default());
    sandbox.write("latin.txt", latin1("a\nü"));
    sandbox.write("formula.txt", "a\nE=mc2");
    sandbox.write("empty.txt", "\n# none\n");
    sandbox.write("other/letter.ott", "not a document");
    sandbox.write("standard.soc", "");
    let setting = |line: &str| format!("[extension.settings]\n{line}");
    for lines in [
        setting("'Office.Common/Misc/ShowTipOfTheDya' = false"),
        setting("'Common/Misc/ShowTipOfTheDay' = false"),
        setting("Office.Common/Misc/ShowTipOfTheDay = false"),
        setting("Office.Common.Misc.ShowTipOfTheDay = false"),
        setting("'Office.Common/Misc/ShowTipOfTheDay' = 'false'"),
        setting("'Office.Common/Misc' = false"),
        setting(r#"'Office.Common/Path/Current/Work' = "C:\files""#),
        setting("'Office.Common/Misc/ShowDonation' = false"),
        setting("'Office.Common/Misc/ShowTipOfTheDay' = false\n[extension.locked]\n'Office.Common/Misc' = { ShowTipOfTheDay = true }"),
        setting("'Office.Common/Security/Scripting/MacroSecurityLevel' = 3_000_000_000"),
        setting("'Office.Common/Security/Scripting/SecureURL' = 'file:///srv'"),
        setting(r"'Office.Common/Security/Scripting/SecureURL' = ['C:\Our macros']"),
        setting("'Setup/Office/Factories/com.sun.star.text.TextDocumnt/ooSetupFactoryDefaultFilter' = 'writer8'"),
        setting("'Setup/Office/Factories/com.sun.star.text.TextDocument/ooSetupFactoryDefaultFilter' = 'docx'"),
        setting("'Setup/Office/Factories/com.sun.star.frame.StartModule/ooSetupFactoryDefaultFilter' = 'HTML'"),
        setting("'Office.Addons/AddonUI/AddonMenu/a/Title' = { 'in German' = 'a' }"),
        setting("'Office.Addons/AddonUI/AddonMenu/a' = { Title = 'a', URL = '.uno:Abuot' }"),
        "templates = ['house/template']".into(),
        "templates = ['house/terms.txt']".into(),
        "templates = ['house/templates', 'other']".into(),
        "templates = ['other']".into(),
        "default-templates = { calc = 'house/templates/letter.ott' }".into(),
        "default-templates = { word = 'house/templates/letter.ott' }".into(),
        "palettes = ['standard.soc']".into(),
        "words = ['latin.txt']".into(),
        "words = ['formula.txt']".into(),
        "words = ['empty.txt']".into(),
        "words = ['house/terms.txt']\nsource = 'a.oxt'".into(),
        "words = ['house/terms.txt']\nrepair = true".into(),
        String::new(),
    ] {
        sandbox.write("oxtpack.toml", format!("{HEAD}\n{lines}"));
        transcript.record(&lines.replace('\n', " "), &sandbox, "check --office-version 7.4");
    }
    assert_snapshot!(transcript);
}

#[test]
fn a_word_list_is_read_as_people_save_it() {
    let sandbox = Sandbox::new();
    sandbox.write("oxtpack.toml", format!("{HEAD}\nwords = ['a.txt']"));
    for saved in [
        "Öko\nC#\n".into(),
        "\u{feff}Öko\r\n\r\n  C#\u{a0}\r\nÖko".into(),
        "# ours\rO\u{308}ko\rC#\r".into(),
        utf16("\u{feff}Öko\r\nC#\r\n"),
        b"OOoUserDict1\nlang: de-DE\ntype: positive\n---\n\xc3\x96ko\nC#\n".to_vec(),
    ] {
        sandbox.write("a.txt", saved);
        sandbox.ok("rm -rf dist; oxtpack build --format dir --deny warnings");
        let list = sandbox.read(&format!("{MADE}/words/org.example.house-words.dic"));
        assert_eq!(
            list,
            "OOoUserDict1\nlang: <none>\ntype: positive\n---\nÖko\nC#\n"
        );
    }
}

#[test]
fn two_with_words_activate_both_lists_and_a_conflict_is_shown_in_the_config() {
    let sandbox = with_house();
    let table = |name: &str, tip: bool| {
        format!(
            "{}\nwords = ['house/terms.txt']\nsettings = {{ 'Office.Common/Misc/ShowTipOfTheDay' = {tip} }}\n",
            HEAD.replace("house", name)
        )
    };
    sandbox.write("oxtpack.toml", table("house", true) + &table("sales", true));
    sandbox.ok("oxtpack build --format dir --deny warnings");
    let active = sandbox.read(&format!(
        "{MADE}/settings/org.openoffice.Office.Linguistic.xcu"
    ));
    assert_contains(
        &active,
        "<it>org.example.house-words.dic</it><it>org.example.sales-words.dic</it>",
    );

    sandbox.write(
        "oxtpack.toml",
        table("house", true) + &table("sales", false),
    );
    let found = fields(
        &sandbox.json(0, "check")["findings"],
        &["rule", "source", "line"],
    );
    assert_eq!(
        found,
        ["conflicting-setting oxtpack.toml#org.example.sales 10"]
    );
}

#[test]
fn tables_add_up_by_target_and_only_a_change_of_content_needs_a_new_version() {
    let sandbox = with_house();
    sandbox.ok("mkdir -p house/templates/Sales/old; cd house/templates; cp letter.ott Sales/old; touch notes.txt .hidden '.~lock.letter.ott#'");
    let config = format!(
        "[targets.old]\noffice-version = '7.4'\n[targets.new]\noffice-version = '25.2'\n{HEAD}\ntemplates = ['house/templates']\n\
         {HEAD}\ntargets = ['new']\nsettings = {{ 'Office.Common/Misc/ShowDonation' = false }}\n"
    );
    sandbox.write("oxtpack.toml", &config);
    assert_contains(
        &sandbox.ok("oxtpack build --deny warnings"),
        "left out house/templates/notes.txt",
    );
    let files = |target| {
        sandbox.ok(&format!("cd dist/{target}/share/extensions/*/; find settings templates -type f 2>/dev/null | sort; true"))
    };
    assert_eq!(
        files("old"),
        "templates/Sales/letter.ott\ntemplates/letter.ott\n"
    );
    assert_eq!(
        files("new"),
        format!(
            "settings/org.openoffice.Office.Common.xcu\n{}",
            files("old")
        )
    );

    let next = "check --previous dist/org.example.house-1.json";
    sandbox.write("oxtpack.toml", format!("# Moved down.\n{config}"));
    assert_eq!(findings(&sandbox.json(0, next)), [""; 0]);
    sandbox.write("oxtpack.toml", config.replace("false", "true"));
    let report = sandbox.json(1, next);
    assert_eq!(findings(&report), ["error version-not-bumped"]);
    assert_contains(
        &fields(&report["findings"], &["help"])[0],
        "identifier = \"org.example.house\"",
    );
}
