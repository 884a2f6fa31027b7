use super::super::case::Subject;
use super::*;

const DATA: &str = "UTF-8\nabc|1\n(noun)|def\nblorp|2\n(noun)|florp\n(verb)|glörp\n";
const ENTRIES: &str = "UTF-8\n2\nabc|6\nblorp|23\n";

pub const THESAURUS: Subject = Subject {
    name: "thesaurus",
    make: |tag| thesaurus(tag, tag),
    probe: "synonyms(f'{tag}-ZZ', 'blorp') == ['florp', 'glörp']",
};

fn thesaurus(name: &str, tag: &str) -> Oxt {
    let locations = "%origin%/t.dat %origin%/t.idx";
    declaring(
        name,
        &node(name, "DICT_THES", &format!("{tag}-ZZ"), locations),
    )
    .file("t.dat", DATA)
    .file("t.idx", ENTRIES)
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    vec![
        THESAURUS.sound(),
        THESAURUS.works("a comma between locations", edit("a.xcu", "t.dat ", "t.dat, ")),
        THESAURUS.works("a BOM in the index", edit("t.idx", "UTF-8", "\u{feff}UTF-8")),
        THESAURUS.works("a high count", edit("t.idx", "\n2\n", "\n9\n")),
        THESAURUS.works("a capital in the data", edit("t.dat", "blorp", "Blorp")),
        THESAURUS.works("a form that leads to its word", put("t.idx", "UTF-8\n3\nabc|6\nblorp|23\nblorps|23\n")),
        THESAURUS.works("another encoding named in the data", edit("t.dat", "UTF-8", "KOI-8")),
        THESAURUS.dead(UNUSED, "no index", |oxt, _| oxt.without("t.idx").replace("a.xcu", " %origin%/t.idx", "")),
        THESAURUS.dead(MALFORMED, "an empty index", put("t.idx", "")),
        THESAURUS.dead(MALFORMED, "empty data", put("t.dat", "")),
        THESAURUS.dead(MALFORMED, "no count", edit("t.idx", "\n2\n", "\n")),
        THESAURUS.dead(MALFORMED, "more meanings than stated", edit("t.dat", "blorp|2", "blorp|1")),
        THESAURUS.dead(MALFORMED, "fewer meanings than stated", edit("t.dat", "blorp|2", "blorp|3")),
        THESAURUS.dead(ENCODING, "no encoding", edit("t.idx", "UTF-8\n", "")),
        THESAURUS.dead(ENCODING, "Latin-1 data", put("t.dat", latin1(DATA))),
        THESAURUS.dead(ENCODING, "an index that names Latin-1", edit("t.idx", "UTF-8", "ISO8859-1")),
        THESAURUS.dead(INDEX, "a low count", edit("t.idx", "\n2\n", "\n1\n")),
        THESAURUS.dead(INDEX, "an empty line", edit("t.idx", "blorp", "\nblorp")),
        THESAURUS.dead(INDEX, "not sorted", put("t.idx", "UTF-8\n2\nblorp|23\nabc|6\n")),
        THESAURUS.dead(INDEX, "capitals", put("t.idx", "UTF-8\n2\nAbc|6\nBlorp|23\n")),
        THESAURUS.dead(INDEX, "CRLF after indexing", put("t.dat", DATA.replace('\n', "\r\n"))),
        THESAURUS.dead(INDEX, "another word's offset", edit("t.idx", "|23", "|6")),
        THESAURUS.dead(INDEX, "an offset past the end", edit("t.idx", "|23", "|230")),
        THESAURUS.dead(INDEX, "a word added after indexing", put("t.idx", "UTF-8\n1\nabc|6\n")),
        THESAURUS.dead(RIVAL, "a second extension", |oxt, tag| oxt.replace("a.xcu", &format!("'{tag}'"), &format!("'a-{tag}'")))
            .beside(|tag| thesaurus(&format!("{tag}2"), tag).replace("t.dat", "florp", "plorp")),
    ]
}
