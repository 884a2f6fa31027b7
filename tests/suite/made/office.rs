//! A made extension in a real office.

use super::manual_page;
use crate::support::*;

const HELPERS: &str = "made/probes.py";

#[test]
#[ignore = "needs LibreOffice with Python and Calc, dpkg, msitools, and root"]
fn with_office_each_part_reaches_a_user_who_has_a_profile() {
    let sandbox = manual_page(|config, sandbox| {
        config.replace(
            "/srv/macros",
            &sandbox.path("user/home/trusted").display().to_string(),
        )
    });
    sandbox.ok("mkdir none; dpkg-deb -x dist/debian/*.deb deb; msiextract -C msi dist/windows/*.msi
        mv \"$(find msi -name extensions)\" of-the-msi; diff -r deb/usr/lib/libreoffice/share/extensions of-the-msi");
    User::new(&sandbox, HELPERS, "none").assert_all_work(&[
        "not is_word('Oxtworks') and 'letter.ott' not in listed_templates()",
        "b'word/' not in saved_by_default('swriter')",
        "change(SCRIPTING, 'MacroSecurityLevel', 0)",
    ]);
    User::new(&sandbox, HELPERS, "of-the-msi").assert_all_work(&[
        "b'word/document.xml' in saved_by_default('swriter') and b'xl/workbook.xml' in saved_by_default('scalc')",
        "node(SCRIPTING).MacroSecurityLevel == 3 and not change(SCRIPTING, 'MacroSecurityLevel', 1)",
        "runs_macro_in('trusted') and not runs_macro_in('other')",
        "not node('Office.Common/Misc').ShowTipOfTheDay and change('Office.Common/Misc', 'ShowTipOfTheDay', True)",
        "not any(node('Office.UI.Infobar/Enabled').getPropertyValues(('Donate', 'GetInvolved', 'WhatsNew')))",
        "not node('Office.Common/Save/Document').WarnAlienFormat",
        "office.document().Text.String == 'Example Ltd, 1 Example Street'",
        "'letter.ott' in listed_templates() and len(listed_templates()) > 1",
        "'Kind regards from Example Ltd' in phrase()",
        "palettes() >= {'example.soc', 'standard.soc'}",
        "is_word('Oxtworks') and is_word('house') and not is_word('Oxtwarks')",
        "word_list('technical').isActive()",
    ]);
    let report = sandbox.json(0, &format!("verify --office {OFFICE} --deny warnings"));
    let tried = fields(&report["extensions"][0]["probed"]["tried"], &["kind"]);
    assert!(
        ["setting", "template", "word list", "AutoText group"]
            .iter()
            .all(|kind| tried.contains(&kind.to_string())),
        "{tried:?}"
    );
}

#[test]
#[ignore = "needs LibreOffice with Python, and root"]
fn with_office_each_kind_of_value_arrives_as_it_was_written() {
    let sandbox = Sandbox::new();
    sandbox.write("words.txt", "---\nlang: de\n");
    sandbox.write("oxtpack.toml", format!(r#"{}
        words = ["words.txt"]
        [extension.settings]
        "Office.Common/Font/SourceViewFont/FontName" = " <a> & %origin% %%\n"
        "Office.Common/Security/Scripting/SecureURL" = ["file:///a b", "file:///c%20d"]
        "Office.Calc/Calculate/IterativeReference/MinimumChange" = 0.25
        "Office.Addons/AddonUI/AddonMenu/['a/b &amp; c']" = {{ URL = ".uno:About", Title = {{ en-US = "Send", de = "Senden" }} }}
        "Office.UI.GenericCommands/UserInterface/Commands/.uno:About/Label" = "Ours"
        "Office.Jobs/Jobs/own/Arguments/Added" = [1, 2]
        "Setup/Product/LastTimeDonateShown" = 5_000_000_000
        "#, super::HEAD));
    sandbox.ok("oxtpack build --format dir --deny warnings");
    User::new(&sandbox, HELPERS, "dist/share/extensions").assert_all_work(&[
        r"node('Office.Common/Font/SourceViewFont').FontName == ' <a> & %origin% %%\n'",
        "node(SCRIPTING).SecureURL == ('file:///a b', 'file:///c%20d')",
        "node('Office.Calc/Calculate/IterativeReference').MinimumChange == 0.25",
        "node('Office.Addons/AddonUI/AddonMenu', locale='de').getByName('a/b & c').Title == 'Senden'",
        "node('Office.UI.GenericCommands/UserInterface/Commands').getByName('.uno:About').Label == 'Ours'",
        "node('Office.Jobs/Jobs/own/Arguments').getByName('Added') == (1, 2)",
        "node('Setup/Product').LastTimeDonateShown == 5000000000",
        "word_list('org.example.house-words').Count == 2",
    ]);
}
