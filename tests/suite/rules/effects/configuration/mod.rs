//! Schemas and settings.

mod offices;

use super::case::{Case, Subject, edit};
use super::harness::effect_tests;
use crate::support::*;

effect_tests!(cases);

const MALFORMED: &str = "warning malformed-configuration";
const INVALID_SCHEMA: &str = "warning invalid-schema";
const INVALID: &str = "warning invalid-setting";
const UNKNOWN: &str = "warning unknown-setting";
const IGNORED: &str = "warning ignored-setting";
const MISREAD: &str = "warning misread-value";
const CONFLICTING: &str = "warning conflicting-setting";
const VITAL: &str = "error vital-setting-dropped";
const XS: &str = "xmlns:xs='http://www.w3.org/2001/XMLSchema'";

fn file(root: &str, component: &str, body: &str) -> String {
    let (package, name) = component.rsplit_once('.').unwrap();
    format!(
        "<oor:{root} xmlns:oor='http://openoffice.org/2001/registry' {XS}\n \
         oor:package='{package}' oor:name='{name}'>\n{body}\n</oor:{root}>"
    )
}

fn data(component: &str, body: &str) -> String {
    file("component-data", component, body)
}

/// Nested nodes, of which the last has these attributes.
fn nodes(path: &str, attributes: &str, body: &str) -> String {
    let (outer, last) = path.rsplit_once('/').unwrap_or(("", path));
    let node = format!("<node oor:name='{last}' {attributes}>\n{body}\n</node>");
    match outer {
        "" => node,
        _ => nodes(outer, "", &node),
    }
}

fn prop(name: &str, value: &str) -> String {
    format!("<prop oor:name='{name}'><value>{value}</value></prop>\n")
}

fn own(tag: &str) -> String {
    format!("org.example.{tag}.Settings")
}

fn with_schema(oxt: Oxt, tag: &str) -> Oxt {
    let body = "<templates>\n\
        <group oor:name='Entry'><prop oor:name='Url' oor:type='xs:string'/></group>\n\
        </templates>\n<component>\n<group oor:name='Main'>\n\
        <prop oor:name='Flag' oor:type='xs:boolean' oor:nillable='false'><value>false</value></prop>\n\
        <prop oor:name='Count' oor:type='xs:int'/>\n\
        <prop oor:name='List' oor:type='oor:string-list'/>\n\
        <prop oor:name='Label' oor:type='xs:string' oor:localized='true'/>\n\
        <group oor:name='More' oor:extensible='true'/>\n\
        <set oor:name='Entries' oor:node-type='Entry'/>\n\
        <node-ref oor:name='Home' oor:node-type='Entry'/>\n\
        </group>\n</component>";
    let schema = file("component-schema", &own(tag), body);
    oxt.item("configuration-schema", "a.xcs", schema)
}

const OWN: Subject = Subject {
    name: "own settings",
    make: |tag| {
        let body = [
            prop("Flag", "true"),
            prop("Count", "2"),
            prop("List", "a b"),
            "<prop oor:name='Label'><value xml:lang='en-US'>Hello</value>\n\
             <value xml:lang='de'>Tach</value></prop>\n"
                .to_owned(),
            nodes(
                "More",
                "",
                &prop("Extra' oor:op='fuse' oor:type='xs:string", "x"),
            ),
            nodes("Entries/first", "oor:op='fuse'", &prop("Url", "u")),
        ];
        let settings = data(&own(tag), &nodes("Main", "", &body.concat()));
        with_schema(Oxt::new(tag, "1"), tag).file("a.xcu", settings)
    },
    probe: "[own(tag, f'Main/{name}') for name in 'Flag Count List Label More/Extra Entries/first/Url'.split()] \
            == [True, 2, ('a', 'b'), 'Hello', 'x', 'u']",
};

fn menu_entry(name: &str, url: &str) -> String {
    let entry = prop("Title", "About") + &prop("URL", url);
    let path = format!("AddonUI/AddonMenu/{name}");
    nodes(&path, "oor:op='replace'", &entry)
}

const ADDONS: &str = "org.openoffice.Office.Addons";

const MENU: Subject = Subject {
    name: "menu entry",
    make: |tag| Oxt::new(tag, "1").file("a.xcu", data(ADDONS, &menu_entry(tag, ".uno:About"))),
    probe: "menu_entry(tag) == '.uno:About'",
};

/// It has the schema, and sets nothing.
const HOST: Subject = Subject {
    name: "shared schema",
    make: |tag| with_schema(Oxt::new(tag, "1"), tag),
    probe: "own(tag, 'Main/Count') == 3",
};

fn guest(tag: &str, property: &str) -> Oxt {
    let settings = data(&own(tag), &nodes("Main", "", &prop(property, "3")));
    Oxt::new(&format!("{tag}2"), "1").file("a.xcu", settings)
}

/// It changes one of the office's own nodes.
fn changing(tag: &str, component: &str, body: &str) -> Oxt {
    Oxt::new(tag, "1").file("a.xcu", data(&format!("org.openoffice.{component}"), body))
}

const PATH: Subject = Subject {
    name: "template path",
    make: |tag| {
        let folder = format!(
            "<node oor:name='InternalPaths'><node oor:name='%origin%/{tag}' oor:op='fuse'/></node>"
        );
        changing(
            tag,
            "Office.Paths",
            &nodes("Paths/Template", "oor:op='fuse'", &folder),
        )
        .file(&format!("{tag}/a.txt"), "")
    },
    probe: "all(part in office.create('com.sun.star.util.PathSettings').Template for part in (tag, 'template/common'))",
};

const FILTER: Subject = Subject {
    name: "filter's name",
    make: |tag| {
        let filter = nodes("Filters/writer8", "oor:op='fuse'", &prop("UIName", "Ours"));
        changing(tag, "TypeDetection.Filter", &filter)
    },
    probe: "setting('/org.openoffice.TypeDetection.Filter/Filters/writer8/UIName', '*').getByName('') == 'Ours'",
};

const DICTIONARY: Subject = Subject {
    name: "dictionary",
    make: |tag| {
        let properties = prop("Locations", "%origin%/w.aff %origin%/w.dic")
            + &prop("Format", "DICT_SPELL")
            + &prop("Locales", tag);
        let path = format!("ServiceManager/Dictionaries/{tag}");
        changing(
            tag,
            "Office.Linguistic",
            &nodes(&path, "oor:op='fuse'", &properties),
        )
        .file("w.aff", "SET UTF-8\n")
        .file("w.dic", "1\narrr\n")
    },
    probe: "lists_dictionary(tag)",
};

fn cases() -> Vec<Case> {
    let groups = [
        xml(),
        schemas(),
        settings(),
        values(),
        several(),
        the_offices_own(),
    ];
    groups.into_iter().flatten().collect()
}

#[rustfmt::skip]
fn xml() -> Vec<Case> {
    let latin_1 = |old: &'static str, new: &'static str| move |oxt: Oxt, _: &str| {
        let bytes = latin1(&oxt.text("a.xcu").replace(old, new));
        oxt.file("a.xcu", bytes)
    };
    vec![
        MENU.sound(),
        MENU.dead(MALFORMED, "a bare ampersand", edit("a.xcu", ">About", ">R&D")),
        MENU.dead(MALFORMED, "a lost end tag", edit("a.xcu", "About</value></prop>", "About</value>")),
        MENU.dead(MALFORMED, "another namespace", edit("a.xcu", "http://openoffice", "https://openoffice")),
        MENU.works("no last end tag", edit("a.xcu", "</oor:component-data>", "")).finding("note malformed-configuration"),
        MENU.works("an attribute twice", edit("a.xcu", "oor:name='URL'", "oor:name='Other' oor:name='URL'")),
        MENU.works("Latin-1 in a comment", latin_1("<prop", "<!-- ü --><prop")),
        MENU.dead(INVALID, "Latin-1 in a value", latin_1(">About", ">Über")),
    ]
}

#[rustfmt::skip]
fn schemas() -> Vec<Case> {
    let split = |oxt: Oxt, tag: &str| {
        let parts = format!("org.example.{tag}.Parts");
        let templates = "<templates><group oor:name='Part'/></templates><component/>";
        oxt.replace("a.xcs", "'Home' oor:node-type='Entry'", &format!("'Home' oor:node-type='Part' oor:component='{parts}'"))
            .item("configuration-schema", "b.xcs", file("component-schema", &parts, templates))
    };
    vec![
        OWN.sound(),
        OWN.dead(INVALID_SCHEMA, "an unknown type", edit("a.xcs", "xs:int", "xs:integer")),
        OWN.dead(INVALID_SCHEMA, "an undeclared prefix", edit("a.xcs", XS, "")),
        OWN.dead(INVALID_SCHEMA, "a property twice", edit("a.xcs", "'Count'", "'Flag'")),
        OWN.dead(INVALID_SCHEMA, "a default that is refused", edit("a.xcs", ">false<", ">no<")),
        OWN.dead(INVALID_SCHEMA, "a copy of no template", edit("a.xcs", "'Home' oor:node-type='Entry'", "'Home' oor:node-type='Entri'")),
        OWN.dead(INVALID, "a set of no template", edit("a.xcs", "'Entries' oor:node-type='Entry'", "'Entries' oor:node-type='Entri'")),
        OWN.dead(INVALID_SCHEMA, "a template listed after its user", split),
        OWN.works("a template listed before its user", move |oxt, tag| {
            split(oxt, tag).moved("a.xcs", "c.xcs").moved("b.xcs", "a.xcs").moved("c.xcs", "b.xcs")
        }),
    ]
}

#[rustfmt::skip]
fn settings() -> Vec<Case> {
    let changed = |tag: &str| data(ADDONS, &nodes(&format!("AddonUI/AddonMenu/{tag}"), "", &prop("Target", "_self")));
    let target = "setting(f'/org.openoffice.Office.Addons/AddonUI/AddonMenu/{tag}/Target') == '_self'";
    let item = |path: &'static str| move |oxt: Oxt, tag: &str| oxt.file("a.xcu", file("items", "a.b", &format!(
        "<item oor:path='/{}/{path}'>{}</item>", own(tag), prop("Count", "3"))));
    let toolbar = |way: &'static str| move |oxt: Oxt, tag: &str| {
        let button = nodes(way, "oor:op='replace'", &(prop("Title", "About") + &prop("URL", ".uno:About")));
        oxt.file("a.xcu", data(ADDONS, &nodes(&format!("AddonUI/OfficeToolBar/{tag}"), "oor:op='replace'", &button)))
    };
    let has_button = "setting(f'/org.openoffice.Office.Addons/AddonUI/OfficeToolBar/{tag}').hasElements()";
    vec![
        MENU.works("on a toolbar", toolbar("m1")).probed_by(has_button),
        MENU.dead(IGNORED, "on a toolbar of Apache OpenOffice", toolbar("ToolBarItems/m1")).probed_by(has_button),
        MENU.works("on a toolbar, with a file for each product", move |oxt, tag| {
            let for_apache = toolbar("ToolBarItems/m1")(oxt.clone(), &format!("{tag}2")).text("a.xcu");
            toolbar("m1")(oxt, tag).item("configuration-data", "b.xcu", for_apache)
        }).finding("note ignored-setting").probed_by(has_button),
        MENU.works("on a toolbar with a property", move |oxt, tag| {
            toolbar("m1")(oxt, tag).replace("a.xcu", "<node oor:name='m1'", &(prop("Docked", "true") + "<node oor:name='m1'"))
        }).probed_by(has_button),
        MENU.dead(UNKNOWN, "a misspelt component", edit("a.xcu", "'Addons'", "'AddOns'")),
        MENU.dead(UNKNOWN, "a misspelt node", edit("a.xcu", "AddonUI", "AddonsUI")),
        MENU.dead(UNKNOWN, "a misspelt property", edit("a.xcu", "'URL'", "'Url'")),
        MENU.works("a spare property", edit("a.xcu", "<prop oor:name='URL'", "<prop oor:name='Tip'><value/></prop><prop oor:name='URL'"))
            .finding("note unknown-setting"),
        MENU.dead(IGNORED, "no operation", edit("a.xcu", "oor:op='replace'", "")),
        MENU.dead(IGNORED, "text without a value", edit("a.xcu", "<value>.uno:About</value>", ".uno:About")),
        MENU.dead(INVALID, "an unknown operation", edit("a.xcu", "'replace'", "'add'")),
        MENU.dead(INVALID, "a replaced group", edit("a.xcu", "'AddonUI'", "'AddonUI' oor:op='replace'")),
        MENU.dead(IGNORED, "changed by a file listed later", move |oxt, tag| oxt.item("configuration-data", "b.xcu", changed(tag))).probed_by(target),
        MENU.works("changed by a file listed earlier", move |oxt, tag| {
            oxt.moved("a.xcu", "b.xcu").entry("configuration-data", "b.xcu").file("a.xcu", changed(tag))
        }).probed_by(target),
        OWN.dead(IGNORED, "a new property without an operation", edit("a.xcu", "'Extra' oor:op='fuse'", "'Extra'")),
        OWN.dead(INVALID, "a new property without a type", edit("a.xcu", " oor:type='xs:string'", "")),
        HOST.works("an item", item("Main")),
        HOST.dead(UNKNOWN, "an item with a misspelt path", item("Mein")),
    ]
}

#[rustfmt::skip]
fn values() -> Vec<Case> {
    vec![
        OWN.works("other ways to write them", |oxt, _| {
            oxt.replace("a.xcu", ">true<", "> 1 <").replace("a.xcu", ">2<", ">0x2<").replace("a.xcu", "a b", "\n<it>a</it> <it>b</it>")
        }),
        OWN.works("a separator", edit("a.xcu", "<value>a b", "<value oor:separator=','>a,b")),
        OWN.dead(INVALID, "a capital in a boolean", edit("a.xcu", "true", "True")),
        OWN.dead(INVALID, "nil where it may not be", edit("a.xcu", "<value>true", "<value xsi:nil='true'>")),
        OWN.dead(INVALID, "another type", edit("a.xcu", "'Count'", "'Count' oor:type='xs:long'")),
        OWN.works("a whole number with a point", edit("a.xcu", ">2<", ">2.0<")),
        OWN.dead(MISREAD, "a word for a number", edit("a.xcu", ">2<", ">two<")),
        OWN.dead(MISREAD, "commas in a list", edit("a.xcu", "a b", "a,b")),
        OWN.dead(MISREAD, "a line break in a list", edit("a.xcu", "a b", "a\nb")),
        OWN.dead(MISREAD, "languages without their prefix", |oxt, _| {
            oxt.replace("a.xcu", "xml:lang='de'", "lang='de'").replace("a.xcu", "xml:lang='en-US'", "lang='en-US'")
        }),
        DICTIONARY.sound(),
        DICTIONARY.works("a line break after its locations", edit("a.xcu", "w.dic", "w.dic\n")),
        DICTIONARY.dead(MISREAD, "two spaces between its locations", edit("a.xcu", "w.aff ", "w.aff  ")),
    ]
}

/// Which of two extensions wins is not fixed, so a probe asks for what both want.
#[rustfmt::skip]
fn several() -> Vec<Case> {
    let both_menus = "{menu_entry(tag), menu_entry(tag + '2') if tag + '2' in setting('/org.openoffice.Office.Addons/AddonUI/AddonMenu').ElementNames else None} \
                      == {'.uno:About', '.uno:Save'}";
    let unchanged = |oxt, _: &str| oxt;
    vec![
        HOST.works("set by another extension", unchanged).beside(|tag| guest(tag, "Count")),
        HOST.dead(UNKNOWN, "misspelt by another extension", unchanged).beside(|tag| guest(tag, "Cuont")),
        HOST.works("the same in both", unchanged).beside(|tag| with_schema(guest(tag, "Count"), tag)),
        HOST.dead("warning duplicate-schema", "different in each", edit("a.xcs", "'List'", "'Items'"))
            .beside(|tag| with_schema(guest(tag, "Count"), tag))
            .probed_by("{'List', 'Items'} <= set(own(tag, 'Main').ElementNames)"),
        OWN.works("one value in both", edit("a.xcu", ">2<", ">3<")).beside(|tag| guest(tag, "Count")).probed_by(HOST.probe),
        OWN.dead(CONFLICTING, "two lists", unchanged).beside(|tag| guest(tag, "List"))
            .probed_by("{'a', '3'} <= set(own(tag, 'Main/List'))"),
        OWN.dead(CONFLICTING, "a value twice", edit("a.xcu", "<prop oor:name='List'", "<prop oor:name='Count'><value>3</value></prop><prop oor:name='List'")),
        MENU.works("beside one of another name", unchanged).probed_by(both_menus)
            .beside(|tag| Oxt::new(&format!("{tag}2"), "1").file("a.xcu", data(ADDONS, &menu_entry(&format!("{tag}2"), ".uno:Save")))),
        MENU.dead(CONFLICTING, "beside one of its name", unchanged).probed_by(both_menus)
            .beside(|tag| Oxt::new(&format!("{tag}2"), "1").file("a.xcu", data(ADDONS, &menu_entry(tag, ".uno:Save")))),
        MENU.dead(CONFLICTING, "its name twice", |oxt, tag| {
            oxt.file("a.xcu", data(ADDONS, &(menu_entry(tag, ".uno:About") + &menu_entry(tag, ".uno:Save"))))
        }),
    ]
}

#[rustfmt::skip]
fn the_offices_own() -> Vec<Case> {
    vec![
        PATH.sound(),
        PATH.works("replaced", edit("a.xcu", "'Template' oor:op='fuse'", "'Template' oor:op='replace'")).finding("note office-setting-dropped").alone(),
        PATH.dead(IGNORED, "finalized", edit("a.xcu", "'Template'", "'Work'"))
            .probed_by("any(tag in name for name in setting('/org.openoffice.Office.Paths/Paths/Work/InternalPaths').ElementNames)"),
        PATH.dead(IGNORED, "mandatory", edit("a.xcu", "'Template' oor:op='fuse'", "'Gallery' oor:op='remove'"))
            .probed_by("'Gallery' not in setting('/org.openoffice.Office.Paths/Paths').ElementNames"),
        PATH.stops(VITAL, "the interface's, replaced", edit("a.xcu", "'Template' oor:op='fuse'", "'UIConfig' oor:op='replace'")),
        FILTER.sound(),
        FILTER.works("another one, fused", edit("a.xcu", "writer8", "Text")).probed_by("stores_as('Text')"),
        FILTER.dead("warning office-setting-dropped", "another one, replaced", edit("a.xcu", "'writer8' oor:op='fuse'", "'MS Word 97' oor:op='replace'"))
            .probed_by("stores_as('MS Word 97')"),
        FILTER.stops(VITAL, "replaced", edit("a.xcu", "'fuse'", "'replace'")),
    ]
}
