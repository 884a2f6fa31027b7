//! Two extensions, `First` and `Second`. Each names its part after itself, until the first takes
//! the second's name.

use super::*;

pub const ACTIVE: Subject = Subject {
    name: "active component",
    make: |tag| active(tag, "First"),
    probe: "Bundled(tag).jobs() == 1",
};

pub const PASSIVE: Subject = Subject {
    name: "passive component",
    make: |tag| passive(tag, "First"),
    probe: "Bundled(tag).jobs() == 1",
};

const LIBRARY: Subject = Subject {
    name: "library",
    make: |tag| library(tag, "First"),
    probe: "Bundled(tag).macros() == 2",
};

const SCHEMA: Subject = Subject {
    name: "schema",
    make: |tag| schema(tag, "First"),
    probe: "Bundled(tag).schemas() == 2",
};

const DICTIONARY: Subject = Subject {
    name: "dictionary",
    make: |tag| dictionary(tag, "First", "DE"),
    probe: "Bundled(tag).dictionaries() == 2",
};

fn extension(tag: &str, part: &str) -> Oxt {
    Oxt::new(&format!("{tag}.{part}"), "1")
}

fn job(tag: &str, part: &str) -> String {
    format!(
        "import unohelper\nfrom com.sun.star.task import XJob\n\
         class Job(unohelper.Base, XJob):\n\
         \tdef __init__(self, context): pass\n\
         \tdef execute(self, arguments): return '{part}'\n\
         g_ImplementationHelper = unohelper.ImplementationHelper()\n\
         g_ImplementationHelper.addImplementation(Job, '{part}{tag}', ('org.example.{tag}.{part}',))\n"
    )
}

fn active(tag: &str, part: &str) -> Oxt {
    extension(tag, part).item("uno-component;type=Python", "a.py", job(tag, part))
}

fn passive(tag: &str, part: &str) -> Oxt {
    extension(tag, part)
        .passive(&format!("{part}{tag}"))
        .replace("a.components", "Service", &format!("{tag}.{part}"))
        .file("a.py", job(tag, part))
}

fn library(tag: &str, part: &str) -> Oxt {
    let name = format!("{part}{tag}");
    let module = format!(
        "<script:module xmlns:script='http://openoffice.org/2000/script' script:name='{part}' \
         script:language='StarBasic'>Function Answer\nAnswer = \"{part}\"\nEnd Function</script:module>"
    );
    extension(tag, part)
        .library(&name)
        .replace(&format!("{name}/script.xlb"), "Main", part)
        .without(&format!("{name}/Main.xba"))
        .file(&format!("{name}/{part}.xba"), module)
}

fn schema(tag: &str, part: &str) -> Oxt {
    let schema = format!(
        "<oor:component-schema xmlns:oor='http://openoffice.org/2001/registry' \
         xmlns:xs='http://www.w3.org/2001/XMLSchema' oor:package='org.example' oor:name='{part}{tag}'>\n\
         <component><group oor:name='{part}'><prop oor:name='Value' oor:type='xs:string'>\
         <value>{part}</value></prop></group></component></oor:component-schema>"
    );
    extension(tag, part).item("configuration-schema", "a.xcs", schema)
}

fn dictionary(tag: &str, part: &str, country: &str) -> Oxt {
    let rest = format!(
        "<prop oor:name='Format'><value>DICT_SPELL</value></prop>\
         <prop oor:name='Locales'><value>{tag}-{country}</value></prop><prop"
    );
    extension(tag, part)
        .dictionary(&format!("{part}{tag}"))
        .replace("a.xcu", "<prop", &rest)
        .file("w.aff", "SET UTF-8\n")
}

fn as_the_second(mut oxt: Oxt, tag: &str) -> Oxt {
    let (old, new) = (format!("First{tag}"), format!("Second{tag}"));
    for content in oxt.files.values_mut() {
        *content = String::from_utf8_lossy(content).replace(&old, &new).into();
    }
    oxt.moved(&old, &new)
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    const FATAL: &str = "error duplicate-implementation";
    const BOTH: &str = "Bundled(tag).jobs() == 2";
    let (other_active, other_passive) = (|tag: &str| active(tag, "Second"), |tag: &str| passive(tag, "Second"));
    let (other_library, other_schema) = (|tag: &str| library(tag, "Second"), |tag: &str| schema(tag, "Second"));
    let other_dictionary = |tag: &str| dictionary(tag, "Second", "FR");
    let twice = |media_type| move |oxt: Oxt, _: &str| oxt.clone().item(media_type, "b.components", oxt.text("a.components"));
    vec![
        stops("error duplicate-identifier", "beside the same identifier", |oxt| oxt).beside(|tag| Oxt::new(tag, "2")),
        works("beside another identifier", |oxt| oxt).beside(|tag| extension(tag, "Second")),

        PASSIVE.stops(FATAL, "named as a passive one", as_the_second).beside(other_passive),
        PASSIVE.works("beside a passive one", |oxt, _| oxt).beside(other_passive).probed_by(BOTH),
        PASSIVE.stops(FATAL, "named as an active one", as_the_second).beside(other_active),
        PASSIVE.works("beside an active one", |oxt, _| oxt).beside(other_active).probed_by(BOTH),
        PASSIVE.stops(FATAL, "in two files", twice("uno-components")),
        PASSIVE.works("in a file for each system", move |oxt, tag| twice("uno-components;platform=Windows")(oxt.replace(MANIFEST, "uno-components", "uno-components;platform=Linux"), tag)),
        PASSIVE.stops(FATAL, "listed in two spellings", |oxt, _| oxt.entry("uno-components", "./a.components")),
        PASSIVE.works("listed twice alike", |oxt, _| oxt.entry("uno-components", "a.components")),
        ACTIVE.dead("warning duplicate-implementation", "named as another", as_the_second).beside(other_active).probed_by("Bundled(tag).jobs() != 1"),
        ACTIVE.works("beside another", |oxt, _| oxt).beside(other_active).probed_by(BOTH),

        LIBRARY.sound().beside(other_library),
        LIBRARY.dead("warning duplicate-library", "named as another", as_the_second).beside(other_library).probed_by("Bundled(tag).macros() != 1"),
        SCHEMA.sound().beside(other_schema),
        SCHEMA.dead("warning duplicate-schema", "named as another", as_the_second).beside(other_schema).probed_by("Bundled(tag).schemas() != 1"),
        DICTIONARY.sound().beside(other_dictionary),
        DICTIONARY.dead("warning duplicate-dictionary", "named as another", as_the_second).beside(other_dictionary).probed_by("Bundled(tag).dictionaries() != 1"),
    ]
}
