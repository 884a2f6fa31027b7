use super::super::case::Subject;
use super::*;

const PATTERNS: &str = "UTF-8\nLEFTHYPHENMIN 2\n% Two patterns\no1b\nö1b\n";

const HYPHENATION: Subject = Subject {
    name: "hyphenation",
    make: |tag| declaring(tag, &patterns(tag, tag, "h")).file("h.dic", PATTERNS),
    probe: "hyphenated(f'{tag}-ZZ', 'blöbblobber') == 'blö=bblo=bber'",
};

fn patterns(name: &str, tag: &str, stem: &str) -> String {
    node(
        name,
        "DICT_HYPH",
        &format!("{tag}-ZZ"),
        &format!("%origin%/{stem}.dic"),
    )
}

/// A second dictionary for the locale, in a node of this name.
fn with_second(oxt: Oxt, name: &str, tag: &str) -> Oxt {
    let nodes = format!("\n</node>{}", patterns(name, tag, "g"));
    oxt.replace("a.xcu", "\n</node>", &nodes)
        .file("g.dic", "UTF-8\nb1b\n")
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    vec![
        HYPHENATION.sound(),
        HYPHENATION.works("Latin-1 and CRLF", put("h.dic", latin1(&PATTERNS.replace("UTF-8", "ISO8859-1").replace('\n', "\r\n")))),
        HYPHENATION.works("a comment after a pattern", edit("h.dic", "o1b", "o1b %2")),
        HYPHENATION.dead(ENCODING, "a BOM", edit("h.dic", "UTF-8", "\u{feff}UTF-8")),
        HYPHENATION.dead(ENCODING, "utf-8", edit("h.dic", "UTF-8", "utf-8")),
        HYPHENATION.dead(ENCODING, "no encoding", edit("h.dic", "UTF-8\n", "")),
        HYPHENATION.dead(ENCODING, "UTF-8 called Latin-1", edit("h.dic", "UTF-8", "ISO8859-1")),
        HYPHENATION.dead(ENCODING, "Latin-1 called UTF-8", put("h.dic", latin1(PATTERNS))),
        HYPHENATION.dead(MALFORMED, "an empty file", put("h.dic", "")),
        HYPHENATION.dead(MALFORMED, "no patterns", put("h.dic", "UTF-8\nblö-bblo-bber\n")),
        HYPHENATION.dead(MALFORMED, "two patterns on a line", edit("h.dic", "o1b\n", "o1b ")),
        HYPHENATION.dead(UNUSED, "another ending", |oxt, _| oxt.moved("h.dic", "h.txt").replace("a.xcu", "h.dic", "h.txt")),
        HYPHENATION.dead(UNUSED, "a word list", |_, tag| {
            let spelling = node(&format!("{tag}2"), "DICT_SPELL", &format!("{tag}-ZZ"), "%origin%/h.dic");
            declaring(tag, &(patterns(tag, tag, "h") + &spelling)).file("h.dic", "1\nblorp\n")
        }),
        HYPHENATION.dead(RIVAL, "a second with a longer name", |oxt, tag| with_second(oxt, &format!("a{tag}"), tag)),
        HYPHENATION.dead(RIVAL, "a second extension", |oxt, _| oxt).beside(|tag| {
            let name = format!("{tag}2");
            declaring(&name, &patterns(&name, tag, "g")).file("g.dic", "UTF-8\nb1b\n")
        }),
        HYPHENATION.dead("warning duplicate-dictionary", "a second extension with the same node", |oxt, _| oxt)
            .beside(|tag| declaring(&format!("{tag}2"), &patterns(tag, tag, "g")).file("g.dic", "UTF-8\nb1b\n"))
            .probed_by("hyphenated(f'{tag}-ZZ', 'blöbblobber') == 'blö=bblo=bber' and hyphenated(f'{tag}-ZZ', 'blabber') == 'blab=ber'"),
    ]
}
