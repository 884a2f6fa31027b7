//! Indexes, names and module files.

use super::{MAIN, edit, index, module, with_library};
use crate::rules::effects::case::{Case, Subject};
use crate::support::*;

pub const MACRO: Subject = Subject {
    name: "macro",
    make: |tag| with_library(tag, tag),
    probe: "macro_works(f'{tag}.Code.Main')",
};

const BROKEN: &str = "warning broken-library";
const TAKEN: &str = "warning taken-library-name";
const BOTH: &str = "macro_works(f'{tag}.Code.Main') and macro_works(f'{tag}.More.Main')";
const LAST_LINE: &str = "</library:library>";

pub fn with_menu(oxt: Oxt, tag: &str, library: &str) -> Oxt {
    let entry = format!(
        "<node oor:name='AddonUI'><node oor:name='AddonMenu'><node oor:name='{tag}' oor:op='replace'>\
         <prop oor:name='URL'><value>macro:///{library}.Code.Main</value></prop>\
         <prop oor:name='Title'><value>Run</value></prop></node></node></node>"
    );
    oxt.file("a.xcu", xcu("Addons", &entry))
}

fn in_folder(oxt: Oxt, tag: &str, folder: &str) -> Oxt {
    oxt.moved(&format!("{tag}/"), &format!("{folder}/"))
        .replace(MANIFEST, &format!("'{tag}/'"), &format!("'{folder}/'"))
}

fn other_module(tag: &str, library: &str) -> Oxt {
    with_library(&format!("{tag}2"), library)
        .moved(&format!("{library}/Code"), &format!("{library}/More"))
        .file(&format!("{library}/script.xlb"), index(library, "More"))
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    vec![
        MACRO.sound(),
        MACRO.works("another name inside the module", edit("Code.xba", "'Code'", "'Module1'")),
        MACRO.works("listed for its dialogs, and then whole", |oxt, tag| {
            oxt.replace(MANIFEST, "basic-", "dialog-").entry("basic-library", &format!("{tag}/"))
        }),
        MACRO.dead("warning library-name-mismatch", "a space in its name", |_, tag| with_library(tag, &format!("{tag} b"))).probed_by("macro_works(f'{tag}%20b.Code.Main')"),
        MACRO.dead(BROKEN, "listed whole, and then for its dialogs", |oxt, tag| oxt.entry("dialog-library", &format!("{tag}/"))),
        MACRO.dead(BROKEN, "its index is listed too", |oxt, tag| oxt.entry("dialog-library", &format!("{tag}/script.xlb"))),
        MACRO.dead(BROKEN, "another library has no index", |oxt, _| oxt.entry("dialog-library", "More/").file("More/a.txt", "")),
        MACRO.dead(BROKEN, "no index", |oxt, tag| oxt.without(&format!("{tag}/script.xlb"))),
        MACRO.dead(BROKEN, "a line before the index", edit("script.xlb", "<?xml", "\n<?xml")),
        MACRO.dead(BROKEN, "a flag that is no boolean", edit("script.xlb", "'false'", "'no'")),
        MACRO.dead(BROKEN, "an index without a name", edit("script.xlb", "library:name", "name")),
        MACRO.dead(BROKEN, "an unknown element in the index", edit("script.xlb", "library:element", "library:elemnt")),
        MACRO.dead(BROKEN, "a malformed index of dialogs", |oxt, tag| oxt.file(&format!("{tag}/dialog.xlb"), "")),
        MACRO.dead(BROKEN, "a password and no compiled module", edit("script.xlb", "protected='false'", "protected='true'")),
        MACRO.dead(BROKEN, "the manifest names the index", |oxt, tag| oxt.replace(MANIFEST, &format!("'{tag}/"), &format!("'{tag}/script.xlb"))),
        MACRO.dead(BROKEN, "listed only for its dialogs", |oxt, tag| {
            let empty = index(tag, "");
            oxt.replace(MANIFEST, "basic-", "dialog-").file(&format!("{tag}/dialog.xlb"), empty)
        }),
        MACRO.dead(BROKEN, "a module in another letter case", |oxt, tag| oxt.moved(&format!("{tag}/Code"), &format!("{tag}/code"))),
        MACRO.dead(BROKEN, "a module as plain text", |oxt, tag| oxt.file(&format!("{tag}/Code.xba"), MAIN)),
        MACRO.dead(BROKEN, "a module in another namespace", edit("Code.xba", "2000/script", "2000/basic")),
        MACRO.dead(BROKEN, "a raw ampersand", edit("Code.xba", "\"ok\"", "\"o\" & \"k\"")),
        // The office goes through a manifest from its end.
        MACRO.dead("error repeated-module", "another library lists a module twice", |oxt, _| {
            let twice = index("More", "Code").replace(LAST_LINE, "<library:element library:name='Code'/>") + LAST_LINE;
            oxt.entry("basic-library", "More/").file("More/script.xlb", twice).file("More/Code.xba", module(MAIN))
        }).alone(),
        MACRO.dead("warning unlisted-module", "a module that is not listed", edit("script.xlb", "<library:element library:name='Code'/>", "")),
        MACRO.works("a leftover module", |oxt, tag| with_menu(oxt, tag, tag).file(&format!("{tag}/Old.xba"), module("?")))
            .finding("note unlisted-module"),
        MACRO.dead("warning library-name-mismatch", "a folder with another name", |oxt, tag| in_folder(oxt, tag, &format!("src{tag}"))),
        MACRO.works("called by its folder's name", |oxt, tag| with_menu(oxt, tag, tag).file(&format!("{tag}/script.xlb"), index("Library1", "Code")))
            .finding("note library-name-mismatch"),
        MACRO.dead(TAKEN, "named Standard", |_, tag| with_library(tag, "Standard")).probed_by("macro_works('Standard.Code.Main')"),
        // Which of the two loses differs between offices.
        MACRO.dead(TAKEN, "named like the office's Tools", |_, tag| with_library(tag, "tools"))
            .probed_by("macro_works('tools.Code.Main') and offices_tools_work()").alone(),
        MACRO.works("beside the office's Tools", |oxt, _| oxt).probed_by("macro_works(f'{tag}.Code.Main') and offices_tools_work()"),
        MACRO.dead(TAKEN, "two folders of one name", |oxt, tag| {
            oxt.entry("basic-library", &format!("more/{tag}/"))
                .file(&format!("more/{tag}/script.xlb"), index(tag, "More"))
                .file(&format!("more/{tag}/More.xba"), module(MAIN))
        }).probed_by(BOTH),
        MACRO.dead("warning duplicate-library", "another extension has the name", |oxt, _| oxt)
            .beside(|tag| other_module(tag, tag))
            .probed_by(BOTH),
        MACRO.dead(TAKEN, "another has it in capitals", |oxt, _| oxt)
            .beside(|tag| other_module(tag, &tag.to_uppercase()))
            .probed_by("macro_works(f'{tag}.Code.Main') and macro_works(f'{tag.upper()}.More.Main')"),
        MACRO.works("another extension has another name", |oxt, _| oxt)
            .beside(|tag| other_module(tag, &format!("{tag}2")))
            .probed_by("macro_works(f'{tag}.Code.Main') and macro_works(f'{tag}2.More.Main')"),
    ]
}
