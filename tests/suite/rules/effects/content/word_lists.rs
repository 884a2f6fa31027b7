//! Word lists on the `Dictionary` path.

use super::super::case::{Case, Subject};
use super::super::references::{nodes, props};
use super::on_path;
use crate::support::*;

const HEADER: &str = "OOoUserDict1\nlang: <none>\ntype: positive\n---\n";

const OF_THE_OFFICE: &str = "standard.dic en-US.dic en-GB.dic sl.dic technical.dic hu_AkH11.dic";

const LIST: Subject = Subject {
    name: "word list",
    make: |tag| {
        let names = props(&[("ActiveDictionaries", &format!("{OF_THE_OFFICE} {tag}.dic"))]);
        let active = xcu("Linguistic", &nodes("General DictionaryList", &names));
        (on_path(tag, "Dictionary").item("configuration-data", "b.xcu", active))
            .file(&format!("more/{tag}.dic"), format!("{HEADER}{tag}ö\n"))
    },
    // The cases overwrite each other's `ActiveDictionaries`.
    probe: "accepts_once_active(tag, tag + 'ö')",
};

fn edit(old: &'static str, new: &'static str) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, tag| oxt.replace(&format!("more/{tag}.dic"), old, new)
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    const BROKEN: &str = "warning broken-word-list";
    const IS_ACTIVE: &str = "word_list(tag).isActive()";
    vec![
        LIST.sound().probed_by(IS_ACTIVE).alone(),
        LIST.works("for one language", edit("<none>", "de-DE")),
        LIST.works("the shortest header", edit(HEADER, "OOoUserDict1\r\n---\r\n")),
        LIST.dead(BROKEN, "no header", edit(HEADER, "")),
        LIST.dead(BROKEN, "a byte order mark", edit("OOo", "\u{feff}OOo")),
        LIST.dead(BROKEN, "no end of the header", edit("---\n", "")),
        LIST.dead(BROKEN, "an underscore", edit("<none>", "de_DE")),
        LIST.dead(BROKEN, "no country", edit("<none>", "de")),
        LIST.dead(BROKEN, "Latin-1", |oxt, tag| oxt.file(&format!("more/{tag}.dic"), [HEADER.as_bytes(), tag.as_bytes(), b"\xF6\n"].concat())),
        LIST.dead("warning inactive-word-list", "not named", |oxt, _| oxt.file("b.xcu", xcu("Linguistic", ""))).probed_by(IS_ACTIVE),
        LIST.dead("warning rival-content", "another of its name", |oxt, _| oxt)
            .beside(|tag| on_path(&format!("{tag}2"), "Dictionary").file(&format!("more/{tag}.dic"), format!("{HEADER}{tag}ü\n")))
            .probed_by("accepts_once_active(tag, tag + 'ö') and accepts_once_active(tag, tag + 'ü')"),
    ]
}
