//! `description.xml` and the manifest.

use super::case::{Case, Subject};
use super::harness::effect_tests;
use crate::support::*;

effect_tests!(cases);

const SETTING: Subject = Subject {
    name: "setting",
    make: |tag| {
        let entry = format!(
            "<node oor:name='AddonUI'><node oor:name='AddonMenu'><node oor:name='{tag}' oor:op='replace'>\
             <prop oor:name='URL'><value>.uno:About</value></prop>\
             <prop oor:name='Title'><value>About</value></prop></node></node></node>"
        );
        Oxt::new(tag, "1").file("a.xcu", xcu("Addons", &entry))
    },
    probe: "setting(f'/org.openoffice.Office.Addons/AddonUI/AddonMenu/{tag}/URL') == '.uno:About'",
};

fn cases() -> Vec<Case> {
    vec![
        SETTING.sound(),
        SETTING.dead("warning unescaped-path", "a raw space", |oxt, _| {
            oxt.moved("a.xcu", "a b.xcu")
                .replace(MANIFEST, "a.xcu", "a b.xcu")
        }),
        SETTING.stops("error unsafe-identity", "a percent sign", |oxt, _| {
            oxt.replace(DESCRIPTION, "org.example.", "org.example.%")
        }),
    ]
}
