//! XSLT filters and their types.

use super::super::case::{Case, Subject};
use super::{WRITER, edit, nodes, props};
use crate::support::*;

fn detection(component: &str, body: &str) -> String {
    xcu(component, body).replace(".Office'", ".TypeDetection'")
}

fn with_filter(tag: &str, flag: &str, output: &str) -> Oxt {
    let settings = props(&[
        ("Type", tag),
        ("DocumentService", WRITER),
        ("FilterService", "com.sun.star.comp.Writer.XmlFilterAdaptor"),
        ("Flags", &format!("{flag} ALIEN 3RDPARTYFILTER")),
    ]) + "\n<prop oor:name='UserData'><value oor:separator=','>com.sun.star.documentconversion.XSLTFilter,,\
          com.sun.star.comp.Writer.XMLOasisImporter,com.sun.star.comp.Writer.XMLOasisExporter,\
          %origin%/a.xsl,%origin%/a.xsl</value></prop>";
    let kind = props(&[
        ("Extensions", tag),
        ("URLPattern", ""),
        ("PreferredFilter", tag),
        ("DetectService", "com.sun.star.comp.filters.XMLFilterDetect"),
        ("ClipboardFormat", &format!("doctype:{tag}")),
    ]);
    let stylesheet = format!(
        "<x:stylesheet version='1.0' xmlns:x='http://www.w3.org/1999/XSL/Transform'>{output}</x:stylesheet>"
    );
    Oxt::new(tag, "1")
        .file(
            "a.xcu",
            detection("Filter", &nodes(&format!("Filters +{tag}"), &settings)),
        )
        .item(
            "configuration-data",
            "b.xcu",
            detection("Types", &nodes(&format!("Types +{tag}"), &kind)),
        )
        .file("a.xsl", stylesheet)
}

const EXPORT: Subject = Subject {
    name: "export filter",
    make: |tag| {
        with_filter(
            tag,
            "EXPORT",
            &format!("<x:output method='text'/><x:template match='/'>{tag}</x:template>"),
        )
    },
    probe: "exports(tag)",
};

const IMPORT: Subject = Subject {
    name: "import filter",
    make: |tag| {
        let document = format!(
            "<x:template match='/'><office:document xmlns:office='urn:oasis:names:tc:opendocument:xmlns:office:1.0' \
             xmlns:text='urn:oasis:names:tc:opendocument:xmlns:text:1.0'><office:body><office:text>\
             <text:p>{tag}</text:p></office:text></office:body></office:document></x:template>"
        );
        with_filter(tag, "IMPORT", &document)
    },
    probe: "imports(tag)",
};

fn with_pattern(pattern: &'static str) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, _| {
        oxt.replace(
            "b.xcu",
            "<value></value>",
            &format!("<value>{pattern}</value>"),
        )
    }
}

/// Adds a second stylesheet, `b.xsl`, and an import to the first.
fn importing(href: &str, oxt: Oxt) -> Oxt {
    let whole = oxt.text("a.xsl");
    oxt.replace(
        "a.xsl",
        "<x:output",
        &format!("<x:import href='{href}'/><x:output"),
    )
    .file("b.xsl", whole)
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    const BROKEN: &str = "warning broken-filter";
    const FATAL: &str = "error fatal-filter";
    vec![
        EXPORT.sound(),
        EXPORT.works("a pattern of its own", with_pattern("private:example/*")),
        EXPORT.dead("warning missing-service", "no such service", edit("Adaptor", "Adapter")),
        EXPORT.dead("warning missing-service", "no such exporter", edit("XMLOasisExporter", "XmlOasisExporter")),
        EXPORT.dead(BROKEN, "no such module", edit("TextDocument", "Document")),
        EXPORT.works("no such type", edit(">TAG<", ">TAGs<")),
        EXPORT.dead(BROKEN, "a malformed stylesheet", |oxt, _| oxt.replace("a.xsl", "</x:template>", "")),
        EXPORT.dead(BROKEN, "a stylesheet in another namespace", |oxt, _| oxt.replace("a.xsl", "XSL/Transform", "xsl/transform")),
        EXPORT.works("a stylesheet that imports another", |oxt, _| importing("b.xsl", oxt)),
        EXPORT.dead(BROKEN, "a stylesheet that imports an absent one", |oxt, _| importing("common.xsl", oxt)),
        EXPORT.dead("warning missing-origin-file", "a relative stylesheet", edit("%origin%/a.xsl<", "a.xsl<")),
        EXPORT.dead(BROKEN, "flags in lower case", edit("EXPORT", "Export")),
        EXPORT.dead(BROKEN, "not flagged as an extension's", edit(" 3RDPARTYFILTER", "")),
        EXPORT.dead(BROKEN, "the stylesheet one place early", edit(",%origin%/a.xsl<", "<")),
        EXPORT.stops(FATAL, "no separator", edit(" oor:separator=','", "")),
        EXPORT.stops(FATAL, "a pattern for all", with_pattern("*")),
        IMPORT.sound(),
        IMPORT.works("no such type, and one that prefers it", edit(">TAG<", ">TAGs<")),
        IMPORT.dead(BROKEN, "no such type", |oxt, tag| {
            let preferred = props(&[("PreferredFilter", tag)]);
            edit(">TAG<", ">TAGs<")(oxt, tag).replace("b.xcu", &preferred, "")
        }),
        IMPORT.stops(FATAL, "no such importer", edit("XMLOasisImporter", "XmlOasisImporter")),
        IMPORT.stops(FATAL, "a pattern for the office's documents", with_pattern("*.odt")),
    ]
}
