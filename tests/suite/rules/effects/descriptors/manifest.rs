//! The manifest.

use super::sets::{ACTIVE, PASSIVE};
use super::*;

fn typed(media_type: &'static str) -> impl Edit {
    move |oxt: Oxt| oxt.replace(MANIFEST, "configuration-data", media_type)
}

/// Gives the setting's file a name, and lists it under a URL.
fn named(name: &'static str, url: &'static str) -> impl Edit {
    move |oxt: Oxt| {
        oxt.moved("a.xcu", name)
            .replace(MANIFEST, "'a.xcu'", &format!("'{url}'"))
    }
}

/// Moves the setting to a file that is not listed, and leaves an empty one in its place.
fn left_out(name: &'static str) -> impl Edit {
    move |oxt: Oxt| oxt.moved("a.xcu", name).file("a.xcu", xcu("Addons", ""))
}

fn nested(oxt: Oxt) -> Oxt {
    let inner = identified(oxt.clone(), "org.example.inner").zip();
    oxt.file("a.xcu", xcu("Addons", ""))
        .item("package-bundle", "b.oxt", inner)
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    const NO_TYPES: &[u8] = b"UNOIDL\xff\0\x10\0\0\0\0\0\0\0";
    let types = |name| move |oxt: Oxt| oxt.item("uno-typelibrary;type=RDB", name, NO_TYPES);
    let spaced = |url| move |oxt: Oxt, _: &str| oxt.moved("a.comp", "a b.comp").replace(MANIFEST, "a.comp", url);
    vec![
        hidden("error missing-manifest", "meta-inf in lower case", |oxt| oxt.moved("META-INF", "meta-inf")),
        inert("error missing-manifest", "Manifest.xml with a capital", |oxt| oxt.moved(MANIFEST, "META-INF/Manifest.xml")),
        inert("error malformed-manifest", "a manifest with no end", |oxt| oxt.replace(MANIFEST, "</manifest:manifest>", "")),
        works("a manifest of XML 2.0", |oxt| oxt.replace(MANIFEST, "<manifest:manifest ", "<?xml version='2.0'?><manifest:manifest "))
            .finding("note manifest-xml-version").since((25, 2), Effect::Dead),
        works("an undeclared manifest prefix", |oxt| oxt.replace(MANIFEST, "xmlns:manifest", "xmlns:other")),
        inert("warning nothing-to-register", "an entry for Windows", typed("configuration-data;platform=Windows")),
        works("an entry for two platforms", typed("Configuration-Data ; platform=\"Windows, Linux_X86_64\"")),
        inert("warning skipped-entry", "a misspelt media type", typed("configuration_data")),
        works("a misspelt type of a description", |oxt| oxt.item("package-bundle- description", "a.txt", "A")).finding("note skipped-entry"),
        ACTIVE.works("an entry for components that are not there", |oxt, _| oxt.entry("uno-components", "gone.components")).finding("note missing-file"),
        inert("warning skipped-entry", "a stray semicolon", typed("configuration-data;")),
        inert("warning skipped-entry", "platforms without quotes", typed("configuration-data;platform=Linux,Windows")),
        inert("warning skipped-entry", "a foreign media type", |oxt| oxt.replace(MANIFEST, "application/vnd.sun.star.configuration-data", "text/xml")),
        inert("warning skipped-entry", "full-path without its prefix", |oxt| oxt.replace(MANIFEST, "manifest:full-path", "full-path")),
        inert("warning skipped-entry", "a nested extension", nested),
        ACTIVE.dead("warning skipped-entry", "a parameter and no type", |oxt, _| oxt.replace(MANIFEST, "type=Python", "platform=Linux")),
        ACTIVE.works("no parameter", |oxt, _| oxt.replace(MANIFEST, ";type=Python", "")),
        inert("warning platform-parameter", "an entry for all", typed("configuration-data;platform=all")),
        works("an entry for a system", typed("configuration-data;platform=linux")),
        inert("warning unlisted-file", "not listed", left_out("b.xcu")),
        inert("note unlisted-file", "not listed, in a folder of its own", left_out("spare/b.xcu")),
        inert("note unlisted-file", "listed in a comment", |oxt| left_out("b.xcu")(oxt).replace(MANIFEST, "\n", "<!-- manifest:full-path='b.xcu' -->\n")),
        works("listed second", |oxt| left_out("b.xcu")(oxt).entry("configuration-data", "b.xcu")),
        inert("warning missing-file", "listed in another letter case", named("a.xcu", "A.xcu")),
        inert("warning missing-file", "misspelt, beside the file that was meant", |oxt| {
            oxt.moved("a.xcu", "b.xcu").item("configuration-data", "c.xcu", xcu("Addons", ""))
        }),
        works("a description that is not there", |oxt| oxt.entry("package-bundle-description", "absent.txt")).finding("note missing-file"),
        works("listed with a dot", named("a.xcu", "./a.xcu")),
        inert("warning missing-file", "listed with a backslash", named("s/a.xcu", "s\\a.xcu")),
        works("listed from the top", named("s/a.xcu", "/s/a.xcu")),
        PASSIVE.dead("warning missing-file", "without its code", |oxt, _| oxt.without("a.py")),
        inert("warning unescaped-path", "a raw space", named("a b.xcu", "a b.xcu")),
        works("an escaped space", named("a b.xcu", "a%20b.xcu")),
        inert("warning unescaped-path", "a raw umlaut", named("ä.xcu", "ä.xcu")),
        works("an escaped umlaut", named("ä.xcu", "%C3%A4.xcu")),
        inert("warning unescaped-path", "a raw hash", named("a#.xcu", "a#.xcu")),
        works("an escaped hash", named("a#.xcu", "a%23.xcu")),
        PASSIVE.stops("error space-in-registry-path", "a raw space", spaced("a b.comp")),
        PASSIVE.works("an escaped space", spaced("a%20b.comp")),
        stops("error space-in-registry-path", "types with a raw space", types("a b.rdb")),
        works("types with no space", types("a.rdb")),
    ]
}
