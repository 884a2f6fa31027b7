//! Extensions from outside the project, each with the verdict of a real office.

use std::path::{Path, PathBuf};
use std::{env, fs};

use serde_json::Value;

use crate::support::*;

/// `OXTPACK_CORPUS` names a folder with `expected.tsv`, whose columns are the file, `accept` or
/// `refuse`, the identifier and the version.
#[test]
#[ignore = "needs the corpus, in OXTPACK_CORPUS"]
fn with_tools_and_data_every_verdict_agrees() {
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

#[derive(serde::Deserialize)]
struct Case {
    name: String,
    files: Vec<String>,
    /// On LibreOffice 7.4.7: `sound`, `blemish`, `dead` or `stops`.
    effect: String,
    /// It needs an office to itself.
    alone: bool,
}

/// `OXTPACK_CASES` names a folder with `cases.jsonl`, which has a line for each.
fn cases() -> (PathBuf, Vec<Case>) {
    let folder = PathBuf::from(env::var_os("OXTPACK_CASES").expect("OXTPACK_CASES"));
    let lines = fs::read_to_string(folder.join("cases.jsonl")).unwrap();
    let mut cases: Vec<Case> = lines
        .lines()
        .map(|it| serde_json::from_str(it).unwrap())
        .collect();
    // It is dead only as long as it is not adapted.
    let mended = cases
        .iter_mut()
        .find(|it| it.name == "script: Python macro");
    mended.unwrap().effect = "sound".into();
    (folder, cases)
}

/// The findings of a command that is given the files of these cases.
fn findings_of(command: &str, folder: &Path, cases: &[&Case]) -> Vec<Value> {
    let files = cases.iter().flat_map(|case| &case.files);
    let files = String::from_iter(files.map(|file| format!(" {file}")));
    let script = format!(
        "cd '{}'; oxtpack {command} {files} --json",
        folder.display()
    );
    let run = Sandbox::new().run(&script);
    let report = run.json();
    report["findings"].as_array().unwrap().clone()
}

#[derive(Default)]
struct Score<'a> {
    missed: Vec<&'a str>,
    false_alarms: Vec<&'a str>,
}

impl<'a> Score<'a> {
    fn count(&mut self, case: &'a Case, has_error: bool, has_warning: bool) {
        match (&*case.effect, has_error, has_warning) {
            ("sound" | "blemish", true, _) | ("sound", _, true) => {
                self.false_alarms.push(&case.name)
            }
            ("dead", false, false) | ("stops", false, _) => self.missed.push(&case.name),
            _ => {}
        }
    }

    fn assert_misses_only(&self, known: &[&str]) {
        assert_eq!(self.false_alarms, [""; 0]);
        assert_eq!(self.missed, known);
    }
}

#[test]
#[ignore = "needs the sample mistakes, in OXTPACK_CASES"]
fn with_tools_and_data_most_mistakes_are_caught_and_nothing_that_works() {
    let ((folder, cases), mut score) = (cases(), Score::default());
    for case in &cases {
        let check = "check --office-version 7.4.7.2 --platform linux_x86_64";
        let found = findings_of(check, &folder, &[case]);
        let has = |severity| found.iter().any(|it| it["severity"] == severity);
        score.count(case, has("error"), has("warning"));
    }
    score.assert_misses_only(&["job: blocks on OnNew"]);
}

/// A mistake counts as caught only by an error that comes from the office's own answers.
#[test]
#[ignore = "needs LibreOffice with Calc, Java and python3-uno, and the sample mistakes, in OXTPACK_CASES"]
fn with_office_and_data_most_mistakes_fail_in_the_office_and_nothing_that_works() {
    const OF_THE_OFFICE: [&str; 3] = ["office-failed", "not-registered", "not-working"];
    let ((folder, cases), mut score) = (cases(), Score::default());
    let (alone, together): (Vec<_>, Vec<_>) = cases.iter().partition(|case| case.alone);
    for group in alone.chunks(1).chain([&together[..]]) {
        let verify = format!("verify --office {OFFICE} --timeout 30");
        let found = findings_of(&verify, &folder, group);
        for case in group {
            let is_its = |it: &&Value| case.files.iter().any(|file| it["source"] == **file);
            let own = Vec::from_iter(found.iter().filter(is_its));
            let has = |severity| own.iter().any(|it| it["severity"] == severity);
            let has_failed = own.iter().any(|it| {
                it["severity"] == "error" && OF_THE_OFFICE.iter().any(|rule| it["rule"] == *rule)
            });
            match &*case.effect {
                "dead" | "stops" => score.count(case, has_failed, false),
                _ => score.count(case, has("error"), has("warning")),
            }
        }
    }
    score.assert_misses_only(&[
        "basic: called by library:name, not the folder",
        "menu: no Title",
    ]);
}
