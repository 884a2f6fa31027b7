//! Spelling, hyphenation and thesaurus dictionaries.

mod hyphenation;
mod spelling;
mod thesaurus;

use super::case::{Case, edit};
use super::harness::effect_tests;
use crate::support::*;

effect_tests!(cases);

const UNUSED: &str = "warning unused-dictionary";
const LOCALE: &str = "warning dictionary-locale";
const RIVAL: &str = "warning rival-dictionary";
const MALFORMED: &str = "warning malformed-dictionary";
const ENCODING: &str = "warning dictionary-encoding";
const INDEX: &str = "warning thesaurus-index";

fn cases() -> Vec<Case> {
    let all = [spelling::cases(), hyphenation::cases(), thesaurus::cases()];
    all.into_iter().flatten().collect()
}

fn node(name: &str, format: &str, locales: &str, locations: &str) -> String {
    format!(
        "<node oor:name='{name}' oor:op='fuse'>\n\
         <prop oor:name='Format'><value>{format}</value></prop>\n\
         <prop oor:name='Locales'><value>{locales}</value></prop>\n\
         <prop oor:name='Locations'><value>{locations}</value></prop>\n</node>"
    )
}

fn declaring(name: &str, nodes: &str) -> Oxt {
    let body = format!(
        "<node oor:name='ServiceManager'><node oor:name='Dictionaries'>\n{nodes}</node></node>"
    );
    Oxt::new(name, "1").file("a.xcu", xcu("Linguistic", &body))
}

/// A change that replaces a file.
fn put(path: &'static str, content: impl AsRef<[u8]> + Sync) -> impl Fn(Oxt, &str) -> Oxt + Sync {
    move |oxt, _| oxt.file(path, &content)
}

#[test]
fn files_are_checked_in_a_folder_in_a_build_and_in_an_office() {
    let sandbox = Sandbox::new();
    let oxt = (thesaurus::THESAURUS.make)("qaa").replace("t.dat", "abc|1", "abcdefgh|1");
    sandbox.add("folder/", &oxt);
    sandbox.add("zipped.oxt", &oxt);
    sandbox.add("office/share/extensions/a/", &oxt);
    for command in [
        "check folder",
        "build folder --format tar --name a --out one",
        "build zipped.oxt --format tar --name a --out two",
        "status --office office",
    ] {
        assert_eq!(findings(&sandbox.json(0, command)), [INDEX], "{command}");
    }
}

#[test]
fn a_few_bad_entries_among_many_are_a_note() {
    let sandbox = Sandbox::new();
    let words = format!("50001\n{}blörp\n", "blorp\n".repeat(50_000));
    sandbox.add(
        "a.oxt",
        &(spelling::SPELLING.make)("qaa").file("w.dic", latin1(&words)),
    );
    let report = sandbox.json(0, "check a.oxt");
    assert_eq!(findings(&report), ["note dictionary-encoding"]);
    assert_eq!(report["findings"][0]["line"], 50_002);
}

#[test]
fn a_format_is_known_if_some_extension_reads_it() {
    let sandbox = Sandbox::new();
    let service = "<node oor:name='ServiceManager'><node oor:name='SpellCheckers'>\
        <node oor:name='org.example.Checker' oor:op='fuse'><prop oor:name='SupportedDictionaryFormats'>\
        <value>OWN</value></prop></node></node></node>";
    sandbox.add(
        "checker.oxt",
        &Oxt::sound().file("a.xcu", xcu("Linguistic", service)),
    );
    sandbox.add(
        "words.oxt",
        &(spelling::SPELLING.make)("qaa").replace("a.xcu", "DICT_SPELL", "OWN"),
    );
    let is_unused = |inputs| findings(&sandbox.json(0, inputs)).contains(&UNUSED.to_owned());
    assert!(is_unused("check words.oxt"));
    assert!(!is_unused("check words.oxt checker.oxt"));
}
