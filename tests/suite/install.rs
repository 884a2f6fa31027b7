//! `install`, `remove` and `status`, on a tree without programs.

use crate::support::*;

const FOLDER: &str = "office/share/extensions";

fn with_version_1() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.mkdir("office");
    sandbox.add(
        "tool.oxt",
        &Oxt::new("a", "1")
            .file("old.txt", "")
            .item("executable", "run", ""),
    );
    assert_eq!(actions(&sandbox, "install tool.oxt"), ["added tool null 1"]);
    sandbox
}

fn actions(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let result = sandbox.json(0, &format!("{arguments} --office office"));
    fields(&result["actions"], &["change", "directory", "from", "to"])
}

/// The findings of a command that must change nothing.
fn refusal(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let before = sandbox.snapshot("office");
    let result = sandbox.json(1, &format!("{arguments} --office office"));
    assert_eq!(sandbox.snapshot("office"), before);
    findings(&result)
}

fn conditions(sandbox: &Sandbox) -> Vec<String> {
    let status = sandbox.json(0, "status --office office");
    fields(
        &status["extensions"],
        &["directory", "identifier", "version", "condition"],
    )
}

#[test]
fn it_installs_what_build_writes_and_the_same_again_changes_nothing() {
    let sandbox = with_version_1();
    sandbox.ok("oxtpack build tool.oxt");
    assert_eq!(
        sandbox.snapshot("office/share"),
        sandbox.snapshot("dist/share")
    );
    let times = "find office -printf '%p %i %T@ %C@\\n'";
    let before = sandbox.ok(times);
    assert_eq!(
        actions(&sandbox, "install tool.oxt"),
        ["unchanged tool 1 1"]
    );
    assert_eq!(sandbox.ok(times), before);
}

#[test]
fn an_upgrade_leaves_no_old_file_and_no_second_directory() {
    let sandbox = with_version_1();
    sandbox.add("renamed-2.oxt", &Oxt::new("a", "2"));
    assert_eq!(
        actions(&sandbox, "install renamed-2.oxt --dry-run"),
        ["upgraded tool 1 2"]
    );
    assert_eq!(conditions(&sandbox), ["tool org.example.a 1 intact"]);
    assert_eq!(
        actions(&sandbox, "install renamed-2.oxt"),
        ["upgraded tool 1 2"]
    );
    assert_eq!(sandbox.list(FOLDER), ["tool", "tool.oxtpack.json"]);
    assert_eq!(
        sandbox.list(&format!("{FOLDER}/tool")),
        ["META-INF", "a.xcu", "description.xml"]
    );

    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = 'renamed-2.oxt'\ndirectory = 'moved'",
    );
    assert_eq!(actions(&sandbox, "install"), ["replaced moved 2 2"]);
    assert_eq!(sandbox.list(FOLDER), ["moved", "moved.oxtpack.json"]);
}

#[test]
fn a_directory_that_is_being_vacated_is_not_given_to_another() {
    let sandbox = with_version_1();
    sandbox.add("other/tool.oxt", &Oxt::new("b", "1"));
    let config =
        "[[extension]]\nsource = 'tool.oxt'\ndirectory = 'z'\n[[extension]]\nsource = 'other'\n";
    sandbox.write("oxtpack.toml", format!("{config}directory = 'tool'"));
    assert_eq!(refusal(&sandbox, "install"), ["error directory-clash"]);
    sandbox.write("oxtpack.toml", config);
    actions(&sandbox, "install");
    let [newcomer, moved] = &conditions(&sandbox)[..] else {
        panic!("an extension was lost");
    };
    assert!(newcomer.starts_with("tool-") && newcomer.ends_with("org.example.b 1 intact"));
    assert_eq!(moved, "z org.example.a 1 intact");
}

#[test]
fn a_downgrade_or_new_content_under_the_same_version_needs_force() {
    for (version, finding, action) in [
        ("0.9", "error downgrade", "downgraded tool 1 0.9"),
        ("1", "error version-not-bumped", "replaced tool 1 1"),
    ] {
        let sandbox = with_version_1();
        sandbox.add("tool.oxt", &Oxt::new("a", version));
        assert_eq!(refusal(&sandbox, "install tool.oxt"), [finding]);
        assert_eq!(actions(&sandbox, "install tool.oxt --force"), [action]);
        assert_eq!(
            conditions(&sandbox),
            [format!("tool org.example.a {version} intact")]
        );
    }
}

#[test]
fn an_extension_without_a_receipt_needs_force() {
    let sandbox = Sandbox::new();
    for directory in ["By Hand", "again", "other"] {
        let name = if directory == "other" { "b" } else { "a" };
        sandbox.add(&format!("{FOLDER}/{directory}/"), &Oxt::new(name, "1"));
    }
    sandbox.add("tool.oxt", &Oxt::new("a", "2"));
    assert_eq!(
        refusal(&sandbox, "install tool.oxt"),
        ["error no-receipt"; 2]
    );
    assert_eq!(refusal(&sandbox, "remove other"), ["error no-receipt"]);
    // A name that would stop the office is not kept.
    assert_eq!(
        actions(&sandbox, "install tool.oxt --force"),
        ["upgraded tool 1 2"]
    );
    assert_eq!(
        conditions(&sandbox),
        [
            "other org.example.b 1 no-receipt",
            "tool org.example.a 2 intact"
        ]
    );
    assert_eq!(
        actions(&sandbox, "remove other --force"),
        ["removed other 1 null"]
    );
}

#[test]
fn an_extension_that_is_allowed_to_have_no_identifier_is_installed_once() {
    let sandbox = with_version_1();
    sandbox.add("old.oxt", &Oxt::sound().without(DESCRIPTION));
    let install = "install old.oxt --allow missing-identifier,missing-version";
    assert_eq!(actions(&sandbox, install), ["added old null "]);
    assert_eq!(actions(&sandbox, install), ["unchanged old  "]);
}

#[test]
fn one_faulty_input_stops_them_all() {
    let sandbox = with_version_1();
    sandbox.add("in/good.oxt", &Oxt::new("b", "1"));
    sandbox.add("in/bad.oxt", &Oxt::new("c", ""));
    assert_eq!(refusal(&sandbox, "install in"), ["error missing-version"]);
}

#[test]
fn the_version_and_platform_come_from_the_installation() {
    let sandbox = with_version_1();
    sandbox.write("office/program/soffice.bin", elf(AARCH64, 3, None));
    let property = "<prop oor:name=\"ooSetupVersionAboutBox\">";
    sandbox.write(
        "office/share/registry/main.xcd",
        format!("{property}<value/></prop>{property}\n<value>6.1.5.2</value></prop>"),
    );
    let oxt = Oxt::new("b", "1")
        .platform("linux_x86_64")
        .needs("<l:LibreOffice-minimal-version value='7'/>");
    sandbox.add("new.oxt", &oxt);
    assert_eq!(
        refusal(&sandbox, "install new.oxt"),
        ["error platform-mismatch", "error unmet-dependency"]
    );
    assert_contains(
        &sandbox.ok("oxtpack status --office office"),
        "version 6.1.5.2, platform linux_aarch64",
    );
    sandbox
        .ok("oxtpack install new.oxt --office office --platform linux_x86_64 --office-version 7.1");
    sandbox
        .run(&format!("oxtpack status --office {FOLDER}"))
        .exits(2)
        .says("not the root of an office");
}

#[test]
fn remove_takes_identifiers_and_directories_and_does_all_or_nothing() {
    let sandbox = with_version_1();
    sandbox.add("second.oxt", &Oxt::new("b", "1"));
    actions(&sandbox, "install second.oxt");
    assert_eq!(
        refusal(&sandbox, "remove tool secnod .. ../extensions"),
        ["error not-installed"; 3]
    );
    assert_eq!(
        actions(&sandbox, "remove tool --dry-run"),
        ["removed tool 1 null"]
    );
    assert_eq!(
        actions(&sandbox, "remove org.example.a second/"),
        ["removed second 1 null", "removed tool 1 null"]
    );
    assert_eq!(sandbox.list(FOLDER), [""; 0]);
}

#[test]
fn a_linked_extension_is_unlinked_and_its_target_is_left() {
    let sandbox = with_version_1();
    sandbox.add("elsewhere/", &Oxt::new("b", "1"));
    sandbox.ok(&format!("ln -s \"$PWD/elsewhere\" {FOLDER}/linked"));
    assert_eq!(
        actions(&sandbox, "remove org.example.b --force"),
        ["removed linked 1 null"]
    );
    assert!(sandbox.exists("elsewhere/a.xcu") && !sandbox.exists(&format!("{FOLDER}/linked")));
}

#[test]
fn status_marks_what_was_modified_and_install_mends_it() {
    let sandbox = with_version_1();
    sandbox.write(&format!("{FOLDER}/tool/__pycache__/a.pyc"), "");
    assert_eq!(conditions(&sandbox), ["tool org.example.a 1 intact"]);
    for damage in ["echo x >old.txt", "rm old.txt", "touch new.txt"] {
        sandbox.ok(&format!("cd {FOLDER}/tool; {damage}"));
        assert_eq!(conditions(&sandbox), ["tool org.example.a 1 modified"]);
        assert_eq!(actions(&sandbox, "install tool.oxt"), ["replaced tool 1 1"]);
    }
    sandbox.ok(&format!("chmod 644 {FOLDER}/tool/run"));
    assert_eq!(
        findings(&sandbox.json(0, "status --office office")),
        ["warning not-executable"]
    );
    assert_eq!(actions(&sandbox, "install tool.oxt"), ["replaced tool 1 1"]);
    assert_eq!(
        findings(&sandbox.json(0, "status --office office")),
        [""; 0]
    );
}

#[test]
fn status_reports_what_would_stop_the_office() {
    let sandbox = with_version_1();
    sandbox.add(&format!("{FOLDER}/a b/"), &Oxt::new("b", "1"));
    sandbox.add(
        &format!("{FOLDER}/broken/"),
        &Oxt::new("c", "1").passive("x").file("a.components", "<"),
    );
    sandbox.add(&format!("{FOLDER}/twin/"), &Oxt::new("a", "1"));
    let expected = [
        "error unsafe-directory",
        "error malformed-components",
        "error duplicate-identifier",
    ];
    assert_eq!(refusal(&sandbox, "status"), expected);
}

#[test]
fn a_receipt_from_a_later_release_is_left_alone() {
    let sandbox = with_version_1();
    sandbox.write(&format!("{FOLDER}/tool.oxtpack.json"), "{\"format\": 2}");
    sandbox
        .run("oxtpack remove tool --force --office office")
        .exits(2)
        .says("upgrade oxtpack");
    assert!(sandbox.exists(&format!("{FOLDER}/tool")));
}

#[test]
fn a_folder_that_nobody_meant_as_an_extension_is_passed_over_and_keeps_its_name() {
    let sandbox = with_version_1();
    // As on Arch, and as a package that was removed leaves it.
    sandbox.add(&format!("{FOLDER}/install/wiki.oxt"), &Oxt::new("b", "1"));
    assert_eq!(
        sandbox.json(0, "sync --office office --state state")["warnings"],
        serde_json::json!([])
    );
    sandbox.write(
        &format!("{FOLDER}/removed/pythonpath/__pycache__/a.pyc"),
        "",
    );
    assert_eq!(conditions(&sandbox), ["tool org.example.a 1 intact"]);

    sandbox.add("install.oxt", &Oxt::new("c", "1"));
    actions(&sandbox, "install install.oxt");
    assert_eq!(sandbox.list(&format!("{FOLDER}/install")), ["wiki.oxt"]);
    // One with content, and without descriptors, is an extension that went wrong.
    sandbox.write(&format!("{FOLDER}/removed/a.xcu"), "");
    assert!(refusal(&sandbox, "status").contains(&"error missing-manifest".to_owned()));
}

#[test]
fn a_directory_whose_name_is_not_unicode_can_be_removed() {
    let sandbox = with_version_1();
    sandbox.add("latin/", &Oxt::new("b", "1"));
    sandbox.ok(&format!("mv latin \"{FOLDER}/$(printf '\\351')\""));
    actions(&sandbox, "remove org.example.b --force");
    assert_eq!(sandbox.list(FOLDER), ["tool", "tool.oxtpack.json"]);
}

#[test]
fn a_folder_of_litter_is_absent_for_every_command() {
    for (remnant, keeps_receipt) in [("tool", false), ("tool", true), ("Tool", false)] {
        let sandbox = with_version_1();
        sandbox.ok(&format!(
            "rm -r {FOLDER}/tool{}",
            if keeps_receipt { "" } else { "*" }
        ));
        for litter in [
            "__pycache__/a.pyc",
            "pythonpath/b/__pycache__/c.pyc",
            "pythonpath/d.pyc",
        ] {
            sandbox.write(&format!("{FOLDER}/{remnant}/{litter}"), "");
        }
        assert_eq!(conditions(&sandbox), [""; 0]);
        assert_eq!(
            refusal(&sandbox, &format!("remove {remnant}")),
            ["error not-installed"]
        );
        let report = sandbox.json(0, "check tool.oxt --office office");
        assert_eq!(
            (directories(&report), findings(&report)),
            (vec!["tool".into()], vec![])
        );
        sandbox.ok("cp -a office dist");
        assert_eq!(actions(&sandbox, "install tool.oxt"), ["added tool null 1"]);
        assert_eq!(sandbox.list(FOLDER), ["tool", "tool.oxtpack.json"]);
        sandbox.ok("oxtpack build tool.oxt");
        assert_eq!(
            sandbox.snapshot("dist/share"),
            sandbox.snapshot("office/share")
        );
    }
}

#[test]
#[ignore = "needs dpkg"]
fn with_tools_an_extension_of_a_deb_is_left_to_dpkg() {
    use crate::linux_packages::{DPKG, EMPTY_ROOT};
    const OFFICE_IN_ROOT: &str = "--office root/usr/lib/libreoffice";
    let sandbox = Sandbox::new();
    sandbox.add("1/tool.oxt", &Oxt::new("a", "1"));
    sandbox.add("2/tool.oxt", &Oxt::new("a", "2"));
    sandbox.ok(&format!(
        "oxtpack build 1 --target debian --format deb; {EMPTY_ROOT}; {DPKG} -i dist/*.deb"
    ));
    let before = sandbox.snapshot("root");
    for change in ["install 2", "remove tool"] {
        let run = sandbox.run(&format!("oxtpack {change} {OFFICE_IN_ROOT}"));
        run.exits(1)
            .says("error[owned-by-package]")
            .says("belongs to the package `libreoffice-tool`");
        sandbox.ok(&format!(
            "oxtpack {change} {OFFICE_IN_ROOT} --force --dry-run"
        ));
    }
    // This changes nothing.
    sandbox.ok(&format!("oxtpack install 1 {OFFICE_IN_ROOT}"));
    assert_eq!(sandbox.snapshot("root"), before);
    sandbox.ok(&format!(
        "{DPKG} -r libreoffice-tool; mkdir -p root/usr/lib/libreoffice
        for change in 'install 1' 'install 2' 'remove tool'; do oxtpack $change {OFFICE_IN_ROOT}; done"
    ));
}
