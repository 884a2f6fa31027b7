//! Themes of the gallery, of icons and of colours.

use super::super::case::{Case, Effect, Subject};
use super::super::references::{nodes, props};
use super::{on_path, zipped};
use crate::support::*;

/// A bitmap of one dot.
const DOT: &[u8] =
    b"BM\x3a\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0\x01\0\0\0\x01\0\0\0\x01\0\x18\0\0\0\0\0\
    \x04\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";

fn counted(text: &str) -> Vec<u8> {
    [&(text.len() as u16).to_le_bytes(), text.as_bytes()].concat()
}

/// With one picture, whose preview lies at this offset.
fn gallery_theme(name: &str, offset: u8) -> Vec<u8> {
    let (name, url) = (counted(name), counted("file:///dot.bmp"));
    [
        b"\x04\0",
        &name[..],
        b"\x01\0\0\0\x4c\0\0",
        &url,
        &[offset, 0, 0, 0, 1, 0],
    ]
    .concat()
}

const GALLERY: Subject = Subject {
    name: "gallery",
    make: |tag| {
        let previews = [
            b"SGA3\x04\0\x05\0\x01\0\x01",
            DOT,
            &counted("file:///dot.bmp"),
            &[0; 14],
        ];
        on_path(tag, "Gallery")
            .file("more/a.thm", gallery_theme(tag, 0))
            .file("more/a.sdg", previews.concat())
    },
    probe: "gallery_preview(tag)",
};

/// A PNG of one dot.
const ICON: &[u8] =
    b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\0\0\0\0\x3a\x7e\x9b\x55\
    \0\0\0\nIDAT\x78\x9c\x63\x60\0\0\0\x02\0\x01\x48\xaf\xa4\x71\0\0\0\0IEND\xae\x42\x60\x82";

pub fn icons(folder: &str) -> Vec<u8> {
    zipped(&[(format!("{folder}/sc_dot.png"), ICON)])
}

const ICONS: Subject = Subject {
    name: "icon theme",
    make: |tag| {
        let chosen = xcu("Common", &nodes("Misc", &props(&[("SymbolStyle", "dots")])));
        (on_path(tag, "Iconset").item("configuration-data", "b.xcu", chosen))
            .file("more/images_dots.zip", icons("cmd"))
    },
    probe: "themed_icon('cmd/sc_dot.png')",
};

pub fn colour_theme(tag: &str, properties: &[&str]) -> Oxt {
    let colours = props(&Vec::from_iter(properties.iter().map(|name| (*name, "7"))));
    let body = nodes(
        &format!("ColorScheme ColorSchemes +{tag} DocColor"),
        &colours,
    );
    Oxt::new(tag, "1").file("a.xcu", xcu("UI", &body))
}

const COLOURS: Subject = Subject {
    name: "colour theme",
    make: |tag| colour_theme(tag, &["Color", "Light", "Dark"]),
    probe: "(entry := setting(f'/org.openoffice.Office.UI/ColorScheme/ColorSchemes/{tag}/DocColor')) \
            and 7 in map(entry.getByName, entry.ElementNames)",
};

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    const BROKEN: &str = "warning broken-gallery";
    vec![
        GALLERY.sound(),
        GALLERY.dead(BROKEN, "no previews", |oxt, _| oxt.without("more/a.sdg")),
        GALLERY.dead(BROKEN, "no list", |oxt, _| oxt.without("more/a.thm")),
        GALLERY.dead(BROKEN, "the previews of another", |oxt, tag| oxt.file("more/a.thm", gallery_theme(tag, 9))),
        ICONS.sound().alone(),
        ICONS.dead("warning broken-icon-theme", "zipped from too high", |oxt, _| oxt.file("more/images_dots.zip", icons("dots/cmd"))),
        COLOURS.sound(),
        COLOURS.dead("warning colourless-theme", "only light and dark", |_, tag| colour_theme(tag, &["Light", "Dark"]))
            .since((25, 2), Effect::Works).since((26, 8), Effect::Dead),
        COLOURS.works("only one colour", |_, tag| colour_theme(tag, &["Color"]))
            .since((25, 2), Effect::Dead).since((26, 8), Effect::Works),
    ]
}
