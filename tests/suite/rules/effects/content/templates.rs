//! Templates on the path, and default ones.

use super::super::case::{Case, Effect, Subject};
use super::super::references::{nodes, props};
use super::{on_path, zipped};
use crate::support::*;

const TYPE: &str = "application/vnd.oasis.opendocument.text-template";

/// A document whose text is the tag.
fn xml(root: &str, tag: &str) -> String {
    format!(
        "<?xml version='1.0'?><office:{root} xmlns:office='urn:oasis:names:tc:opendocument:xmlns:office:1.0' \
         xmlns:text='urn:oasis:names:tc:opendocument:xmlns:text:1.0' office:version='1.2' \
         office:mimetype=\"application/vnd.oasis.opendocument.text\">\
         <office:body><office:text><text:p>{tag}</text:p></office:text></office:body></office:{root}>"
    )
}

type Parts = Vec<(String, String)>;

fn parts(tag: &str) -> Parts {
    let manifest = format!(
        "<manifest:manifest xmlns:manifest='urn:oasis:names:tc:opendocument:xmlns:manifest:1.0' manifest:version='1.2'>\
         <manifest:file-entry manifest:full-path='/' manifest:version='1.2' manifest:media-type='{TYPE}'/>\
         <manifest:file-entry manifest:full-path='content.xml' manifest:media-type='text/xml'/></manifest:manifest>"
    );
    vec![
        ("mimetype".into(), TYPE.into()),
        ("content.xml".into(), xml("document-content", tag)),
        (MANIFEST.into(), manifest),
    ]
}

pub fn letter(tag: &str) -> Vec<u8> {
    zipped(&parts(tag))
}

const TEMPLATE: Subject = Subject {
    name: "template",
    make: |tag| on_path(tag, "Template").file(&format!("more/Letters/{tag}.ott"), letter(tag)),
    probe: "template_opens(tag)",
};

fn holding(content: impl Fn(&str) -> Vec<u8>) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, tag| oxt.file(&format!("more/Letters/{tag}.ott"), content(tag))
}

fn rezipped(change: fn(&mut Parts)) -> impl Fn(Oxt, &str) -> Oxt {
    holding(move |tag| {
        let mut parts = parts(tag);
        change(&mut parts);
        zipped(&parts)
    })
}

pub fn with_default(tag: &str, document: &str, url: &str) -> Oxt {
    let value = props(&[("ooSetupFactoryTemplateFile", url)]);
    let body = nodes(&format!("Office Factories com.sun.star.{document}"), &value);
    let setup = xcu("Setup", &body).replace("org.openoffice.Office", "org.openoffice");
    (Oxt::new(tag, "1").file("a.xcu", setup)).file("letter.ott", letter(tag))
}

/// Each case takes another kind of document, so that they can share an office.
const DEFAULT: Subject = Subject {
    name: "default template",
    make: |tag| {
        let url = format!("vnd.sun.star.extension://org.example.{tag}/letter.ott");
        with_default(tag, "text.TextDocument", &url)
    },
    probe: "text_from('private:factory/swriter') == tag",
};

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    const BROKEN: &str = "warning broken-template";
    const BLANK: &str = "warning default-template";
    vec![
        TEMPLATE.sound(),
        TEMPLATE.works("no mimetype", rezipped(|parts| _ = parts.remove(0))),
        TEMPLATE.works("flat XML", holding(|tag| xml("document", tag).into())),
        TEMPLATE.works("by the office's language", |oxt, _| oxt.replace("a.xcu", "more", "$(vlang)").moved("more", "en-US")),
        TEMPLATE.dead(BROKEN, "zipped from too high", rezipped(|parts| parts.iter_mut().for_each(|part| part.0.insert_str(0, "letter/")))),
        TEMPLATE.dead(BROKEN, "no manifest", rezipped(|parts| _ = parts.pop())),
        TEMPLATE.dead(BROKEN, "a line end in the mimetype", rezipped(|parts| parts[0].1.push('\n'))),
        TEMPLATE.dead(BROKEN, "a file that is not listed", rezipped(|parts| parts.push((".DS_Store".into(), "x".into())))),
        TEMPLATE.dead(BROKEN, "a bare ampersand", holding(|_| letter("Smith & Sons"))),
        TEMPLATE.dead(BROKEN, "cut short", holding(|tag| letter(tag)[..400].to_vec())),
        TEMPLATE.dead(BROKEN, "no document", holding(|_| b"404: Not Found".to_vec())),
        TEMPLATE.dead("warning unread-path", "too deep", |oxt, _| oxt.moved("more/Letters", "more/en-US/Letters")),
        DEFAULT.sound(),
        DEFAULT.dead(BLANK, "by its origin", |_, tag| with_default(tag, "text.WebDocument", "%origin%/letter.ott"))
            .probed_by("text_from('private:factory/swriter/web') == tag").since((25, 2), Effect::Works),
        DEFAULT.dead(BLANK, "a relative path", |_, tag| with_default(tag, "text.GlobalDocument", "letter.ott"))
            .probed_by("text_from('private:factory/swriter/GlobalDocument') == tag"),
    ]
}
