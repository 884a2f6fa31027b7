//! File names that an office on Linux does not mind.

use super::*;

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    vec![
        works("names that differ in case", |oxt| oxt.file("x", "").file("X", "")).finding("note case-collision"),
        works("a name that Windows reserves", |oxt| oxt.file("aux.txt", "")).finding("note windows-name"),
        works("litter", |oxt| oxt.file("d/.DS_Store", "")).finding("note litter"),
    ]
}

#[test]
fn their_near_twins_get_no_note() {
    let sandbox = Sandbox::new();
    let names = ["x", "y/X", "auxiliary.txt", "d/.keep"].into_iter();
    sandbox.add(
        "a.oxt",
        &names.fold(Oxt::sound(), |oxt, name| oxt.file(name, "")),
    );
    assert_eq!(findings(&sandbox.json(0, "check a.oxt")), [""; 0]);
}
