//! For each rule that `check` can raise from the inputs alone: a mistake, and its nearest sound twin.

use crate::support::*;

/// What a real office does with the mistake. CI shows that it does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effect {
    /// It crashes, or restarts endlessly.
    Stops,
    Hides,
    RegistersNothing,
    /// It starts, and lists the extension.
    Runs,
}

pub struct Case {
    /// The severity and the rule.
    pub finding: &'static str,
    pub effect: Effect,
    pub faulty: Vec<Oxt>,
    pub sound: Vec<Oxt>,
}

fn one(finding: &'static str, effect: Effect, faulty: Oxt, sound: Oxt) -> Case {
    Case {
        finding,
        effect,
        faulty: vec![faulty],
        sound: vec![sound],
    }
}

/// Two extensions that are given the same name for something, or different ones.
fn pair(
    finding: &'static str,
    effect: Effect,
    first: fn(Oxt, &str) -> Oxt,
    second: fn(Oxt, &str) -> Oxt,
) -> Case {
    let both = |name| {
        vec![
            first(Oxt::new("a", "1"), "Same"),
            second(Oxt::new("b", "1"), name),
        ]
    };
    Case {
        finding,
        effect,
        faulty: both("Same"),
        sound: both("Other"),
    }
}

fn ok() -> Oxt {
    Oxt::sound()
}

pub fn all() -> Vec<Case> {
    [
        description(),
        fit(),
        license(),
        manifest(),
        code(),
        content(),
        sets(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

#[rustfmt::skip]
pub fn description() -> Vec<Case> {
    use Effect::*;
    let icon = || ok().with("<icon><default xlink:href='i%20a.png'/></icon>");
    let notes = |href| ok().with(&format!("<release-notes><src lang='en' xlink:href='{href}'/></release-notes>"));
    vec![
        one("error wrapped-in-folder", Hides, ok().moved("", "top/"), ok().file("top/description.xml", "")),
        one("error malformed-description", Hides, ok().with("R&D"), ok().with("R&amp;D")),
        one("error description-namespace", Hides, ok().replace(DESCRIPTION, "2006", "2007"), ok()),
        one("error missing-identifier", Runs, ok().replace(DESCRIPTION, "<identifier value", "<identifier d:value"), ok()),
        one("error missing-identifier", Runs, ok().without(DESCRIPTION), ok()),
        one("error missing-version", Runs, Oxt::new("a", ""), ok().replace(DESCRIPTION, "<version", "<version/><version")),
        one("error unsafe-identity", Stops, Oxt::new("a%b", "1"), Oxt::new("ä b", "1")),
        one("error unsafe-identity", Stops, Oxt::new("a", "1&#10;"), ok()),
        one("note reserved-identifier", Runs, ok().replace(DESCRIPTION, "org.example", "org.openoffice.legacy"), ok()),
        one("note non-numeric-version", Runs, Oxt::new("a", "1.0-beta"), Oxt::new("a", "01.0.0.0.1")),
        one("warning missing-resource", Runs, icon(), icon().file("i a.png", "")),
        one("warning missing-resource", Runs, notes("notes.txt"), notes("https://example.invalid/notes")),
        one("note update-information", Runs, ok().with("<update-information><src/></update-information>"), ok().with("<update-information/>")),
    ]
}

#[rustfmt::skip]
pub fn fit() -> Vec<Case> {
    use Effect::*;
    let bound = |name: &str, value: &str| ok().needs(&format!("<{name}-version value='{value}'/>"));
    let presenter = |version| Oxt::new("a", version).replace(DESCRIPTION, "org.example.a", "com.sun.PresenterScreen-linux_x86_64");
    vec![
        one("error unknown-platform", Hides, ok().platform("Linux_x86_64"), ok().platform(" linux_x86_64 ,,windows_x86")),
        one("error unknown-platform", Hides, ok().platform(""), ok().platform("all")),
        one("warning unknown-platform", Runs, ok().platform("linux_x86_64,macosx_x86"), ok().platform("linux_x86_64,macosx_aarch64")),
        one("error platform-mismatch", Hides, ok().platform("windows_x86_64"), ok().platform("linux_x86_64").platform("windows_x86")),
        one("error unmet-dependency", Hides, bound("l:LibreOffice-minimal", "99"), bound("l:LibreOffice-minimal", "7.4.7.2")),
        one("error unmet-dependency", Hides, bound("l:LibreOffice-maximal", "7.4.7"), bound("l:LibreOffice-maximal", "99")),
        one("error unmet-dependency", Hides, bound("OpenOffice.org-minimal", "4.2"), bound("OpenOffice.org-minimal", "4.1")),
        one("error unmet-dependency", Hides, bound("OpenOffice.org-maximal", "3"), bound("OpenOffice.org-maximal", "3").needs("<l:LibreOffice-minimal-version/>")),
        one("error unmet-dependency", Hides, presenter("1.0.3"), presenter("1.1")),
        one("error unknown-dependency", Hides, bound("LibreOffice-minimal", "4"), ok().needs("<new d:OpenOffice.org-minimal-version='3'/>")),
        one("error unknown-dependency", Hides, bound("undeclared:OpenOffice.org-minimal", "3"), bound("d:OpenOffice.org-minimal", "3")),
    ]
}

#[rustfmt::skip]
pub fn license() -> Vec<Case> {
    use Effect::*;
    const ENGLISH: &str = "<license-text lang='en' xlink:href='en.txt' license-id='en'/>";
    const GERMAN: &str = "<license-text lang='de' xlink:href='de.txt' license-id='de'/>";
    let with = |attributes, texts: &str| ok().license(attributes, texts).file("en.txt", "");
    let both = format!("{GERMAN}{ENGLISH}");
    vec![
        one("error faulty-license", Hides, with("accept-by='all'", ENGLISH), with("accept-by='admin'", ENGLISH)),
        one("error faulty-license", Hides, with("accept-by='user' suppress-if-required='true'", GERMAN), with("", GERMAN)),
        one("error faulty-license", Hides, with("accept-by='user'", ""), with("", "")),
        one("error faulty-license", Hides, with("accept-by='user' default-license-id='x'", GERMAN).file("de.txt", ""), with("accept-by='user' default-license-id='de'", GERMAN).file("de.txt", "")),
        one("warning faulty-license", Runs, with("accept-by='user'", &both), with("accept-by='user'", &both).file("de.txt", "")),
        one("note license-not-shown", Runs, with("accept-by='user'", ENGLISH), with("", ENGLISH)),
    ]
}

#[rustfmt::skip]
pub fn manifest() -> Vec<Case> {
    use Effect::*;
    let listed_as = |url| ok().replace(MANIFEST, "'a.xcu'", &format!("'{url}'"));
    let typed = |media_type| ok().replace(MANIFEST, "configuration-data", media_type);
    let named = |name, url| listed_as(url).moved("a.xcu", name);
    vec![
        one("error missing-manifest", Hides, ok().moved("META-INF", "meta-inf"), ok()),
        one("error missing-manifest", RegistersNothing, ok().moved(MANIFEST, "META-INF/Manifest.xml"), ok()),
        one("error malformed-manifest", RegistersNothing, ok().replace(MANIFEST, "</manifest:manifest>", ""), ok().replace(MANIFEST, "xmlns:manifest", "xmlns:other")),
        one("warning nothing-to-register", RegistersNothing, typed("configuration-data;platform=Windows"), typed("Configuration-Data ; platform=\"Windows, Linux_X86_64\"")),
        one("warning skipped-entry", RegistersNothing, typed("configuration_data"), ok()),
        one("warning skipped-entry", RegistersNothing, typed("configuration-data;"), ok()),
        one("warning skipped-entry", RegistersNothing, typed("configuration-data;platform=Linux,Windows"), typed("configuration-data;platform=linux")),
        one("warning skipped-entry", RegistersNothing, ok().replace(MANIFEST, "application/vnd.sun.star.configuration-data", "text/xml"), ok()),
        one("warning skipped-entry", RegistersNothing, ok().replace(MANIFEST, "manifest:full-path", "full-path"), ok()),
        one("warning skipped-entry", Runs, ok().item("package-bundle", "b.oxt", ""), ok().item("executable", "b.oxt", "")),
        one("warning skipped-entry", Runs, ok().python("x").replace(MANIFEST, "type=Python", "platform=Linux"), ok().python("x").replace(MANIFEST, ";type=Python", "")),
        one("note unlisted-file", Runs, ok().file("b.xcu", ""), ok().file("b.txt", "")),
        one("warning missing-file", RegistersNothing, listed_as("A.xcu"), listed_as("./a.xcu")),
        one("warning missing-file", RegistersNothing, named("s/a.xcu", "s\\a.xcu"), named("s/a.xcu", "/s/a.xcu")),
        one("warning missing-file", Runs, ok().passive("x").without("a.py"), ok().passive("x")),
        one("warning unescaped-path", Runs, named("a b.xcu", "a b.xcu"), named("a b.xcu", "a%20b.xcu")),
        one("warning unescaped-path", Runs, named("ä.xcu", "ä.xcu"), named("ä.xcu", "%C3%A4.xcu")),
        one("warning unescaped-path", RegistersNothing, named("a#.xcu", "a#.xcu"), named("a#.xcu", "a%23.xcu")),
        one("warning platform-parameter", RegistersNothing, typed("configuration-data;platform=all"), typed("configuration-data;platform=Linux")),
    ]
}

#[rustfmt::skip]
pub fn code() -> Vec<Case> {
    use Effect::*;
    let passive = || ok().passive("org.example.A");
    let edited = |old, new| passive().replace("a.components", old, new);
    let spaced = |url| passive().moved("a.comp", "a b.comp").replace(MANIFEST, "a.comp", url);
    let native = |platform: &str, code| ok().item(&format!("uno-component;type=native{platform}"), "a.so", code);
    let shared = |code| edited("Python", "SharedLibrary").file("a.py", code);
    let types = |name, content| ok().item("uno-typelibrary;type=RDB", name, content);
    const EMPTY_TYPES: &[u8] = b"UNOIDL\xff\0\x10\0\0\0\0\0\0\0";
    vec![
        one("error space-in-registry-path", Stops, spaced("a b.comp"), spaced("a%20b.comp")),
        one("error space-in-registry-path", Stops, types("a b.rdb", EMPTY_TYPES), types("a.rdb", EMPTY_TYPES)),
        one("error malformed-components", Stops, edited("</components>", ""), edited("</components>", "</components>junk")),
        one("error malformed-components", Stops, edited("2010", "2011"), passive().file("a.components", "")),
        one("error malformed-components", Stops, edited("uri=", "url='x' uri="), edited("uri=", "prefix='x' uri=")),
        one("error malformed-components", Stops, edited("<service", "<other"), edited("<service", "<singleton")),
        one("error malformed-components", Stops, edited("<implementation ", "<implementation constructor='c' "), passive()),
        one("warning wrong-binary", Runs, native(";platform=Linux_x86_64", elf(AARCH64, 3, None)), native(";platform=Linux_x86_64", elf(X86_64, 3, None))),
        one("warning wrong-binary", Runs, native(";platform=Linux", windows_library()), native(";platform=Windows", windows_library())),
        one("warning wrong-binary", Runs, shared(mach_o(6)).platform("linux_x86_64"), shared(mach_o(6)).platform("linux_x86_64,macosx_aarch64")),
        one("warning wrong-binary", Runs, types("a.rdb", &b"-"[..]), types("a.rdb", EMPTY_TYPES)),
        one("warning no-native-code", Runs, native(";platform=Windows", windows_library()), native("", elf(X86_64, 3, None))),
        one("warning no-native-code", Runs, shared(elf(AARCH64, 3, None)), shared(elf(X86_64, 3, None))),
    ]
}

#[rustfmt::skip]
pub fn content() -> Vec<Case> {
    use Effect::*;
    let parcel = |language: &str| ok().entry("framework-script", "s").file("s/parcel-descriptor.xml",
        format!("<parcel language='{language}'><script><functionname value='a.bsh'/></script></parcel>"));
    let page = |path, text| ok().entry("help", "help").file(path, text);
    let script = |url: &str| ok().setting("URL", &format!("vnd.sun.star.script:{url}"));
    let image = || ok().setting("ImageIdentifier", "%origin%/i");
    const PAGE: &str = "help/en/org.example.a/p.xhp";
    let dialog = |inner| format!("<window xmlns='http://openoffice.org/2000/dialog' id='d' left='0' top='0' width='9' height='9'>{inner}</window>");
    let event = "\n<event xmlns='http://openoffice.org/2000/script' event-name='on-focus' language='Script'\nmacro-name='vnd.sun.star.script:m.py$f?location=user'/>";
    vec![
        one("warning malformed-configuration", Runs, ok().setting("A", "R&D"), ok().replace("a.xcu", "<oor:", "\n<?xml version='1.0'?><oor:")),
        one("warning malformed-configuration", Runs, ok().file("a.xcu", xcu("Addons", "").replace("component-data", "node")), ok()),
        one("warning missing-origin-file", Runs, ok().dictionary("D").without("w.dic"), ok().dictionary("D")),
        one("warning missing-origin-file", Runs, image().file("i_16.png", ""), image().file("i_26.bmp", "")),
        one("warning missing-origin-file", Runs, ok().setting("OptionsPage", "%origin%/../a b.xdl").file("a b.xdl", dialog("")), ok().setting("OptionsPage", "%origin%/a b.xdl").file("a b.xdl", dialog(""))),
        one("warning per-user-url", Runs, script("a.oxt|s|m.py$f?language=Python&amp;location=user:uno_packages"), script("L.M.f?language=Basic&amp;location=application")),
        one("warning per-user-url", Runs, ok().file("d.xdl", dialog(event)), ok().file("d.xdl", dialog(""))),
        one("warning broken-library", Runs, ok().library("L").without("L/script.xlb"), ok().library("L")),
        one("warning broken-library", Runs, ok().library("L").without("L/Main.xba"), ok().library("L").moved("L/Main.xba", "L/Main.pba").replace("L/script.xlb", "'L'", "'L' library:passwordprotected='true'")),
        one("warning broken-library", Runs, ok().library("L").replace(MANIFEST, "basic-", "dialog-"), ok().library("L")),
        one("warning broken-parcel", Runs, parcel("BeanShell"), parcel("BeanShell").file("s/a.bsh", "")),
        one("warning broken-parcel", Runs, ok().entry("framework-script", "s").file("s/a.bsh", ""), parcel("Java")),
        one("warning python-macros", Runs, ok().entry("framework-script", "s").file("s/a.py", ""), ok().python("x")),
        one("warning broken-help", Runs, page("help/en/other/p.xhp", "<p/>"), page(PAGE, "<p/>")),
        one("warning broken-help", Runs, page(PAGE, "<p>"), page(PAGE, "<p/>")),
        one("note case-collision", Runs, ok().file("x", "").file("X", ""), ok().file("x", "").file("y/X", "")),
        one("note windows-name", Runs, ok().file("aux.txt", ""), ok().file("auxiliary.txt", "")),
        one("note litter", Runs, ok().file("d/.DS_Store", ""), ok().file("d/.keep", "")),
    ]
}

fn schema(oxt: Oxt, name: &str) -> Oxt {
    oxt.item(
        "configuration-schema",
        "a.xcs",
        xcu(name, "").replace("-data", "-schema"),
    )
}

fn identified(oxt: Oxt, identifier: &str) -> Oxt {
    oxt.replace(
        DESCRIPTION,
        "<identifier",
        &format!("<identifier value='{identifier}'/><identifier"),
    )
}

#[rustfmt::skip]
pub fn sets() -> Vec<Case> {
    use Effect::*;
    let twice = |media_type| ok().passive("x").item(media_type, "b.components", components("x"));
    vec![
        pair("error duplicate-identifier", Stops, identified, identified),
        pair("error duplicate-implementation", Stops, Oxt::passive, Oxt::passive),
        pair("error duplicate-implementation", Stops, Oxt::passive, Oxt::python),
        pair("warning duplicate-implementation", Runs, Oxt::python, Oxt::python),
        one("error duplicate-implementation", Stops, twice("uno-components"), twice("uno-components;platform=Windows")),
        one("error duplicate-implementation", Stops, ok().passive("x").entry("uno-components", "./a.components"), ok().passive("x").entry("uno-components", "a.components")),
        pair("warning duplicate-library", Runs, Oxt::library, Oxt::library),
        pair("warning duplicate-schema", Runs, schema, schema),
        pair("warning duplicate-dictionary", Runs, Oxt::dictionary, Oxt::dictionary),
    ]
}
