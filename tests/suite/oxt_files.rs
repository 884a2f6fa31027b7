//! The format `oxt`.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;

use crate::support::*;

const URL: &str =
    "vnd.sun.star.script:a.oxt|python|m.py$name?language=Python&location=user:uno_packages";
const MADE: &str =
    "[[extension]]\nidentifier = 'org.example.house'\nversion = '3'\nwords = ['words.txt']
    [extension.settings]\n'Office.Common/Font/SourceViewFont/FontName' = 'House'\n";

fn with_macro() -> Oxt {
    Oxt::new("a", "1")
        .entry("framework-script", "python")
        .file("python/m.py", "def name(*_):\n    return 'a'\n")
        .setting("Command", &escape(URL))
}

/// Each entry's mode and content, as another reader than ours sees them.
fn unzip(sandbox: &Sandbox, path: &str) -> BTreeMap<String, (u32, Vec<u8>)> {
    let mut zip = zip::ZipArchive::new(File::open(sandbox.path(path)).unwrap()).unwrap();
    let names = Vec::from_iter(zip.file_names().map(|name| name.unwrap().to_string()));
    let read = |name: String| {
        let (mut entry, mut content) = (zip.by_name(&name).unwrap(), Vec::new());
        entry.read_to_end(&mut content).unwrap();
        (name, (entry.unix_mode().unwrap() & 0o777, content))
    };
    names.into_iter().map(read).collect()
}

fn written(report: &serde_json::Value) -> Vec<String> {
    fields(&report["artifacts"], &["path"])
}

#[test]
fn it_has_the_overlay_and_the_revision_and_always_the_same_bytes() {
    let (sandbox, large) = (
        Sandbox::new(),
        prose(&mut fastrand::Rng::with_seed(1), 700_000),
    );
    let oxt = (Oxt::new("tool", "1.4")
        .file("größe.txt", &large)
        .file("empty", ""))
    .file("bin/r un", "#!/bin/sh\n")
    .mode("bin/r un", 0o755);
    sandbox.add("tool.oxt", &oxt);
    sandbox.write("patch/large.txt", &large[1..]);
    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = 'tool.oxt'\noverlay = 'patch'\nrevision = 2",
    );
    let report = sandbox.json(0, "build --format oxt");
    let [path] = &written(&report)[..] else {
        panic!("{report}")
    };
    let files = unzip(&sandbox, path);
    assert!(files["größe.txt"] == (0o644, large.clone()) && files["large.txt"].1 == large[1..]);
    assert_eq!((files["bin/r un"].0, files.len()), (0o755, 7));
    assert_contains(&String::from_utf8_lossy(&files[MANIFEST].1), "bin/r%20un");
    let checked = sandbox.json(0, "check dist");
    assert_eq!(findings(&checked), [""; 0]);
    let version = checked["extensions"][0]["version"].as_str().unwrap();
    assert!(
        version != "1.4" && *path == format!("dist/tool-{version}.oxt"),
        "{path}"
    );
    sandbox.ok("oxtpack build --format oxt,deb --compression zstd --jobs 1 --out again; cmp dist/*.oxt again/*.oxt");
}

#[test]
fn only_the_bundled_formats_are_adapted() {
    let (sandbox, oxt) = (Sandbox::new(), with_macro());
    sandbox.add("a.oxt", &oxt);
    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = 'a.oxt'\nsupersede = true",
    );
    let report = sandbox.json(0, "build --format oxt,dir");
    assert_eq!(written(&report), ["dist/share/extensions", "dist/a.oxt"]);
    assert!(sandbox.exists("dist/share/extensions/a/oxtpack-adapter"));
    assert_eq!(
        unzip(&sandbox, "dist/a.oxt")[MANIFEST].1,
        oxt.text(MANIFEST).as_bytes()
    );
    assert_eq!(unzip(&sandbox, "dist/a.oxt").len(), 4);
    let alone = sandbox.json(0, "build --format oxt --deny warnings");
    assert_eq!(directories(&alone), ["a"]);
    assert_eq!(fields(&alone["repairs"], &["message"]), [""; 0]);
    assert_contains(&alone["precautions"].to_string(), "must keep that name");
    assert_contains(&sandbox.ok("oxtpack build --format oxt"), "-> a\n");
}

#[test]
fn each_file_gets_a_name_under_which_it_works() {
    let parcel = Oxt::new("a", "1")
        .entry("framework-script", "Lib")
        .file(
            "Lib/parcel-descriptor.xml",
            "<parcel language='BeanShell'/>",
        )
        .setting(
            "Command",
            "vnd.sun.star.script:Lib.a.bsh?language=BeanShell&amp;location=user:uno_packages/p.oxt",
        );
    let seeker = Oxt::new("a", "1")
        .python("x")
        .importing("os\nHOME = __file__[:__file__.index('Own.oxt')]");
    for (oxt, name) in [
        (Oxt::new("a", "1/2 b:"), "given-1_2_b_.oxt"),
        (with_macro(), "a.oxt"),
        (with_macro().setting("Command", ""), "given.oxt"),
        (parcel, "p.oxt"),
        (seeker, "Own.oxt"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.add("given.oxt", &oxt);
        let report = sandbox.json(0, "build given.oxt --format oxt");
        assert_eq!(written(&report), [format!("dist/{name}")]);
    }
}

#[test]
fn what_could_not_be_added_is_refused() {
    for (oxt, said) in [
        (Oxt::sound().file("what?", "a"), "holds `?`"),
        (
            with_macro().replace("a.xcu", ":a.oxt", ":../b.oxt"),
            "no safe name",
        ),
        (
            with_macro().replace(DESCRIPTION, "example.a", "example.b"),
            "`a.oxt` too",
        ),
    ] {
        let sandbox = Sandbox::new();
        sandbox.add("in/a.oxt", &with_macro());
        sandbox.add("in/b.oxt", &oxt);
        sandbox
            .run("oxtpack build in --format oxt")
            .exits(1)
            .says(said);
    }
}

#[test]
fn what_only_bundling_breaks_refuses_only_a_build_that_bundles() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &with_macro());
    sandbox.add("solver.oxt", &crate::relations::solver());
    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = '*.oxt'\nadapt = false",
    );
    let both = sandbox.run("oxtpack build --target debian --format oxt,tar");
    both.exits(1).says("python-macros").says("office-clash");
    sandbox.ok("oxtpack build --target debian --format oxt --deny warnings");
}

#[test]
fn the_output_is_no_source_and_no_source_is_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &with_macro());
    sandbox.add("b.oxt", &Oxt::new("b", "1"));
    sandbox.write("oxtpack.toml", "[[extension]]\nsource = '**/*.oxt'");
    for inputs in [".", ".", ""] {
        let report = sandbox.json(
            0,
            &format!("build {inputs} --format oxt --name set --version 1"),
        );
        assert_eq!(written(&report), ["dist/a.oxt", "dist/b-1.oxt"]);
    }
    let in_place = sandbox.run("oxtpack build a.oxt --format oxt --out .");
    in_place.exits(2).says("write over its input");
    sandbox.ok("rm b.oxt; oxtpack build --format oxt --name set --version 1");
    assert_eq!(sandbox.list("dist"), ["a.oxt", "set-1.json"]);
    sandbox.add("c.oxt", &Oxt::new("c", "1"));
    sandbox
        .run("oxtpack build --format tar --name set --version 1")
        .exits(0)
        .says("leftover");
    assert!(!sandbox.exists("dist/a.oxt"));
    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = '**/*.oxt'\n[targets.snap]\nformats = ['oxt']",
    );
    sandbox
        .ok("oxtpack build; oxtpack build; cd dist; sha256sum -c SHA256SUMS | grep snap/c-1.oxt");
}

#[test]
#[ignore = "needs LibreOffice with Python, and root"]
fn with_office_unopkg_adds_the_files_and_they_work() {
    let sandbox = Sandbox::new();
    let oxt = (with_macro()
        .file("empty", "")
        .file("bin/r un", "#!/bin/sh\n")
        .mode("bin/r un", 0o755))
    .file(
        "größe.txt",
        prose(&mut fastrand::Rng::with_seed(1), 200_000),
    );
    sandbox.add("download-1.oxt", &oxt);
    sandbox.write("words.txt", "Oxtworks\n");
    sandbox.write(
        "oxtpack.toml",
        format!("{MADE}[[extension]]\nsource = 'download-1.oxt'\nrevision = 2"),
    );
    sandbox.skip_graphics_tests("user/home/profile");
    sandbox.ok(&format!(
        "oxtpack build --format oxt; mkdir none; chmod -R a+rX .; chown -R 65534 user; cd user; export HOME=$PWD/home
        PATH=/usr/bin:/bin UserInstallation=file://$HOME/profile BUNDLED_EXTENSIONS=file://$PWD/../none \\
        {AS_A_USER} {OFFICE}/program/unopkg add ../dist/*.oxt
        find home -name 'r un' -perm -u+x | grep ."
    ));
    User::new(&sandbox, "made/probes.py", "none").assert_all_work(&[
        &format!(
            "office.document().getScriptProvider().getScript('{URL}').invoke((), (), ())[0] == 'a'"
        ),
        "node('Office.Common/Font/SourceViewFont').FontName == 'House'",
        "word_list('org.example.house-words').Count == 1",
    ]);
}
