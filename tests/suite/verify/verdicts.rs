//! Puts the cases of the rules before `verify`.

use serde_json::Value;

use crate::rules::effects::case::{Case, Effect};
use crate::rules::effects::harness::tag;
use crate::support::*;

pub fn verify(sandbox: &Sandbox) -> Value {
    let run = sandbox.run(&format!("oxtpack verify in --office {OFFICE} --json"));
    run.json()
}

/// What the office's answers led to for the inputs whose path holds this text.
pub fn heard(report: &Value, input: &str) -> Vec<String> {
    let all = fields(
        &report["findings"],
        &["source", "severity", "rule", "message"],
    );
    let rules = [
        "not-working",
        "not-registered",
        "not-tried",
        "office-failed",
    ];
    let own = |line: &String| {
        let (source, rest) = line.split_once(' ')?;
        let is_heard = rules.contains(&rest.split(' ').nth(1)?);
        (source.contains(input) && is_heard).then(|| rest.to_owned())
    };
    all.iter().filter_map(own).collect()
}

/// In one office, each dead case gets an error and no other does. `unseen` has the start of the
/// title of each whose fault only `check` finds.
pub fn assert_verdicts(cases: &[Case], unseen: &[&str]) {
    let sandbox = Sandbox::new();
    let effect = |case: &Case| case.effect_on(OFFICE.series());
    let is_sociable =
        |case: &Case| !case.is_alone && ![case.effect, effect(case)].contains(&Effect::Stops);
    let together = cases
        .iter()
        .enumerate()
        .filter(|(_, case)| is_sociable(case));
    let together = Vec::from_iter(together.map(|(index, case)| (tag(index), case)));
    for (tag, case) in &together {
        for (number, oxt) in case.extensions(tag).iter().enumerate() {
            sandbox.add(&format!("in/{tag}-{number}.oxt"), oxt);
        }
    }
    let report = verify(&sandbox);
    let mut wrong = Vec::new();
    for (tag, case) in &together {
        let said = heard(&report, &format!("in/{tag}-"));
        let has_error = said.iter().any(|line| line.starts_with("error"));
        let is_excused = unseen.iter().any(|start| case.title.starts_with(start));
        let is_dead = effect(case) == Effect::Dead;
        if has_error != is_dead && !(is_dead && is_excused) {
            wrong.push(format!("{:?} {}: {said:?}", effect(case), case.title));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
