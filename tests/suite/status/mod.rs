//! `status` on stand-ins for an office and a profile, and what `install` says stands in the way.

mod access;
mod finding;
mod real;

use serde_json::Value;

use crate::support::*;

const BUNDLED: &str = "office/share/extensions";
const SHARED: &str = "office/share/uno_packages/cache";
const CACHE: &str = "profile/user/uno_packages/cache";
const BOTH: &str = "status --office office --profile profile";

/// An office with programs, but no Python or Java, and a profile that has never seen it.
pub fn machine() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("office/program/soffice.bin", elf(X86_64, 3, None));
    sandbox.mkdir(BUNDLED);
    sandbox.mkdir(CACHE);
    sandbox
}

fn add_python(sandbox: &Sandbox) {
    sandbox.write("office/program/pythonloader.py", "");
}

fn add_java(sandbox: &Sandbox) {
    for file in [
        "program/classes/unoloader.jar",
        "program/classes/java_uno.jar",
        "jre/bin/java",
    ] {
        sandbox.write(&format!("office/{file}"), "");
    }
}

fn add_shared(sandbox: &Sandbox, folder: &str, oxt: &Oxt) {
    sandbox.add(&format!("{SHARED}/uno_packages/{folder}_/x.oxt/"), oxt);
}

/// Each is a name, an extension of version 1, and whether it is disabled.
pub fn give_user(sandbox: &Sandbox, copies: &[(&str, Oxt, bool)]) {
    let (mut database, mut registry) = (b"Pmp1".to_vec(), String::new());
    for (index, (name, oxt, is_disabled)) in copies.iter().enumerate() {
        let place = format!("uno_packages/lu{index}.tmp_/x.oxt");
        sandbox.add(&format!("{CACHE}/{place}/"), oxt);
        let kind = "application/vnd.sun.star.package-bundle";
        let record = format!("|org.example.{name}\nlu{index}.tmp|x.oxt|{kind}|1|0\n");
        database.extend(
            record
                .bytes()
                .map(|byte| if byte == b'|' { 0xff } else { byte }),
        );
        registry += &format!("<extension url='$CACHE/{place}' revoked='{is_disabled}'/>");
    }
    sandbox.write(&format!("{CACHE}/uno_packages.pmap"), database);
    let backend = "com.sun.star.comp.deployment.bundle.PackageRegistryBackend";
    sandbox.write(
        &format!("{CACHE}/registry/{backend}/backenddb.xml"),
        format!("<extensions>{registry}</extensions>"),
    );
}

fn others(status: &Value) -> Vec<String> {
    let names = ["repository", "identifier", "version", "standing"];
    fields(&status["other_extensions"], &names)
}

fn advice(status: &Value) -> String {
    let steps = status["advice"].as_array().unwrap().iter();
    Vec::from_iter(steps.map(|step| step.as_str().unwrap())).join("\n")
}

pub fn java_types() -> Oxt {
    let jar = Oxt::sound().file("META-INF/MANIFEST.MF", "Manifest-Version: 1.0\n");
    Oxt::sound().item("uno-typelibrary;type=Java", "types.jar", jar.zip())
}

#[test]
fn a_users_copy_beats_a_shared_one_which_beats_a_bundled_one() {
    let sandbox = machine();
    for name in ["a", "b", "c"] {
        sandbox.add(&format!("{BUNDLED}/{name}/"), &Oxt::new(name, "2"));
    }
    add_shared(&sandbox, "s1", &Oxt::new("a", "3"));
    add_shared(&sandbox, "s2", &Oxt::new("b", "3"));
    add_shared(&sandbox, "s3", &Oxt::new("c", "3"));
    sandbox.write(&format!("{SHARED}/uno_packages/s3removed"), "");
    give_user(
        &sandbox,
        &[
            ("a", Oxt::new("a", "1"), false),
            ("c", Oxt::new("c", "1"), true),
        ],
    );

    let status = sandbox.json(0, BOTH);
    let expected = [
        "shared org.example.a 3 hidden",
        "shared org.example.b 3 active",
        "user org.example.a 1 active",
        "user org.example.c 1 disabled",
    ];
    assert_eq!(others(&status), expected);
    let bundled = |status: &Value| fields(&status["extensions"], &["directory", "hidden_by"]);
    assert_eq!(bundled(&status), ["a user", "b shared", "c null"]);
    assert_eq!(
        findings(&status),
        ["warning hidden-by-copy", "note hidden-by-copy"]
    );
    assert_contains(&advice(&status), "`unopkg remove org.example.a`");
    assert_contains(&advice(&status), "`org.example.c`, enable it");
    let for_a_new_user = sandbox.json(0, "status --office office");
    assert_eq!(bundled(&for_a_new_user), ["a shared", "b shared", "c null"]);
    insta::assert_snapshot!(sandbox.ok(&format!("oxtpack {BOTH}")));
}

#[test]
fn the_shared_extensions_of_an_unpacked_image_are_its_own() {
    let sandbox = Sandbox::new();
    let cache = sandbox.path("spool").display().to_string();
    sandbox.add("spool/uno_packages/s_/x.oxt/", &Oxt::new("host", "1"));
    sandbox.mkdir("image/usr/lib/office/share/uno_packages");
    sandbox.ok(&format!(
        "ln -s {cache} image/usr/lib/office/share/uno_packages/cache"
    ));
    let listed = || others(&sandbox.json(0, "status --office image/usr/lib/office"));
    assert_eq!(listed(), [""; 0]);
    sandbox.add(
        &format!("image{cache}/uno_packages/s_/x.oxt/"),
        &Oxt::sound(),
    );
    assert_eq!(listed(), ["shared org.example.a 1.0 active"]);
}

#[test]
fn only_the_copies_in_use_collide() {
    let sandbox = machine();
    add_python(&sandbox);
    let with_x = |name| Oxt::new(name, "1").passive("x");
    sandbox.add(&format!("{BUNDLED}/a/"), &with_x("a"));
    for (name, is_disabled, status, expected) in [
        ("old", false, 1, &["error duplicate-implementation"][..]),
        ("old", true, 0, &[]),
        ("a", false, 0, &["note hidden-by-copy"]),
    ] {
        give_user(&sandbox, &[(name, with_x(name), is_disabled)]);
        assert_eq!(findings(&sandbox.json(status, BOTH)), expected, "{name}");
    }
    add_shared(&sandbox, "s", &with_x("old"));
    let status = sandbox.json(1, "status --office office");
    assert_eq!(
        status["findings"][0]["source"],
        status["other_extensions"][0]["source"]
    );
    assert_contains(&advice(&status), "`unopkg remove --shared org.example.old`");
}

#[test]
fn a_users_extension_is_checked_but_not_for_bundling() {
    let sandbox = machine();
    let macros = Oxt::sound()
        .entry("framework-script", "Scripts/")
        .file("Scripts/m.py", "");
    sandbox.write("office/program/pythonscript.py", "");
    sandbox.add(&format!("{BUNDLED}/a/"), &macros);
    assert_eq!(findings(&sandbox.json(0, BOTH)), ["warning python-macros"]);
    sandbox.ok(&format!("rm -r {BUNDLED}/a"));
    give_user(&sandbox, &[("a", macros.without("a.xcu"), false)]);
    assert_eq!(findings(&sandbox.json(0, BOTH)), ["warning missing-file"]);
}

#[test]
fn a_command_in_the_advice_takes_a_strangers_identifier_as_one_word() {
    let sandbox = machine();
    let name = "a';touch${IFS}x;'";
    let broken = Oxt::new(name, "1").passive("x").file("a.components", "<");
    give_user(&sandbox, &[(name, broken, false)]);
    let advice = advice(&sandbox.json(1, BOTH));
    let (_, rest) = advice.split_once("`unopkg remove ").unwrap();
    let (word, _) = rest.split_once('`').unwrap();
    assert_eq!(
        sandbox.ok(&format!("printf %s {word}")),
        format!("org.example.{name}")
    );
}

#[test]
fn a_damaged_profile_is_a_finding() {
    let sandbox = machine();
    give_user(&sandbox, &[("a", Oxt::sound(), false)]);
    sandbox.ok(&format!("rm -r {CACHE}/uno_packages/*"));
    assert_eq!(findings(&sandbox.json(0, BOTH)), ["note damaged-profile"]);
    sandbox.write("profile/user/extensions/bundled/extensions.pmap", "junk");
    let status = sandbox.json(0, BOTH);
    assert_eq!(
        findings(&status),
        ["warning damaged-profile", "note damaged-profile"]
    );
    assert_contains(&advice(&status), "delete profile/user/extensions");
}

#[test]
fn a_damaged_list_of_libraries_is_named() {
    let sandbox = machine();
    give_user(&sandbox, &[("a", Oxt::sound(), false)]);
    for name in ["dialog.xlc", "script.xlc"] {
        let path = format!("profile/user/basic/{name}");
        for damaged in ["", "<library:libraries>", "<other/>"] {
            sandbox.write(&path, damaged);
            let status = sandbox.json(0, BOTH);
            assert_eq!(findings(&status), ["warning damaged-profile"]);
            assert_contains(&advice(&status), &format!("delete {path}"));
        }
        sandbox.write(&path, "<library:libraries/>");
        assert_eq!(findings(&sandbox.json(0, BOTH)), [""; 0]);
    }
}

#[test]
fn support_that_an_extension_needs_is_missed() {
    let sandbox = machine();
    sandbox.add(&format!("{BUNDLED}/j/"), &java_types());
    sandbox.add(&format!("{BUNDLED}/p/"), &Oxt::new("p", "1").python("x"));
    let status = sandbox.json(0, BOTH);
    assert_eq!(findings(&status), ["warning missing-support"; 2]);
    assert_contains(&advice(&status), "`libreoffice-java-common`");
    assert_contains(&advice(&status), "`python3-uno`");
    add_python(&sandbox);
    add_java(&sandbox);
    assert_eq!(findings(&sandbox.json(0, BOTH)), [""; 0]);
    // A staging tree shows nothing of the office that it is for.
    sandbox.ok("rm -r office/program");
    assert_eq!(findings(&sandbox.json(0, BOTH)), [""; 0]);
}

#[test]
fn the_java_that_the_profile_has_chosen_must_be_new_enough() {
    let sandbox = machine();
    add_java(&sandbox);
    sandbox.add(
        &format!("{BUNDLED}/j/"),
        &crate::rules::effects::java::for_java(11),
    );
    for (version, is_too_old) in [("1.8.0_402", true), ("11.0.2", false), ("21", false)] {
        sandbox.write(
            "profile/user/config/javasettings_Linux_X86_64.xml",
            format!("<java><javaInfo><version>{version}</version></javaInfo></java>"),
        );
        let expected = is_too_old.then_some("warning missing-support");
        assert_eq!(
            findings(&sandbox.json(0, BOTH)),
            expected.as_slice(),
            "{version}"
        );
    }
}

#[test]
fn the_users_java_switch_overrules_the_offices() {
    let sandbox = machine();
    let set = |folder: &str, platform: &str, value: &str| {
        let path = format!("{folder}/config/javasettings_{platform}.xml");
        sandbox.write(&path, format!("<java><enabled>{value}</enabled></java>"));
        let found = findings(&sandbox.json(0, BOTH));
        Vec::from_iter(found.into_iter().filter(|it| it.ends_with("java-disabled")))
    };
    assert_eq!(set("profile/user", "Linux_x86", "false"), [""; 0]);
    assert_eq!(
        set("office/share", "Linux_X86_64", "false"),
        ["note java-disabled"]
    );
    sandbox.add(&format!("{BUNDLED}/j/"), &java_types());
    assert_eq!(
        set("profile/user", "Linux_X86_64", ""),
        ["warning java-disabled"]
    );
    assert_eq!(set("profile/user", "Linux_X86_64", "true"), [""; 0]);
}

#[test]
fn install_promises_nothing_where_it_knows_of_an_obstacle() {
    const PROMISE: &str = "takes this up";
    let obstacles = |prepare: &dyn Fn(&Sandbox)| {
        let sandbox = machine();
        add_python(&sandbox);
        sandbox.add("a.oxt", &Oxt::sound().passive("x"));
        prepare(&sandbox);
        let text = sandbox.ok("oxtpack install a.oxt --office office");
        let again = sandbox.json(0, "install a.oxt --office office");
        let found = fields(&again["obstacles"], &["severity", "rule"]);
        assert_eq!(text.contains(PROMISE), found.is_empty(), "{text}");
        assert_eq!(text.contains("help: "), !found.is_empty(), "{text}");
        assert_eq!(findings(&again), [""; 0]);
        found
    };
    for (script, expected) in [
        (":", &[][..]),
        ("rm -r office/program", &["note no-programs"]),
        (
            "rm office/program/pythonloader.py",
            &["warning missing-support"],
        ),
        (
            "chmod 700 office/share office/program",
            &["error unreadable"],
        ),
    ] {
        assert_eq!(obstacles(&|sandbox| drop(sandbox.ok(script))), expected);
    }
    let other = |name: &str, oxt: Oxt| {
        obstacles(&|sandbox| sandbox.add(&format!("{BUNDLED}/{name}/"), &oxt))
    };
    assert_eq!(
        other("b.py", Oxt::new("b", "1")),
        ["error unsafe-directory"]
    );
    let lacks_java = java_types().replace(DESCRIPTION, "example.a", "example.b");
    assert_eq!(other("b", lacks_java), [""; 0]);
    let shared = |oxt: Oxt| obstacles(&|sandbox| add_shared(sandbox, "s", &oxt));
    assert_eq!(shared(Oxt::new("a", "2")), ["note hidden-by-copy"]);
    assert_eq!(
        shared(Oxt::new("b", "1").passive("x")),
        ["error duplicate-implementation"]
    );
}

/// An office that is this script.
fn with_program(script: &str) -> Sandbox {
    let sandbox = machine();
    sandbox.write("script", format!("#!/bin/sh\n{script}\n"));
    sandbox.ok("mkdir temp; install script office/program/soffice.bin");
    sandbox
}

#[test]
fn an_office_that_fails_by_itself_is_the_answer_and_no_extension_is_blamed() {
    for (script, words) in [("exit 3", "crashed"), ("sleep 600", "within 1 s")] {
        let sandbox = with_program(script);
        sandbox.add(&format!("{BUNDLED}/a/"), &Oxt::sound());
        let status = sandbox.json(1, &format!("{BOTH} --start --timeout 1"));
        assert_eq!(
            fields(&status["findings"], &["rule", "source"]),
            ["office-failed office"]
        );
        assert_contains(&fields(&status["findings"], &["message"])[0], words);
        assert_contains(&advice(&status), "install the office again");
    }
}

#[test]
fn an_interrupted_start_leaves_nothing() {
    let sandbox = with_program("kill -TERM $PPID; sleep 600");
    let run = sandbox.run(&format!(
        "TMPDIR=$PWD/temp oxtpack {BOTH} --start --unconfined"
    ));
    run.exits(2).says("interrupted");
    assert_eq!(sandbox.list("temp"), [""; 0]);
}

#[test]
fn a_start_that_cannot_be_made_is_refused() {
    let sandbox = machine();
    let run = |flags| sandbox.run(&format!("oxtpack {BOTH} {flags}")).exits(2);
    run("--timeout 5").says("--start");
    sandbox.ok("rm -r office/program");
    run("--start").says("no office in office");
}

#[test]
fn a_script_chooses_what_fails() {
    let sandbox = machine();
    sandbox.add("a.oxt", &Oxt::new("a", "2"));
    sandbox.ok("oxtpack install a.oxt --office office");
    give_user(&sandbox, &[("a", Oxt::new("a", "1"), false)]);
    let with = |status, flags: &str| findings(&sandbox.json(status, &format!("{BOTH} {flags}")));
    assert_eq!(with(0, ""), ["warning hidden-by-copy"]);
    assert_eq!(with(1, "--deny hidden-by-copy"), ["error hidden-by-copy"]);
    assert_eq!(with(1, "--deny warnings"), ["error hidden-by-copy"]);
    assert_eq!(with(0, "--deny warnings --allow hidden-by-copy"), [""; 0]);
    let run = |flags: &str| sandbox.run(&format!("oxtpack {BOTH} {flags}")).exits(2);
    run("--deny hidden-by-cop").says("did you mean `hidden-by-copy`");
    run("--allow unsafe-path").says("cannot be allowed");
}

#[test]
fn an_office_with_no_extensions_says_so_in_a_sentence() {
    let text = machine().ok("oxtpack status --office office");
    assert_contains(&text, "\nNo extensions installed: no errors");
}
