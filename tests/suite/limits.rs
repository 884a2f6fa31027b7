//! Hostile input is refused, within a memory cap.

use crate::support::*;

/// Checks a zip under a cap of 512 MiB, and returns the first finding's message.
#[track_caller]
fn refused(zip: Vec<u8>, finding: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("a.oxt", zip);
    let run = sandbox
        .run("ulimit -v 524288; oxtpack build a.oxt --jobs 2 --json")
        .exits(1);
    let report = run.json();
    assert_eq!(findings(&report), [finding]);
    assert_eq!(sandbox.list(""), ["a.oxt"]);
    fields(&report["findings"], &["message"]).remove(0)
}

/// Checks a zip under that cap, and returns the messages of its `not-checked` errors. With that rule
/// allowed, every file of it is packaged.
#[track_caller]
fn unchecked(oxt: &Oxt) -> String {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", oxt);
    let report = sandbox
        .run("ulimit -v 524288; oxtpack check a.oxt --json")
        .exits(1)
        .json();
    sandbox.ok("oxtpack build a.oxt --format dir --allow not-checked");
    for entry in oxt.raw() {
        let path = format!(
            "dist/share/extensions/a/{}",
            String::from_utf8_lossy(&entry.name)
        );
        assert!(sandbox.path(&path).exists(), "{path}");
    }
    let mut all = fields(&report["findings"], &["severity", "rule", "message"]);
    all.retain(|line| line.starts_with("error not-checked"));
    all.join("\n")
}

#[test]
fn archives_past_a_limit() {
    let empty = |name: String| RawEntry::stored(name, "");
    let huge = |name| RawEntry {
        size: 1 << 30,
        ..RawEntry::stored(name, "")
    };
    for (zip, words) in [
        (
            sound_zip_with((0..100_001).map(|n| empty(n.to_string()))),
            "100000 files",
        ),
        (
            sound_zip_with((0..300).map(|n| empty(format!("{n}/{}x", "a/".repeat(400))))),
            "100000 files",
        ),
        (sound_zip_with([huge("a"), huge("b")]), "2 GiB"),
        (
            sound_zip_with([huge("a"), RawEntry::link("b", "a")]),
            "2 GiB",
        ),
        (
            sound_zip_with([empty("a/".repeat(600) + "x")]),
            "1024 bytes",
        ),
        (sound_zip_with([empty("a".repeat(256))]), "255 in one name"),
    ] {
        assert_contains(&refused(zip, "error limit-exceeded"), words);
    }
}

#[test]
fn descriptors_past_a_limit() {
    let with_doctype = |entities: String| {
        Oxt::sound()
            .replace(
                DESCRIPTION,
                "<description",
                &format!("<!DOCTYPE a [{entities}]><description"),
            )
            .with("&e0;")
    };
    let laughs =
        (0..30).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n + 1).repeat(10)));
    let attributes = String::from_iter((0..300).map(|n| format!(" a{n}=''")));
    for (oxt, words) in [
        (Oxt::sound().with(&" ".repeat(9 << 20)), "8 MiB"),
        (Oxt::sound().with(&"<a>".repeat(100_000)), "100 deep"),
        (
            Oxt::sound().with(&"<a/>".repeat(500_000)),
            "400000 elements",
        ),
        (
            Oxt::sound().with(&format!("<a{attributes}/>")),
            "256 attributes",
        ),
        (with_doctype(laughs.collect()), "entities expand"),
        (
            with_doctype("<!ENTITY e0 '&e0;'>".into()),
            "entities expand",
        ),
        (Oxt::new("a", &"1".repeat(4097)), "4096 bytes"),
        (Oxt::sound().platform(&"a,".repeat(2049)), "4096 bytes"),
        (Oxt::sound().entry("help", &"a".repeat(4097)), "4096 bytes"),
        (
            Oxt::sound().with(&format!("<{}/>", "a".repeat(4097))),
            "4096 bytes",
        ),
        (
            Oxt::sound().with(&format!("<a b='{}'/>", ",".repeat(4000)).repeat(101)),
            "400000 values",
        ),
    ] {
        assert_contains(&refused(raw_zip(&oxt.raw()), "error limit-exceeded"), words);
    }
}

#[test]
fn a_small_zip_cannot_ask_for_endless_work() {
    let large = xcu("Common", "") + &"\0".repeat(7 << 20);
    let listed = (1..30).fold(Oxt::sound().file("a.xcu", large), |oxt, n| {
        oxt.entry("configuration-data", &format!("{}a.xcu", "./".repeat(n)))
    });
    assert_contains(&unchecked(&listed), "500 million steps");
    let (long, items) = ("a".repeat(1000), "A, ".repeat(64));
    let code = format!("f = __file__\nA = '{long}'\nL = [{items}]\n") + &"len(L)\n".repeat(9000);
    let traced = Oxt::sound().python("a.B").file("b.py", code);
    assert_contains(&unchecked(&traced), "500 million steps");
    let missing = Oxt::sound().setting("A", &"%origin%/x".repeat(30_000));
    assert_contains(&unchecked(&missing), "more than 20000 findings");
}

#[test]
fn a_part_past_a_limit_is_named_with_that_limit() {
    let basic = format!(
        "<module xmlns='http://openoffice.org/2000/script'>Sub a\n{}</module>",
        "Do\n".repeat(101)
    );
    let words = format!("1\n{}\n", "a".repeat(2 << 20));
    let (sound, python) = (Oxt::sound, || Oxt::sound().python("a.B"));
    for (oxt, part, limit) in [
        (
            sound().file("a.xcu", "<a>".repeat(200)),
            "`a.xcu`",
            "100 deep",
        ),
        (
            sound().file("a.xcu", " ".repeat(9 << 20)),
            "`a.xcu`",
            "8 MiB",
        ),
        (
            sound().passive(&"a".repeat(4097)),
            "`a.components`",
            "4096 bytes",
        ),
        (
            sound().library("L").file("L/Main.xba", basic),
            "`L/Main.xba`",
            "100 deep",
        ),
        (
            sound().dictionary("D").file("w.dic", words),
            "a line",
            "1 MiB",
        ),
        (python().importing(&"a".repeat(300)), "`b.py`", "256 bytes"),
        (
            python().file("b.py", "a,".repeat(1 << 20)),
            "`b.py`",
            "192 MiB",
        ),
    ] {
        let messages = unchecked(&oxt);
        assert_contains(&messages, part);
        assert_contains(&messages, limit);
    }
}

#[test]
fn a_binary_that_does_not_fit_in_memory_is_named() {
    for media_type in [
        "uno-component;type=Java",
        "uno-typelibrary;type=RDB",
        "uno-component;type=native",
    ] {
        let sandbox = Sandbox::new();
        sandbox.add(
            "a/",
            &Oxt::sound().item(media_type, "large", elf(62, 3, None)),
        );
        sandbox
            .run("truncate -s 200M a/large; oxtpack check a")
            .exits(1)
            .says("`large` is not checked in full")
            .says("192 MiB");
    }
}

#[test]
fn a_part_that_is_not_read_hides_nothing_in_another_extension() {
    let entry = "<node oor:name='AddonUI'><node oor:name='AddonMenu'><node oor:name='m' oor:op='replace'>\
        <prop oor:name='Title'><value>M</value></prop>\
        <prop oor:name='URL'><value>service:org.example.Absent</value></prop></node></node></node>";
    let sandbox = Sandbox::new();
    sandbox.add(
        "in/a.oxt",
        &Oxt::new("a", "1").file("a.xcu", xcu("Addons", entry)),
    );
    let alone = findings(&sandbox.json(0, "check in"));
    assert_eq!(alone.len(), 1);
    for source in ["(".repeat(300), "def".to_owned()] {
        sandbox.add(
            "in/b.oxt",
            &Oxt::new("b", "1").python("b.B").file("b.py", source),
        );
        let together =
            findings(&sandbox.json(0, "check in --allow not-checked --allow python-syntax"));
        assert_eq!(together, alone);
    }
}

#[test]
fn running_out_of_suggestions_loses_no_finding() {
    let name = |start: &str, n: usize| format!("{start}{n}{}{n}{start}", "x".repeat(180));
    let defined = String::from_iter((0..300).map(|n| name("a", n) + " = 1\n"));
    let wanted = Vec::from_iter((0..300).map(|n| name("b", n))).join(", ");
    let oxt = Oxt::sound()
        .python("a.B")
        .file("pythonpath/m.py", defined)
        .replace(
            "b.py",
            "import ",
            &format!("from m import {wanted}\nimport "),
        );
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &oxt);
    let report = sandbox.json(0, "check a.oxt");
    assert_eq!(findings(&report), ["warning python-import"; 300]);
    let helps = fields(&report["findings"], &["help"]);
    assert!(helps[0].starts_with("did you mean") && !helps[299].starts_with("did you mean"));
}

#[test]
fn the_manual_gives_the_figure_of_each_limit() {
    let page = include_str!("../../docs/limits.md").replace(',', "")
        + include_str!("../../docs/verify.md");
    let code = include_str!("../../src/base/limits.rs");
    let limits = Vec::from_iter(
        code.lines()
            .filter(|line| line.starts_with("pub(crate) const ")),
    );
    assert!(!limits.is_empty());
    for line in limits {
        let value = line.split(['=', ';']).nth(1).unwrap().replace('_', "");
        let figure = value
            .replace("<< 10", "KiB")
            .replace("<< 20", "MiB")
            .replace("<< 30", "GiB");
        assert!(page.contains(&format!("{figure} ")), "{line}");
    }
}

/// Each page gets a finding that quotes 4,000 bytes of it.
fn with_misnamed_pages(oxt: Oxt, count: usize) -> Oxt {
    let page = format!(
        "<a><bookmark/><filename>{}</filename></a>",
        "a".repeat(4000)
    );
    (0..count).fold(oxt.entry("help", "help"), |oxt, n| {
        oxt.file(&format!("help/en/x/{n}.xhp"), &page)
    })
}

/// Lists one folder under many spellings.
fn listed_often(oxt: Oxt, media_type: &str, folder: &str, count: usize) -> Oxt {
    let entries = String::from_iter((0..count).map(|n| {
        format!(
            "<manifest:file-entry manifest:media-type='application/vnd.sun.star.{media_type}' \
             manifest:full-path='{n}/../{folder}'/>"
        )
    }));
    let end = "</manifest:manifest>";
    oxt.replace(MANIFEST, end, &(entries + end))
}

#[test]
fn a_long_text_is_not_copied_into_every_message() {
    let message = refused(
        Oxt::new(&"a".repeat(1 << 20), "1").zip(),
        "error limit-exceeded",
    );
    assert_contains(&message, "4096 bytes");

    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &with_misnamed_pages(Oxt::sound(), 1000));
    let messages = fields(&sandbox.json(0, "check a.oxt")["findings"], &["message"]);
    assert_eq!(messages.len(), 1000);
    for message in messages {
        assert!(message.len() <= 2048 && message.starts_with("the page's bookmarks"));
        assert!(message.contains("a…a") && message.ends_with("and not to it"));
    }
}

#[test]
fn names_and_entities_count_however_small_the_file() {
    let calls = |name: String, count| {
        let script = format!("from unohelper import *\nN = '{name}'\n")
            + &"h.addImplementation(C, N, S)\n".repeat(count);
        Oxt::sound().item("uno-component;type=Python", "a.py", script)
    };
    assert_contains(
        &unchecked(&calls("a".repeat(4000), 30_000)),
        "48 MiB of names",
    );

    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &calls("a".repeat(1 << 20), 1000));
    let run = sandbox.run("ulimit -v 524288; oxtpack check a.oxt");
    run.exits(1).says("more than 4096 bytes in a name");

    let (entity, uses) = ("a".repeat(1000), "&e;".repeat(1000));
    let page = format!("<!DOCTYPE a [<!ENTITY e '{entity}'>]><a>{uses}</a>");
    let add = |oxt: Oxt, n| oxt.file(&format!("help/en/a/{n}.xhp"), &page);
    let expanding = (0..200).fold(Oxt::sound().entry("help", "help"), add);
    assert_contains(&unchecked(&expanding), "500 million steps");
}

#[test]
fn the_findings_of_all_extensions_are_bounded_together() {
    let sandbox = Sandbox::new();
    // Each has over 2 MiB of findings.
    for n in 0..9 {
        let oxt = Oxt::new(&format!("{n}{}", "a".repeat(4000)), "1");
        let pages = with_misnamed_pages(oxt, 1000).without("a.xcu");
        sandbox.add(&format!("in/e{n}.oxt"), &pages);
    }
    let check = "oxtpack check in --deny missing-file --json";
    let [one, many] = [1, 7].map(|jobs| sandbox.run(&format!("{check} --jobs {jobs}")).exits(1));
    assert!(one.stdout == many.stdout);
    let report = one.json();
    let of = |source: &str| {
        let all = fields(&report["findings"], &["source", "rule", "message"]);
        Vec::from_iter(all.into_iter().filter(|line| line.starts_with(source)))
    };
    assert_eq!(of("in/e0.oxt").len(), 1001);
    let [missing, help] = &of("in/e8.oxt")[..] else {
        panic!("one finding of each rule is left");
    };
    assert_contains(missing, "missing-file");
    assert_contains(help, "(and 999 more, too many to list)");
}

/// The cap on processor time is many times what this takes, and a fraction of entries × files.
#[test]
fn many_entries_over_one_folder_do_not_multiply() {
    const COUNT: usize = 20_000;
    let files = (0..COUNT).fold(Oxt::sound(), |oxt, n| oxt.file(&format!("s/{n}"), ""));
    let sandbox = Sandbox::new();
    let scripts = listed_often(
        files.clone().file("s/z.py", ""),
        "framework-script",
        "s",
        COUNT,
    );
    sandbox.write("scripts.oxt", raw_zip(&scripts.raw()));
    let help = listed_often(files, "help", "s", COUNT);
    sandbox.write("help.oxt", raw_zip(&help.raw()));
    sandbox.ok("ulimit -t 30; oxtpack check scripts.oxt --allow not-checked; oxtpack check help.oxt --allow not-checked");
}

/// Each has two long lists. The cap is a fraction of what the product of their lengths would take.
#[test]
fn long_lists_do_not_multiply() {
    const COUNT: usize = 10_000;
    let each = |item: &dyn Fn(usize) -> String| String::from_iter((0..COUNT).map(item));
    let node = |name: &str, content: &str| {
        format!("<node oor:name='{name}' oor:op='fuse'>{content}</node>")
    };
    let prop = |name, value: &str| format!("<prop oor:name='{name}'><value>{value}</value></prop>");

    let jars = listed_often(
        Oxt::sound().file("a.jar", ""),
        "uno-component;type=Java",
        "a.jar",
        COUNT,
    );
    let lost_lists = listed_often(jars, "uno-components", "lost", COUNT);

    let scripts = (0..COUNT).fold(Oxt::sound(), |oxt, n| oxt.file(&format!("s/{n}.py"), ""));
    let macros = listed_often(scripts, "framework-script", "s", COUNT);

    let events = each(&|n| {
        node(
            &format!("e{n}"),
            &node("JobList", &node(&format!("j{n}"), "")),
        )
    });
    let lost_jobs = Oxt::sound().file("a.xcu", xcu("Jobs", &node("Events", &events)));

    let command = |n| prop("Title", "a") + &prop("URL", &format!("vnd.sun.star.job:event=e{n}"));
    let menu = node("AddonMenu", &each(&|n| node(&format!("m{n}"), &command(n))));
    let jobs = node("Events", &each(&|n| node(&format!("e{n}"), "")))
        + &node(
            "Jobs",
            &each(&|n| {
                node(
                    &format!("j{n}"),
                    &prop("Service", "com.sun.star.frame.Desktop"),
                )
            }),
        );
    let idle_jobs = Oxt::sound().file("a.xcu", xcu("Jobs", &jobs)).item(
        "configuration-data",
        "b.xcu",
        xcu("Addons", &node("AddonUI", &menu)),
    );

    // What a schema borrows from an unknown one is taken as it is written, with no `</value>`.
    let schema = xcu(
        "B",
        "<component><node-ref oor:name='R' oor:node-type='T' oor:component='x.Y'/></component>",
    );
    let items = format!(
        "<prop oor:name='P'>{}</prop>",
        "<it>%origin%/a.xcu</it>".repeat(5 * COUNT)
    );
    let origins = Oxt::sound()
        .item(
            "configuration-schema",
            "a.xcs",
            schema.replace("component-data", "component-schema"),
        )
        .file("a.xcu", xcu("B", &node("R", &items)));

    let sandbox = Sandbox::new();
    for (oxt, rule) in [
        (origins, "invalid-schema"),
        (lost_lists, "missing-file"),
        (macros, "not-checked"),
        (lost_jobs, "idle-job"),
        (idle_jobs, "idle-job"),
    ] {
        sandbox.write("a.oxt", raw_zip(&oxt.raw()));
        let report = sandbox
            .run("ulimit -t 30; oxtpack check a.oxt --json")
            .json();
        assert_contains(&findings(&report).join(" "), rule);
    }
}

fn small_extensions(count: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    for n in 0..count {
        let oxt = Oxt::new(&format!("e{n}"), "1");
        sandbox.add(&format!("in/e{n}.oxt"), &oxt);
    }
    sandbox
}

#[test]
fn many_jobs_fit_under_the_cap() {
    let sandbox = small_extensions(500);
    for jobs in [16, 64, 256] {
        sandbox.ok(&format!(
            "ulimit -v 524288; oxtpack build in --name a --version 1 --format dir,tar --jobs {jobs}"
        ));
    }
    sandbox.ok("ulimit -v 524288; oxtpack status --office dist");
}

#[test]
fn a_small_extension_takes_little_memory_and_time() {
    let sandbox = small_extensions(1_000);
    let split = "oxtpack build in --name a --version 1 --format rpm --split --out split";
    // 10 KB for each, and 8 MB for the program and its stacks.
    sandbox.ok(&format!(
        "ulimit -d 18000; oxtpack check in; oxtpack build in --name a --version 1 --format deb; {split}"
    ));
    // A fraction of what reading the record for each package would take.
    sandbox.ok(&format!("ulimit -t 20; {split}"));
}

#[test]
fn zips_that_lie() {
    let zeros = RawEntry::deflated("zeros", &vec![0; 1 << 20], 6);
    let inner = RawEntry::stored("inner", "x");
    let outer = RawEntry::stored("outer", inner.local());
    let inner = RawEntry {
        offset: Some(30 + 5),
        ..inner
    };
    for (zip, words) in [
        (
            sound_zip_with([RawEntry {
                size: 10,
                ..zeros.clone()
            }]),
            "longer than its stated size",
        ),
        (
            sound_zip_with([RawEntry {
                size: 1 << 30,
                ..zeros.clone()
            }]),
            "shorter than its stated size",
        ),
        (
            sound_zip_with([RawEntry {
                crc: 1,
                ..zeros.clone()
            }]),
            "checksum is wrong",
        ),
        (
            sound_zip_with([RawEntry {
                data: zeros.data[..100].to_vec(),
                ..zeros.clone()
            }]),
            "corrupt",
        ),
        (
            sound_zip_with([RawEntry {
                local_name: Some(b"other".to_vec()),
                ..zeros.clone()
            }]),
            "headers disagree",
        ),
        (
            sound_zip_with([RawEntry {
                offset: Some(1 << 30),
                ..zeros
            }]),
            "beyond the end",
        ),
        (raw_zip(&[outer, inner]), "overlap"),
    ] {
        assert_contains(&refused(zip, "error damaged-archive"), words);
    }
}

#[test]
fn no_external_entity_is_read() {
    let sandbox = Sandbox::new();
    sandbox.write("secret", "swordfish");
    let url = format!("file://{}", sandbox.path("secret").display());
    let doctype = format!("<!DOCTYPE a SYSTEM '{url}' [<!ENTITY e SYSTEM '{url}'>]><description");
    let oxt = Oxt::sound().replace(DESCRIPTION, "<description", &doctype);
    sandbox.add(
        "a.oxt",
        &oxt.with("<display-name><name>[&e;]</name></display-name>"),
    );
    assert_eq!(sandbox.json(0, "inspect a.oxt")["name"], "[]");
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let sandbox = Sandbox::new();
    let oxt = Oxt::new("\u{9b}31m\u{202e}", "1")
        .title("\u{9b}2J")
        .file("\x1b]0;x\x07.xcu", "#!");
    sandbox.add("in/\x1b[2J\r.oxt", &oxt.platform("all,\u{9b}"));
    sandbox.add("office/share/extensions/\x1b[2J/", &Oxt::sound().with("&"));
    for arguments in [
        "check in --verbose",
        "check in --json",
        "build in",
        "inspect in",
        "install in --office office",
        "status --office office",
        "sync --office office --state state",
        "check \"$(printf '\\033[2J')\"",
    ] {
        // With colour on, nothing strips escapes on the way out.
        let run = sandbox.run(&format!("CLICOLOR_FORCE=1 oxtpack {arguments}"));
        let text = run.stdout + &run.stderr;
        assert!(text.contains("\\u"), "{arguments}: {text}");
        for raw in ["\x1b[2J", "\x1b]", "\x07", "\r", "\u{9b}", "\u{202e}"] {
            assert!(!text.contains(raw), "{arguments}: {text:?}");
        }
    }
}

/// A file that is twice the cap: it cannot be held in memory on any path.
#[test]
fn memory_does_not_grow_with_a_files_size() {
    let sandbox = Sandbox::new();
    sandbox.add("a/", &Oxt::sound());
    sandbox.ok("truncate -s 200M a/large; ulimit -d 100000; oxtpack build a --format dir,tar,rpm,deb --jobs 2");
    assert_eq!(
        sandbox
            .ok("tar xzOf dist/a-1.0.tar.gz share/extensions/a/large | wc -c")
            .trim(),
        (200 << 20).to_string()
    );
}
