//! Content whose effect no probe sees, or that would need an office to itself.

use super::super::references::{nodes, props, with_tool};
use super::templates::{letter, with_default};
use super::themes::{colour_theme, icons};
use super::{on_path, zipped};
use crate::support::*;

fn default_at(name: &str, url: &str) -> Oxt {
    with_default(name, "text.TextDocument", url)
}

fn palette(name: &str, file: &str, content: &str) -> Oxt {
    on_path(name, "Palette").file(&format!("more/{file}"), content)
}

fn service(name: &str, component: &str, set: &str, property: (&str, &str)) -> Oxt {
    let body = nodes(
        &format!("{set} +org.example.{name}.Tool"),
        &props(&[property]),
    );
    with_tool(name).file("a.xcu", xcu(component, &body))
}

fn grammar(name: &str, locales: &str) -> Oxt {
    service(
        name,
        "Linguistic",
        "ServiceManager GrammarCheckers",
        ("Locales", locales),
    )
}

fn handler(name: &str, pattern: &str) -> Oxt {
    service(
        name,
        "ProtocolHandler",
        "HandlerSet",
        ("Protocols", pattern),
    )
}

fn addons(sets: &[(&str, &[(&str, &str)])]) -> Oxt {
    let set = |(path, values): &(&str, &[_])| nodes(path, &props(values));
    let body = nodes("AddonUI", &String::from_iter(sets.iter().map(set)));
    Oxt::sound().file("a.xcu", xcu("Addons", &body))
}

#[test]
#[rustfmt::skip]
fn each_gets_just_its_findings() {
    const ABOUT: &[(&str, &str)] = &[("URL", ".uno:About"), ("Title", "About")];
    let font = || Oxt::sound().file("fonts/House.ttf", "glyphs");
    let icon = |command, small| addons(&[
        ("Images +a", &[("URL", command)]),
        ("Images +a UserDefinedImages", &[("ImageSmallURL", small), ("ImageBigURL", "%origin%/gone.png")]),
    ]).file("a.png", "");
    let two_paths = nodes("Paths", &(nodes("Template InternalPaths +%origin%/more", "") + &nodes("Gallery InternalPaths +%origin%/gone", "")));
    let active = xcu("Linguistic", &nodes("General DictionaryList", &props(&[("ActiveDictionaries", "ours.dic")])));
    let cases: Vec<(&str, Vec<Oxt>, &[&str])> = vec![
        ("a default in the installation", vec![default_at("a", "$(inst)/share/extensions/a/letter.ott")], &[]),
        ("a misspelt default", vec![default_at("a", "$(inst)/share/extensions/a/leter.ott")], &["warning default-template"]),
        ("another extension's default", vec![default_at("a", "$(inst)/share/extensions/b/memo.ott"), Oxt::new("b", "1").file("memo.ott", letter("b"))], &[]),
        ("a default on its author's machine", vec![default_at("a", "file:///home/me/letter.ott")], &["warning default-template"]),
        ("a default on a share", vec![default_at("a", "file:///srv/memo.ott")], &["note default-template"]),
        ("a broken default", vec![default_at("a", "vnd.sun.star.extension://org.example.a/letter.ott").file("letter.ott", "")], &["warning broken-template"]),
        ("two defaults", ["a", "b"].map(|name| default_at(name, &format!("$(inst)/share/extensions/{name}/letter.ott"))).into(), &["warning conflicting-setting"]),
        ("a template of Word", vec![on_path("a", "Template").file("more/a.dotx", zipped(&[("[Content_Types].xml", "")]))], &[]),
        ("AutoText from too high", vec![on_path("a", "AutoText").file("more/a.bau", zipped(&[("a/BlockList.xml", "")]))], &["warning broken-template"]),
        ("a folder that is left over", vec![Oxt::sound().file("a.xcu", xcu("Paths", &two_paths)).file("more/a.ott", letter("a"))], &["note missing-origin-file"]),
        ("the user's words switched off", vec![Oxt::sound().file("a.xcu", active)], &["warning inactive-word-list"]),
        ("a word list named as the office's", vec![on_path("a", "Dictionary").file("more/technical.dic", "OOoUserDict1\n---\n")], &["warning broken-word-list"]),
        ("sound palettes", vec![palette("a", "a.gpl", "GIMP Palette\n0 0 0 Ink\n").file("more/b.soc", "<ooo:color-table/>")], &[]),
        ("a palette with no header", vec![palette("a", "a.gpl", "0 0 0 Ink\n")], &["warning broken-palette"]),
        ("a malformed palette", vec![palette("a", "a.soc", "<ooo:color-table>")], &["warning broken-palette"]),
        ("two palettes of one name", vec![palette("a", "a.gpl", "GIMP Palette"), palette("b", "a.gpl", "GIMP Palette\n")], &["warning rival-content"]),
        ("icons under another name", vec![on_path("a", "Iconset").file("more/dots.zip", icons("cmd"))], &["warning broken-icon-theme"]),
        ("icons on no path", vec![Oxt::sound().file("images_dots.zip", icons("cmd"))], &["warning broken-icon-theme"]),
        ("colours for an office of any version", vec![colour_theme("a", &["Light", "Dark"])], &["warning colourless-theme"]),
        ("a font", vec![font()], &["warning unloaded-font"]),
        ("a font for a page", vec![font().file("help.css", "src: url(fonts/House.ttf)")], &[]),
        ("a font for code", vec![font().file("draw.py", "load(name + '.ttf')")], &[]),
        ("two grammar checkers", vec![grammar("a", "en-US"), grammar("b", "de-DE en-us")], &["warning rival-service"]),
        ("two for other locales", vec![grammar("a", "en-US"), grammar("b", "en-GB")], &[]),
        ("two handlers", vec![handler("a", "org.example:*"), handler("b", "org.example:*")], &["warning rival-service"]),
        ("only a toolbar", vec![addons(&[("OfficeToolBar +a +m1", ABOUT)])], &["note toolbar-only"]),
        ("a toolbar and a tab", vec![addons(&[("OfficeToolBar +a +m1", ABOUT), ("OfficeNotebookBar +a +m1", ABOUT)])], &[]),
        ("an icon in one size", vec![icon(".uno:About", "%origin%/a.png")], &["note missing-origin-file"]),
        ("an icon in none", vec![icon(".uno:About", "")], &["warning missing-origin-file"]),
        ("an icon for no entry", vec![icon("org.example:old", "")], &["note missing-origin-file"]),
    ];
    let (mut transcript, mut wrong) = (Transcript::default(), Vec::new());
    for (title, extensions, expected) in cases {
        let sandbox = Sandbox::new();
        for (index, oxt) in extensions.iter().enumerate() {
            sandbox.add(&format!("in/{index}.oxt"), oxt);
        }
        let found = findings(&sandbox.json(0, "check in"));
        if found != expected {
            wrong.push(format!("{title}: {found:?}"));
        } else if !found.is_empty() {
            transcript.add(title, &sandbox.run("oxtpack check in --verbose"));
        }
    }
    assert_eq!(wrong, [""; 0]);
    insta::assert_snapshot!(transcript);
}
