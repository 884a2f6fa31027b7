//! `<simple-license>`.

use super::*;

const ENGLISH: &str = "<license-text lang='en' xlink:href='en.txt' license-id='en'/>";
const GERMAN: &str = "<license-text lang='de' xlink:href='de.txt' license-id='de'/>";

/// Only the English text is there.
fn licensed(attributes: &'static str, texts: &'static [&str]) -> impl Edit {
    move |oxt: Oxt| {
        oxt.license(attributes, &texts.concat())
            .file("en.txt", "Be kind")
    }
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let in_german = |attributes| move |oxt| licensed(attributes, &[GERMAN])(oxt).file("de.txt", "Sei nett");
    vec![
        works("a licence that nobody accepted", licensed("accept-by='user'", &[ENGLISH])).finding("note license-not-shown"),
        hidden("error faulty-license", "accepted by all", licensed("accept-by='all'", &[ENGLISH])),
        works("accepted by the administrator", licensed("accept-by='admin'", &[ENGLISH])),
        hidden("error faulty-license", "a suppressed licence that is missing", licensed("accept-by='user' suppress-if-required='true'", &[GERMAN])),
        works("a missing licence with no accept-by", licensed("", &[GERMAN])),
        hidden("error faulty-license", "a licence with no text", licensed("accept-by='user'", &[])),
        works("no text and no accept-by", licensed("", &[])),
        hidden("error faulty-license", "a dangling default licence", in_german("accept-by='user' default-license-id='x'")),
        works("a default licence", in_german("accept-by='user' default-license-id='de'")),
        works("a missing German licence", licensed("accept-by='user'", &[GERMAN, ENGLISH])).finding("warning faulty-license"),
    ]
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_a_german_office_hides_what_lacks_its_german_licence() {
    let sandbox = Sandbox::new();
    let in_both = licensed("accept-by='user'", &[GERMAN, ENGLISH]);
    let sound = in_both(Oxt::new("sound", "1")).file("de.txt", "Sei nett");
    sandbox.add("root/share/extensions/sound/", &sound);
    sandbox.add(
        "root/share/extensions/faulty/",
        &in_both(Oxt::new("faulty", "1")),
    );
    let office = Office::new(&sandbox, "root");
    // The office takes only a language that it believes to be installed.
    sandbox.write(
        &format!("{}/user/registrymodifications.xcu", office.profile),
        "<oor:items xmlns:oor='http://openoffice.org/2001/registry'>\
         <item oor:path='/org.openoffice.Setup/Office/InstalledLocales'>\
         <node oor:name='de' oor:op='fuse'/></item>\
         <item oor:path='/org.openoffice.Office.Linguistic/General'>\
         <prop oor:name='UILocale'><value>de</value></prop></item></oor:items>",
    );
    assert_eq!(office.start(), ["sound org.example.sound 1"]);
}
