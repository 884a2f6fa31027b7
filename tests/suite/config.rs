//! `oxtpack.toml`, and `init`.

use crate::support::*;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.add(
        "set/vendor/dict-a.oxt",
        &Oxt::new("a", "1").file("B.xcu", ""),
    );
    sandbox.add(
        "set/vendor/dict-b.OXT",
        &Oxt::new("b", "1").entry("help", "absent"),
    );
    sandbox
}

/// A config with a mistake in its second line, and words of the cause and of the fix.
const MISTAKES: &[(&str, &str, &str)] = &[
    (
        "[package]\nverison = '1'",
        "unknown key `verison`",
        "did you mean `version`?",
    ),
    (
        "\n[pakage]",
        "unknown key `pakage`",
        "did you mean `package`?",
    ),
    (
        "[target]\noffice_version = '7'",
        "unknown key",
        "`office-version`",
    ),
    (
        "[[extension]]\nzzz = 1",
        "unknown key `zzz`",
        "use one of: source, targets",
    ),
    (
        "[target]\npreset = 'Debian'",
        "unknown preset",
        "did you mean `debian`?",
    ),
    (
        "[target]\nplatform = 'linux_amd64'",
        "unknown platform",
        "did you mean `linux_",
    ),
    (
        "[target]\noffice-version = 'new'",
        "not an office version",
        "such as 7.4",
    ),
    (
        "[target]\nprefix = 'opt'",
        "not an absolute path",
        "/opt/libreoffice",
    ),
    ("[build]\nformats = ['rmp']", "unknown format `rmp`", "rpm"),
    (
        "[check]\nallow = ['liter']",
        "unknown rule",
        "did you mean `litter`?",
    ),
    (
        "[package]\nname = '../x'",
        "not a package name",
        "letters, digits",
    ),
    (
        "[package]\nsummary = \"a\\nDepends: b\"",
        "not one line of text",
        "no line break",
    ),
    (
        "[package]\nrequires = ['a, b']",
        "not a requirement",
        "item of the list",
    ),
    ("[package]\nversion = 1.2.3", "invalid", "double quotes"),
    ("\n```toml", "expected `=`", "belongs to Markdown"),
    ("[package]\nname =\u{a0}'a'", "quote", "no-break space"),
    ("\n[extension]", "a list of tables", "[[extension]]"),
    ("\n[[extension]]", "has no `source`", "add `source"),
    (
        "[[extension]]\nsource = \"vendor\\dict-a.oxt\"",
        "escape",
        "single quotes",
    ),
    (
        "[[extension]]\nsource = \"vendor\\tool.oxt\"",
        "backslash",
        "single quotes",
    ),
    (
        "[[extension]]\nsource = 'vendor/x*.oxt'",
        "matches no extension",
        "relative to the config",
    ),
    (
        "[[extension]]\ndirectory = 'My Tool'",
        "can stop the office",
        "`My-Tool`",
    ),
    (
        "[[extension]]\ndirectory = 'tool.py'",
        "ends in `.py`",
        "`tool_py`",
    ),
    (
        "[[extension]]\nexecutables = 'bin/*'",
        "takes a list",
        "write a list",
    ),
    (
        "[[extension]]\nrepair = 'yes'",
        "takes a boolean",
        "`true` or `false`",
    ),
    (
        "[[extension]]\nsha256 = 'abc'",
        "not a SHA-256",
        "sha256sum",
    ),
];

#[test]
fn a_mistake_is_reported_with_its_line_and_its_fix() {
    let sandbox = sandbox();
    for (text, cause, fix) in MISTAKES {
        sandbox.write("set/oxtpack.toml", text);
        let run = sandbox
            .run("oxtpack check --config set/oxtpack.toml")
            .exits(2);
        run.says("set/oxtpack.toml:2: ").says(cause).says(fix);
    }
}

#[test]
fn the_text_of_each_mistake() {
    let (sandbox, mut transcript) = (sandbox(), Transcript::default());
    for (text, ..) in MISTAKES {
        sandbox.write("set/oxtpack.toml", text);
        let title = text.trim().replace('\n', " ");
        transcript.record(&title, &sandbox, "check --config set/oxtpack.toml");
    }
    insta::assert_snapshot!(transcript);
}

#[test]
fn a_config_from_a_later_release_is_refused() {
    let sandbox = sandbox();
    sandbox.write("oxtpack.toml", "format = 2\n[future]");
    sandbox
        .run("oxtpack check")
        .exits(2)
        .says("upgrade oxtpack");
}

#[test]
fn it_is_read_however_it_was_saved() {
    let sandbox = sandbox();
    let text = "[package]\nname = 'set'\nversion = 1.10\nrelease = 2\nsummary = 'Wörter'\n\
                [target]\noffice-version = 7.4\n[[extension]]\nsource = 'vendor\\dict-*.oxt'\n";
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    for bytes in [
        text.into(),
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        utf16(&format!("\u{feff}{text}")),
        (format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_be_bytes))
        .collect(),
    ] {
        sandbox.write("set/oxtpack.toml", bytes);
        let report = sandbox.json(0, "build --config set/oxtpack.toml --format spec");
        assert_eq!(
            fields(&report["extensions"], &["source"]),
            ["set/vendor/dict-a.oxt", "set/vendor/dict-b.OXT"]
        );
        assert_contains(
            &sandbox.read("dist/set.spec"),
            "1.10\nRelease:        2%{?dist}\nSummary:        Wörter\n",
        );
    }
}

#[test]
fn another_encoding_is_refused_at_its_line_and_never_guessed() {
    let sandbox = sandbox();
    let sound = "[package]\r\nmaintainer = 'Jürgen <j@example.org>'\r\n";
    let marked = utf16(&format!("\u{feff}{sound}"));
    for (bytes, error) in [
        (
            [sound.as_bytes(), &latin1("# für\n")].concat(),
            "3: this line is not valid UTF-8",
        ),
        (latin1(sound), "2: this line is not valid UTF-8"),
        (
            [&marked[..], b"#"].concat(),
            "3: this line is not valid UTF-16LE",
        ),
        (utf16(sound), "1: this line has a NUL character"),
    ] {
        sandbox.write("oxtpack.toml", bytes);
        let run = sandbox.run("oxtpack build").exits(2);
        run.says(&format!("oxtpack.toml:{error}"))
            .says("save the file as UTF-8");
    }
}

#[test]
fn after_init_a_package_follows_a_lone_extension_and_a_set_is_told_to_rise() {
    let sandbox = sandbox();
    for (version, init) in [("2.3", "oxtpack init ext"), ("2.4", ":")] {
        sandbox.add("lone/ext/", &Oxt::new("a", version));
        sandbox.ok(&format!("cd lone; {init}; oxtpack build --format deb"));
        assert!(sandbox.exists(&format!("lone/dist/lone_{version}-1_all.deb")));
    }
    let line = sandbox.ok("cd set; oxtpack init -q; grep ^version oxtpack.toml");
    assert_contains(&line, "raise it for every release");
}

#[test]
fn flags_override_the_config_and_later_tables_refine_earlier_ones() {
    let sandbox = sandbox();
    let text = "[package]\nname = 'set'\nversion = '1'\n[build]\nformats = ['deb']\nout = 'out'\n\
                [[extension]]\nsource = 'vendor'\n[[extension]]\nsource = 'vendor/dict-a.oxt'\ndirectory = 'first'";
    sandbox.write("set/oxtpack.toml", text);
    let report = sandbox.json(0, "build --config set/oxtpack.toml");
    assert_eq!(directories(&report), ["first", "dict-b"]);
    assert_eq!(
        fields(&report["artifacts"], &["path"]),
        ["set/out/set_1-1_all.deb"]
    );

    let report = sandbox.json(0, "build set/vendor/dict-a.oxt --config set/oxtpack.toml --name n --version 2 --format tar --out o");
    assert_eq!(directories(&report), ["first"]);
    assert_eq!(fields(&report["artifacts"], &["path"]), ["o/n-2.tar.gz"]);
}

#[test]
fn allow_and_deny() {
    let sandbox = sandbox();
    let check = |status, flags: &str| findings(&sandbox.json(status, &format!("check {flags}")));
    assert_eq!(
        check(0, "set"),
        ["note unlisted-file", "warning missing-file"]
    );
    assert_eq!(
        check(1, "set --deny warnings"),
        ["note unlisted-file", "error missing-file"]
    );
    assert_eq!(
        check(0, "set --deny warnings --allow missing-file"),
        ["note unlisted-file"]
    );
    assert_eq!(
        check(1, "set --deny unlisted-file --allow litter,missing-file"),
        ["error unlisted-file"]
    );

    let text = "[check]\ndeny = ['missing-file', 'unlisted-file']\n[[extension]]\nsource = 'set'\n\
                [[extension]]\nsource = 'set/vendor/dict-b.OXT'\nallow = ['missing-file']";
    sandbox.write("oxtpack.toml", text);
    assert_eq!(check(1, ""), ["error unlisted-file"]);
    assert_eq!(
        check(1, "--allow unlisted-file --deny missing-file"),
        ["error missing-file"]
    );
}

#[test]
fn init_writes_a_config_that_builds() {
    let sandbox = sandbox();
    sandbox.add(
        "set/it's \"old\" [1].oxt",
        &Oxt::sound().without(DESCRIPTION).without(MANIFEST),
    );
    sandbox.ok("cd set; oxtpack init");
    let written = sandbox.read("set/oxtpack.toml");
    assert_eq!(
        directories(&sandbox.json(0, "build --config set/oxtpack.toml")),
        ["it-s-old-1", "dict-a", "dict-b"]
    );
    sandbox
        .run("cd set; oxtpack init vendor")
        .exits(2)
        .says("already");
    assert_eq!(sandbox.read("set/oxtpack.toml"), written);

    // Every setting that it shows as a comment is a valid one.
    sandbox.ok("cd set; sed -i -E 's/^# ([a-z0-9-]+ = )/\\1/' oxtpack.toml; oxtpack build");
    assert_contains(&sandbox.read("set/oxtpack.toml"), "\nsha256 = ");
}

#[test]
fn the_lines_in_a_help_can_be_pasted_into_a_config_in_another_folder() {
    let sandbox = Sandbox::new();
    sandbox.add("set/a.oxt", &Oxt::sound().without("description.xml"));
    sandbox.add("b.oxt", &Oxt::new("b", "1").without("description.xml"));
    for input in ["", "b.oxt"] {
        sandbox.write("set/oxtpack.toml", "[[extension]]\nsource = 'a.oxt'");
        let check = format!("check {input} --config set/oxtpack.toml");
        let report = sandbox.json(1, &check);
        let help = report["findings"][0]["help"].as_str().unwrap();
        sandbox.write("set/oxtpack.toml", help.split_once('\n').unwrap().1);
        sandbox.json(0, &check);
    }
}
