//! What `verify` makes of settings, dictionaries, paths and AutoText.

use crate::support::*;

const ROOT_ATTRIBUTES: &str = "xmlns:oor='http://openoffice.org/2001/registry' \
    xmlns:xs='http://www.w3.org/2001/XMLSchema' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";

/// Each extension comes with a part of the error that it must get, or with `SOUND`.
type Case = (Oxt, &'static str);
const SOUND: &str = "";

/// Verifies them all in one office.
fn assert_verdicts(cases: Vec<Case>) {
    let sandbox = Sandbox::new();
    for (index, (oxt, _)) in cases.iter().enumerate() {
        let oxt = (oxt.clone()).replace(DESCRIPTION, "IDENTIFIER", &format!("case{index}"));
        sandbox.add(&format!("case{index}.oxt"), &oxt);
    }
    let report = sandbox.json(1, &format!("verify *.oxt --office {OFFICE}"));
    let all = fields(
        &report["findings"],
        &["source", "severity", "rule", "message"],
    );
    let mut wrong = Vec::new();
    for (index, (_, expected)) in cases.iter().enumerate() {
        let start = format!("case{index}.oxt error ");
        let errors = Vec::from_iter(all.iter().filter(|one| one.starts_with(&start)));
        let is_expected = |one: &&String| one.contains("not-working") && one.contains(expected);
        let is_right = match *expected {
            SOUND => errors.is_empty(),
            _ => errors.iter().any(is_expected),
        };
        if !is_right {
            wrong.push(format!("case {index} wants {expected:?}: {errors:?}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn with_data(xml: impl AsRef<[u8]>) -> Oxt {
    Oxt::new("IDENTIFIER", "1").file("a.xcu", xml)
}

fn node(name: &str, operation: &str, content: &str) -> String {
    format!("<node oor:name='{name}' oor:op='{operation}'>{content}</node>")
}

fn below(path: &str, content: &str) -> String {
    (path.rsplit('/')).fold(content.to_owned(), |inner, name| {
        node(name, "modify", &inner)
    })
}

fn prop(name: &str, value: &str) -> String {
    format!("<prop oor:name='{name}'><value>{value}</value></prop>")
}

fn own_data(name: &str, content: &str) -> String {
    let group = below("G", content);
    format!(
        "<oor:component-data {ROOT_ATTRIBUTES} oor:package='org.example' oor:name='{name}'>{group}</oor:component-data>"
    )
}

/// With a schema of its own.
fn own(name: &str, content: &str) -> Oxt {
    let types =
        "xs:string xs:int xs:long xs:double xs:boolean xs:hexBinary oor:string-list oor:int-list";
    let define = |kind: &str| {
        format!(
            "<prop oor:name='{}' oor:type='{kind}'/>",
            kind.split_once(':').unwrap().1
        )
    };
    let schema = format!(
        "<oor:component-schema {ROOT_ATTRIBUTES} oor:package='org.example' oor:name='{name}'>\
         <templates><group oor:name='Entry'>{}</group></templates><component><group oor:name='G'>{}\
         <prop oor:name='Label' oor:type='xs:string' oor:localized='true'/>\
         <set oor:name='Entries' oor:node-type='Entry'/></group></component></oor:component-schema>",
        define("xs:string"),
        String::from_iter(types.split(' ').map(define))
    );
    with_data(own_data(name, content)).item("configuration-schema", "s.xcs", schema)
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_settings_are_read_back_as_they_are_written() {
    let entry =
        |name, operation, text| below("Entries", &node(name, operation, &prop("string", text)));
    let each_type = [
        prop("string", "%origin%/s.xcs is 100%% &amp; é"),
        prop("int", "0xFFFFFFFF"),
        prop("long", "9007199254740993"),
        prop("double", "1.25e-7"),
        prop("boolean", "1"),
        prop("hexBinary", "00ff7F"),
        prop("string-list", "<it>a b</it><it>c,d</it>"),
        prop("int-list", "1 -2 3"),
        prop("Unheard", "harmless"),
        "<prop oor:name='Label'><value>a</value><value xml:lang='de'>b</value></prop>".into(),
        entry("a/b[&apos;c&apos;]", "replace", "x"),
        entry("gone", "fuse", "x"),
        entry("gone", "remove", "x"),
    ];
    let in_folder = own("Deep", &prop("string", "%origin%/b.xcu"));
    let in_folder = (in_folder
        .clone()
        .file("my data/b.xcu", in_folder.text("a.xcu")))
    .replace(MANIFEST, "a.xcu", "my%20data/b.xcu");
    let wide = utf16(&format!("\u{feff}{}", own_data("Wide", &prop("int", "2"))));
    let for_another = own_data("Absent", &prop("int", "2"));
    let twice = entry("e", "replace", "x") + &entry("e", "replace", "y");
    assert_verdicts(vec![
        (own("Types", &each_type.concat()), SOUND),
        (in_folder, SOUND),
        (own("Guest", "").file("a.xcu", &for_another), SOUND),
        (with_data(&for_another), "no component `org.example.Absent`"),
        (own("Word", &prop("int", "two")), "is `0`, and not `two`"),
        (
            own("Capital", &prop("boolean", "True")),
            "is nil, and not `True`",
        ),
        (
            own("Commas", &prop("string-list", "a,b")),
            "is the list [`a,b`]",
        ),
        (
            own("Slip", &(prop("int", "1") + &prop("String", "x"))),
            "but it has `string`",
        ),
        (
            own("Nothing", &prop("Unheard", "x")),
            "no `org.example.Nothing/G/Unheard`",
        ),
        (
            own("Unadded", &entry("e", "modify", "x")),
            "no `org.example.Unadded/G/Entries/e`",
        ),
        (own("Twice", &twice), "is `y`, and not `x`"),
        (own("Wide", "").file("a.xcu", wide), "is nil, and not `2`"),
        (
            own("Broken", "").replace("s.xcs", "xs:int'", "xs:integer'"),
            "no component `org.example.Broken`",
        ),
        (
            own("Bare", "").replace("s.xcs", "type='Entry'", "type='Other'"),
            "unknown template",
        ),
    ]);
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_of_two_extensions_that_give_one_setting_one_fails() {
    let sandbox = Sandbox::new();
    for name in ["first", "second"] {
        let oxt = own("Shared", &prop("string", name)).replace(DESCRIPTION, "IDENTIFIER", name);
        sandbox.add(&format!("{name}.oxt"), &oxt);
    }
    let report = sandbox.json(1, &format!("verify *.oxt --office {OFFICE}"));
    let mut errors = findings(&report);
    errors.retain(|one| one.starts_with("error"));
    assert_eq!(errors, ["error not-working"]);
}

fn dictionary(format: &str, tag: &str, files: &[(&str, &[u8])]) -> Oxt {
    let locations = Vec::from_iter(files.iter().map(|(name, _)| format!("%origin%/{name}")));
    let content =
        prop("Format", format) + &prop("Locales", tag) + &prop("Locations", &locations.join(" "));
    let body = below("ServiceManager/Dictionaries", &node(tag, "fuse", &content));
    let oxt = with_data(xcu("Linguistic", &body));
    files
        .iter()
        .fold(oxt, |oxt, (name, bytes)| oxt.file(name, bytes))
}

fn spelling(tag: &str, affixes: &str, words: &[u8]) -> Oxt {
    dictionary(
        "DICT_SPELL",
        tag,
        &[("w.aff", affixes.as_bytes()), ("w.dic", words)],
    )
}

/// Too large to be read whole. Its index has only so many of its 10,000 words.
fn thesaurus(tag: &str, indexed: usize) -> Oxt {
    let (mut data, mut index) = ("UTF-8\n".to_owned(), format!("UTF-8\n{indexed}\n"));
    for number in 0..10_000 {
        let word = String::from_iter(
            format!("{number:04}")
                .bytes()
                .map(|digit| char::from(digit + 49)),
        );
        if number < indexed {
            index += &format!("{word}|{}\n", data.len());
        }
        data += &format!("{word}|1\n(noun)|like{word}\n");
    }
    dictionary(
        "DICT_THES",
        tag,
        &[("t.dat", data.as_bytes()), ("t.idx", index.as_bytes())],
    )
}

fn folder(path: &str, name: &str, file: &str, content: &[u8]) -> Oxt {
    let folders = below("InternalPaths", &node(name, "fuse", ""));
    with_data(xcu("Paths", &below("Paths", &node(path, "fuse", &folders)))).file(file, content)
}

fn autotext_group() -> Vec<u8> {
    let list = "<block-list:block-list xmlns:block-list='http://openoffice.org/2001/block-list'>\
        <block-list:block block-list:abbreviated-name='HI' block-list:package-name='HI' block-list:name='Hello'/>\
        </block-list:block-list>";
    let manifest = "<manifest:manifest xmlns:manifest='urn:oasis:names:tc:opendocument:xmlns:manifest:1.0'>\
        <manifest:file-entry manifest:media-type='text/xml' manifest:full-path='BlockList.xml'/></manifest:manifest>";
    let entries = [("BlockList.xml", list), (MANIFEST, manifest)];
    raw_zip(&entries.map(|(name, text)| RawEntry::stored(name, text)))
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_dictionaries_and_folders_are_used() {
    let affixes = "SET UTF-8\nFLAG long\nNEEDAFFIX Na\nFORBIDDENWORD Fo\nONLYINCOMPOUND Oc\n\
        PFX Aa Y 1\nPFX Aa 0 un .\nSFX Bb Y 2\nSFX Bb y ies [^aeiou]y\nSFX Bb 0 s [aeiou]y\n";
    let words = "5\nblorpy/AaBb\nblörpay/Bb\nstäm/NaAa\nbäd/Fo\npärt/Oc\n".as_bytes();
    let hyphenation = |tag, text: &str| dictionary("DICT_HYPH", tag, &[("h.dic", text.as_bytes())]);
    let (more, group) = ("%origin%/more", autotext_group());
    let gallery = folder("Gallery", "%origin%/gallery", "a", b"").text("a.xcu");
    let with_spare_path =
        folder("Template", more, "gallery/a.thm", b"").item("configuration-data", "g.xcu", gallery);
    assert_verdicts(vec![
        (spelling("af-ZA", affixes, words), SOUND),
        (
            spelling("bg-BG", "SET microsoft-cp1251\n", b"1\n\xe4\xf3\xec\xe0\n"),
            SOUND,
        ),
        (
            spelling("ca-ES", &affixes.replace("Aa Y 1", "Aa Y 2"), words),
            "affixes",
        ),
        (
            spelling("cs-CZ", "SET UTF-8\n", b"2\nblorp\nbl\xf6rp\n"),
            "it refuses `blörp`",
        ),
        (
            spelling("da-DK", "SET ANSI\n", b"1\nblorp\n"),
            "takes any word",
        ),
        (spelling("mn-MN mn-Cyrl-MN", "", b"1\nblorp\n"), SOUND),
        (spelling("et-EE", "", b""), "its file has none"),
        (
            spelling("fi_FI", "", b"1\nblorp\n"),
            "no spelling for `fi-FI`",
        ),
        (
            spelling("fo-FO", "", b"").without("w.aff").without("w.dic"),
            "finds no `",
        ),
        (hyphenation("gl-ES", "UTF-8\no1b\nö1b\n"), SOUND),
        (
            hyphenation("hr-HR", "ISO8859-1\no1b\nö1b\n"),
            "words that are not ASCII",
        ),
        (thesaurus("is-IS", 10_000), SOUND),
        (thesaurus("lt-LT", 9_000), "words from the end of its file"),
        (folder("Template", more, "more/a.ott", b""), SOUND),
        (
            folder("Template", "%origin%/more/$(vlang)", "more/xx/a.ott", b""),
            SOUND,
        ),
        (with_spare_path, SOUND),
        (folder("Template", more, "other/a.ott", b""), "finds no `"),
        (
            folder("Templates", more, "more/a.ott", b""),
            "`Template` does not hold it",
        ),
        (folder("Gallery", more, "more/my theme.thm", b""), SOUND),
        (
            folder("Gallery", more, "more/deep/a.thm", b""),
            "more/a.thm`",
        ),
        (folder("AutoText", more, "more/near.bau", &group), SOUND),
        (
            folder("AutoText", more, "more/deep/far.bau", &group),
            "no such group",
        ),
    ]);
}
