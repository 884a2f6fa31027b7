//! Extensions from outside the project, each with the verdict of a real office.

use std::path::PathBuf;
use std::{env, fs};

use crate::support::*;

/// `OXTPACK_CORPUS` names a folder with `expected.tsv`, whose columns are the file, `accept` or
/// `refuse`, the identifier and the version.
#[test]
#[ignore = "needs the corpus, in OXTPACK_CORPUS"]
fn every_verdict_agrees() {
    let corpus = PathBuf::from(env::var_os("OXTPACK_CORPUS").expect("OXTPACK_CORPUS"));
    let table = fs::read_to_string(corpus.join("expected.tsv")).unwrap();
    let rows = Vec::from_iter(
        table
            .lines()
            .skip(1)
            .map(|row| Vec::from_iter(row.split('\t'))),
    );
    assert!(!rows.is_empty());
    let sandbox = Sandbox::new();
    for row in rows {
        let (file, is_accepted) = (corpus.join(row[0]), row[1] == "accept");
        let arguments = format!(
            "check '{}' --office-version 7.4.7.2 --platform linux_x86_64",
            file.display()
        );
        let report = sandbox.json((!is_accepted).into(), &arguments);
        if is_accepted {
            let found = fields(&report["extensions"], &["identifier", "version"]);
            assert_eq!(found, [row[2..4].join(" ")], "{}", row[0]);
        }
    }
}

/// `OXTPACK_CASES` names a folder with `cases.jsonl`. Each line has a `name`, its `files`, and the
/// `effect` on LibreOffice 7.4.7: `sound`, `blemish`, `dead` or `stops`.
#[test]
#[ignore = "needs the sample mistakes, in OXTPACK_CASES"]
fn most_mistakes_are_caught_and_nothing_that_works() {
    let folder = PathBuf::from(env::var_os("OXTPACK_CASES").expect("OXTPACK_CASES"));
    let lines = fs::read_to_string(folder.join("cases.jsonl")).unwrap();
    let sandbox = Sandbox::new();
    let (mut broken, mut missed, mut false_alarms) = (0, Vec::new(), Vec::new());
    for line in lines.lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let quoted = |file: &serde_json::Value| {
            format!(" '{}'", folder.join(file.as_str().unwrap()).display())
        };
        let files = String::from_iter(case["files"].as_array().unwrap().iter().map(quoted));
        let run = sandbox.run(&format!(
            "oxtpack check {files} --office-version 7.4.7.2 --platform linux_x86_64 --json"
        ));
        let found = findings(&serde_json::from_str(&run.stdout).unwrap());
        let has = |severity| found.iter().any(|finding| finding.starts_with(severity));
        let (effect, name) = (case["effect"].as_str().unwrap(), case["name"].to_string());
        broken += usize::from(matches!(effect, "dead" | "stops"));
        match (effect, has("error"), has("warning")) {
            ("sound" | "blemish", true, _) | ("sound", _, true) => false_alarms.push(name),
            ("dead", false, false) | ("stops", false, _) => missed.push(name),
            _ => {}
        }
    }
    println!("Of {broken}, these are missed: {missed:#?}");
    assert_eq!(false_alarms, [""; 0]);
    assert!(broken > 0 && missed.len() * 100 <= broken * 15);
}
