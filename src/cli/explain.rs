//! The table of rules, for a terminal and as a page of the manual.

use oxtpack::{Error, RULES, Rule};

use super::text::table;

pub fn select(name: Option<&str>) -> Result<Vec<&'static Rule>, Error> {
    name.map_or(Ok(RULES.to_vec()), |name| Ok(vec![Rule::named(name)?]))
}

pub fn text(rules: &[&Rule]) -> String {
    match rules {
        [rule] => format!("{}\n\n{}", rule.name, details(rule)),
        _ => table(rules.iter().map(|rule| {
            let first_sentence = rule
                .summary
                .split_inclusive(". ")
                .next()
                .unwrap_or_default();
            [
                rule.name.into(),
                rule.severity.to_string(),
                first_sentence.into(),
            ]
        })),
    }
}

fn details(rule: &Rule) -> String {
    let Rule {
        summary,
        severity,
        effect,
        fix,
        ..
    } = rule;
    let binding = if rule.allowable {
        ""
    } else {
        ", and cannot be allowed"
    };
    format!("{summary}\n\n- Severity: {severity}{binding}.\n- Effect: {effect}.\n- Fix: {fix}.\n")
}

pub fn markdown() -> String {
    let rules = RULES
        .iter()
        .map(|rule| format!("\n## {}\n\n{}", rule.name, details(rule)));
    include_str!("../../templates/rules.md").to_owned() + &String::from_iter(rules)
}
