use super::*;
use crate::manual::blocks;

const FILE: &str = "profile/user/registrymodifications.xcu";
const COMMAND: &str = "oxtpack settings --profile profile --office office";

fn item(path: &str, name: &str, value: &str) -> String {
    format!(
        r#"<item oor:path="/org.openoffice.{path}"><prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop></item>"#
    )
}

fn store(sandbox: &Sandbox, items: &[String]) {
    let items = items.join("\n");
    sandbox.write(
        FILE,
        format!("<oor:items xmlns:oor='http://openoffice.org/2001/registry'>\n{items}</oor:items>"),
    );
}

#[test]
fn only_choices_are_printed_and_words_narrow_them() {
    let sandbox = with_small_office();
    let misc = |name, value| item("Office.Common/Misc", name, value);
    store(
        &sandbox,
        &[
            misc("ShowTipOfTheDay", "false"),
            misc("Sizes", "<it>3</it>"),
            misc("SymbolStyle", "colibre"),
            item(
                "Office.Common/Font/Substitution/FontPairs/Pair['_0']",
                "ReplaceFont",
                "Arial",
            ),
            misc("FirstRun", "false"),
            misc("Colour", "-1"),
            misc("Novel", ""),
            misc("Persona", "no"),
            misc("Fixed", "9"),
        ],
    );
    let lines = sandbox.ok(COMMAND);
    assert_eq!(
        lines,
        r#""Office.Common/Font/Substitution/FontPairs/_0/ReplaceFont" = "Arial"  # string
"Office.Common/Misc/ShowTipOfTheDay" = false  # boolean, default true
"Office.Common/Misc/Sizes" = [3]  # int-list, default [1, 2]
"Office.Common/Misc/SymbolStyle" = "colibre"  # string, default "auto"
"#
    );
    assert_taken(&sandbox, &lines, "--office office");
    assert_eq!(sandbox.ok(&format!("{COMMAND} tip")).lines().count(), 1);
}

#[test]
fn nothing_private_is_printed_or_can_be_guessed() {
    let sandbox = with_small_office();
    store(&sandbox, &[
        item("Office.Common/Misc", "Novel", "secret"),
        item("Office.Common/Misc", "Bytes", "5ec2e7"),
        item("Office.Common/Misc", "SymbolStyle", "/home/secret"),
        item("Office.Common/Misc", "secret", "1"),
        item("Office.Common/Misc/Pairs/Pair['secret.odt']", "Always", "true"),
        item("Office.Common/Font/Substitution/FontPairs/Pair['_secret']", "Always", "true"),
        item("Office.Common/Passwords", "HasMaster", "true"),
        item("secret/Account", "Number", "1"),
        item("Office.Histories/Histories/Item['secret.odt']", "Title", "secret"),
        r#"<item oor:path="/org.openoffice.Office.Common/Misc/Title"><value xml:lang="de">secret</value></item>"#.into(),
        r#"<item oor:path="/org.openoffice.Office.Common/Misc/Pairs"><node oor:name="a/b's" oor:op="remove"/></item>"#.into(),
    ]);
    insta::assert_snapshot!(sandbox.ok(COMMAND));
    let json = sandbox.ok(&format!("{COMMAND} --json --verbose"));
    assert!(
        !json.contains("secret") && !json.contains("5ec2e7"),
        "{json}"
    );
    assert!(
        sandbox
            .ok(&format!("{COMMAND} secret"))
            .starts_with("# No change in this profile matches")
    );
}

#[test]
fn a_missing_or_damaged_file_is_an_error_that_repeats_none_of_it() {
    let sandbox = with_small_office();
    sandbox.run(COMMAND).exits(2).says("cannot read profile");
    sandbox.mkdir("profile/user");
    sandbox
        .run(COMMAND)
        .exits(2)
        .says("profile has no user/registrymodifications.xcu");
    for text in ["", "<secret/>"] {
        sandbox.write(FILE, text);
        sandbox
            .run(COMMAND)
            .exits(2)
            .says(&format!("{FILE}:1: these settings are damaged"));
    }
    for text in ["<item></secret>", "<item oor:path='secret'/>"] {
        store(&sandbox, &[text.into()]);
        let run = sandbox.run(COMMAND).exits(2).says(&format!("{FILE}:2: "));
        assert!(!run.stderr.contains("secret"));
    }
}

/// Converts a document, which loads and saves it. The office then rewrites the whole file.
fn use_office(sandbox: &Sandbox) {
    sandbox.write("letter.txt", "Helo");
    sandbox.ok(&format!(
        "HOME=$PWD PATH=/usr/bin:/bin timeout 100 {OFFICE}/program/soffice -env:UserInstallation=file://$PWD/profile --headless --convert-to odt letter.txt"
    ));
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_a_real_profiles_changes_pass_the_check() {
    let sandbox = Sandbox::new();
    let [command] = blocks("docs/organisation.md#from-a-profile");
    sandbox
        .ok("mkdir -p home/.config/libreoffice; ln -s \"$PWD/profile\" home/.config/libreoffice/4");
    let changes = || {
        sandbox
            .follow(&format!("{} --office '{OFFICE}'", command.trim()))
            .exits(0)
            .stdout
    };
    sandbox.skip_graphics_tests("profile");
    use_office(&sandbox);
    assert_eq!(
        changes(),
        "# The user of this profile has changed no setting.\n"
    );

    let writer = "Setup/Office/Factories/Factory['com.sun.star.text.TextDocument']";
    let chosen = [
        item(
            "Office.Common/Security/Scripting",
            "MacroSecurityLevel",
            "3",
        ),
        item(writer, "ooSetupFactoryDefaultFilter", "MS Word 2007 XML"),
        item("UserProfile/Data", "sn", "Doe"),
    ];
    let stored = sandbox.read(FILE);
    sandbox.write(
        FILE,
        stored.replace("</oor:items>", &(chosen.concat() + "</oor:items>")),
    );
    use_office(&sandbox);
    let lines = changes();
    assert_eq!(
        lines,
        r#""Office.Common/Security/Scripting/MacroSecurityLevel" = 3  # int, default 2
"Setup/Office/Factories/com.sun.star.text.TextDocument/ooSetupFactoryDefaultFilter" = "MS Word 2007 XML"  # string, default "writer8"
# Withheld: 1 that may be private:
#   UserProfile/Data/sn
"#
    );
    assert_taken(&sandbox, &lines, &format!("--office {OFFICE}"));
}
