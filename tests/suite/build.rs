//! `build`: names, modes, receipts, reproducible bytes, and a second build into the same folder.

use serde_json::{Value, json};

use crate::support::*;

const ALL_FORMATS: &str = "--format dir,tar,rpm,deb,spec,wix,wix-product";

#[test]
fn the_readme_command_builds_the_example() {
    let sandbox = Sandbox::new();
    let summary = sandbox.ok("oxtpack build --config \"$EXAMPLE\"");
    assert_contains(&summary, "-> share/extensions/disk-report");
    assert_contains(
        &summary,
        "installs to /usr/lib64/libreoffice/share/extensions",
    );
    let rpm = format!("example-extensions-1.0.0-1.{}.rpm", std::env::consts::ARCH);
    let others = [
        "example-extensions-1.0.0.json",
        "example-extensions-1.0.0.tar.gz",
        "example-extensions.wxs",
        "share",
    ];
    assert_eq!(
        sandbox.list("dist"),
        [&[rpm.as_str()], &others[..]].concat()
    );
    assert_eq!(
        sandbox.snapshot("dist/share/extensions").0["disk-report/bin/report.sh"].0,
        0o755
    );
}

#[test]
fn a_lone_extension_names_the_package_and_is_unpacked_byte_for_byte() {
    let sandbox = Sandbox::new();
    let oxt = Oxt::new("a", "1.2").file("data/ü.bin", [0, 255, 13, 10]);
    sandbox.add("Foo-1.2.oxt", &oxt);
    sandbox.add("expected/", &oxt);
    let report = sandbox.json(0, "build Foo-1.2.oxt");
    let listed = json!({"source": "Foo-1.2.oxt", "identifier": "org.example.a", "version": "1.2", "directory": "Foo", "needs": []});
    assert_eq!(report["extensions"], json!([listed]));
    assert_eq!(
        fields(&report["artifacts"], &["format", "path"]),
        ["dir dist/share/extensions", "tar dist/Foo-1.2.tar.gz"]
    );
    assert_eq!(
        report["artifacts"][1]["sha256"],
        sandbox.ok("sha256sum dist/*.gz")[..64]
    );
    assert_eq!(
        sandbox.snapshot("dist/share/extensions/Foo").contents(),
        sandbox.snapshot("expected").contents()
    );

    let listing = sandbox.ok("TZ=UTC tar tvzf dist/Foo-1.2.tar.gz");
    assert!(listing.lines().all(|line| line.contains(" root/root ")
        && line.contains(" 2020-05-17 12:00 share/extensions/Foo")));
    assert!(listing.ends_with("share/extensions/Foo.oxtpack.json\n"));
}

/// Promised to users: the digest in a stored receipt or record must keep its meaning.
#[test]
fn the_receipt_and_the_record_keep_their_form() {
    let sandbox = Sandbox::new();
    sandbox.add("in/a.oxt", &Oxt::sound());
    sandbox.ok("oxtpack build \"$PWD/in/a.oxt\" --format dir");
    let digest = sandbox.ok(
        "cd dist/share/extensions/a; for file in META-INF/manifest.xml a.xcu description.xml; do
             printf '%s\\0' $file; env printf \"$(sha256sum <$file | cut -c-64 | sed 's/../\\\\x&/g')\"
         done | sha256sum",
    );
    let (identifier, version, digest) = ("org.example.a", "1.0", &digest[..64]);
    let parsed = |path| serde_json::from_str::<Value>(&sandbox.read(path)).unwrap();
    assert_eq!(
        parsed("dist/share/extensions/a.oxtpack.json"),
        json!({"format": 1, "identifier": identifier, "version": version, "source": "a.oxt", "digest": digest})
    );
    let mut record = parsed("dist/a-1.0.json");
    let extension = record["extensions"][0].as_object_mut().unwrap();
    assert!(extension.remove("audit").is_some());
    assert_eq!(record["format"], 2);
    assert_eq!(
        record["extensions"],
        json!([{"identifier": identifier, "version": version, "directory": "a", "digest": digest}])
    );
    assert_eq!(
        fields(&record["artifacts"], &["format", "path"]),
        ["dir share/extensions"]
    );
    assert!(!record.to_string().contains("oxtpack-test-"));
}

pub fn add_awkward_names(sandbox: &Sandbox) {
    let names = [
        "My Ext (1)",
        "Wörterbuch",
        "辞書",
        "tool.py",
        "CON",
        "a/dict",
        "b/dict",
        "c/Dict",
    ];
    for (index, name) in names.iter().enumerate() {
        sandbox.add(
            &format!("in/{name}.oxt"),
            &Oxt::new(&format!("n{index}"), "2.0"),
        );
    }
}

#[test]
fn awkward_names_get_safe_and_distinct_directories() {
    let sandbox = Sandbox::new();
    add_awkward_names(&sandbox);
    let report = sandbox.json(0, "build in");
    let expected = [
        "CON_",
        "My-Ext-1",
        "Worterbuch",
        "dict-",
        "dict-",
        "Dict-",
        "tool_py",
        "org.example.n2",
    ];
    let names = directories(&report);
    assert!(
        names
            .iter()
            .zip(expected)
            .all(|(name, start)| name.starts_with(start)),
        "{names:?}"
    );
    assert_eq!(sandbox.list("dist/share/extensions").len(), 16);
    assert_eq!(findings(&report), ["warning directory-clash"; 3]);

    // A suffix depends on the identifier, and not on the rivals or the order.
    assert_eq!(
        directories(&sandbox.json(0, "check in/c in/b")),
        names[4..6]
    );
}

#[test]
fn a_clash_between_configured_names_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::new("a", "1"));
    sandbox.add("b.oxt", &Oxt::new("b", "1"));
    let first =
        "[[extension]]\nsource = 'a.oxt'\ndirectory = 'B'\n[[extension]]\nsource = 'b.oxt'\n";
    sandbox.write("oxtpack.toml", first);
    let names = directories(&sandbox.json(0, "check"));
    assert!(names[0] == "B" && names[1].starts_with("b-"), "{names:?}");

    sandbox.write("oxtpack.toml", format!("{first}directory = 'b'"));
    assert_eq!(
        findings(&sandbox.json(1, "build --allow directory-clash")),
        ["error directory-clash"]
    );
    assert!(!sandbox.exists("dist"));
}

#[test]
fn installed_directories_count_and_an_upgrade_keeps_its_own() {
    let sandbox = Sandbox::new();
    sandbox.add("office/share/extensions/Dict/", &Oxt::new("theirs", "1"));
    sandbox.add("old-name.oxt", &Oxt::new("tool", "1"));
    sandbox.ok("oxtpack install old-name.oxt --office office");
    sandbox.add("dict.oxt", &Oxt::new("ours", "1"));
    sandbox.add("new-name.oxt", &Oxt::new("tool", "2"));
    let report = sandbox.json(0, "build dict.oxt new-name.oxt --office office");
    let names = directories(&report);
    assert!(
        names[0].starts_with("dict-") && names[1] == "old-name",
        "{names:?}"
    );
    assert_eq!(findings(&report), ["warning directory-clash"]);

    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = 'new-name.oxt'\ndirectory = 'other'",
    );
    assert_eq!(
        findings(&sandbox.json(1, "build --office office")),
        ["error duplicate-identifier"]
    );
}

fn executables(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    sandbox.ok(&format!(
        "umask 077; oxtpack build {arguments} --format dir"
    ));
    let tree = sandbox.snapshot("dist/share").0.into_iter();
    let files = tree.filter_map(|(path, (mode, content))| {
        assert!(
            mode == 0o755 || (mode == 0o644 && content.is_some()),
            "{path} {mode:o}"
        );
        (mode == 0o755 && content.is_some()).then(|| path.replace("extensions/a/", ""))
    });
    files.collect()
}

#[test]
fn programs_and_only_programs_are_executable() {
    let sandbox = Sandbox::new();
    let universal = [
        &[0xca, 0xfe, 0xba, 0xbe, 0, 0, 0, 1, 1, 0, 0, 12][..],
        &[0; 7],
        &[28],
        &[0; 8],
        &mach_o(2),
    ]
    .concat();
    let oxt = (Oxt::sound().item("executable", "declared", ""))
        .file("bin/deep/configured", "")
        .file("elf", elf(X86_64, 2, None))
        .file("elf-pie", elf(X86_64, 3, Some(3)))
        .file("elf-static-pie", elf(X86_64, 3, Some(2)))
        .file("mach-o", mach_o(2))
        .file("mach-o-universal", universal)
        .file("marked", "")
        .mode("marked", 0o700)
        .file("script", "#!/bin/sh\n")
        .file("no.so", elf(X86_64, 3, None))
        .file("no.dylib", mach_o(6))
        .file("no.dll", windows_library())
        .file("no.class", [0xca, 0xfe, 0xba, 0xbe, 0, 0, 0, 52]);
    sandbox.add("a.oxt", &oxt);
    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = 'a.oxt'\nexecutables = ['bin/*']",
    );
    let expected = "bin/deep/configured declared elf elf-pie elf-static-pie mach-o mach-o-universal marked script";
    assert_eq!(executables(&sandbox, "").join(" "), expected);
}

#[test]
fn an_x_bit_on_everything_says_nothing() {
    let sandbox = Sandbox::new();
    let oxt = Oxt::sound().file("script", "#!/bin/sh\n");
    let paths = Vec::from_iter(oxt.files.keys().cloned());
    sandbox.add(
        "a.oxt",
        &paths.iter().fold(oxt, |oxt, path| oxt.mode(path, 0o777)),
    );
    assert_eq!(executables(&sandbox, "a.oxt"), ["script"]);
}

#[test]
fn the_same_inputs_give_the_same_bytes() {
    let sandbox = Sandbox::new();
    let mut random = fastrand::Rng::with_seed(7);
    add_awkward_names(&sandbox);
    let mut entries = Oxt::new("large", "1").raw();
    entries.push(RawEntry::deflated(
        "spliced",
        &prose(&mut random, 300_000),
        9,
    ));
    // Zeros fill several blocks of each compressor, and take it little time.
    let mut padded = |text, zeros| [prose(&mut random, text), vec![0; zeros]].concat();
    entries.push(RawEntry::stored(
        "stored",
        padded(20_000, 580_000).repeat(8),
    ));
    entries.extend((0..100).map(|n| RawEntry::stored(format!("small/{n}"), padded(1000, 19_000))));
    sandbox.write("in/large.oxt", raw_zip(&entries));
    for compression in ["gzip", "zstd", "xz"] {
        let formats = if compression == "gzip" {
            ALL_FORMATS
        } else {
            "--format tar"
        };
        let build = format!("oxtpack build {formats} --compression {compression}");
        sandbox.ok(&format!(
            "rm -rf one two; umask 022; TZ=UTC {build} in/*.oxt in/a in/b in/c --jobs 1 --out one"
        ));
        sandbox.ok(&format!(
            "umask 077; cd in; TZ=NZST-12 {build} c b a *.oxt --jobs 5 --out ../two"
        ));
        assert_eq!(
            sandbox.snapshot("one"),
            sandbox.snapshot("two"),
            "{compression}"
        );
    }
}

#[test]
fn source_date_epoch_sets_every_time() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.ok("SOURCE_DATE_EPOCH=1700000000 oxtpack build a.oxt; mkdir x; tar xzf dist/*.gz -C x");
    let times = sandbox
        .ok("find dist/share/extensions x/share/extensions -mindepth 1 -printf '%Ts\\n' | sort -u");
    assert_eq!(times, "1700000000\n");
    sandbox
        .run("SOURCE_DATE_EPOCH=soon oxtpack build a.oxt")
        .exits(2)
        .says("date +%s");
}

#[test]
fn one_error_means_that_nothing_is_written() {
    let sandbox = Sandbox::new();
    sandbox.add("in/good.oxt", &Oxt::sound());
    sandbox.add("in/no-version.oxt", &Oxt::new("b", ""));
    sandbox.write("in/text.oxt", "hello");
    let report = sandbox.json(1, &format!("build in {ALL_FORMATS}"));
    assert_eq!(
        findings(&report),
        ["error missing-version", "error not-an-extension"]
    );
    assert_eq!(report["artifacts"], json!([]));
    assert_eq!(sandbox.list(""), ["in"]);
}

#[test]
fn a_second_build_replaces_the_first_and_nothing_else() {
    for has_strangers in [false, true] {
        let sandbox = Sandbox::new();
        sandbox.add("a.oxt", &Oxt::new("a", "1").file("old.txt", ""));
        sandbox.add("b.oxt", &Oxt::new("b", "1"));
        sandbox.add("installed.oxt", &Oxt::new("c", "1"));
        let build = "oxtpack build --name set --format dir";
        sandbox.ok(&format!("{build} a.oxt b.oxt"));
        sandbox.write("dist/notes.json", "{}");
        let mut expected = vec!["a", "a.oxtpack.json"];
        if has_strangers {
            sandbox.add("dist/share/extensions/foreign/", &Oxt::new("d", "1"));
            sandbox.ok("oxtpack install installed.oxt --office dist");
            expected.extend(["foreign", "installed", "installed.oxtpack.json"]);
        }
        sandbox.add("a.oxt", &Oxt::new("a", "2"));
        sandbox.ok(&format!("{build} a.oxt"));
        assert_eq!(sandbox.list("dist/share/extensions"), expected);
        assert!(!sandbox.exists("dist/share/extensions/a/old.txt"));
        assert_eq!(
            sandbox.list("dist"),
            ["notes.json", "set-1.0.json", "set-2.json", "share"]
        );
    }
}

#[test]
fn a_release_that_is_built_again_leaves_no_stale_package_or_directory() {
    let sandbox = Sandbox::new();
    sandbox.add("one.oxt", &Oxt::new("a", "1"));
    sandbox.add("two.oxt", &Oxt::new("b", "1"));
    let build = "oxtpack build --name set --version 1 --split";
    sandbox.ok(&format!(
        "{build} one.oxt two.oxt --format dir,tar,deb; {build} one.oxt --format deb"
    ));
    assert_eq!(
        sandbox.list("dist"),
        [
            "one_1-1_all.deb",
            "set-1.json",
            "set-1.tar.gz",
            "set_1-1_all.deb",
            "share"
        ]
    );
    assert_eq!(
        sandbox.list("dist/share/extensions"),
        ["one", "one.oxtpack.json"]
    );
}

#[test]
fn formats_that_are_built_one_by_one_share_the_record() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.ok("oxtpack build a.oxt --format dir,tar,rpm,deb --out together");
    sandbox.ok("for format in deb dir rpm tar; do oxtpack build a.oxt --format $format; done");
    assert_eq!(sandbox.snapshot("dist"), sandbox.snapshot("together"));

    // It lists nothing that is gone or was changed, and nothing that holds other files.
    let listed = || {
        let record: Value = serde_json::from_str(&sandbox.read("dist/a-1.0.json")).unwrap();
        fields(&record["artifacts"], &["format"])
    };
    sandbox.ok("rm dist/*.rpm; echo >>dist/a-1.0.tar.gz; oxtpack build a.oxt --format wix");
    assert_eq!(listed(), ["dir", "deb", "wix"]);
    sandbox.add("a.oxt", &Oxt::sound().file("more", ""));
    let report = sandbox.json(0, "build a.oxt --format wix");
    assert_eq!(findings(&report), ["warning leftover"]);
    assert_eq!(
        fields(&report["findings"], &["source"]),
        ["dist/a-extension_1.0-1_all.deb"]
    );
    assert_eq!(listed(), ["dir", "wix"]);
}

#[test]
fn the_folder_of_extensions_is_kept_as_it_is() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    let identity = "stat -c '%i %a' dist/share/extensions";
    let before = sandbox.ok(&format!(
        "mkdir -p dist/share; mkdir -m 775 dist/share/extensions; {identity}"
    ));
    for _ in 0..2 {
        assert_eq!(
            sandbox.ok(&format!("oxtpack build a.oxt >&2; {identity}")),
            before
        );
    }
}

#[test]
fn an_installed_extension_is_neither_replaced_by_another_nor_doubled() {
    for (file, name, words) in [
        ("tool.oxt", "ours", "holds `org.example.theirs`"),
        ("Tool.oxt", "ours", "holds `org.example.theirs`"),
        ("other.oxt", "theirs", "also holds `org.example.theirs`"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.add("installed/tool.oxt", &Oxt::new("theirs", "1"));
        sandbox.ok("mkdir dist; oxtpack install installed --office dist");
        let before = sandbox.snapshot("dist");
        sandbox.add(file, &Oxt::new(name, "2"));
        sandbox
            .run(&format!("oxtpack build {file}"))
            .exits(2)
            .says(words);
        assert_eq!(sandbox.snapshot("dist"), before);
    }
}

#[test]
fn a_directory_that_we_did_not_write_is_not_replaced() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.write("dist/share/extensions/a/precious", "");
    sandbox
        .run("oxtpack build a.oxt")
        .exits(2)
        .says("oxtpack did not write it");
    assert_eq!(sandbox.list("dist/share/extensions/a"), ["precious"]);
}

#[test]
fn each_format_brings_its_platform_and_misfits_can_be_left_out() {
    let sandbox = Sandbox::new();
    sandbox.add("in/any.oxt", &Oxt::new("a", "1"));
    sandbox.add(
        "in/new.oxt",
        &Oxt::new("b", "1").needs("<l:LibreOffice-minimal-version value='25.2'/>"),
    );
    sandbox.add(
        "in/windows.oxt",
        &Oxt::new("c", "1").platform("windows_x86_64"),
    );
    sandbox.ok("oxtpack build in --format dir,tar,wix");
    assert_eq!(
        findings(&sandbox.json(1, "build in --format rpm")),
        ["error platform-mismatch"]
    );

    let report = sandbox.json(
        0,
        "build in --format dir,rpm --office-version 7.4 --skip-unsupported",
    );
    assert_eq!(
        fields(&report["skipped"], &["source"]),
        ["in/new.oxt", "in/windows.oxt"]
    );
    assert_eq!(
        sandbox.list("dist/share/extensions"),
        ["any", "any.oxtpack.json"]
    );
    let summary = sandbox.ok("oxtpack check in --platform linux_x86 --skip-unsupported");
    assert_contains(
        &summary,
        "Left out:\n  in/windows.oxt  the extension is for `windows_x86_64`",
    );
    sandbox
        .run("oxtpack build in/windows.oxt --format deb --skip-unsupported")
        .exits(1)
        .says("nothing is left to build");
}

/// They are written during the scan, as far as there are descriptors to spare.
#[test]
fn each_tree_gets_large_files_of_its_own_and_a_refused_build_none() {
    let sandbox = Sandbox::new();
    let content = |number| format!("#!{number}{}", " ".repeat(1 << 20));
    let large = (0..9).fold(Oxt::sound(), |oxt, n| {
        oxt.file(&format!("f{n}"), content(n))
    });
    sandbox.add("a.oxt", &large);
    sandbox.write(
        "oxtpack.toml",
        "targets.x.formats = ['dir']\ntargets.y.formats = ['dir']",
    );
    sandbox.write("b.oxt", "no zip");
    sandbox.run("oxtpack build a.oxt b.oxt").exits(1);
    assert_eq!(sandbox.ok("ls -A"), "a.oxt\nb.oxt\noxtpack.toml\n");

    sandbox.ok(
        "ulimit -n 32; umask 077; SOURCE_DATE_EPOCH=7 oxtpack build a.oxt --config oxtpack.toml",
    );
    let facts = sandbox.ok("stat -c '%h %a %Y' dist/*/share/extensions/a/f*");
    assert_eq!(facts, "1 755 7\n".repeat(18));
    for (target, n) in ["x", "y"]
        .into_iter()
        .flat_map(|it| (0..9).map(move |n| (it, n)))
    {
        assert!(sandbox.read(&format!("dist/{target}/share/extensions/a/f{n}")) == content(n));
    }
}

#[test]
fn an_empty_path_is_the_configs_folder() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.write("oxtpack.toml", "[build]\nout = ''");
    sandbox.ok("oxtpack build a.oxt --config oxtpack.toml --format tar; test -s a-1.0.tar.gz");
}
