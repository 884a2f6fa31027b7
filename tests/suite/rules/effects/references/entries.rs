//! Whether the office shows an entry, and takes a shortcut.

use super::super::case::{Case, Subject};
use super::{WRITER, edit, entry, menu, nodes, props, shortcut};
use crate::support::*;

const IS_IN_A_MENU: &str = "dispatcher_of(tag)[0]";

fn addons(tag: &str, path: &str, body: &str) -> Oxt {
    Oxt::new(tag, "1").file(
        "a.xcu",
        xcu("Addons", &nodes(&format!("AddonUI {path}"), body)),
    )
}

const MENU: Subject = Subject {
    name: "menu",
    make: |tag| Oxt::new(tag, "1").file("a.xcu", menu(tag, ".uno:About")),
    probe: IS_IN_A_MENU,
};

pub const MERGED: Subject = Subject {
    name: "merged menu",
    make: |tag| {
        let place = props(&[
            ("MergePoint", ".uno:ToolsMenu\\.uno:WordCountDialog"),
            ("MergeCommand", "AddAfter"),
            ("MergeFallback", "Ignore"),
            ("MergeContext", WRITER),
        ]);
        let body = place + &nodes("MenuItems", &entry(tag, ".uno:About"));
        addons(tag, &format!("OfficeMenuBarMerging +{tag} +c1"), &body)
    },
    probe: IS_IN_A_MENU,
};

const TOOLBAR: Subject = Subject {
    name: "toolbar",
    make: |tag| {
        addons(
            tag,
            &format!("OfficeToolBar +{tag}"),
            &entry(tag, ".uno:About"),
        )
    },
    probe: "tag in toolbar_buttons(f'addon_{tag}')",
};

const MERGED_BUTTON: Subject = Subject {
    name: "merged button",
    make: |tag| {
        let place = props(&[
            ("MergeToolBar", "standardbar"),
            ("MergePoint", ".uno:Print"),
            ("MergeCommand", "AddAfter"),
            ("MergeFallback", "Ignore"),
        ]);
        let body = place
            + &nodes(
                "ToolBarItems",
                &entry(tag, &format!("https://example.org/{tag}")),
            );
        addons(tag, &format!("OfficeToolbarMerging +{tag} +c1"), &body)
    },
    probe: "tag in toolbar_buttons('standardbar')",
};

const SHORTCUT: Subject = Subject {
    name: "shortcut",
    // The tag's last letter keeps the keys of neighbouring cases apart.
    make: |tag| {
        let keys = format!("{}_SHIFT_MOD1_MOD2", tag[2..].to_uppercase());
        Oxt::new(tag, "1").file("a.xcu", shortcut(&keys, &format!(".uno:About?{tag}")))
    },
    probe: "has_shortcut(f'.uno:About?{tag}')",
};

const PANEL: Subject = Subject {
    name: "panel",
    make: |tag| {
        let contexts = "\n<prop oor:name='ContextList'><value oor:separator=';'>any, any, visible ;</value></prop>";
        let deck = props(&[("Title", tag), ("Id", tag)]) + contexts;
        let url = "private:resource/toolpanel/SvxPanelFactory/EmptyPanel";
        let panel = props(&[
            ("Title", tag),
            ("Id", tag),
            ("DeckId", tag),
            ("ImplementationURL", url),
        ]) + contexts;
        let content = nodes(&format!("DeckList +{tag}"), &deck)
            + &nodes(&format!("PanelList +{tag}"), &panel);
        let settings =
            xcu("Sidebar", &nodes("Content", &content)).replace(".Office'", ".Office.UI'");
        Oxt::new(tag, "1").file("a.xcu", settings)
    },
    probe: "tag in sidebar_panels(tag)",
};

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    const HIDDEN: &str = "warning hidden-entry";
    const DEAD_KEYS: &str = "warning dead-shortcut";
    let lost_point = || edit("WordCountDialog", "WordCount");
    let lost_button = || edit(".uno:Print", ".uno:Prints");
    vec![
        MENU.sound(),
        MENU.works("a title in British English", edit("'en-US'>TAG", "'en-GB'>TAG")),
        MENU.works("a module that is gone, beside a right one", edit("TextDocument", "TextDocument;com.sun.star.chart.ChartDocument")),
        MENU.dead(HIDDEN, "a title only in German", edit("'en-US'>TAG", "'de'>TAG")),
        MENU.dead(HIDDEN, "an empty title", edit(">TAG<", "><")),
        MENU.dead(HIDDEN, "no URL", edit(".uno:About", "")),
        MENU.dead(HIDDEN, "the module misspelt", edit("TextDocument", "Textdocument")),
        MENU.dead(HIDDEN, "one of two modules misspelt", edit("TextDocument", "TextDokument,com.sun.star.sheet.SpreadsheetDocument")),
        MENU.dead(HIDDEN, "a command in the menu bar itself", |_, tag| {
            addons(tag, &format!("OfficeMenuBar +{tag}"), &props(&[("Title", tag)]))
        }),
        MERGED.sound(),
        MERGED.dead(HIDDEN, "an entry for another module", edit("'Context'><value>com.sun.star.text.Text", "'Context'><value>com.sun.star.sheet.Spreadsheet")),
        MERGED.works("no such point, and a fallback", move |oxt, tag| lost_point()(oxt, tag).replace("a.xcu", "Ignore", "AddPath")),
        MERGED.dead(HIDDEN, "no such point", lost_point()),
        MERGED.dead(HIDDEN, "a submenu, and only a fallback", move |oxt, tag| {
            let submenu = props(&[("Title", "More")]) + &nodes("Submenu", &entry(tag, ".uno:About"));
            let fallen_back = lost_point()(oxt, tag).replace("a.xcu", "Ignore", "AddPath");
            fallen_back.replace("a.xcu", &entry(tag, ".uno:About"), &nodes("+more", &submenu))
        }),
        MERGED.dead(HIDDEN, "a slash in the point", edit("\\", "/")),
        MERGED.dead(HIDDEN, "no such merge command", edit("AddAfter", "InsertAfter")),
        TOOLBAR.sound(),
        TOOLBAR.dead(HIDDEN, "laid out for Apache OpenOffice", |_, tag| {
            addons(tag, &format!("OfficeToolBar +{tag} +ToolBarItems"), "")
        }),
        MERGED_BUTTON.sound(),
        MERGED_BUTTON.works("no such point, and a fallback", move |oxt, tag| lost_button()(oxt, tag).replace("a.xcu", "Ignore", "AddFirst")),
        MERGED_BUTTON.dead(HIDDEN, "no such point", lost_button()),
        MERGED_BUTTON.dead(HIDDEN, "no such toolbar", edit("standardbar", "standard")),
        PANEL.sound(),
        PANEL.dead(HIDDEN, "no such deck", edit("'DeckId'><value>TAG", "'DeckId'><value>TAGs")),
        PANEL.dead(HIDDEN, "a context with no state", edit("any, any, visible", "any, any")),
        SHORTCUT.sound(),
        SHORTCUT.works("beside the office's own", |oxt, _| oxt).probed_by("control_b_makes_bold()"),
        SHORTCUT.dead(DEAD_KEYS, "an unknown modifier", edit("MOD1", "CTRL")),
        SHORTCUT.dead(DEAD_KEYS, "no language", edit(" xml:lang='en-US'", "")),
        SHORTCUT.dead(DEAD_KEYS, "no such module", edit("TextDocument", "Document")),
        SHORTCUT.stops("error unknown-key", "an unknown key", |oxt, _| oxt.file("a.xcu", shortcut("PLUS_MOD1", ".uno:About")))
            .probed_by("control_b_makes_bold()"),
    ]
}

#[test]
fn a_module_that_the_extension_adds_can_have_shortcuts() {
    let keys = (SHORTCUT.make)("qaa").replace("a.xcu", WRITER, "org.example.Module");
    assert_eq!(judged(&keys, ""), ["warning dead-shortcut"]);
    let factory = xcu("Setup", &nodes("Office Factories +org.example.Module", ""))
        .replace("org.openoffice.Office", "org.openoffice");
    assert_eq!(
        judged(&keys.item("configuration-data", "b.xcu", factory), ""),
        [""; 0]
    );
}

#[test]
fn a_missing_image_for_high_contrast_is_only_a_note() {
    for (property, expected) in [
        ("ImageSmallURL", "warning missing-origin-file"),
        ("ImageSmallHCURL", "note missing-origin-file"),
    ] {
        let files = props(&[(property, "%origin%/absent.png")]);
        let image = props(&[("URL", ".uno:About")]) + &nodes("UserDefinedImages", &files);
        assert_eq!(judged(&addons("a", "Images +a", &image), ""), [expected]);
    }
}
