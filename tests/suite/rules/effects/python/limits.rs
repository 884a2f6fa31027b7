//! No source makes `check` fail.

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
    let run = sandbox
        .run("ulimit -v 1048576; oxtpack check a.oxt --jobs 2 --json")
        .exits(0);
    findings(&run.json())
}

#[test]
fn deep_source_is_passed_over_and_source_within_the_limit_is_read() {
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
    assert_eq!(found(nested(50_000)), [""; 0]);
    assert_eq!(found(nested(60)), ["warning python-registration"; 13]);
    for count in [99, 130, 199, 398] {
        assert!(
            found(nested(count))
                .iter()
                .all(|finding| finding == "warning python-registration")
        );
    }
    let stairs = String::from_iter((0..1500).map(|depth| " ".repeat(depth) + "if a:\n"));
    assert_eq!(found([stairs.into_bytes(), b"(]".repeat(50_000)]), [""; 0]);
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
