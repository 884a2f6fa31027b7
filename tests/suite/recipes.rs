//! oxtpack inside a distribution's own recipe.

use crate::manual::blocks;
use crate::support::*;

const FOLDER: &str = "usr/lib/libreoffice/share/extensions";

fn with(oxt: &Oxt) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.add("tool.oxt", oxt);
    sandbox
}

#[test]
fn the_two_commands_stage_only_the_extension_and_print_one_line() {
    let sandbox = with(&Oxt::sound().python("a"));
    let [commands, line] = blocks("docs/recipes.md#in-a-distributions-recipe");
    let said = sandbox.ok(&format!("umask 077\n{commands}"));
    let end =
        format!("Staged in debian/libreoffice-tool/{FOLDER}: no errors, no warnings.\n{line}");
    assert!(said.ends_with(&end), "{said}");
    let found = sandbox.ok("cd debian/*; find . -mindepth 1 -maxdepth 6 -printf '%m %f\\n' | sort");
    assert_eq!(
        found,
        "644 tool.oxtpack.json\n755 extensions\n755 lib\n755 libreoffice\n755 share\n755 tool\n755 usr\n"
    );
}

#[test]
fn each_preset_has_its_place_and_its_syntax() {
    let oxt = Oxt::sound().python("org.example.Tool");
    let sandbox = with(&oxt.needs("<l:LibreOffice-minimal-version value='7.6' />"));
    sandbox.write(
        "c.toml",
        "[package]\nrequires = ['a >= 2']\n[[extension]]\nsource = 'tool.oxt'",
    );
    for (target, format, root, line) in [
        (
            "fedora --platform linux_x86_64",
            "",
            "usr/lib64/libreoffice",
            "libreoffice-core >= 1:7.6, libreoffice-pyuno >= 1:3.3, a >= 2",
        ),
        (
            "opensuse --platform linux_x86",
            "",
            "usr/lib/libreoffice",
            "libreoffice >= 7.6, libreoffice-pyuno >= 3.3, a >= 2",
        ),
        ("arch", "", "usr/lib/libreoffice", "libreoffice python a>=2"),
        (
            "tdf --office-version 25.2",
            "--format deb",
            "opt/libreoffice25.2",
            "libobasis25.2-core (>= 7.6), libobasis25.2-pyuno, a (>= 2)",
        ),
    ] {
        let flags = format!("--config c.toml --target {target}");
        let staged = sandbox.json(0, &format!("install {flags} --destdir d"));
        assert_eq!(staged["staged_in"], format!("d/{root}/share/extensions"));
        assert_eq!(
            sandbox
                .ok(&format!("oxtpack -q depends {flags} {format}"))
                .trim(),
            line
        );
    }
}

#[test]
fn a_refusal_and_a_dry_run_leave_no_folder_and_no_line() {
    let sandbox = with(&Oxt::sound());
    sandbox.add("bad.oxt", &Oxt::sound().platform("windows_x86_64"));
    sandbox.write(
        "c.toml",
        "[package]\nrequires = ['a | b']\n[[extension]]\nsource = 'tool.oxt'",
    );
    for (status, arguments, text) in [
        (
            1,
            "install bad.oxt --target debian --destdir d/e",
            "platform-mismatch",
        ),
        (1, "depends bad.oxt --target debian", "platform-mismatch"),
        (
            2,
            "install tool.oxt --destdir d",
            "no distribution is given",
        ),
        (
            2,
            "install tool.oxt --target flatpak --destdir d",
            "use `oxtpack build`",
        ),
        (
            2,
            "install tool.oxt --target arch --destdir d --office .",
            "cannot be used with",
        ),
        (
            2,
            "depends tool.oxt --target collabora",
            "--format deb or --format rpm",
        ),
        (
            2,
            "depends tool.oxt --target arch --format deb",
            "no package of the preset",
        ),
        (
            2,
            "depends --config c.toml --target arch",
            "pacman knows no alternatives",
        ),
        (
            2,
            "build tool.oxt --target arch --format deb --out d",
            "from a PKGBUILD",
        ),
    ] {
        let run = sandbox
            .run(&format!("oxtpack -q {arguments}"))
            .exits(status)
            .says(text);
        assert_eq!(run.stdout, "", "{arguments}");
    }
    sandbox.ok("oxtpack install tool.oxt --target debian --destdir d --dry-run");
    assert!(!sandbox.exists("d"));
}

#[test]
fn a_need_without_a_package_goes_to_standard_error() {
    let sandbox = with(&Oxt::sound().python("a").importing("numpy"));
    let run = sandbox
        .run("oxtpack depends tool.oxt --target arch")
        .exits(0);
    assert_eq!(run.stdout, "libreoffice python\n");
    assert_contains(
        &run.stderr,
        "the package does not depend on what it needs: the Python module `numpy`",
    );
    let denied = sandbox.run("oxtpack depends tool.oxt --target arch --deny unstated-need");
    assert_eq!(denied.exits(1).stdout, "");
}

#[test]
fn a_module_that_requires_supplies_is_not_reported() {
    for (module, package, command, is_supplied) in [
        ("numpy", "python3-numpy", "build --format deb,sbom", true),
        (
            "yaml",
            "python3dist(pyyaml)",
            "build --format spec --target fedora",
            true,
        ),
        (
            "PIL",
            "python-pillow",
            "install --target arch --destdir d",
            true,
        ),
        ("gi", "python3-gi", "check", true),
        ("gi", "python3-magic", "check", false),
        ("yaml", "libyaml-0-2", "check", false),
        ("numpy", "python3-numpy", "build --format deb,tar", false),
        (
            "numpy",
            "python3-numpy",
            "check --platform windows_x86_64",
            false,
        ),
        ("numpy", "python3-numpy", "check --target collabora", false),
    ] {
        let sandbox = with(&Oxt::sound().python("a").importing(module));
        let config = format!("[[extension]]\nsource = 'tool.oxt'\nrequires = ['{package}']");
        sandbox.write("oxtpack.toml", config);
        let rules = fields(&sandbox.json(0, command)["findings"], &["rule"]);
        let is_reported = rules
            .iter()
            .any(|it| it == "python-import" || it == "unstated-need");
        assert_eq!(is_reported, !is_supplied, "{package}, {command}: {rules:?}");
    }
}

#[test]
fn an_extension_that_the_distribution_has_gets_its_directory() {
    let identifier = "com.sun.star.comp.Calc.NLPSolver";
    let sandbox =
        with(&Oxt::new("tool", "1").replace("description.xml", "org.example.tool", identifier));
    for target in ["debian", "fedora", "arch"] {
        let staged = sandbox.json(
            0,
            &format!("install tool.oxt --target {target} --destdir {target}"),
        );
        assert_eq!(directories(&staged), ["nlpsolver"]);
    }
    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = 'tool.oxt'\ndirectory = 'solver'",
    );
    let run = sandbox.run("oxtpack install --target debian --destdir other");
    run.exits(1).says("give it the directory `nlpsolver`");
}

fn conditions(sandbox: &Sandbox, root: &str) -> Vec<String> {
    let status = sandbox
        .run(&format!("oxtpack status --json --office {root}"))
        .json();
    fields(&status["extensions"], &["condition"])
}

#[test]
fn a_staged_jar_may_be_packed_anew_and_not_changed() {
    let jar = |entries: &[RawEntry]| raw_zip(entries);
    let (a, b) = (
        RawEntry::stored("a.txt", "a"),
        RawEntry::stored("b.txt", "b"),
    );
    let sandbox = with(
        &Oxt::sound()
            .file("x.jar", jar(&[b, a]))
            .file("run", "#!/bin/sh\na"),
    );
    sandbox.ok("oxtpack install tool.oxt --target debian --destdir d");
    let packed = |content: &[u8]| {
        jar(&[
            RawEntry::deflated("a.txt", b"a", 9),
            RawEntry::deflated("b.txt", content, 9),
        ])
    };
    for (name, content, condition) in [
        ("x.jar", packed(b"c"), "modified"),
        ("x.jar", packed(b"b"), "intact"),
        ("run", b"#!/usr/bin/sh\na".to_vec(), "intact"),
        ("run", b"#!/usr/bin/sh\nb".to_vec(), "modified"),
    ] {
        sandbox.write(&format!("d/{FOLDER}/tool/{name}"), content);
        assert_eq!(
            conditions(&sandbox, "d/usr/lib/libreoffice"),
            [condition],
            "{name}"
        );
    }
}

/// With one file of each kind that packaging tools rewrite.
fn with_upstream() -> Sandbox {
    let sandbox = Sandbox::checkout();
    sandbox.write(
        "examples/two-macros/LICENSE",
        "SPDX-License-Identifier: MIT\n",
    );
    sandbox.ok(r"cd examples/two-macros; mkdir -p data/META-INF; cd data
        printf 'Manifest-Version: 1.0\r\nBuilt-By: me\r\n' >META-INF/MANIFEST.MF
        printf '#Generated by Maven\n#Mon Oct 27 09:12:51 UTC 2014\na=b\n' >pom.properties
        seq 1000 >numbers; zip -qrm x.jar pom.properties numbers META-INF
        echo words >words; touch -d 2040-01-01 words; gzip words
        echo 'int f(void) { return 1; }' | cc -g -shared -fPIC -Wl,--no-as-needed -xc - -o libf.so
        cd ..; sed -i s/two-macros.oxt/tool.oxt/ Addons.xcu; zip -qr ../../tool.oxt .");
    sandbox
}

/// `office` is the root in the unpacked package.
fn assert_it_runs(sandbox: &Sandbox, office: &str) {
    assert_eq!(conditions(sandbox, office), ["intact"]);
    let extensions = format!("{office}/share/extensions");
    let url = "vnd.sun.star.script:tool.oxt|python|letter.py$greet?language=Python&location=user:uno_packages";
    let probe = format!("'Dear reader' in text_after(lambda: run('{url}'))");
    User::new(sandbox, "adapted/probes.py", &extensions).assert_all_work(&[&probe]);
}

#[test]
#[ignore = "needs debhelper, lintian and the office"]
fn with_office_debhelper_makes_a_package_that_runs() {
    let sandbox = with_upstream();
    let [rules] = blocks("docs/recipes.md#debhelper");
    let packager = "Packager <packager@example.org>";
    sandbox.write("source/debian/rules", rules);
    sandbox.write("source/debian/copyright", "Copyright 2026 Example\nMIT\n");
    sandbox.write(
        "source/debian/changelog",
        format!("tool (1.4-1) unstable; urgency=low\n\n  * First package.\n\n -- {packager}  Mon, 05 Jan 2026 00:00:00 +0000\n"),
    );
    sandbox.write(
        "source/debian/control",
        format!("Source: tool\nSection: text\nPriority: optional\nMaintainer: {packager}\nRules-Requires-Root: no\n\
            Build-Depends: debhelper-compat (= 13), oxtpack\n\nPackage: libreoffice-tool\nArchitecture: any\n\
            Depends: ${{oxt:Depends}}, ${{shlibs:Depends}}, ${{misc:Depends}}\nDescription: letters for LibreOffice\n Macros that write letters.\n"),
    );
    sandbox.ok("cp tool.oxt source; cd source; chmod +x debian/rules; dpkg-buildpackage -b -d -uc -us; cd ..
        lintian --fail-on error libreoffice-tool_*.deb; dpkg-deb -x libreoffice-tool_*.deb root");
    assert_contains(
        &sandbox.ok("dpkg-deb -f libreoffice-tool_*.deb Depends"),
        "libreoffice-script-provider-python",
    );
    for name in ["x.jar", "words.gz", "libf.so"] {
        let compare = format!("cmp examples/two-macros/data/{name} root/{FOLDER}/tool/data/{name}");
        sandbox.run(&compare).exits(1);
    }
    assert_it_runs(&sandbox, "root/usr/lib/libreoffice");
}

#[test]
#[ignore = "needs rpmbuild, rpmlint and the office"]
fn with_office_rpmbuild_makes_a_package_that_runs() {
    let sandbox = with_upstream();
    let [spec] = blocks("docs/recipes.md#rpmbuild");
    sandbox.write("libreoffice-tool.spec", spec);
    sandbox.ok(r#"export HOME="$PWD"; rpmbuild -bb --nodeps -D "_topdir $PWD/built" -D "_sourcedir $PWD" *.spec
        mkdir root; rpm2cpio built/RPMS/*/*.rpm | cpio -id -D root"#);
    let requires = sandbox.ok("rpm -qpR built/RPMS/*/*.rpm");
    assert_contains(
        &requires,
        "libreoffice-core >= 1:3.3\nlibreoffice-pyuno >= 1:3.3\n",
    );
    sandbox.write("rpmlintrc", "addFilter('no-signature')");
    sandbox.ok("rpmlint -r rpmlintrc *.spec built/RPMS/*/*.rpm");
    assert_it_runs(&sandbox, "root/usr/lib64/libreoffice");
}

#[test]
#[ignore = "needs makepkg and the office"]
fn with_office_makepkg_makes_a_package_that_runs() {
    let sandbox = with_upstream();
    let [recipe] = blocks("docs/recipes.md#makepkg");
    sandbox.write("arch/PKGBUILD", recipe);
    // makepkg refuses root, and downloads no source that it has.
    sandbox.ok(&format!(
        r#"cp tool.oxt arch; cp {OXTPACK} .; chmod -R a+rX .; chown -R 65534 arch; cd arch
        {AS_A_USER} env HOME="$PWD" PATH="$OLDPWD:/usr/bin:/bin" makepkg --nodeps; cd ..
        mkdir root; bsdtar xf arch/*.pkg.tar* -C root"#
    ));
    assert_contains(
        &sandbox.read("root/.PKGINFO"),
        "depend = libreoffice\ndepend = python\n",
    );
    assert_it_runs(&sandbox, "root/usr/lib/libreoffice");
}

#[test]
#[ignore = "needs git and pre-commit"]
fn with_tools_the_hook_stops_a_commit_that_breaks_the_extension() {
    let sandbox = Sandbox::checkout();
    let [config] = blocks("docs/recipes.md#before-each-commit");
    sandbox.write(".pre-commit-config.yaml", config);
    let commit =
        "git add -A extension .pre*; git -c user.name=a -c user.email=a@example.org commit -m a";
    let first =
        format!("git init -q; mv examples/two-macros extension; pre-commit install; {commit}");
    sandbox.follow(&first).exits(0);
    let second = sandbox.follow(&format!("rm extension/Addons.xcu; {commit}"));
    second.exits(1).says("Addons.xcu");
}
