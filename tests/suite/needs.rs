//! What extensions need to run: where it is shown, and what packages make of it.

use serde_json::json;

use crate::rules::effects::java::{for_java, with_system_jar};
use crate::rules::effects::native::with_system_library;
use crate::support::*;

fn with_python() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.add("tool.oxt", &Oxt::sound().python("x"));
    sandbox
}

#[test]
fn inspect_and_every_verbose_build_show_it() {
    let sandbox = with_python();
    for command in ["inspect", "build -v --format dir", "build -v --format tar"] {
        let shown = sandbox.ok(&format!("oxtpack {command} tool.oxt"));
        assert_contains(&shown, "Needed to run:\n");
        assert_contains(&shown, "the office's Python loader\n");
    }
    let needs = json!([{
        "kind": "python", "name": null, "version": null, "platforms": [],
        "text": "the office's Python loader",
    }]);
    assert_eq!(sandbox.json(0, "inspect tool.oxt")["needs"], needs);
    assert_eq!(
        sandbox.json(0, "build tool.oxt")["extensions"][0]["needs"],
        needs
    );
}

#[test]
fn a_need_that_the_package_cannot_state_is_a_warning() {
    let sandbox = with_python();
    let found = |flags: &str| findings(&sandbox.json(0, &format!("build tool.oxt {flags}")));
    for flags in ["--format rpm,spec", "--format deb --prefix /opt/office"] {
        assert_eq!(found(flags), ["warning unstated-need"], "{flags}");
    }
    for flags in ["--format tar,deb", "--format rpm --target fedora"] {
        assert_eq!(found(flags), [""; 0], "{flags}");
    }
    for (requires, warnings) in [("libreoffice-pyuno", 0), ("zsh", 1)] {
        sandbox.write(
            "given.toml",
            format!("[package]\nrequires = ['{requires}']"),
        );
        assert_eq!(found("--format rpm --config given.toml").len(), warnings);
    }
}

#[test]
fn scripts_need_the_provider_of_their_language() {
    let sandbox = Sandbox::new();
    let listing = |path| Oxt::new("macros", "1").entry("framework-script", path);
    let bean_shell =
        || listing("s").file("s/parcel-descriptor.xml", "<parcel language='BeanShell'/>");
    for (oxt, expected) in [
        (
            listing("s").file("s/a.py", ""),
            &["python", "python-macros"][..],
        ),
        (
            listing("a.py").file("a.py", ""),
            &["python", "python-macros"],
        ),
        (bean_shell(), &["java"]),
        (
            bean_shell().file("s/a.py", ""),
            &["python", "python-macros", "java"],
        ),
    ] {
        sandbox.add("a.oxt", &oxt);
        let report = sandbox.json(0, "inspect a.oxt");
        assert_eq!(fields(&report["needs"], &["kind"]), expected);
    }
}

#[test]
fn it_comes_from_the_code() {
    let sandbox = Sandbox::new();
    for (oxt, expected) in [
        (for_java(17), &["Java 17 or later"][..]),
        (with_system_library(), &["the library `libspeller.so.1`"]),
        (
            with_system_jar(),
            &["Java 5 or later", "the jar `/usr/share/java/speller.jar`"],
        ),
    ] {
        sandbox.add("a.oxt", &oxt);
        let report = sandbox.json(0, "check a.oxt --platform linux_x86_64");
        assert_eq!(
            fields(&report["extensions"][0]["needs"], &["text"]),
            expected
        );
    }
}

#[test]
#[ignore = "needs rpm"]
fn with_tools_an_rpm_requires_it() {
    let sandbox = Sandbox::new();
    sandbox.add("java.oxt", &for_java(17));
    sandbox.add("native.oxt", &with_system_library());
    for (flags, java) in [
        (
            "--target fedora",
            "(java-headless >= 1:17 or java-17-headless or java-21-headless or java-25-headless)\n",
        ),
        ("--target opensuse", "jre >= 17\n"),
    ] {
        let required = sandbox.ok(&format!(
            "rm -rf dist; oxtpack build *.oxt -q --format rpm --platform linux_x86_64 {flags}; rpm -qpR dist/*.rpm"
        ));
        assert_contains(&required, java);
        assert_contains(&required, "libspeller.so.1()(64bit)\n");
    }
}

/// Whether this machine has all that the deb in `dist` depends on.
fn is_content(sandbox: &Sandbox) -> bool {
    sandbox.write("control", "Source: a\n");
    let run =
        sandbox.run("dpkg-checkbuilddeps -I -d \"$(dpkg-deb -f dist/*.deb Depends)\" control");
    let is_met = !run.stderr.contains("Unmet build dependencies");
    run.exits((!is_met).into());
    is_met
}

/// CI has Debian 12's Java, which is 17.
#[test]
#[ignore = "needs dpkg-dev, and Java 17"]
fn with_tools_a_deb_is_content_with_this_machines_java_only_if_that_is_new_enough() {
    let sandbox = Sandbox::new();
    for (release, is_met) in [(11, true), (17, true), (21, false)] {
        sandbox.add("java.oxt", &for_java(release));
        sandbox.ok("oxtpack build java.oxt --format deb");
        assert_eq!(is_content(&sandbox), is_met, "{release}");
    }
}

fn importing(name: &str, module: &str) -> Oxt {
    Oxt::new(name, "1").python(name).importing(module)
}

#[test]
fn a_module_that_the_set_has_is_no_need() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &importing("a", "speller"));
    sandbox.add(
        "b.oxt",
        &importing("b", "os").file("pythonpath/speller.py", ""),
    );
    let kinds = |flags: &str| {
        let report = sandbox.json(0, &format!("check a.oxt b.oxt {flags}"));
        fields(&report["extensions"][0]["needs"], &["kind"])
    };
    assert_eq!(kinds(""), ["python"]);
    assert_eq!(kinds("--each"), ["python", "python-module"]);
}

/// CI has Debian 12's Python, which is 3.11.
#[test]
#[ignore = "needs dpkg-dev, and Python 3.11"]
fn with_tools_a_deb_is_content_only_with_the_python_of_its_native_modules() {
    let sandbox = Sandbox::new();
    for (python, is_met) in [(310, false), (311, true), (312, false)] {
        let module = format!("pythonpath/fast.cpython-{python}-x86_64-linux-gnu.so");
        sandbox.add(
            "a.oxt",
            &importing("a", "fast").file(&module, elf(X86_64, 3, None)),
        );
        sandbox.ok("oxtpack build a.oxt --format deb --platform linux_x86_64");
        assert_eq!(is_content(&sandbox), is_met, "{python}");
    }
}

#[test]
fn python_macros_need_the_loader_too_in_a_vendors_office() {
    let sandbox = Sandbox::new();
    let macros = Oxt::sound()
        .entry("framework-script", "s")
        .file("s/a.py", "");
    sandbox.add("a.oxt", &macros);
    for (preset, start) in [
        ("tdf", "libobasis25.2"),
        ("collabora", "collaboraofficebasis"),
    ] {
        let spec = sandbox.ok(&format!(
            "oxtpack build a.oxt -q --format spec --target {preset} --office-version 25.2 --out {preset}; cat {preset}/*.spec"
        ));
        assert_contains(&spec, &format!(" {start}-pyuno\n"));
        assert_contains(&spec, &format!(" {start}-python-script-provider\n"));
    }
}

#[test]
fn the_help_names_the_table_of_the_target_that_lacks_something() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &for_java(17));
    let config = |more: &str| {
        let targets = "[targets.fedora]\npreset = 'fedora'\nformats = ['spec']\n\
            [targets.vendor]\npreset = 'collabora'\nformats = ['deb']";
        sandbox.write(
            "oxtpack.toml",
            format!("{targets}\n{more}\n[[extension]]\nsource = 'a.oxt'"),
        );
        sandbox.json(0, "build")
    };
    let helps = fields(&config("")["findings"], &["help"]);
    assert_contains(&helps[0], "`[targets.vendor]`");
    assert_eq!(findings(&config("requires = ['default-jre']")), [""; 0]);
    assert!(!sandbox.ok("cat dist/fedora/*.spec").contains("default-jre"));
}

/// Only LibreOffice 26.8 survives it.
fn with_percent() -> Oxt {
    Oxt::new("a%b", "1")
}

#[test]
#[ignore = "needs dpkg and rpm"]
fn with_tools_a_package_installs_only_beside_an_office_that_it_is_safe_on() {
    use crate::linux_packages::{DPKG, EMPTY_ROOT, RPM, stand_in_package};
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &with_percent());
    let dpkg = DPKG.replace("--force-depends", "-i");
    for (flags, office, versions) in [
        ("deb", "libreoffice-core", ["4:25.2.3", "4:26.8.3", "4:99"]),
        (
            "rpm --target fedora",
            "libreoffice-core",
            ["1:25.2.3", "1:26.8.3", "1:99"],
        ),
        ("rpm", "libreoffice-core", ["1:25.2.3", "1:26.8.3", "1:99"]),
        ("rpm", "libreoffice", ["25.2.3", "26.8.3", "99"]),
    ] {
        let (format, _) = flags.split_at(3);
        let install = if format == "deb" {
            dpkg.clone()
        } else {
            format!("{RPM} -i")
        };
        sandbox.ok(&format!(
            "rm -rf dist; oxtpack build a.oxt --office-version 26.8 --format {flags}"
        ));
        for (version, is_safe) in versions.into_iter().zip([false, true, true]) {
            let stand_in = stand_in_package(&sandbox, format, office, version);
            sandbox.ok(&format!("{EMPTY_ROOT}; {install} {stand_in}"));
            let run = sandbox.run(&format!("{install} dist/*.{format}"));
            assert_eq!(run.status == Some(0), is_safe, "{flags} {version}: {run:?}");
        }
    }
}

#[test]
fn a_package_that_cannot_ask_for_the_office_that_it_is_safe_on_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &with_percent());
    let build = "build a.oxt --office-version 26.8 --format deb --prefix /opt/own";
    assert_eq!(findings(&sandbox.json(1, build)), ["error unstated-need"]);
    sandbox.write(
        "oxtpack.toml",
        "[package]\nrequires = ['own-office >= 26.8']",
    );
    sandbox.json(0, &format!("{build} --config oxtpack.toml"));
}

#[test]
fn a_summary_ends_with_the_changes_and_the_files_and_leaves_details_to_verbose() {
    let sandbox = with_python();
    sandbox.ok("oxtpack build tool.oxt --format deb,msi --out old");
    sandbox.add("tool.oxt", &Oxt::new("a", "2.0").python("x"));
    let headings = |flag: &str| {
        let build = format!("oxtpack build tool.oxt --format deb,msi --previous old/*.json {flag}");
        sandbox.ok(&format!(
            "{build} | grep -E '^(--verbose shows:|[A-Z].*:$)' | cut -d' ' -f1-3"
        ))
    };
    let end = "Installer dist/tool-2.0-x64.msi:\nSince the previous\nWrote:\n";
    assert_eq!(
        headings(""),
        format!("Extensions:\nFindings by rule:\n--verbose shows: what\n{end}")
    );
    assert_eq!(
        headings("--verbose"),
        format!(
            "Extensions:\nFindings by rule:\nNeeded to run:\nLicence unknown; give\nFeatures, for ADDLOCAL\n{end}"
        )
    );
}
