//! The rule `unreadable`.

use super::*;

fn stocked() -> Sandbox {
    let sandbox = machine();
    sandbox.add("a.oxt", &Oxt::sound().file("doc/README", ""));
    sandbox.ok("oxtpack install a.oxt --office office");
    add_shared(&sandbox, "s", &Oxt::new("s", "1"));
    sandbox.write(&format!("{SHARED}/uno_packages/s_/x.oxtproperties"), "");
    sandbox.write(&format!("{SHARED}/uno_packages/s"), "");
    sandbox.ok("chmod -R a+rX .");
    sandbox
}

#[test]
fn modes_are_judged_for_ordinary_users_and_the_help_cures_them() {
    const ERROR: &[&str] = &["error unreadable"];
    const WARNING: &[&str] = &["warning unreadable"];
    let linked =
        |path: &str| format!("mkdir -m 700 far; mv {path} far/it; ln -s \"$PWD/far/it\" {path}");
    for (script, expected) in [
        (format!("chmod 700 {BUNDLED}/a"), ERROR),
        (format!("chmod -R go= {BUNDLED}/a"), ERROR),
        (format!("chmod 640 {BUNDLED}/a/a.xcu"), ERROR),
        (format!("chmod 744 {BUNDLED}/a/META-INF"), ERROR),
        (format!("chmod 711 {BUNDLED}"), ERROR),
        ("chmod 750 office/share".into(), ERROR),
        (format!("chmod 700 {SHARED}"), ERROR),
        (format!("chmod 711 {SHARED}/uno_packages/s_"), ERROR),
        (
            format!("chmod 600 {SHARED}/uno_packages/s_/x.oxtproperties"),
            ERROR,
        ),
        (
            format!("chmod 600 {SHARED}/uno_packages/s_/x.oxt/a.xcu"),
            ERROR,
        ),
        (linked(&format!("{BUNDLED}/a")), ERROR),
        (format!("chmod 600 {BUNDLED}/a/doc/README"), WARNING),
        (format!("chmod 711 {BUNDLED}/a"), WARNING),
        ("chmod 700 .".into(), WARNING),
        ("chmod 700 .; rm -r office/program".into(), &[]),
        ("chmod 711 office office/share".into(), &[]),
        (
            format!("mkdir -m 700 {BUNDLED}/a/__pycache__"),
            &["note litter"],
        ),
        (format!("chmod 600 {SHARED}/uno_packages/s"), &[]),
    ] {
        let sandbox = stocked();
        sandbox.ok(&script);
        let status = sandbox.json((expected == ERROR).into(), "status --office office");
        assert_eq!(findings(&status), expected, "{script}");
        if [ERROR, WARNING].contains(&expected) {
            sandbox.ok(advice(&status).split('`').nth(1).unwrap());
            let cured = sandbox.json(0, "status --office office");
            assert_eq!(findings(&cured), [""; 0], "{script}");
        }
    }
}

#[test]
#[ignore = "needs root"]
fn with_tools_what_the_caller_cannot_read_is_a_finding_and_nothing_follows_from_it() {
    const ERROR: &[&str] = &["error unreadable"];
    for (closed, expected, conditions) in [
        (format!("{BUNDLED}/a"), ERROR, &["unreadable"][..]),
        (
            format!("{BUNDLED}/a/description.xml"),
            ERROR,
            &["unreadable"],
        ),
        (
            format!("{BUNDLED}/a.oxtpack.json"),
            &["warning unreadable"],
            &["unreadable"],
        ),
        (BUNDLED.into(), ERROR, &[]),
        ("office/share".into(), ERROR, &[]),
        (
            format!("{SHARED}/uno_packages/s_/x.oxt"),
            ERROR,
            &["intact"],
        ),
        ("profile".into(), ERROR, &["intact"]),
    ] {
        let sandbox = stocked();
        let run = sandbox.run(&format!(
            "cp {OXTPACK} .; chmod go= {closed}
             setpriv --reuid 65534 --regid 65534 --clear-groups ./oxtpack {BOTH} --json"
        ));
        let run = run.exits((expected == ERROR).into());
        let status = run.json();
        assert_eq!(findings(&status), expected, "{closed}");
        assert_eq!(
            fields(&status["extensions"], &["condition"]),
            conditions,
            "{closed}"
        );
    }
}

#[test]
#[ignore = "needs root"]
fn with_tools_a_profile_is_judged_for_its_owner() {
    let sandbox = machine();
    give_user(&sandbox, &[("a", Oxt::sound(), false)]);
    sandbox.ok("chown -R 65534:65534 profile; chmod -R go= profile");
    assert_eq!(findings(&sandbox.json(0, BOTH)), [""; 0]);
    sandbox.ok(&format!("chown 0:0 {CACHE}/uno_packages/*/x.oxt/a.xcu"));
    let status = sandbox.json(1, BOTH);
    assert_eq!(findings(&status), ["error unreadable"]);
    assert_contains(&advice(&status), "chown -R 65534:65534");
}

#[test]
fn install_refuses_a_folder_that_the_offices_users_cannot_read() {
    for closed in ["office/share", BUNDLED] {
        let sandbox = machine();
        sandbox.add("a.oxt", &Oxt::sound());
        sandbox.ok(&format!("chmod -R a+rX .; chmod 700 {closed}"));
        let install = "install a.oxt --office office";
        let refused = sandbox.json(1, install);
        assert_eq!(findings(&refused), ["error unreadable"]);
        assert_eq!(sandbox.list(BUNDLED), [""; 0]);
        sandbox.json(0, &format!("{install} --force --dry-run"));
        // An office that is private as a whole works for its owner.
        sandbox.ok(&format!(
            "chmod 700 office; oxtpack {install} --dry-run; chmod 755 office"
        ));
        let help = fields(&refused["findings"], &["help"]).remove(0);
        sandbox.ok(help.split('`').nth(1).unwrap());
        assert_eq!(sandbox.json(0, install)["obstacles"], serde_json::json!([]));
    }
}
