//! A path is shown with the system's separator alone, however it was put together.

use crate::oxt::Oxt;
use crate::sandbox::*;

#[track_caller]
fn assert_says(sandbox: &Sandbox, status: i32, arguments: &str, part: &str) {
    assert_contains(&sandbox.run(status, arguments), &native(part));
}

#[test]
fn in_findings() {
    let sandbox = Sandbox::new();
    let broken = Oxt::sound().entry("configuration-data", "lost.xcu");
    sandbox.add("in/vendor/a.oxt", &broken);
    let place = "in/vendor/a.oxt/META-INF/manifest.xml:";
    assert_says(&sandbox, 0, "check in/vendor", place);

    let options = oxtpack::Options::new([sandbox.path("in/vendor")]);
    let finding = oxtpack::check(&options).unwrap().findings.remove(0);
    assert_contains(&finding.to_string(), &native(place));

    // A path inside an extension is the same on every system.
    let report = sandbox.json(0, "check in/vendor --sarif found.sarif");
    assert_eq!(
        fields(&report["findings"], &["source", "path"]),
        [native("in/vendor/a.oxt") + " META-INF/manifest.xml"]
    );
    let sarif = String::from_utf8(sandbox.read("found.sarif")).unwrap();
    assert_contains(&sarif, r#""uri": "in/vendor/a.oxt""#);
}

#[test]
fn in_results() {
    let sandbox = Sandbox::new();
    sandbox.add("in/vendor/a.oxt", &Oxt::sound());
    sandbox.mkdir("my/office");
    let build = "build in/vendor --format dir --out my/dist";
    assert_says(&sandbox, 0, build, "my/dist/share/extensions");
    let built = sandbox.json(0, build);
    assert_eq!(
        built["artifacts"][0]["path"],
        native("my/dist/share/extensions")
    );
    assert_eq!(built["record"], native("my/dist/a-1.0.json"));
    let install = "install in/vendor --office my/office";
    assert_says(&sandbox, 0, install, "share/extensions/a");
    sandbox.write("my/office/share/extensions/a/a.xcu", "<");
    let place = "my/office/share/extensions/a/a.xcu:";
    assert_says(&sandbox, 0, "status --office my/office", place);
}

#[test]
fn in_errors() {
    let sandbox = Sandbox::new();
    sandbox.write("in/oxtpack.toml", "[[extension]]\nsource = 'vendor/a.oxt'");
    let check = "check --config in/oxtpack.toml";
    assert_says(&sandbox, 2, check, "in/oxtpack.toml:2: `in/vendor/a.oxt`");

    // This one is canonical.
    sandbox.mkdir("office/share/extensions");
    let text = sandbox.run(2, "status --office office/share");
    assert_contains(&text, &native("/office\n"));
    assert!(!text.contains(r"\\?\"), "{text}");
}
