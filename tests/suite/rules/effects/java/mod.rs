//! Jars, script parcels and `.components` files.

mod class;
mod component;

use super::case::{Case, Subject};
use super::harness::effect_tests;
use crate::support::*;
use class::{Class, Op, PUBLIC, RETURN_OBJECT, STATIC, manifest, member};
use component::{FACTORY, Parts, WRITER};

effect_tests!(cases);

const JAR: &str = "a.jar";
const LIST: &str = "a.components";
const TYPES: &str = "uno-typelibrary;type=Java";

const BROKEN: &str = "warning broken-jar";
const REGISTRATION: &str = "warning java-registration";
const MISSING: &str = "warning missing-class";

const ACTIVE: Subject = Subject {
    name: "java",
    make: |tag| Oxt::new(tag, "1").item("uno-component;type=Java", JAR, Parts::new(tag).jar()),
    probe: "java_answers(f'org.{tag}.Service')",
};

const PASSIVE: Subject = Subject {
    name: "declared java",
    make: |tag| declaring(Oxt::new(tag, "1"), tag),
    ..ACTIVE
};

fn declaring(oxt: Oxt, tag: &str) -> Oxt {
    let list = format!(
        "<components xmlns='http://openoffice.org/2010/uno-components'>\n\
         <component loader='com.sun.star.loader.Java2' uri='a.jar'>\n\
         <implementation name='org.{tag}.Main'><service name='org.{tag}.Service'/></implementation>\n\
         </component></components>"
    );
    oxt.item("uno-components", LIST, list)
        .file(JAR, Parts::new(tag).jar())
}

fn changed(change: fn(&mut Parts)) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, tag| {
        let mut parts = Parts::new(tag);
        change(&mut parts);
        oxt.file(JAR, parts.jar())
    }
}

fn repacked(change: fn(&mut Vec<RawEntry>)) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, tag| {
        let mut entries = Parts::new(tag).entries();
        change(&mut entries);
        oxt.file(JAR, raw_zip(&entries))
    }
}

fn in_manifest(old: &'static str, new: &'static str) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, tag| {
        let mut parts = Parts::new(tag);
        assert!(parts.manifest.contains(old));
        parts.manifest = parts.manifest.replace(old, new);
        oxt.file(JAR, parts.jar())
    }
}

fn in_list(old: &'static str, new: &'static str) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, _| oxt.replace(LIST, old, new)
}

fn library(tag: &str) -> Vec<u8> {
    raw_zip(&[Parts::new(tag).helper.entry()])
}

/// Moves the helper to `lib/h.jar`, and adds to the manifest.
fn split(lines: &'static str) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, tag| {
        let parts = Parts::new(tag);
        let entries = [manifest(&(parts.manifest + lines)), parts.main.entry()];
        oxt.file(JAR, raw_zip(&entries))
            .file("lib/h.jar", library(tag))
    }
}

pub fn cases() -> Vec<Case> {
    let groups = [jars(), registration(), class_paths(), lists(), parcels()];
    groups.into_iter().flatten().collect()
}

#[rustfmt::skip]
fn jars() -> Vec<Case> {
    vec![
        ACTIVE.sound(),
        ACTIVE.dead("warning wrong-binary", "no jar", |oxt, _| oxt.file(JAR, "text")),
        PASSIVE.dead(BROKEN, "cut short", |oxt, tag| oxt.file(JAR, &Parts::new(tag).jar()[..400])),
        ACTIVE.dead(BROKEN, "a launcher in front", |oxt, tag| oxt.file(JAR, [b"#!/bin/sh\n".to_vec(), Parts::new(tag).jar()].concat())),
        ACTIVE.dead(BROKEN, "the manifest last", repacked(|entries| entries.reverse())),
        ACTIVE.works("a folder first", repacked(|entries| entries.insert(0, RawEntry::stored("META-INF/", "")))),
        ACTIVE.dead(BROKEN, "a byte order mark", in_manifest("Manifest-", "\u{feff}Manifest-")),
        ACTIVE.dead(BROKEN, "no space after the colon", in_manifest("Name: ", "Name:")),
        ACTIVE.dead(BROKEN, "an empty line", in_manifest("1.0\n", "1.0\n\n")),
        ACTIVE.dead(BROKEN, "a long line", changed(|parts| parts.manifest += &format!("A: {}\n", "a".repeat(509)))),
        ACTIVE.works("the longest line", changed(|parts| parts.manifest += &format!("A: {}\n", "a".repeat(508)))),
        ACTIVE.works("a wrapped line", in_manifest(".Main\n", ".Ma\r\n in\r\n")),
        ACTIVE.dead(BROKEN, "a damaged class", repacked(|entries| entries[2] = RawEntry::stored(&entries[2].name, "text"))),
        ACTIVE.dead("warning new-java", "a class for Java 99", changed(|parts| parts.helper.version = [0, 143])),
        ACTIVE.dead("warning new-java", "preview features", changed(|parts| parts.helper.version = [0xffff, 61])),
        ACTIVE.works("a class for Java 11", changed(|parts| parts.helper.version = [0, 55])),
    ]
}

#[rustfmt::skip]
fn registration() -> Vec<Case> {
    vec![
        ACTIVE.dead(REGISTRATION, "no manifest", repacked(|entries| drop(entries.remove(0)))),
        ACTIVE.dead(REGISTRATION, "the attribute misspelt", in_manifest("ClassName", "Class")),
        ACTIVE.works("the attribute in other letters", in_manifest("ClassName", "classname")),
        ACTIVE.dead(REGISTRATION, "no last line break", in_manifest("Main\n", "Main")),
        ACTIVE.dead(REGISTRATION, "a space after the name", in_manifest("Main\n", "Main \n")),
        PASSIVE.dead(REGISTRATION, "slashes in the name", in_manifest(".Main", "/Main")),
        ACTIVE.dead(REGISTRATION, "the class misspelt", in_manifest("Main", "Mian")),
        ACTIVE.dead(REGISTRATION, "classes in a folder", repacked(|entries| entries[1].name = [b"bin/", &entries[1].name[..]].concat())),
        ACTIVE.dead(REGISTRATION, "a class that is not public", changed(|parts| parts.main.flags = 0)),
        ACTIVE.dead(REGISTRATION, "no writer", changed(|parts| parts.main.method(WRITER).name = "write")),
        PASSIVE.works("no writer", changed(|parts| parts.main.method(WRITER).name = "write")),
        ACTIVE.dead(REGISTRATION, "a factory that is not public", changed(|parts| parts.main.method(FACTORY).flags = STATIC)),
        ACTIVE.works("the oldest factory", changed(|parts| parts.main.method(FACTORY).name = "getServiceFactory")),
        ACTIVE.works("inherited methods", |oxt, tag| {
            let mut parts = Parts::new(tag);
            parts.manifest = parts.manifest.replace("Main", "Heir");
            let heir = Class::new(&format!("org/{tag}/Heir"), &parts.main.name);
            oxt.file(JAR, raw_zip(&[parts.entries(), vec![heir.entry()]].concat()))
        }),
        ACTIVE.dead(REGISTRATION, "listed as types", |oxt, _| oxt.replace(MANIFEST, "uno-component;", "uno-typelibrary;")),
        PASSIVE.dead(REGISTRATION, "another implementation name", in_list(".Main", ".Mane")),
        ACTIVE.dead("warning duplicate-class", "a class of one name", |oxt, _| oxt)
            .beside(|tag| {
                let heir = Class::new(&format!("org/{tag}/Main"), &format!("org/{tag}2/Main"));
                let mut entries = Parts::new(&format!("{tag}2")).entries();
                entries[0] = manifest(&Parts::new(tag).manifest);
                entries.push(heir.entry());
                (ACTIVE.make)(&format!("{tag}2")).file(JAR, raw_zip(&entries))
            })
            .probed_by("java_answers(f'org.{tag}.Service') and java_answers(f'org.{tag}2.Service')"),
        ACTIVE.stops("error duplicate-implementation", "also declared by another", |oxt, _| oxt)
            .beside(|tag| declaring(Oxt::new(&format!("{tag}2"), "1"), tag)),
    ]
}

#[rustfmt::skip]
fn class_paths() -> Vec<Case> {
    let listed = || split("Class-Path: lib/h.jar\n");
    vec![
        ACTIVE.works("a library", listed()),
        ACTIVE.works("a library on the type path", split("UNO-Type-Path: <lib/h.jar>\n")),
        ACTIVE.works("a library as types", |oxt, tag| split("")(oxt, tag).entry(TYPES, "lib/h.jar")),
        ACTIVE.works("another extension's types", |oxt, tag| split("")(oxt, tag).without("lib/h.jar"))
            .beside(|tag| Oxt::new(&format!("{tag}2"), "1").item(TYPES, "h.jar", library(tag))),
        ACTIVE.works("a library's library", |oxt, tag| {
            split("Class-Path: lib/g.jar\n")(oxt, tag).file("lib/g.jar", raw_zip(&[manifest("Class-Path: h.jar ../a.jar\n")]))
        }),
        ACTIVE.works("a folder of classes", |oxt, tag| {
            split("Class-Path: .\n")(oxt, tag).file(&format!("net/{tag}/Helper.class"), Parts::new(tag).helper.bytes())
        }),
        ACTIVE.works("an entry that is not used", split("Class-Path: ridl.jar lib/h.jar\n")).finding("note unused-class-path"),
        ACTIVE.dead(MISSING, "a library that is not named", split("")),
        PASSIVE.dead(MISSING, "a library that is not shipped", move |oxt, tag| listed()(oxt, tag).without("lib/h.jar")),
        ACTIVE.dead(MISSING, "a library that is cut short", move |oxt, tag| listed()(oxt, tag).file("lib/h.jar", &library(tag)[..99])),
        ACTIVE.dead(MISSING, "a library in other letters", split("Class-Path: Lib/h.jar\n")),
        ACTIVE.dead(MISSING, "a wildcard", split("Class-Path: lib/*\n")),
        ACTIVE.dead(MISSING, "a library on the author's disk", split("Class-Path: file:///home/author/lib/h.jar\n")),
        ACTIVE.dead(MISSING, "no interface", changed(|parts| parts.main.interfaces.push("net/absent/Face"))),
        ACTIVE.dead(MISSING, "a public method's type", changed(|parts| {
            parts.main = parts.main.clone().with(PUBLIC, "unused", "(Lnet/absent/Type;)V", &[Op::Raw(&[0xb1])]);
        })),
        ACTIVE.dead(MISSING, "a class of Java 8", changed(|parts| {
            let parse = member("javax/xml/bind/DatatypeConverter", "parseString", "(Ljava/lang/String;)Ljava/lang/String;");
            parts.main.method("execute").code = vec![Op::Text("ok".into()), Op::Static(parse), RETURN_OBJECT];
        })),
        ACTIVE.dead(BROKEN, "types that are cut short", |oxt, tag| split("")(oxt, tag).item(TYPES, "lib/h.jar", &library(tag)[..99])),
        ACTIVE.works("an escaped space", |oxt, _| oxt.moved(JAR, "a b.jar").replace(MANIFEST, JAR, "a%20b.jar")),
        ACTIVE.works("a raw space in a jar that is not shared", |oxt, tag| {
            in_manifest("Main\n", "Main\nUNO-Type-Path: \n")(oxt, tag).moved(JAR, "a b.jar").replace(MANIFEST, JAR, "a b.jar")
        }),
        ACTIVE.dead("error space-in-jar-path", "a raw space in another extension's types", |oxt, _| oxt)
            .beside(|tag| Oxt::new(&format!("{tag}2"), "1").item(TYPES, "h h.jar", library(tag))).alone(),
        ACTIVE.dead("error space-in-jar-path", "a raw space", |oxt, _| oxt.moved(JAR, "a b.jar").replace(MANIFEST, JAR, "a b.jar")).alone(),
    ]
}

#[rustfmt::skip]
fn lists() -> Vec<Case> {
    vec![
        PASSIVE.sound(),
        PASSIVE.works("the loader's older name", in_list("Java2", "Java")),
        PASSIVE.dead("warning wrong-loader", "a loader misspelt", in_list("Java2", "java2")),
        PASSIVE.dead("warning wrong-loader", "the loader of libraries", in_list("Java2", "SharedLibrary")),
        PASSIVE.dead("warning missing-file", "%origin%", in_list("a.jar", "%origin%/a.jar")),
        PASSIVE.dead("warning missing-file", "a leading slash", in_list("a.jar", "/a.jar")),
        PASSIVE.stops("error malformed-components", "not closed", in_list("</components>", "")),
        PASSIVE.works("text after the end", in_list("</components>", "</components>junk")),
        PASSIVE.stops("error malformed-components", "another namespace", in_list("2010", "2011")),
        PASSIVE.stops("error malformed-components", "an unknown attribute", in_list("uri=", "url='x' uri=")),
        PASSIVE.stops("error malformed-components", "an unknown element", in_list("<service", "<other")),
        PASSIVE.stops("error malformed-components", "a constructor and no environment", in_list("<implementation ", "<implementation constructor='c' ")),
        PASSIVE.works("another list for Windows", |oxt, _| oxt.item("uno-components;platform=Windows", "w.components", components("w"))),
        PASSIVE.stops("error malformed-components", "an empty attribute", in_list("uri=", "prefix='' uri=")),
    ]
}

#[rustfmt::skip]
fn parcels() -> Vec<Case> {
    fn parcel(oxt: Oxt, tag: &str) -> Oxt {
        let descriptor = format!(
            "<parcel language='Java'><script language='Java'><locale lang='en'>\
             <displayname value='a'/><description>a</description></locale>\n\
             <functionname value='net.{tag}.Helper.answer'/><logicalname value='a'/>\
             <languagedepprops><prop name='classpath' value='h.jar'/></languagedepprops></script></parcel>"
        );
        oxt.entry("framework-script", tag)
            .file(&format!("{tag}/parcel-descriptor.xml"), descriptor)
            .file(&format!("{tag}/h.jar"), library(tag))
    }
    const SCRIPT: &str = "def answer(*_):\n    return 'ok'\n";
    const JAVA_MACRO: &str = "reaches_macro(tag, f'{tag}.net.{tag}.Helper.answer', 'Java')";
    vec![
        // First, since the office lists the user's macros only once.
        ACTIVE.works("a parcel among the user's macros", |oxt, tag| parcel(oxt.clone(), tag).file(MANIFEST, oxt.text(MANIFEST)))
            .probed_by("copy_to_profile(tag, 'java') and reaches_macro(tag, f'{tag}.net.{tag}.Helper.answer', 'Java')"),
        ACTIVE.works("Python among the user's macros", |oxt, tag| oxt.file(&format!("{tag}/m.py"), SCRIPT))
            .probed_by("copy_to_profile(tag, 'python') and reaches_macro(tag, f'{tag}|m.py$answer', 'Python')"),
        ACTIVE.dead("error unreachable-scripts", "a parcel", parcel).probed_by(JAVA_MACRO),
        ACTIVE.dead("warning broken-parcel", "a malformed parcel", |oxt, tag| {
            parcel(oxt, tag).replace(&format!("{tag}/parcel-descriptor.xml"), "</parcel>", "")
        }).probed_by(JAVA_MACRO),
        ]
}

#[test]
fn java_21_is_new_only_for_older_offices() {
    let sandbox = Sandbox::new();
    let oxt = changed(|parts| parts.helper.version = [0, 65])((ACTIVE.make)("a"), "a");
    sandbox.add("a.oxt", &oxt);
    for (version, expected) in [("7.6", &["warning new-java"][..]), ("24.2", &[])] {
        let report = sandbox.json(0, &format!("check a.oxt --office-version {version}"));
        assert_eq!(findings(&report), expected);
    }
}

/// A sound component whose newest class is for this release of Java.
pub fn for_java(release: u16) -> Oxt {
    let mut parts = Parts::new("java");
    parts.helper.version = [0, 44 + release];
    (ACTIVE.make)("java").file(JAR, parts.jar())
}

pub fn with_system_jar() -> Oxt {
    split("Class-Path: /usr/share/java/speller.jar\n")((ACTIVE.make)("jar"), "jar")
        .without("lib/h.jar")
}

#[test]
fn a_repair_reads_a_manifest_in_any_letter_case() {
    let mut entries = Parts::new("a").entries();
    entries[0] = RawEntry::stored(
        "meta-inf/manifest.mf",
        "registrationclassname: org.a.Main\n",
    );
    let sandbox = Sandbox::new();
    sandbox.add(
        "a.oxt",
        &Oxt::sound().without(MANIFEST).file(JAR, raw_zip(&entries)),
    );
    sandbox.ok("oxtpack build a.oxt --repair --format dir");
    let listed = sandbox.ok("cat dist/share/extensions/a/META-INF/manifest.xml");
    assert_contains(&listed, "uno-component;type=Java");
}

#[test]
fn the_data_in_jars_does_not_count_as_held() {
    let mut entries = Parts::new("a").entries();
    entries.push(RawEntry::stored("words", vec![0; 50 << 20]));
    let listed = (0..5).fold(Oxt::sound(), |oxt, n| oxt.entry(TYPES, &format!("{n}.jar")));
    let sandbox = Sandbox::new();
    sandbox.add(
        "a/",
        &listed.item("uno-component;type=Java", JAR, raw_zip(&entries)),
    );
    sandbox.ok("for n in 0 1 2 3 4; do ln a/a.jar a/$n.jar; done");
    assert_eq!(findings(&sandbox.json(0, "check a")), [""; 0]);
}
