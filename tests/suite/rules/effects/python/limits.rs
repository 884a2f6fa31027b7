//! Source of any size or shape is checked, or is reported as not checked.

use super::*;

/// Checks components under a cap of 1 GiB, and returns the findings.
fn found(sources: impl IntoIterator<Item = Vec<u8>>) -> Vec<String> {
    let add = |oxt: Oxt, (index, source)| {
        oxt.item("uno-component;type=Python", &format!("{index}.py"), source)
    };
    let sandbox = Sandbox::new();
    sandbox.add(
        "a.oxt",
        &sources.into_iter().enumerate().fold(Oxt::sound(), add),
    );
    let run = sandbox.run("ulimit -v 1048576; oxtpack check a.oxt --jobs 2 --json");
    findings(&run.json())
}

#[test]
fn deep_source_is_reported_and_source_within_the_limit_is_read() {
    let shapes = [
        ("(", ")"),
        ("[1,", "]"),
        ("-", ""),
        ("", "+1"),
        ("", ".a"),
        ("", "()"),
        ("lambda a,b:", ""),
        ("1 if 1 else ", ""),
        ("f'{", "}'"),
        ("(", "+1+1)"),
        ("2**", ""),
        ("not ", ""),
        ("[1 for a in ", "]"),
    ];
    let nested = |count: usize| {
        shapes.map(|(open, close)| {
            format!("a = {}id{}", open.repeat(count), close.repeat(count)).into_bytes()
        })
    };
    assert_eq!(found(nested(50_000)).last().unwrap(), "error not-checked");
    assert_eq!(found(nested(60)), ["warning python-registration"; 13]);
    for count in [99, 130, 199, 398] {
        assert!(
            found(nested(count))
                .iter()
                .all(|finding| finding == "warning python-registration"
                    || finding == "error not-checked")
        );
    }
    let stairs = String::from_iter((0..1500).map(|depth| " ".repeat(depth) + "if a:\n"));
    assert_eq!(
        found([stairs.into_bytes(), b"(]".repeat(50_000)]),
        ["error not-checked"; 2]
    );
}

#[test]
fn an_exit_is_found_behind_much_code() {
    let exit = "import os\nos._exit(1)\n";
    let class = |n| {
        format!(
            "class C{n}(Tool): pass\ng_ImplementationHelper.addImplementation(C{n}, 'a.C{n}', ('a.S',))\n"
        )
    };
    let classes = String::from_iter((0..150).map(class));
    let last = SOURCE
        .replace("return ANSWER", "os._exit(1)")
        .replace("TAG", "last")
        .replace("g_ImplementationHelper = ", "_ = ");
    for source in [
        format!("{SOURCE}a = 1{}\n{exit}", " + 2**2".repeat(4000)),
        format!(
            "{SOURCE}import os\na = os._exit(1){}\n",
            " + 1".repeat(4000)
        ),
        format!("{SOURCE}a = '{}'\n{exit}", "a".repeat(10 << 20)),
        format!("{SOURCE}import os\n{classes}{last}"),
    ] {
        assert_eq!(found([source.into_bytes()]), ["error python-ends-office"]);
    }
}

#[test]
fn the_deepest_source_that_is_read_fits_on_the_stack() {
    let sum = format!("(1{})", "+1".repeat(4700));
    let sources = [
        format!("with {sum} as a: pass"),
        format!("match {sum}:\n case 1: pass"),
        format!("a = {}1{}", "1|1+1*(".repeat(199), ")".repeat(199)),
        format!("a = {}1", "1 if 1+1 else ".repeat(190)),
    ];
    assert_eq!(
        found(sources.map(String::into_bytes)),
        ["warning python-registration"; 4]
    );
}

#[test]
fn any_name_of_a_codec_and_any_private_module_is_known() {
    let sandbox = Sandbox::new();
    for module in [
        "# coding: utf-8-unix\ngröße = 1\n".as_bytes(),
        "\u{feff}# coding: utf-8-sig\n名 = 1\n".as_bytes(),
        // The second byte of each is a backslash.
        b"# coding: cp932\na = '\x95\x5c'\n",
        b"# coding: cp950\na = '\xb3\x5c'\n",
        b"import _statistics, _zoneinfo, _py_abc, _codecs_jp\n",
    ] {
        sandbox.add(
            "a.oxt",
            &Oxt::sound()
                .python("a.B")
                .importing("m")
                .file("pythonpath/m.py", module),
        );
        assert_eq!(findings(&sandbox.json(0, "check a.oxt")), [""; 0]);
    }
}

#[test]
fn chains_of_assignments_do_not_grow() {
    let chain = "a = a + a\nb = (b, b)\nclass C(C, C): pass\n".repeat(5000);
    let source = SOURCE.replace(
        "#top",
        &format!("a = b = 'x'\na = 'x'\nclass C: pass\n{chain}"),
    );
    assert_eq!(
        found([source.replace("Base, XJob", "Base, XJob, C").into_bytes()]),
        [""; 0]
    );
}

#[test]
fn any_damage_to_a_component_or_a_zip_gives_at_most_warnings() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut damaged = |sound: &[u8]| {
        const MARKS: &[u8] = b"()[]{}'\"\\:.,=*#f \t\r\n\0\xfc";
        let mut bytes = sound.to_vec();
        for _ in 0..random.usize(1..4) {
            bytes[random.usize(..sound.len())] = MARKS[random.usize(..MARKS.len())];
        }
        bytes
    };
    let sources = Vec::from_iter((0..1000).map(|_| damaged(SOURCE.as_bytes())));
    let all = found(sources);
    assert!(
        all.iter()
            .filter(|finding| *finding == "warning python-syntax")
            .count()
            > 500
    );

    let archive = Oxt::sound().file("m.py", SOURCE).zip();
    let add = |oxt: Oxt, index| oxt.file(&format!("{index}/pythonpath.zip"), damaged(&archive));
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &(0..300).fold(active("a"), add));
    assert_eq!(findings(&sandbox.json(0, "check a.oxt")), [""; 0]);
}
