use super::super::case::Subject;
use super::*;

const LOCATIONS: &str = "%origin%/w.aff %origin%/w.dic";
const AFFIXES: &str =
    "SET UTF-8\nTRY abc\nSFX A Y 2\nSFX A 0 s .\nSFX A 0 er .\nSFX B Y 1\nSFX B 0 ed .\n";
const WORDS: &str = "2\nblorp/AB\nörp\n";

pub const SPELLING: Subject = Subject {
    name: "spelling",
    make: |tag| {
        declaring(
            tag,
            &node(tag, "DICT_SPELL", &format!("{tag}-ZZ"), LOCATIONS),
        )
        .file("w.aff", AFFIXES)
        .file("w.dic", WORDS)
    },
    probe: "spells(f'{tag}-ZZ', 'blorp', 'blorps', 'blorped', 'örp')",
};

/// `TAG` stands for the case's own language.
fn locales(written: &'static str) -> impl Fn(Oxt, &str) -> Oxt + Sync {
    move |oxt, tag| oxt.replace("a.xcu", &format!("{tag}-ZZ"), &written.replace("TAG", tag))
}

fn locations(written: &'static str) -> impl Fn(Oxt, &str) -> Oxt + Sync {
    edit("a.xcu", LOCATIONS, written)
}

fn other(tag: &str, locale: &str, words: &str) -> Oxt {
    let name = format!("{tag}2");
    declaring(&name, &node(&name, "DICT_SPELL", locale, "%origin%/w.dic")).file("w.dic", words)
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let in_latin1 = |name: &'static str| move |oxt: Oxt, _: &str| oxt.replace("w.aff", "UTF-8", name).file("w.dic", latin1(WORDS));
    vec![
        SPELLING.sound(),
        SPELLING.dead(UNUSED, "no locales", locales("")),
        SPELLING.dead(UNUSED, "no format", edit("a.xcu", "<prop oor:name='Format'><value>DICT_SPELL</value></prop>", "")),
        SPELLING.dead(UNUSED, "a misspelt format", edit("a.xcu", "DICT_SPELL", "DICT_SPEL")),
        SPELLING.dead(UNUSED, "a space after the format", edit("a.xcu", "DICT_SPELL", "DICT_SPELL ")),
        SPELLING.dead(UNUSED, "the format of a thesaurus", edit("a.xcu", "DICT_SPELL", "DICT_THES")),
        SPELLING.dead(UNUSED, "a second location without its origin", locations("%origin%/w.aff w.dic")),
        SPELLING.dead(UNUSED, "a comma between locations", locations("%origin%/w.aff, %origin%/w.dic")),
        SPELLING.dead(UNUSED, "no slash after the origin", locations("%origin%w.aff")),
        SPELLING.dead(UNUSED, "files with two names", |oxt, _| oxt.moved("w.dic", "v.dic").replace("a.xcu", "w.dic", "v.dic")),
        SPELLING.dead("warning missing-origin-file", "a listed file that is absent", |oxt, _| {
            oxt.without("w.aff").replace("a.xcu", LOCATIONS, "%origin%/w.dic %origin%/w.aff")
        }),
        SPELLING.works("only the word list as location", locations("%origin%/w.dic")),
        SPELLING.dead(UNUSED, "a raw space", |oxt, _| oxt.moved("w.", "a w.").replace("a.xcu", LOCATIONS, "%origin%/a w.dic")),
        SPELLING.works("an escaped space", |oxt, _| oxt.moved("w.", "a w.").replace("a.xcu", LOCATIONS, "%origin%/a%20w.dic")),

        SPELLING.dead(LOCALE, "an underscore", locales("TAG_ZZ")),
        SPELLING.dead(LOCALE, "a comma between locales", locales("TAG-ZZ, TAG-XA")),
        SPELLING.works("an underscore beside the right tag", locales("TAG_ZZ TAG-ZZ")),
        SPELLING.works("a country in lower case", locales("TAG-zz")),
        SPELLING.dead(LOCALE, "no country", locales("da")).probed_by("spells('da-DK', 'blorp')"),
        SPELLING.dead(LOCALE, "the language as country", locales("sv-SV")).probed_by("spells('sv-SE', 'blorp')"),
        SPELLING.dead(LOCALE, "the country as language", locales("cz-CZ")).probed_by("spells('cs-CZ', 'blorp')"),
        SPELLING.dead(LOCALE, "an invented language", locales("bb-BK")).probed_by("spells('bb-BK', 'blorp')"),
        SPELLING.works("an invented language beside a real one", locales("TAG-ZZ ger")).finding("note dictionary-locale"),
        SPELLING.works("no country beside one", locales("fi fi-FI")).probed_by("spells('fi-FI', 'blorp')"),
        SPELLING.works("a language that has no country", locales("eo")).probed_by("spells('eo', 'blorp')"),

        SPELLING.works("a second word list", |oxt, _| oxt)
            .beside(|tag| other(tag, &format!("{tag}-ZZ"), "1\nzlorp\n"))
            .probed_by("spells(f'{tag}-ZZ', 'blorp', 'zlorp')"),
        SPELLING.dead(RIVAL, "a short list for English", locales("en-US")).probed_by("spells('en-US', 'house')"),
        SPELLING.works("a short list beside a general one", locales("en-US"))
            .beside(|tag| other(tag, "en-US", &String::from_iter((0..30_000).map(|n| format!("{n}9999\n")).chain(["house\n".into()]))))
            .probed_by("spells('en-US', 'blorp', 'house')").alone(),

        SPELLING.dead(ENCODING, "an unknown encoding", edit("w.aff", "UTF-8", "Unicode")),
        SPELLING.dead(ENCODING, "a code page that the office lacks", in_latin1("cp1252")),
        SPELLING.works("that code page by another name", in_latin1("microsoft-cp1252")),
        SPELLING.works("Latin-1", in_latin1("ISO8859-1")),
        SPELLING.dead(ENCODING, "no encoding", edit("w.aff", "SET UTF-8\n", "")),
        SPELLING.dead(ENCODING, "Latin-1 words", in_latin1("UTF-8")),
        SPELLING.dead(ENCODING, "a Latin-1 affix", put("w.aff", latin1(&AFFIXES.replace(" er ", " ör "))))
            .probed_by("spells(f'{tag}-ZZ', 'blorpör')"),
        SPELLING.works("a Latin-1 comment", put("w.aff", latin1(&format!("# Jörg\n{AFFIXES}"))))
            .probed_by("spells(f'{tag}-ZZ', 'blorps', 'Örp')"),
        SPELLING.dead("note dictionary-encoding", "utf8", edit("w.aff", "UTF-8", "utf8")).probed_by("spells(f'{tag}-ZZ', 'Örp')"),
        SPELLING.dead(ENCODING, "UTF-16", put("w.dic", utf16(&format!("\u{feff}{WORDS}")))),
        SPELLING.dead(ENCODING, "no affix file", |oxt, _| oxt.without("w.aff").replace("a.xcu", "%origin%/w.aff ", "")),
        SPELLING.works("BOM and CRLF", |oxt, _| {
            let windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
            oxt.file("w.aff", windows(AFFIXES)).file("w.dic", windows(WORDS))
        }),

        SPELLING.dead(MALFORMED, "no count", edit("w.dic", "2\n", "zlorp\n")),
        SPELLING.works("a low count", edit("w.dic", "2\n", "1\n")),
        SPELLING.dead(MALFORMED, "no words", put("w.dic", "")),
        SPELLING.dead(MALFORMED, "CR alone", put("w.dic", WORDS.replace('\n', "\r"))),
        SPELLING.dead(MALFORMED, "an LFS pointer", put("w.dic", "version https://git-lfs.github.com/spec/v1\nsize 9\n")),
        SPELLING.dead(MALFORMED, "a space after a word", edit("w.dic", "örp", "örp ")),
        SPELLING.dead(MALFORMED, "unknown flags", edit("w.dic", "/AB", "/XY")),
        SPELLING.dead(MALFORMED, "too few affix rules", edit("w.aff", "A Y 2", "A Y 3")),
        SPELLING.dead(MALFORMED, "too many affix rules", edit("w.aff", "A Y 2", "A Y 1")),
        SPELLING.dead(MALFORMED, "a comment among affix rules", edit("w.aff", "SFX A 0 er", "# agent\nSFX A 0 er")),
        SPELLING.dead(MALFORMED, "a keyword twice", edit("w.aff", "TRY abc", "TRY abc\nTRY def")),
        SPELLING.dead(MALFORMED, "a keyword with no value", edit("w.aff", "TRY abc", "TRY")),
        SPELLING.dead(MALFORMED, "a short table", edit("w.aff", "TRY abc", "MAP 2\nMAP aä")),
        SPELLING.works("a short table of replacements", edit("w.aff", "TRY abc", "REP 2\nREP f ph")).finding("note malformed-dictionary"),
        SPELLING.works("numbers as flags", |oxt, _| {
            let affixes = AFFIXES.replace("TRY abc", "FLAG num").replace(" A ", " 10 ").replace(" B ", " 11 ");
            oxt.file("w.aff", affixes).replace("w.dic", "AB", "10,11")
        }),
        SPELLING.works("aliases", |oxt, _| oxt.replace("w.aff", "TRY abc", "AF 1\nAF AB").replace("w.dic", "AB", "1")),
        SPELLING.dead(MALFORMED, "flags where aliases belong", edit("w.aff", "TRY abc", "AF 1\nAF AB")),
        SPELLING.dead(MALFORMED, "short flags called long", edit("w.aff", "TRY abc", "FLAG long")),
        SPELLING.dead(MALFORMED, "too few aliases", |oxt, _| oxt.replace("w.aff", "TRY abc", "AF 2\nAF AB").replace("w.dic", "AB", "1")),
    ]
}
