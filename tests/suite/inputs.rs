//! Files as people really make them, and the repairs that a packager can ask for.

use zip::write::SimpleFileOptions;

use crate::support::*;

fn sample() -> Oxt {
    Oxt::sound()
        .file("docs/Über.txt", "Grüße")
        .file("empty", "")
}

fn renamed(rename: fn(&str) -> Vec<u8>, flags: u16) -> Vec<u8> {
    let entry = |it: RawEntry| RawEntry {
        name: rename(str::from_utf8(&it.name).unwrap()),
        flags,
        ..it
    };
    raw_zip(&Vec::from_iter(sample().raw().into_iter().map(entry)))
}

/// The name is in some local code page, and an extra field has it in UTF-8.
fn with_unicode_field() -> Vec<u8> {
    let (name, real) = (b"docs/\xdcber.txt", "docs/Über.txt");
    let header = [0x75, 0x70, 5 + real.len() as u8, 0, 1];
    let extra = [
        &header[..],
        &rawzip::crc32(name).to_le_bytes(),
        real.as_bytes(),
    ]
    .concat();
    let entry = RawEntry {
        extra,
        ..RawEntry::stored(name, "Grüße")
    };
    raw_zip(&[sample().without(real).raw(), vec![entry]].concat())
}

#[test]
fn every_kind_of_zip_gives_the_same_tree() {
    let cp437 = |name: &str| {
        name.chars()
            .map(|c| if c == 'Ü' { 0x9a } else { c as u8 })
            .collect()
    };
    let folders = ["./", "docs/", "META-INF\\"].map(|name| RawEntry::stored(name, ""));
    let sandbox = Sandbox::new();
    sandbox.add("expected/", &sample());
    for (name, zip) in [
        (
            "backslashes/a.oxt",
            renamed(|it| it.replace('/', "\\").into(), 0),
        ),
        ("dots/a.oxt", renamed(|it| format!("./{it}").into(), 0)),
        ("flagged-utf8/a.oxt", renamed(|it| it.into(), 0x800)),
        ("unflagged-utf8/a.oxt", renamed(|it| it.into(), 0)),
        ("cp437/a.oxt", renamed(cp437, 0)),
        ("unicode-field/a.oxt", with_unicode_field()),
        (
            "folders/a.oxt",
            raw_zip(&[sample().raw(), folders.to_vec()].concat()),
        ),
        (
            "zip64/a.oxt",
            sample().zip_with(SimpleFileOptions::default().large_file(true)),
        ),
        ("descriptors/a.oxt", sample().streamed()),
        ("a.OXT", sample().zip()),
        ("a.zip", sample().zip()),
        ("a.uno.pkg", sample().zip()),
    ] {
        sandbox.write(name, zip);
        let mut found = findings(&sandbox.json(0, &format!("build {name} --format dir")));
        found.retain(|finding| finding != "note not-installable");
        assert_eq!(found, [""; 0], "{name}");
        assert_eq!(
            sandbox.snapshot("dist/share/extensions/a").contents(),
            sandbox.snapshot("expected").contents(),
            "{name}"
        );
    }
}

#[test]
fn a_folder_is_searched_and_a_file_named_twice_counts_once() {
    let sandbox = Sandbox::new();
    sandbox.add("in/deep/A.OXT", &Oxt::new("a", "1"));
    sandbox.add("in/b.oxt", &Oxt::new("b", "1"));
    sandbox.add("in/b-source/", &Oxt::new("b", "1"));
    sandbox.write("in/._b.oxt", "left by macOS");
    let report = sandbox.json(0, "check in in/deep/../b.oxt");
    assert_eq!(
        fields(&report["extensions"], &["source"]),
        ["in/b.oxt", "in/deep/A.OXT"]
    );
    sandbox.mkdir("none");
    sandbox
        .run("oxtpack check none")
        .exits(2)
        .says("there is no extension in none");
    sandbox
        .run("oxtpack check absent.oxt")
        .exits(2)
        .says("cannot read absent.oxt");
}

#[test]
fn what_is_not_an_extension_is_called_what_it_is() {
    let sound = Oxt::sound().zip();
    let changed = |flags, method| {
        raw_zip(&[RawEntry {
            flags,
            method,
            ..RawEntry::stored("a", "x")
        }])
    };
    let sandbox = Sandbox::new();
    for (content, finding, words) in [
        (Vec::new(), "error not-an-extension", "empty"),
        (
            b"\n<!DOCTYPE HTML><title>404</title>".to_vec(),
            "error not-an-extension",
            "HTML page",
        ),
        (
            b"version https://git-lfs.github.com/spec/v1\n".to_vec(),
            "error not-an-extension",
            "git lfs pull",
        ),
        (b"\x1f\x8b\x08".to_vec(), "error not-an-extension", "gzip"),
        (
            sound[..sound.len() / 2].to_vec(),
            "error damaged-archive",
            "cut short",
        ),
        (changed(1, 0), "error unsupported-archive", "encrypted"),
        (
            changed(0, 12),
            "error unsupported-archive",
            "compression method",
        ),
    ] {
        sandbox.write("a.oxt", content);
        let report = sandbox.json(1, "check a.oxt");
        assert_eq!(findings(&report), [finding]);
        assert_contains(&fields(&report["findings"], &["message"])[0], words);
    }
}

#[test]
fn unsafe_entries_are_refused_with_nothing_written() {
    let file = |name| RawEntry::stored(name, "x");
    let sandbox = Sandbox::new();
    for entry in [
        file("../x"),
        file("a/../../x"),
        file("..\\x"),
        file("/x"),
        file("\\\\server\\x"),
        file("C:\\x"),
        file("./c:x"),
        file("x\0y"),
        file("a.xcu"),
        file("./a.xcu"),
        file("a.xcu/x"),
        file("META-INF"),
        RawEntry::link("x", "/etc/passwd"),
        RawEntry::link("x", "../a.xcu"),
        RawEntry::link("x", "META-INF"),
        RawEntry::link("x", "absent"),
        RawEntry::link("x", "x"),
    ] {
        let name = String::from_utf8_lossy(&entry.name).into_owned();
        sandbox.write(
            "in/a.oxt",
            raw_zip(&[Oxt::sound().raw(), vec![entry]].concat()),
        );
        assert_eq!(
            findings(&sandbox.json(1, "build in/a.oxt --out in/dist")),
            ["error unsafe-path"],
            "{name}"
        );
        assert_eq!([sandbox.list(""), sandbox.list("in")], [["in"], ["a.oxt"]]);
    }
    sandbox
        .run("oxtpack build in/a.oxt --allow unsafe-path")
        .exits(2)
        .says("cannot be allowed");
}

#[test]
fn a_link_to_a_file_inside_becomes_a_copy() {
    let sandbox = Sandbox::new();
    let links = vec![
        RawEntry::link("d/first", "../a.xcu"),
        RawEntry::link("second", "d/first"),
    ];
    sandbox.write("zipped.oxt", raw_zip(&[Oxt::sound().raw(), links].concat()));
    sandbox.add("folder/", &Oxt::new("b", "1"));
    sandbox.ok("ln -s a.xcu folder/second; oxtpack build zipped.oxt folder");
    for name in ["zipped", "folder"] {
        let path = format!("dist/share/extensions/{name}/second");
        assert!(!sandbox.path(&path).is_symlink());
        assert_eq!(sandbox.read(&path), Oxt::sound().text("a.xcu"));
    }
    sandbox.ok("ln -s ../zipped.oxt folder/outside; mkfifo folder/pipe");
    assert_eq!(
        findings(&sandbox.json(1, "check folder")),
        ["error unsafe-path"; 2]
    );
}

/// What the old office took for a bundle: a plain zip, here also wrapped and littered.
pub fn legacy_bundle() -> Oxt {
    let oxt = Oxt::sound()
        .python("org.example.Legacy")
        .library("Lib")
        .without(MANIFEST)
        .without(DESCRIPTION);
    let oxt = oxt
        .file("pythonpath/helper.py", "")
        .file("Windows.plt/a.dll", windows_library());
    let oxt = oxt
        .moved("a.xcu", "my settings.xcu")
        .file(".DS_Store", "")
        .file("tests/big", "");
    oxt.moved("", "Old Tool/")
        .file("__MACOSX/Old Tool/._b.py", "")
}

pub const LEGACY_CONFIG: &str = "[[extension]]\nsource = 'old.zip'\nrepair = true\n\
    identifier = 'org.example.R&D'\nversion = 1.10\nexclude = ['**/tests/**']";

#[test]
fn a_legacy_bundle_is_repaired_in_the_copy_and_each_repair_is_reported() {
    let sandbox = Sandbox::new();
    sandbox.add("old.zip", &legacy_bundle());
    sandbox
        .run("oxtpack check old.zip")
        .exits(1)
        .says("pass --repair");
    sandbox.write("oxtpack.toml", LEGACY_CONFIG);
    let report = sandbox.json(0, "build");
    assert_eq!(
        fields(&report["extensions"], &["identifier", "version"]),
        ["org.example.R&D 1.10"]
    );
    let expected = [
        "left out Old Tool/.DS_Store (litter)",
        "left out __MACOSX (litter)",
        "unwrapped the folder Old Tool",
        "left out tests (excluded)",
        "generated META-INF/manifest.xml",
        "supplied the version 1.10",
        "supplied the identifier org.example.R&D",
    ];
    assert_eq!(fields(&report["repairs"], &["message"]), expected);
    let items = fields(
        &sandbox.json(0, "inspect dist/share/extensions/old")["items"],
        &["kind", "path", "platforms"],
    );
    let expected = [
        "basic-library Lib/ []",
        "uno-component;type=native Windows.plt/a.dll [\"Windows\"]",
        "uno-component;type=Python b.py []",
        "configuration-data my settings.xcu []",
    ];
    assert_eq!(items, expected);
    assert_eq!(
        std::fs::read(sandbox.path("old.zip")).unwrap(),
        legacy_bundle().zip()
    );
}

#[test]
fn a_jar_is_a_component_only_if_it_registers_a_class() {
    let jar = |text: &str| {
        raw_zip(&[RawEntry::deflated(
            "META-INF/MANIFEST.MF",
            text.as_bytes(),
            6,
        )])
    };
    let oxt = Oxt::sound()
        .without(MANIFEST)
        .file("a.jar", jar("RegistrationClassName: A\n"));
    let sandbox = Sandbox::new();
    sandbox.add(
        "a.oxt",
        &oxt.file("b.jar", jar("Manifest-Version: 1.0\n"))
            .without("a.xcu"),
    );
    sandbox.ok("oxtpack build a.oxt --repair");
    let items = fields(
        &sandbox.json(0, "inspect dist/share/extensions/a")["items"],
        &["kind"],
    );
    assert_eq!(
        items,
        ["uno-component;type=Java", "uno-typelibrary;type=Java"]
    );
}

#[test]
fn a_lone_basic_library_is_no_wrapping_folder() {
    let oxt = Oxt::sound().library("Lib").without("a.xcu");
    let sandbox = Sandbox::new();
    sandbox.add("old.zip", &oxt.without(MANIFEST).without(DESCRIPTION));
    sandbox.write("oxtpack.toml", LEGACY_CONFIG);
    sandbox.ok("oxtpack build");
    assert!(sandbox.exists("dist/share/extensions/old/Lib/script.xlb"));
}

#[test]
fn a_wrapped_extension_needs_repair() {
    let sandbox = Sandbox::new();
    sandbox.add(
        "a.oxt",
        &Oxt::sound().moved("", "top/").file("__MACOSX/._top", ""),
    );
    sandbox
        .run("oxtpack check a.oxt")
        .exits(1)
        .says("pass --repair");
    sandbox.ok("oxtpack build a.oxt --repair");
    assert_eq!(
        sandbox.list("dist/share/extensions/a"),
        ["META-INF", "a.xcu", "description.xml"]
    );
}

#[test]
fn the_lines_that_the_error_shows_fix_it() {
    let latin1 = format!(
        "<?xml version='1.0' encoding='ISO-8859-1'?><d:description xmlns:d='{NAMESPACE}'><d:display-name><d:name>"
    );
    let latin1 = [
        latin1.as_bytes(),
        b"\xc4</d:name></d:display-name></d:description>",
    ]
    .concat();
    let empty = format!("<description xmlns='{NAMESPACE}'/>");
    for (oxt, name) in [
        (Oxt::sound().without(DESCRIPTION), None),
        (Oxt::sound().file(DESCRIPTION, empty), None),
        (Oxt::sound().file(DESCRIPTION, latin1), Some("Ä")),
    ] {
        let sandbox = Sandbox::new();
        sandbox.add("my \"a\".oxt", &oxt);
        let help = fields(&sandbox.json(1, "check *.oxt")["findings"], &["help"]).remove(0);
        sandbox.write("oxtpack.toml", help.split_once('\n').unwrap().1);
        sandbox.ok("oxtpack build");
        let packaged = sandbox.json(0, "inspect dist/share/extensions/my-a");
        assert_eq!(
            (&packaged["identifier"], &packaged["version"]),
            (&"org.example.name".into(), &"1.0".into())
        );
        assert_eq!(packaged["name"].as_str(), name);
    }
}

#[test]
fn settings_that_have_no_effect_are_reported() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    let config = |lines| {
        sandbox.write(
            "oxtpack.toml",
            format!("[[extension]]\nsource = 'a.oxt'\n{lines}"),
        )
    };
    config("version = '2.0'\nexecutables = ['bin/*']\nexclude = ['tests']");
    let report = sandbox.json(0, "check");
    assert_eq!(
        findings(&report),
        [
            "note unused-setting",
            "warning unused-setting",
            "warning unused-setting"
        ]
    );
    assert_eq!(report["extensions"][0]["version"], "1.0");
    config("version = '1.0'\nexecutables = ['*.xcu']");
    assert_eq!(findings(&sandbox.json(0, "check")), [""; 0]);
}

#[test]
fn a_pin_must_match() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    let sha256 = sandbox.ok("sha256sum a.oxt")[..64].to_uppercase();
    sandbox.write(
        "oxtpack.toml",
        format!("[[extension]]\nsource = 'a.oxt'\nsha256 = '{sha256}'"),
    );
    sandbox.ok("oxtpack check");
    sandbox.add("a.oxt", &Oxt::sound().file("more", ""));
    assert_eq!(
        findings(&sandbox.json(1, "build")),
        ["error checksum-mismatch"]
    );
}

#[test]
fn an_entry_may_be_stored_twice_only_with_the_same_bytes() {
    let sandbox = Sandbox::new();
    let first = RawEntry::stored("icon.png", "same");
    let write = |later: Vec<RawEntry>| {
        let entries = [Oxt::sound().raw(), vec![first.clone()], later].concat();
        sandbox.write("a.oxt", raw_zip(&entries));
    };
    write(vec![]);
    sandbox.ok("oxtpack build a.oxt --format tar --out once");
    write(vec![
        first.clone(),
        RawEntry::deflated("./icon.png", b"same", 6),
    ]);
    sandbox.ok("oxtpack build a.oxt --format tar --out thrice; cmp once/*.gz thrice/*.gz");

    let other = RawEntry::stored("icon.png", "else");
    let with_the_first_crc = RawEntry {
        crc: first.crc,
        ..other.clone()
    };
    // CRC-32 is linear, so adding its polynomial changes the bytes and not the sum.
    let colliding =
        [[0; 5], [0x41, 0x06, 0x71, 0xdb, 0x01]].map(|bytes| RawEntry::stored("b", bytes));
    assert_eq!(colliding[0].crc, colliding[1].crc);
    for later in [
        vec![first.clone(), other],
        vec![with_the_first_crc],
        colliding.to_vec(),
    ] {
        write(later);
        let report = sandbox.json(1, "check a.oxt");
        assert_eq!(findings(&report), ["error unsafe-path"]);
    }
}

/// The files of the extension that a build has packaged, but for those of `Oxt::sound`.
fn packaged(sandbox: &Sandbox, tree: &str) -> Vec<String> {
    let all = sandbox.snapshot(&format!("{tree}/share/extensions/tool")).0;
    let is_usual = |path: &String| Oxt::sound().files.contains_key(path) || path == "META-INF";
    all.into_keys().filter(|path| !is_usual(path)).collect()
}

fn checkout() -> Oxt {
    Oxt::sound()
        .file(".git/config", "token")
        .file(".env", "PASSWORD=1")
        .file(".settings/a", "")
        .file(".settings/b/.git", "gitdir: elsewhere")
        .file("lib/.git", "gitdir: elsewhere")
        .file("lib/.libs/kept", "")
        .file("lib/.svn/entries", "")
        .file("lib/CVS/Root", "")
        .file("CVS/resume.txt", "")
}

#[test]
fn a_checkout_is_packaged_without_its_history_and_its_hidden_entries() {
    let sandbox = Sandbox::new();
    sandbox.add("tool/", &checkout());
    // Each of these would be an error, or set the package's time.
    sandbox.ok(
        "cd tool; mkdir .venv; ln -s /usr .venv/link; mkfifo .venv/pipe .git/pipe
        find . ! -type l -exec touch -d 2020-01-01 {} +; touch .env .git/config",
    );
    let report = sandbox.json(0, "build tool");
    assert_eq!(findings(&report), [""; 0]);
    let left_out = [
        "left out .env (hidden, and not in `include`)",
        "left out .git (version control)",
        "left out .settings (hidden, and not in `include`)",
        "left out .venv (hidden, and not in `include`)",
        "left out lib/.git (version control)",
        "left out lib/.svn (version control)",
        "left out lib/CVS (version control)",
    ];
    assert_eq!(fields(&report["repairs"], &["message"]), left_out);
    let kept = [
        "CVS",
        "CVS/resume.txt",
        "lib",
        "lib/.libs",
        "lib/.libs/kept",
    ];
    assert_eq!(packaged(&sandbox, "dist"), kept);
    assert_eq!(
        sandbox.ok("date -r dist/share/extensions/tool/a.xcu +%Y"),
        "2020\n"
    );

    sandbox.mkdir("office");
    for command in ["check", "audit", "build", "install --office office"] {
        let summary = sandbox.ok(&format!("oxtpack {command} tool"));
        assert_contains(&summary, left_out[0]);
    }
    assert_eq!(packaged(&sandbox, "office"), kept);
    assert_eq!(findings(&sandbox.json(0, "inspect tool")), [""; 0]);
}

#[test]
fn a_zip_is_packaged_whole_and_stays_intact_once_it_is_installed() {
    let sandbox = Sandbox::new();
    sandbox.add("tool.oxt", &checkout().file("oxtpack.toml", ""));
    sandbox.ok("mkdir office; oxtpack install tool.oxt --office office");
    for path in [".git/config", ".env", "oxtpack.toml"] {
        assert!(packaged(&sandbox, "office").contains(&path.to_owned()));
    }
    let status = sandbox.json(0, "status --office office");
    assert_eq!(fields(&status["extensions"], &["condition"]), ["intact"]);
}

#[test]
fn include_takes_what_it_names_and_is_reported_where_it_adds_nothing() {
    let sandbox = Sandbox::new();
    sandbox.add("tool/", &checkout());
    sandbox.add("zip/tool.oxt", &checkout());
    let build = |source: &str, lines: &str| {
        sandbox.write(
            "oxtpack.toml",
            format!("[[extension]]\nsource = '{source}'\nallow = ['litter']\n{lines}"),
        );
        let messages = fields(
            &sandbox.json(0, "build")["findings"],
            &["severity", "message"],
        );
        let mut hidden = packaged(&sandbox, "dist");
        hidden.retain(|path| path.starts_with('.'));
        (hidden.join(" "), messages.join("; "))
    };
    for (include, expected) in [
        (".settings", ".settings .settings/a .settings/b"),
        ("./.settings/**", ".settings .settings/a .settings/b"),
        (".settings/a", ".settings .settings/a"),
        (".s*/**/a", ".settings .settings/a"),
        (".*", ".env .settings .settings/a .settings/b"),
        (".git/config", ".git .git/config"),
    ] {
        let built = build("tool", &format!("include = ['{include}']"));
        assert_eq!(built, (expected.into(), "".into()), "{include}");
    }
    for (source, include, cause) in [
        ("tool", ".setings", "matches nothing that can be packaged"),
        (
            "tool",
            ".settings/c",
            "matches nothing that can be packaged",
        ),
        ("tool", "*.xcu", "matches only what is packaged without it"),
        (
            "zip",
            ".env",
            "has no effect on a zip, which is packaged whole",
        ),
    ] {
        let (_, message) = build(source, &format!("include = ['{include}']"));
        assert_eq!(message, format!("warning `{include}` in `include` {cause}"));
    }
    // What a config had to say until now is no mistake.
    let built = build("tool", "exclude = ['.git', '.settings/*']");
    assert_eq!(built, ("".into(), "".into()));

    let mut tool = oxtpack::ExtensionOptions::new(sandbox.path("tool"));
    tool.include = vec![".env".into()];
    let (mut options, mut what) = (
        oxtpack::Options::default(),
        oxtpack::BuildOptions::default(),
    );
    (options.extensions, what.out) = (vec![tool], Some(sandbox.path("library")));
    oxtpack::try_build(&options, &what).unwrap();
    assert!(packaged(&sandbox, "library").contains(&".env".to_owned()));
}

#[test]
fn each_target_has_its_own_include() {
    let sandbox = Sandbox::new();
    sandbox.add("tool/", &Oxt::sound().file(".env", ""));
    let config = "[targets.a]\n[targets.b]\n[[extension]]\nsource = 'tool'\n\
                  [[extension]]\nsource = 'tool'\ntargets = ['b']\ninclude = ['.env']";
    sandbox.write("oxtpack.toml", config);
    sandbox.ok("oxtpack build");
    assert_eq!(packaged(&sandbox, "dist/a"), [""; 0]);
    assert_eq!(packaged(&sandbox, "dist/b"), [".env"]);
}

#[test]
fn a_hidden_entry_that_the_extension_names_is_packaged() {
    let words = Oxt::sound()
        .dictionary("D")
        .text("a.xcu")
        .replace("%origin%/w", "%origin%/../.words/w");
    let oxt = Oxt::sound()
        .item("configuration-data", ".config/b.xcu", words)
        .file(".config/beside", "")
        .file(".words/w.aff", "")
        .file(".words/w.dic", "1\narrr\n")
        .file(".words/drafts", "")
        .with("<icon><default xlink:href='.github/my%20icon.png'/></icon>")
        .license(
            "accept-by='admin'",
            "<license-text lang='en' xlink:href='.licence'/>",
        )
        .file(".github/my icon.png", "")
        .file(".github/workflows/ci.yml", "")
        .file(".licence", "Yours.");
    let sandbox = Sandbox::new();
    sandbox.add("tool/", &oxt);
    let report = sandbox.json(0, "build tool --deny warnings");
    let expected = ".config .config/b.xcu .config/beside .github .github/my icon.png .licence \
                    .words .words/w.aff .words/w.dic";
    assert_eq!(packaged(&sandbox, "dist").join(" "), expected);
    assert_contains(&report["repairs"].to_string(), "left out .github/workflows");
}

#[test]
fn the_config_earlier_output_and_secret_keys_are_not_packaged() {
    let sandbox = Sandbox::new();
    let key = "-----BEGIN PGP PRIVATE KEY BLOCK-----\n\nlQ==\n";
    let oxt = Oxt::sound()
        .file("keys/named", "Comment first")
        .file("keys/other.txt", key)
        .file("keys/about.txt", format!("A key begins with {key}"))
        .file("oxtpack.toml", "")
        .file("keys/release.toml", "[build]\nsign-key = 'named'\n[[extension]]\nsource = '..'\ninclude = ['keys/*.txt', 'keys/named']");
    sandbox.add("tool/", &oxt);
    sandbox.ok("cd tool; ln -s keys/named link; oxtpack build .");
    let report = sandbox.json(0, "build --config tool/keys/release.toml");
    let expected = [
        "left out dist (a build's output)",
        "left out keys/named (a secret key)",
        "left out keys/other.txt (a secret key)",
        "left out keys/release.toml (oxtpack's config)",
        "left out link (a secret key)",
        "left out oxtpack.toml (oxtpack's config)",
    ];
    assert_eq!(fields(&report["repairs"], &["message"]), expected);
    assert_eq!(packaged(&sandbox, "dist"), ["keys", "keys/about.txt"]);
}
