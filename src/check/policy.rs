//! `allow` and `deny`.

use std::collections::HashMap;
use std::path::PathBuf;

use super::{Finding, Rule, Severity};
use crate::base::error::{Refusal, Result};
use crate::base::suggest;
use crate::config::{Input, RuleNames, Settings, Written};

type Rules = &'static [&'static Rule];

pub fn find_rule(name: &str, rules: Rules) -> Result<&'static Rule, Refusal> {
    rules
        .iter()
        .copied()
        .find(|rule| rule.name == name)
        .ok_or_else(|| {
            let near = suggest::nearest(name, rules.iter().map(|rule| rule.name));
            let guess = near
                .map(|near| format!("did you mean `{near}`? "))
                .unwrap_or_default();
            Refusal::new(
                format!("unknown rule `{}`", name.escape_debug()),
                format!("{guess}`oxtpack explain` lists the rules"),
            )
        })
}

/// What the flags, or one part of the config, say.
#[derive(Default)]
struct Policy {
    allow: Vec<&'static str>,
    deny: Vec<&'static str>,
    denies_warnings: bool,
}

impl Policy {
    fn allowing(names: &[Written], rules: Rules) -> Result<Self> {
        let allowable = |name: &str| match find_rule(name, rules)? {
            rule if rule.allowable => Ok(rule.name),
            rule => Err(Refusal::new(
                format!("`{name}` cannot be allowed: {}", rule.effect),
                rule.fix,
            )),
        };
        Ok(Self {
            allow: names
                .iter()
                .map(|name| name.read_with(allowable))
                .collect::<Result<_>>()?,
            ..Self::default()
        })
    }

    fn new(names: &RuleNames, rules: Rules) -> Result<Self> {
        let mut policy = Self::allowing(&names.allow, rules)?;
        for name in &names.deny {
            match name.as_str() {
                "warnings" => policy.denies_warnings = true,
                _ => policy
                    .deny
                    .push(name.read_with(|name| find_rule(name, rules))?.name),
            }
        }
        Ok(policy)
    }
}

/// The first of these that names a rule decides.
pub struct Policies {
    flags: Policy,
    by_input: HashMap<PathBuf, Policy>,
    file: Policy,
    rules: Rules,
}

impl Policies {
    pub fn new(settings: &Settings, rules: Rules) -> Result<Self> {
        // A table that no input matches must be right too.
        for table in settings.extension_settings() {
            Policy::allowing(&table.allow, rules)?;
        }
        Ok(Self {
            file: Policy::new(&settings.check.rules, rules)?,
            flags: Policy::new(&settings.flagged_rules, rules)?,
            by_input: HashMap::new(),
            rules,
        })
    }

    pub fn add_inputs(&mut self, inputs: &[Input]) -> Result<()> {
        for input in inputs
            .iter()
            .filter(|input| !input.settings.allow.is_empty())
        {
            let policy = Policy::allowing(&input.settings.allow, self.rules)?;
            self.by_input.insert(input.path.clone(), policy);
        }
        Ok(())
    }

    /// `None` if the finding is allowed.
    pub fn apply(&self, mut finding: Finding) -> Option<Finding> {
        let in_order = [
            Some(&self.flags),
            self.by_input.get(&finding.source),
            Some(&self.file),
        ];
        for policy in in_order.into_iter().flatten() {
            if policy.deny.contains(&finding.rule) {
                finding.severity = Severity::Error;
                break;
            }
            if finding.allowable && policy.allow.contains(&finding.rule) {
                return None;
            }
        }
        if finding.severity == Severity::Warning
            && (self.flags.denies_warnings || self.file.denies_warnings)
        {
            finding.severity = Severity::Error;
        }
        Some(finding)
    }
}
