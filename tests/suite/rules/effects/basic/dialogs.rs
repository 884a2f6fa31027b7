//! Dialogs, with their events, labels and images.

use super::libraries::with_menu;
use super::{MAIN, edit, index, module, with_library};
use crate::rules::effects::case::{Case, Subject};
use crate::support::*;

const FILE: &str = "Ask.xdl";
const BROKEN: &str = "warning broken-dialog";
const DEAD_EVENT: &str = "warning dead-dialog-event";
const PLACE: &str = "dlg:left='1' dlg:top='1' dlg:width='40' dlg:height='14'";
/// One black dot.
const PICTURE: &str = "P1\n1 1\n1\n";

fn with_dialog(tag: &str) -> Oxt {
    let dialog = format!(
        "<dlg:window xmlns:dlg='http://openoffice.org/2000/dialog' \
         xmlns:script='http://openoffice.org/2000/script' dlg:id='Ask' {PLACE}>\n\
         <dlg:styles><dlg:style dlg:style-id='0' dlg:font-slant='italic'/></dlg:styles>\n\
         <dlg:bulletinboard>\n\
         <dlg:button dlg:id='Go' dlg:style-id='0' dlg:align='left' dlg:default='true' dlg:value='&amp;1.Go' {PLACE}/>\n\
         <dlg:img dlg:id='Logo' dlg:src='vnd.sun.star.extension://org.example.{tag}/logo.pbm' {PLACE}/>\n\
         <dlg:textfield dlg:id='Name' {PLACE}>\n\
         <script:event script:event-name='on-textchange' script:language='Script' \
         script:macro-name='vnd.sun.star.script:{tag}.Code.Typed?language=Basic&amp;location=application'/>\n\
         </dlg:textfield>\n</dlg:bulletinboard>\n</dlg:window>\n"
    );
    let code = format!(
        "{MAIN}\nSub Typed\n  Open Environ(\"HOME\") & \"/{tag}\" For Output As #1\n  Close #1\nEnd Sub"
    );
    with_library(tag, tag)
        .file(&format!("{tag}/Code.xba"), module(&code))
        .file(&format!("{tag}/dialog.xlb"), index(tag, "Ask"))
        .file(&format!("{tag}/{FILE}"), dialog)
        .file(
            &format!("{tag}/DialogStrings_en_US.properties"),
            "# Labels\n1.Go=Start\n",
        )
        .file("logo.pbm", PICTURE)
}

const SHOWN_BY_BASIC: &str = "macro_works(f'{tag}.Code.Show') and office.left(tag)";

fn in_the_old_form(oxt: Oxt, tag: &str, location: &str) -> Oxt {
    let path = format!("{tag}/{FILE}");
    let show = format!(
        "Function Show\n  DialogLibraries.LoadLibrary(\"{tag}\")\n  \
         shown = CreateUnoDialog(DialogLibraries.{tag}.Ask)\n  \
         shown.getControl(\"Name\").setText(\"typed\")\n  Show = \"ok\"\nEnd Function\nSub Typed"
    );
    oxt.replace(
        &path,
        "'Script'",
        &format!("'StarBasic' script:location='{location}'"),
    )
    .replace(&path, "vnd.sun.star.script:", "")
    .replace(&path, "?language=Basic&amp;location=application", "")
    .replace(&format!("{tag}/Code.xba"), "Sub Typed", &show)
}

const LABEL_BY_PATH: &str = "macro_works(f'{tag}.Code.Main') and \
    dialog_by_path(tag, 'pages/Ask.xdl').getControl('Go').getPeer().getProperty('Label') == 'Start'";

/// Moves the dialog into a folder of its own, whose index keeps the name of the macros' library.
fn for_a_component(oxt: Oxt, tag: &str) -> Oxt {
    let component = format!(
        "import unohelper\ng_ImplementationHelper = unohelper.ImplementationHelper()\n\
         g_ImplementationHelper.addImplementation(lambda context: unohelper.Base(), 'org.example.{tag}.Impl', ())"
    );
    with_menu(oxt, tag, tag)
        .item("uno-component;type=Python", "tool.py", component)
        .entry("dialog-library", "pages/")
        .moved(&format!("{tag}/dialog.xlb"), "pages/dialog.xlb")
        .moved(&format!("{tag}/{FILE}"), "pages/Ask.xdl")
        .moved(&format!("{tag}/DialogStrings"), "pages/Ask")
}

const DIALOG: Subject = Subject {
    name: "dialog",
    make: with_dialog,
    probe: "dialog(f'{tag}.Ask')",
};
const LOOSE: Subject = Subject {
    name: "dialog by its path",
    make: |tag| {
        let oxt = with_dialog(tag).without(&format!("{tag}/dialog.xlb"));
        oxt.moved(&format!("{tag}/{FILE}"), FILE)
    },
    probe: "dialog_by_path(tag, 'Ask.xdl')",
};
const EVENT: Subject = Subject {
    name: "event",
    probe: "typing_calls_a_macro(tag)",
    ..DIALOG
};
const LABEL: Subject = Subject {
    name: "label",
    probe: "dialog(f'{tag}.Ask').getControl('Go').getPeer().getProperty('Label') == 'Start'",
    ..DIALOG
};
const IMAGE: Subject = Subject {
    name: "image",
    probe: "dialog(f'{tag}.Ask').getControl('Logo').getModel().Graphic is not None",
    ..DIALOG
};

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    vec![
        DIALOG.sound(),
        DIALOG.works("an unknown attribute", edit(FILE, "dlg:align", "dlg:colour")),
        DIALOG.works("an unknown style", edit(FILE, "'Go' dlg:style-id='0'", "'Go' dlg:style-id='1'")),
        DIALOG.dead(BROKEN, "cut short", edit(FILE, "</dlg:window>", "")),
        DIALOG.dead(BROKEN, "an unknown control", edit(FILE, "dlg:button", "dlg:buton")),
        DIALOG.dead(BROKEN, "a radio button outside a group", edit(FILE, "dlg:button", "dlg:radio")),
        DIALOG.dead(BROKEN, "no id", edit(FILE, "dlg:id='Go'", "id='Go'")),
        DIALOG.dead(BROKEN, "one id twice", edit(FILE, "'Logo'", "'Go'")),
        DIALOG.dead(BROKEN, "no width", edit(FILE, "dlg:width='40'", "")),
        DIALOG.dead(BROKEN, "a flag that is no boolean", edit(FILE, "'true'", "'True'")),
        DIALOG.dead(BROKEN, "an unknown alignment", edit(FILE, "'left'", "'middle'")),
        DIALOG.dead(BROKEN, "an unknown slant", edit(FILE, "'italic'", "'none'")),
        DIALOG.dead(BROKEN, "an unknown event", edit(FILE, "on-textchange", "on-textchanged")),
        DIALOG.dead(BROKEN, "an unknown language", edit(FILE, "'Script'", "'Basic'")),
        DIALOG.dead(BROKEN, "a script that is no URL", edit(FILE, "vnd.sun.star.script:", "")),
        DIALOG.dead(BROKEN, "one event twice", edit(FILE, "</dlg:textfield>",
            "<script:event script:event-name='on-textchange' script:language='UNO' script:macro-name='vnd.sun.star.UNO:a'/></dlg:textfield>")),
        DIALOG.dead("warning broken-library", "no file", |oxt, tag| oxt.without(&format!("{tag}/{FILE}"))),
        DIALOG.dead("warning unlisted-module", "not listed", edit("dialog.xlb", "<library:element library:name='Ask'/>", "")),
        DIALOG.dead("warning broken-library", "a password", edit("dialog.xlb", "protected='false'", "protected='true'")),
        DIALOG.dead("warning broken-library", "a password in both indexes", |oxt, tag| {
            let protect = |index| edit(index, "protected='false'", "protected='true'");
            protect("script.xlb")(protect("dialog.xlb")(oxt, tag), tag)
        }),
        LOOSE.sound(),
        LOOSE.dead(BROKEN, "an unknown control", |oxt, _| oxt.replace(FILE, "dlg:button", "dlg:buton")),
        EVENT.sound(),
        EVENT.works("in another letter case", edit(FILE, "Code.Typed", "CODE.typed")),
        EVENT.works("in the old form", |oxt, tag| in_the_old_form(oxt, tag, "application")),
        EVENT.works("in the old form, shown by Basic", |oxt, tag| in_the_old_form(oxt, tag, "document")).probed_by(SHOWN_BY_BASIC),
        EVENT.dead(DEAD_EVENT, "no such macro, in the old form", |oxt, tag| {
            in_the_old_form(edit(FILE, "Code.Typed", "Code.Type")(oxt, tag), tag, "application")
        }).probed_by(SHOWN_BY_BASIC),
        EVENT.works("no such macro, in a dialog that nothing shows", |oxt, tag| {
            let old = oxt.text(&format!("{tag}/{FILE}")).replace("Code.Typed", "Code.Gone").replace("&amp;1.Go", "Go");
            oxt.file("Old.xdl", old).replace(&format!("{tag}/Code.xba"), "Sub Typed", "Const SHOWN = \"Ask\"\nSub Typed")
        }).finding("note dead-dialog-event"),
        EVENT.dead(DEAD_EVENT, "no such macro", edit(FILE, "Code.Typed", "Code.Type")),
        EVENT.dead(DEAD_EVENT, "looked for in the document", edit(FILE, "=application", "=document")),
        LABEL.sound(),
        LABEL.dead("warning missing-dialog-string", "no such key", edit("DialogStrings_en_US.properties", "1.Go", "2.Go")),
        LABEL.works("a key where a list has no label", edit(FILE, "<dlg:img", "<dlg:menulist dlg:value='&amp;2.Logo'")),
        LABEL.works("in a library, and loaded by its path", for_a_component).probed_by(LABEL_BY_PATH),
        LABEL.dead("warning missing-dialog-string", "no such key, and loaded by its path", |oxt, tag| {
            for_a_component(oxt, tag).replace("pages/Ask_en_US.properties", "1.Go", "2.Go")
        }).probed_by(LABEL_BY_PATH),
        IMAGE.sound(),
        IMAGE.dead("warning missing-dialog-image", "no such file", |oxt, _| oxt.without("logo.pbm")),
        IMAGE.dead("note missing-dialog-image", "on the author's machine", edit(FILE, "vnd.sun.star.extension://", "file:///home/")),
    ]
}
