//! Puts cases before `check`, and before a real office.
//!
//! With `OXTPACK_CASE` set, the office gets only the cases whose title holds that text. With
//! `--nocapture`, the test prints what it saw of each.

use std::collections::BTreeSet;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::case::{Case, Effect};
use crate::rules::TARGET;
use crate::support::*;

/// The other offices that the cases are tried on.
const LATER: [Series; 2] = [(25, 2), (26, 8)];
const PROBES: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/suite/rules/effects/probes"
);

/// From `qaa` on.
pub fn tag(index: usize) -> String {
    let letter = |number: usize| char::from(b'a' + number as u8);
    assert!(index < 20 * 26);
    String::from_iter(['q', letter(index / 26), letter(index % 26)])
}

/// Each case gets exactly its findings. Returns their text, for a snapshot.
pub fn check(cases: &[Case]) -> Transcript {
    let (mut transcript, mut wrong) = (Transcript::default(), Vec::new());
    for case in cases {
        let sandbox = Sandbox::new();
        // One tag for all, so that a new case changes no other's text.
        for (index, oxt) in case.extensions(&tag(0)).iter().enumerate() {
            sandbox.add(&format!("in/{index}.oxt"), oxt);
        }
        if case.varies_by_office() {
            wrong.extend(
                LATER
                    .iter()
                    .filter_map(|&series| misjudgement(case, &sandbox, series)),
            );
        }
        // The SARIF lets one run give both the text and the list.
        let run = sandbox.run(&format!("oxtpack check in {TARGET} --verbose --sarif log"));
        let log: Value = serde_json::from_str(&sandbox.read("log")).unwrap();
        let mut found = fields(&log["runs"][0]["results"], &["level", "ruleId"]);
        found.retain(|finding| {
            !finding.starts_with("note") || case.findings.contains(&finding.as_str())
        });
        let mut expected = case.findings.clone();
        found.sort();
        expected.sort();
        if found != expected {
            wrong.push(format!(
                "{}: expected {expected:?}, and found:\n{}",
                case.title, run.stderr
            ));
        } else if !found.is_empty() {
            transcript.add(&case.title, &run);
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    let subjects = |is_wanted: fn(&&Case) -> bool| {
        BTreeSet::from_iter(cases.iter().filter(is_wanted).map(Case::subject))
    };
    assert_eq!(
        subjects(|case| case.effect == Effect::Works),
        subjects(|_| true),
        "each subject needs a case that shows it working"
    );
    transcript
}

/// For a later office, there must be an error or a warning just where the case fails on it.
fn misjudgement(case: &Case, sandbox: &Sandbox, series: Series) -> Option<String> {
    let version = format!("{}.{}", series.0, series.1);
    let target = format!("--platform linux_x86_64 --office-version {version}");
    let found = findings(
        &sandbox
            .run(&format!("oxtpack check in {target} --json"))
            .json(),
    );
    let passes = found.iter().all(|finding| finding.starts_with("note"));
    let effect = case.effect_on(series);
    let seen = format!(
        "{}: {effect:?} on {version}, and found {found:?}",
        case.title
    );
    match (
        passes == (effect == Effect::Works),
        case.disagreements.get(&series),
    ) {
        (true, None) | (false, Some(_)) => None,
        (false, None) => Some(seen),
        (true, Some(reason)) => Some(format!("{seen}, so this no longer holds: {reason}")),
    }
}

/// The office does to each case what the case says.
pub fn try_on_the_office(cases: &[Case]) {
    let wanted = std::env::var("OXTPACK_CASE").unwrap_or_default();
    let chosen = cases
        .iter()
        .enumerate()
        .filter(|(_, case)| case.title.contains(&wanted));
    let (alone, together): (Vec<_>, Vec<_>) = chosen.partition(|(_, case)| {
        // One that stops an older office may be harmless here, and still be hard on its neighbours.
        case.is_alone || [case.effect, case.effect_on(OFFICE.series())].contains(&Effect::Stops)
    });
    let mut groups = Vec::from_iter(alone.into_iter().map(|case| vec![case]));
    groups.extend(Some(together).filter(|group| !group.is_empty()));
    assert!(!groups.is_empty(), "no case has {wanted:?} in its title");
    let wrong: Vec<String> = groups
        .par_iter()
        .flat_map(|group| disagreements(group))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn disagreements(group: &[(usize, &Case)]) -> Vec<String> {
    let sandbox = Sandbox::new();
    for &(index, case) in group {
        for (number, oxt) in case.extensions(&tag(index)).iter().enumerate() {
            sandbox.add(&format!("extensions/{}-{number}/", tag(index)), oxt);
        }
    }
    let probes = group
        .iter()
        .map(|&(index, case)| json!({ "tag": tag(index), "probe": case.probe }));
    sandbox.write("probes.json", Value::from_iter(probes).to_string());
    sandbox.skip_graphics_tests("home/profile");
    let python = OFFICE.python();
    let output = sandbox.ok(&format!(
        "{python} -B {PROBES}/run.py {OFFICE} extensions probes.json"
    ));
    let answers: Vec<(String, String)> = serde_json::from_str(&output).unwrap();
    assert_eq!(answers.len(), group.len());
    let disagreement = |((_, case), (effect, seen)): (&(usize, &Case), (String, String))| {
        println!("{}: {effect}: {seen}", case.title);
        let expected = format!("{:?}", case.effect_on(OFFICE.series()));
        (effect != expected).then(|| {
            format!(
                "{}: expected {expected}, and saw {effect}: {seen}",
                case.title
            )
        })
    };
    group.iter().zip(answers).filter_map(disagreement).collect()
}

/// Declares the two tests of a topic, from the function that lists its cases.
macro_rules! effect_tests {
    ($cases:ident) => {
        #[test]
        fn check_finds_each_mistake_and_nothing_else() {
            insta::assert_snapshot!(
                "findings",
                $crate::rules::effects::harness::check(&$cases())
            );
        }

        #[test]
        #[ignore = "needs LibreOffice with Calc, Java and python3-uno"]
        fn with_office_the_office_does_what_each_case_says() {
            $crate::rules::effects::harness::try_on_the_office(&$cases());
        }
    };
}
pub(crate) use effect_tests;
