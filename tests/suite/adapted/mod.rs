//! Python macros, which work in a bundled extension only once it is adapted.

mod office;

use serde_json::Value;

use crate::support::*;

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/two-macros");
const URL: &str =
    "vnd.sun.star.script:a.oxt|python|m.py$name?language=Python&amp;location=user:uno_packages";

/// Its macro `name` returns that name.
fn with_macro(name: &str, path: &str) -> Oxt {
    Oxt::new(name, "1")
        .entry("framework-script", path.split('/').next().unwrap())
        .file(path, format!("def name(*_):\n    return '{name}'\n"))
}

fn calling(url: &str) -> Oxt {
    with_macro("a", "python/m.py").setting("Command", url)
}

#[test]
fn only_the_manifest_changes_and_each_report_says_so() {
    let (sandbox, oxt) = (Sandbox::new(), calling(URL));
    sandbox.add("a.oxt", &oxt);
    let report = sandbox.json(0, "build a.oxt --format dir,sbom --deny warnings");
    for (path, content) in oxt.files.iter().filter(|(path, _)| *path != MANIFEST) {
        assert_eq!(
            sandbox
                .read(&format!("dist/share/extensions/a/{path}"))
                .as_bytes(),
            content
        );
    }
    assert_eq!(
        fields(&report["extensions"][0]["needs"], &["kind"]),
        ["python", "python-macros"]
    );
    let sbom: Value = sandbox.read("dist/a-1.cdx.json").parse().unwrap();
    let audit = sandbox.json(0, "audit a.oxt");
    for said in [
        sandbox.ok("oxtpack check a.oxt"),
        sandbox.ok("oxtpack audit a.oxt"),
        audit["extensions"][0]["modifications"].to_string(),
        sbom["components"][0]["pedigree"]["notes"].to_string(),
    ] {
        assert_contains(&said, "adapted its Python macros, for URLs that name a.oxt");
    }
    assert_eq!(
        fields(&audit["extensions"][0]["autostarts"], &["kind", "on"]),
        ["job OnStartApp"]
    );

    // What is adapted already stays as it is.
    let again = sandbox.json(
        0,
        "build dist/share/extensions/a --format dir --out again --deny warnings",
    );
    assert_eq!(again["repairs"], serde_json::json!([]));
    let files = |root: &str| {
        sandbox
            .snapshot(&format!("{root}/share/extensions/a"))
            .contents()
    };
    assert_eq!(files("again"), files("dist"));
}

#[test]
fn a_manifest_is_adapted_however_it_was_saved() {
    let plain = calling(URL).text(MANIFEST);
    let entry = plain.lines().find(|it| it.contains("framework")).unwrap();
    for manifest in [
        utf16(&format!("\u{feff}{plain}")),
        latin1(&format!(
            "<?xml version='1.0' encoding='ISO-8859-1'?><!-- ü -->{plain}"
        )),
        format!("\u{feff}{}", plain.replace('\n', "\r\n")).into(),
        plain
            .replace("xmlns:manifest", "xmlns")
            .replace("manifest:", "")
            .into(),
        plain
            .replace("'python'/>", "\"./python/\"\n></manifest:file-entry>")
            .into(),
        plain
            .replace(
                "framework-script",
                "Framework-Script;platform=\"Linux,Windows\"",
            )
            .into(),
        plain.replace(entry, &entry.repeat(2)).into(),
    ] {
        let sandbox = Sandbox::new();
        sandbox.add("a.oxt", &calling(URL).file(MANIFEST, &manifest));
        sandbox.ok("oxtpack build a.oxt --format dir --deny warnings");
        let adapted = sandbox.read(&format!("dist/share/extensions/a/{MANIFEST}"));
        assert!(!adapted.to_lowercase().contains("framework"), "{adapted}");
        assert_eq!(adapted.matches("oxtpack-adapter/").count(), 2, "{adapted}");
    }
}

#[test]
fn what_is_not_adapted_is_refused() {
    let (sandbox, oxt) = (Sandbox::new(), calling(URL));
    sandbox.add("a.oxt", &oxt);
    sandbox.add(
        "taken/a.oxt",
        &oxt.clone().file("oxtpack-adapter/adapter.py", ""),
    );
    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = 'a.oxt'\nadapt = false",
    );
    for arguments in ["", "a.oxt --target apache", "taken/a.oxt"] {
        let report = sandbox.json(1, &format!("check {arguments}"));
        assert_eq!(findings(&report), ["error python-macros"], "{arguments}");
    }
    sandbox.ok("oxtpack build --format dir --allow python-macros");
    assert_eq!(
        sandbox.read(&format!("dist/share/extensions/a/{MANIFEST}")),
        oxt.text(MANIFEST)
    );
    assert!(!sandbox.exists("dist/share/extensions/a/oxtpack-adapter"));

    // The office would not notice that it is adapted now.
    let next = "build a.oxt --previous dist/a-1.json --out next";
    let refused = sandbox.json(1, next);
    assert_eq!(findings(&refused), ["error version-not-bumped"]);
    let said = fields(&refused["findings"], &["message", "help"]).concat();
    assert_contains(&said, "not adapted, this is why");
    sandbox.write("next.toml", &said[said.find("[[extension]]").unwrap()..]);
    sandbox.json(0, &format!("{next} --config next.toml"));
}

#[test]
fn a_url_is_judged_as_it_would_work_for_one_user() {
    const DEAD: &[&str] = &["warning dead-command"];
    for (old, new, expected) in [
        ("user:", "share:", &[][..]),
        ("$name", "$name(1)", &[]),
        ("a.oxt|python|", "a.oxt/python/", &[]),
        ("user:uno_packages", "document", &[]),
        ("a.oxt", "a-1.0.oxt", DEAD),
        ("a.oxt|python|", "", DEAD),
        ("m.py", "M.py", DEAD),
        ("$name", "$nam", DEAD),
        (":uno_packages", "", DEAD),
    ] {
        assert_eq!(
            judged(&calling(&URL.replace(old, new)), ""),
            expected,
            "{new}"
        );
    }
    let unlisted = Oxt::sound().file("python/m.py", "def name(): pass");
    assert_eq!(judged(&unlisted.setting("Command", URL), ""), DEAD);
}

#[test]
fn another_files_name_is_served_by_that_file_by_a_folder_or_on_request() {
    let sandbox = Sandbox::new();
    sandbox.add("renamed.oxt", &calling(URL));
    sandbox.add("checkout/", &calling(URL));
    sandbox.add("a.oxt", &with_macro("b", "python/m.py"));
    sandbox.add("twin/a.oxt", &with_macro("c", "python/m.py"));
    for (arguments, expected) in [
        ("renamed.oxt", &["warning dead-command"][..]),
        ("renamed.oxt --repair", &[]),
        ("renamed.oxt a.oxt", &[]),
        ("checkout", &[]),
        (
            "a.oxt twin --allow directory-clash",
            &["warning duplicate-macros"],
        ),
    ] {
        assert_eq!(
            findings(&sandbox.json(0, &format!("check {arguments}"))),
            expected,
            "{arguments}"
        );
    }
}

#[test]
fn status_says_when_the_offices_provider_is_missing_or_has_changed() {
    let sandbox = crate::status::machine();
    sandbox.ok(&format!("oxtpack install '{EXAMPLE}' --office office"));
    sandbox.write("office/program/pythonloader.py", "");
    let said = || {
        fields(
            &sandbox.json(0, "status --office office")["findings"],
            &["message"],
        )
        .concat()
    };
    assert_contains(&said(), "Python script provider, which is not installed");
    sandbox.write("office/program/pythonscript.py", "def renamed(self): pass");
    assert_contains(&said(), "that this office no longer has");
    sandbox.write(
        "office/program/pythonscript.py",
        "def getStorageUrlFromPersistentUrl(self, url): pass",
    );
    assert!(!said().contains("provider"), "{}", said());
}
