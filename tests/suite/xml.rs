//! The two descriptors go through different parsers, and oxtpack agrees with each.

use crate::support::*;

/// A name, a change to a sound descriptor, and whether the office then reads it: as a
/// description, and as a manifest.
type Variant = (&'static str, fn(String) -> Vec<u8>, bool, bool);

fn declared(encoding: &str, text: &str) -> String {
    format!("<?xml version=\"1.0\" encoding=\"{encoding}\"?>\n{text}")
}

/// Puts bytes just before the root's end tag.
fn inside(text: &str, content: impl AsRef<[u8]>) -> Vec<u8> {
    let (head, tail) = text.split_at(text.rfind("</").unwrap());
    [head.as_bytes(), content.as_ref(), tail.as_bytes()].concat()
}

#[rustfmt::skip]
const VARIANTS: &[Variant] = &[
    ("bom", |it| format!("\u{feff}{it}").into(), true, true),
    ("crlf", |it| it.replace('\n', "\r\n").into(), true, true),
    ("utf16", |it| utf16(&format!("\u{feff}{}", declared("UTF-16", &it))), true, true),
    ("utf16-no-bom", |it| utf16(&declared("UTF-16", &it)), true, true),
    ("latin1", |it| inside(&declared("ISO-8859-1", &it), b"<!-- \xe4 -->"), true, true),
    ("xml-1-1", |it| format!("<?xml version=\"1.1\"?>{it}").into(), true, true),
    ("absent-dtd", |it| inside(&format!("<!DOCTYPE a SYSTEM 'absent.dtd'>{it}"), "&nbsp;"), true, true),
    ("cdata", |it| inside(&it, "<![CDATA[ <&> ]]><?pi a?>"), true, true),
    ("one-line-1252", |it| declared("windows-1252", &it).replace('\n', "").into(), true, true),
    ("windows-1252", |it| declared("windows-1252", &it).into(), true, false),
    ("latin2", |it| declared("ISO-8859-2", &it).into(), true, false),
    ("utf8-label", |it| declared("utf8", &it).into(), true, false),
    ("utf16-as-utf8", |it| utf16(&format!("\u{feff}{}", declared("UTF-8", &it))), true, false),
    ("entity", |it| inside(&format!("<!DOCTYPE a [<!ENTITY e 'x'>]>{it}"), "&e;"), true, false),
    ("final-nul", |it| format!("{it}\0").into(), true, false),
    ("xml-2", |it| format!("<?xml version=\"2.0\"?>{it}").into(), false, true),
    ("space-first", |it| format!(" {}", declared("UTF-8", &it)).into(), false, false),
    ("comment-first", |it| format!("<!-- -->{}", declared("UTF-8", &it)).into(), false, false),
    ("text-after", |it| format!("{it}x").into(), false, false),
    ("second-root", |it| format!("{it}<a/>").into(), false, false),
    ("empty", |_| Vec::new(), false, false),
    ("truncated", |it| it[..it.rfind("</").unwrap()].into(), false, false),
    ("bare-ampersand", |it| inside(&it, "a & b"), false, false),
    ("nbsp", |it| inside(&it, "&nbsp;"), false, false),
    ("less-in-value", |it| inside(&it, "<a b='<'/>"), false, false),
    ("unquoted", |it| inside(&it, "<a b=c/>"), false, false),
    ("repeated", |it| inside(&it, "<a b='' b=''/>"), false, false),
    ("unspaced", |it| inside(&it, "<a b=''c=''/>"), false, false),
    ("mismatched", |it| inside(&it, "<a></b>"), false, false),
    ("dashes", |it| inside(&it, "<!-- a -- b -->"), false, false),
    ("cdata-end", |it| inside(&it, "]]>"), false, false),
    ("invalid-utf8", |it| inside(&it, b"<!-- \xe4 -->"), false, false),
    ("control", |it| inside(&it, "\x01"), false, false),
    ("control-reference", |it| inside(&it, "&#1;"), false, false),
    ("unknown-encoding", |it| declared("nonsense", &it).into(), false, false),
    ("utf8-as-utf16", |it| declared("UTF-16", &it).into(), false, false),
];

/// The directories that offices from some series on no longer read.
const REFUSED_SINCE: &[(&str, Series)] = &[("m-xml-2", (25, 2))];

/// Returns the directories of the variants that 7.4 reads.
fn lay_out(sandbox: &Sandbox) -> Vec<String> {
    let mut readable = Vec::new();
    for &(variant, change, as_description, as_manifest) in VARIANTS {
        for (kind, path, is_read) in [
            ("d", DESCRIPTION, as_description),
            ("m", MANIFEST, as_manifest),
        ] {
            let name = format!("{kind}-{variant}");
            let oxt = Oxt::new(&name, "1");
            let changed = change(oxt.text(path));
            sandbox.add(
                &format!("root/share/extensions/{name}/"),
                &oxt.file(path, changed),
            );
            readable.extend(is_read.then_some(name));
        }
    }
    readable.sort();
    readable
}

#[test]
fn oxtpack_reads_exactly_these() {
    let sandbox = Sandbox::new();
    let readable = lay_out(&sandbox);
    let report = sandbox.json(1, "check root/share/extensions");
    let refused = fields(&report["findings"], &["source", "rule"]);
    for name in sandbox.list("root/share/extensions") {
        let rule = if name.starts_with('d') {
            "malformed-description"
        } else {
            "malformed-manifest"
        };
        let is_refused = refused.contains(&format!("root/share/extensions/{name} {rule}"));
        assert_eq!(!is_refused, readable.contains(&name), "{name}");
    }
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_the_office_reads_exactly_these() {
    let sandbox = Sandbox::new();
    let mut readable = lay_out(&sandbox);
    for &(name, since) in REFUSED_SINCE {
        readable.retain(|it| it != name || OFFICE.series() < since);
    }
    let office = Office::new(&sandbox, "root");
    office.start();
    assert_eq!(office.registered(), readable);
}

#[test]
fn a_fault_is_shown_on_its_line() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound().with("\t<name>Ärger & Co</name>"));
    let expected = "\
error[malformed-description]: `description.xml` is malformed: `&` must be written `&amp;`
 --> a.oxt/description.xml:4:14
  |
4 |  <name>Ärger & Co</name>
  |              ^^^^
";
    sandbox
        .run("oxtpack check a.oxt")
        .exits(1)
        .says(expected)
        .says("= help: correct the XML");
}
