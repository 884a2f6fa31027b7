//! `overlay`: files that replace or join those of the packaged copy.

use serde_json::json;

use crate::manual::blocks;
use crate::support::*;

#[test]
fn its_files_replace_and_join_those_of_a_pinned_source() {
    let (sandbox, [config]) = (
        Sandbox::new(),
        blocks("docs/config.md#change-a-third-partys-files"),
    );
    let oxt = Oxt::new("tool", "1.4")
        .file("run", "theirs")
        .mode("run", 0o755)
        .mode("a.xcu", 0o644);
    sandbox.add("vendor/tool.oxt", &oxt);
    sandbox.write("patches/tool/run", "ours");
    sandbox.write("patches/tool/img/logo.svg", "logo");
    sandbox.write("patches/tool/.env", "secret");
    let pin = sandbox.ok("sha256sum vendor/tool.oxt");
    sandbox.write(
        "oxtpack.toml",
        format!("{config}\nsha256 = '{}'\n", &pin[..64]),
    );
    let summary = sandbox.ok("oxtpack build --format dir,sbom --allow unknown-license 2>&1");
    assert_contains(&summary, "left out the overlay's .env");
    sandbox.ok("cd dist/share/extensions/tool; test -x run; grep ours run; grep logo img/logo.svg; test ! -e .env");
    let audit = sandbox.json(0, "audit");
    let sbom = sandbox.ok("cat dist/*.cdx.json");
    for (index, change) in ["added img/logo.svg (overlay)", "replaced run (overlay)"]
        .iter()
        .enumerate()
    {
        assert_eq!(
            audit["extensions"][0]["modifications"][index],
            json!(change)
        );
        assert_contains(&summary, change);
        assert_contains(&sbom, change);
    }
}

#[test]
fn the_checks_see_the_result_and_each_target_has_its_own() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::new("a", "1").dictionary("D"));
    sandbox.write("one/w.dic", "1\none\n");
    sandbox.write("two/w.dic", "1\ntwo\n");
    let table = |name| {
        format!(
            "[targets.{name}]\nformats = ['dir']\n[[extension]]\nsource = 'a.oxt'\ntargets = ['{name}']\noverlay = '{name}'\n"
        )
    };
    sandbox.write("oxtpack.toml", table("one") + &table("two"));
    sandbox.ok(
        "oxtpack build; for t in one two; do cmp $t/w.dic dist/$t/share/extensions/a/w.dic; done",
    );
    sandbox.write("two/a.xcu", "<");
    let report = sandbox.json(0, "check");
    assert_eq!(
        fields(&report["findings"], &["rule"]),
        ["malformed-configuration"]
    );
    assert_eq!(report["findings"][0]["targets"], json!(["two"]));
}
