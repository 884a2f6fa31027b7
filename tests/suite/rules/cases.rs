//! Variants of mistakes, each with its nearest sound twin, that only `check` is asked about.
//! `effects/` shows what each rule's mistake does to an office.

use crate::support::*;

pub struct Case {
    /// The severity and the rule.
    pub finding: &'static str,
    pub faulty: Vec<Oxt>,
    pub sound: Vec<Oxt>,
}

fn one(finding: &'static str, faulty: Oxt, sound: Oxt) -> Case {
    Case {
        finding,
        faulty: vec![faulty],
        sound: vec![sound],
    }
}

fn ok() -> Oxt {
    Oxt::sound()
}

pub fn all() -> Vec<Case> {
    [code(), content()].into_iter().flatten().collect()
}

#[rustfmt::skip]
pub fn code() -> Vec<Case> {
    let passive = || ok().passive("org.example.A");
    let edited = |old, new| passive().replace("a.components", old, new);
    let native = |platform: &str, code| ok().item(&format!("uno-component;type=native{platform}"), "a.so", code);
    let shared = |code| edited("Python", "SharedLibrary").file("a.py", code);
    let types = |name, content| ok().item("uno-typelibrary;type=RDB", name, content);
    const EMPTY_TYPES: &[u8] = b"UNOIDL\xff\0\x10\0\0\0\0\0\0\0";
    vec![
        one("error malformed-components", edited("</components>", ""), edited("</components>", "</components>junk")),
        one("error malformed-components", edited("2010", "2011"), passive().file("a.components", "")),
        one("error malformed-components", edited("uri=", "url='x' uri="), edited("uri=", "prefix='x' uri=")),
        one("error malformed-components", edited("<service", "<other"), edited("<service", "<singleton")),
        one("error malformed-components", edited("<implementation ", "<implementation constructor='c' "), passive()),
        one("warning wrong-binary", native(";platform=Linux_x86_64", elf(AARCH64, 3, None)), native(";platform=Linux_x86_64", elf(X86_64, 3, None))),
        one("warning wrong-binary", native(";platform=Linux", windows_library()), native(";platform=Windows", windows_library())),
        one("warning wrong-binary", shared(mach_o(6)).platform("linux_x86_64"), shared(mach_o(6)).platform("linux_x86_64,macosx_aarch64")),
        one("warning wrong-binary", types("a.rdb", &b"-"[..]), types("a.rdb", EMPTY_TYPES)),
        one("warning no-native-code", native(";platform=Windows", windows_library()), native("", elf(X86_64, 3, None))),
        one("warning no-native-code", shared(elf(AARCH64, 3, None)), shared(elf(X86_64, 3, None))),
    ]
}

#[rustfmt::skip]
pub fn content() -> Vec<Case> {
    let parcel = |language: &str| ok().entry("framework-script", "s").file("s/parcel-descriptor.xml",
        format!("<parcel language='{language}'><script><functionname value='a.bsh'/></script></parcel>"));
    let script = |url: &str| ok().setting("URL", &format!("vnd.sun.star.script:{url}"));
    let macros = || ok().entry("framework-script", "s").file("s/a.py", "");
    let image = || ok().setting("ImageIdentifier", "%origin%/i");
    let dialog = |inner| format!("<window xmlns='http://openoffice.org/2000/dialog' id='d' left='0' top='0' width='9' height='9'>{inner}</window>");
    let event = "\n<event xmlns='http://openoffice.org/2000/script' event-name='on-focus' language='Script'\nmacro-name='vnd.sun.star.script:m.py$f?language=Python&amp;location=user'/>";
    vec![
        one("warning malformed-configuration", ok().setting("A", "R&D"), ok().replace("a.xcu", "<oor:", "\n<?xml version='1.0'?><oor:")),
        one("warning malformed-configuration", ok().file("a.xcu", xcu("Addons", "").replace("component-data", "node")), ok()),
        one("warning missing-origin-file", ok().dictionary("D").without("w.dic"), ok().dictionary("D")),
        one("warning missing-origin-file", image().file("i_16.png", ""), image().file("i_26.bmp", "")),
        one("warning missing-origin-file", ok().setting("OptionsPage", "%origin%/../a b.xdl").file("a b.xdl", dialog("")), ok().setting("OptionsPage", "%origin%/a b.xdl").file("a b.xdl", dialog(""))),
        one("warning per-user-url", ok().setting("Folder", "vnd.sun.star.expand:$UNO_USER_PACKAGES_CACHE/a"), script("L.M.f?language=Basic&amp;location=application")),
        one("warning dead-dialog-event", ok().file("d.xdl", dialog(event)), ok().file("d.xdl", dialog(""))),
        one("warning broken-library", ok().library("L").without("L/script.xlb"), ok().library("L")),
        one("warning broken-library", ok().library("L").without("L/Main.xba"), ok().library("L").moved("L/Main.xba", "L/Main.pba").replace("L/script.xlb", "'L'", "'L' library:passwordprotected='true'")),
        one("warning broken-library", ok().library("L").replace(MANIFEST, "basic-", "dialog-"), ok().library("L")),
        one("error unreachable-scripts", parcel("BeanShell"), ok()),
        one("error unreachable-scripts", parcel("JavaScript").file("s/a.bsh", ""), ok()),
        one("warning broken-parcel", ok().entry("framework-script", "s").file("s/a.bsh", ""), macros()),
        one("error python-macros", macros().file("oxtpack-adapter/a", ""), macros()),
    ]
}
