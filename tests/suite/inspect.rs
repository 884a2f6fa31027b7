//! `inspect`, and the choice among localized elements.

use serde_json::json;

use crate::support::*;

#[test]
fn shows_an_extension_as_the_office_sees_it() {
    let sandbox = Sandbox::new();
    let oxt = (Oxt::sound().platform("linux_x86_64, windows_x86").publisher("R&D"))
        .with("<display-name><name lang='en'>Tool</name><name lang='de-AT'>Werkzeug</name></display-name>")
        .needs("<l:LibreOffice-minimal-version value='7.1'/>")
        .entry("help;platform=Linux", "absent")
        .file("run.sh", "#!/bin/sh");
    sandbox.add("a.oxt", &oxt);
    let expected = "\
a.oxt
  identifier    org.example.a
  version       1.0
  name          Werkzeug
  publisher     R&D, https://example.org/?a=1&b=%20
  licence       -
  platforms     linux_x86_64, windows_x86
  dependencies  LibreOffice 7.1 or later

Items:
  configuration-data  a.xcu
  help                absent  Linux, missing

Executables:
  run.sh
";
    assert_eq!(
        sandbox.ok("oxtpack inspect a.oxt --locale de_DE.UTF-8"),
        expected
    );
    assert_eq!(sandbox.json(0, "inspect a.oxt")["name"], "Tool");
}

/// The six examples in the Developer's Guide, under "Localized XML Elements".
#[test]
fn chooses_a_language_as_the_guide_says() {
    let sandbox = Sandbox::new();
    for (languages, default, expected) in [
        ("en en-GB en-US en-US-region1", "", "en-US"),
        (
            "en en-GB en-NZ en-US-region1 en-US-region2",
            "",
            "en-US-region1",
        ),
        ("en en-GB en-NZ en-region2", "", "en"),
        ("de en-GB en-NZ en-region2", "", "en-GB"),
        ("de de-DE fr", "", "de"),
        ("es fr de", "default-license-id='de'", "de"),
    ] {
        let text = |it| format!("<license-text lang='{it}' license-id='{it}' xlink:href='{it}'/>");
        let texts = String::from_iter(languages.split(' ').map(text));
        sandbox.add(
            "a.oxt",
            &Oxt::sound().license(&format!("accept-by='user' {default}"), &texts),
        );
        assert_eq!(
            sandbox.json(0, "inspect a.oxt --locale en-US")["license"],
            expected
        );
    }
}

#[test]
fn only_what_cannot_be_read_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.add("old.oxt", &Oxt::sound().without(DESCRIPTION));
    assert_eq!(
        sandbox.json(0, "inspect old.oxt")["identifier"],
        json!(null)
    );
    sandbox.add("broken.oxt", &Oxt::sound().with("<"));
    assert_eq!(
        findings(&sandbox.json(1, "inspect broken.oxt")),
        ["error malformed-description"]
    );
    sandbox
        .run("oxtpack inspect .")
        .exits(2)
        .says("holds 2 extensions");
}
